import { distance, type Point } from "../../geometry/curve.ts";
import { between, outwardNormal } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import { projectOnTrace } from "../constraints/dirichlet.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import { smoothRanges } from "../mesh/segments.ts";
import type { Field } from "../physics/field.ts";
import type { SideData } from "../quadrature/side-data.ts";
import type { Space } from "../space/space.ts";
import { type Trace, traceOf } from "../space/trace.ts";

/**
 * The jump δ n of an interference fit, with the master's normal, as coefficients of its trace by component. The normal
 * jumps at a corner, so only the stretch between the corners on either side of the parameter `near` is filled in.
 */
export function overlapJumps(
  space: Space,
  overlap: SideData,
  master: Trace,
  near: number,
  components: number,
): Float64Array[] {
  const { side } = overlap;
  const ranges = smoothRanges(overlap);
  const normalAt = (k: number, part: number): Point => outwardNormal(side, between(ranges[k], part));
  const corners = ranges.flatMap(([start], k) =>
    k > 0 && distance(normalAt(k - 1, 1 - 1e-9), normalAt(k, 1e-9)) > SMOOTH_JOINT ? [start] : [],
  );
  const from = corners.findLast((t) => t <= near) ?? overlap.range[0];
  const to = corners.find((t) => t > near) ?? overlap.range[1];
  const trace = traceOf(space, { side, range: [from, to] });
  const data: Field = (at) => {
    const [distances] = overlap.data(at);
    return [at.nx!, at.ny!].map((n) => n.map((value, q) => value * distances[q]));
  };
  const jumps = range(components).map(() => new Float64Array(master.nodes.length));
  projectOnTrace(trace, { ...overlap, data }).forEach((values, c) =>
    jumps[c].set(values, master.nodes.indexOf(trace.nodes[0])),
  );
  return jumps;
}
