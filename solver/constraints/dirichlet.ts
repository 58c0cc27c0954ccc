import type { Segment } from "../../geometry/sides.ts";
import { gramBand } from "../../src/spline/gram.ts";
import { addMoments } from "../../src/spline/table.ts";
import { smoothRanges } from "../mesh/segments.ts";
import { type SideData, sideQuadrature } from "../quadrature/side-data.ts";
import type { Space } from "../space/space.ts";
import { endsOf, sidePoints, type Trace, traceOf } from "../space/trace.ts";

/** A value that a Dirichlet condition prescribes for a coefficient. A corner may have several. */
export interface Claim {
  readonly dof: number;
  readonly value: number;
  readonly entry: number;
  readonly trace: Trace;
  /** Its position in the trace. */
  readonly index: number;
}

/** The claims of a stretch whose data are the values of some of `count` components. */
export function claimsOn(
  space: Space,
  count: number,
  part: SideData,
  components: readonly number[],
  entry: number,
): Claim[] {
  return smoothRanges(part).flatMap((range) => {
    const trace = traceOf(space, { side: part.side, range });
    const values =
      part.constants?.map((value) => new Float64Array(trace.nodes.length).fill(value)) ?? projectOnTrace(trace, part);
    const claim = (dof: number, value: number, index: number): Claim => ({ dof, value, entry, trace, index });
    return components.flatMap((c, k) => Array.from(trace.nodes, (node, i) => claim(node * count + c, values[k][i], i)));
  });
}

/** The coefficients of some data on a trace: interpolated at its ends, and L²-projected between them. */
export function projectOnTrace(
  { side, knots, weights }: Trace,
  part: Omit<SideData, keyof Segment | "switches">,
): Float64Array[] {
  const table = sideQuadrature(knots, part);
  const at = sidePoints(side, [...table.points, ...endsOf(knots)], part.inset);
  // Data may jump at the very end of a side, so there it is read from a step along the tangent.
  const steps = new Float64Array(at.x.length);
  steps.set([side.outward * part.step, -side.outward * part.step], table.points.length);
  const inward = [at.ny.map((ny, q) => -ny * steps[q]), at.nx.map((nx, q) => nx * steps[q])];
  const gram = gramBand(knots);
  const last = knots.count - 1;
  const solve = gram.solver(1, last);
  return part.data({ ...at, inward }).map((values) => {
    // The two end coefficients take the data itself; the inner ones project what is then left of w u.
    const numerator = at.weight.map((weight, q) => weight * values[q]);
    const [start, end] = numerator.subarray(table.points.length);
    const moments = addMoments(table, numerator, new Float64Array(knots.count));
    const inner = solve(
      moments.map((moment, i) => moment - gram.get(i, 0) * start - gram.get(i, last) * end).subarray(1, last),
    );
    return weights.map((weight, i) => (i === 0 ? start : i === last ? end : inner[i - 1]) / weight);
  });
}
