import type { Location } from "../../geometry/invert.ts";
import type { Segment } from "../../geometry/sides.ts";
import { gramBand } from "../../src/spline/gram.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { addMoments, breaksOf, quadrature, type QuadratureTable } from "../../src/spline/table.ts";
import { basisJets, type Space } from "../mesh/space.ts";
import { sidePoints, smoothRanges, type Trace, traceOf } from "../mesh/trace.ts";
import type { Field } from "../physics/field.ts";

/** One key of an entry of the problem's boundary list. */
export interface BoundaryCondition {
  /** Its position in that list. */
  readonly entry: number;
  readonly kind: string;
  /** What it does: it gives u, or u · n, or a load, or a force against u. */
  readonly role: "prescribes" | "slides" | "loads" | "resists";
  /** The components that it prescribes; each part's data has one function for each. */
  readonly components: readonly number[];
  readonly parts: readonly BoundaryPart[];
  readonly points: readonly { readonly location: Location; readonly values: readonly number[] }[];
}

export interface BoundaryPart extends Segment {
  /** The prescribed values or, times the measure, the load, or the stiffnesses and what they pull with at u = 0. */
  readonly data: Field;
  /** Its values, if they are the same everywhere. */
  readonly constants?: readonly number[];
  /** Where the data must be integrated in parts. */
  readonly breaks: readonly number[];
  /** The length of the step inward from which data is read at its ends. */
  readonly step: number;
  /** See `sidePoints`. */
  readonly inset: number;
}

/** A value that a Dirichlet condition prescribes for a coefficient. A corner may have several. */
export interface Claim {
  readonly dof: number;
  readonly value: number;
  readonly entry: number;
  readonly trace: Trace;
  /** Its position in the trace. */
  readonly index: number;
}

const EXTRA_POINTS = 4;

export function sideQuadrature(knots: KnotVector, { breaks }: Pick<BoundaryPart, "breaks">): QuadratureTable {
  return quadrature(
    knots,
    knots.degree + EXTRA_POINTS,
    breaksOf([knots.start, knots.end], [...knots.breakpoints(), ...breaks]),
  );
}

/** Adds the fluxes and tractions to the load vector. */
export function addBoundaryLoads(
  space: Space,
  components: number,
  conditions: readonly BoundaryCondition[],
  load: Float64Array,
): void {
  const loads = conditions.filter(({ role }) => role === "loads");
  for (const {
    location: { patch, u, v },
    values,
  } of loads.flatMap(({ points }) => points)) {
    const { nodes, jet } = basisJets(space.patches[patch], u, v);
    nodes.forEach((node, i) => values.forEach((value, c) => (load[node * components + c] += value * jet[0][i])));
  }
  for (const part of loads.flatMap(({ parts }) => parts)) {
    const { side, knots, nodes, weights } = traceOf(space, part);
    const table = sideQuadrature(knots, part);
    const at = sidePoints(side, table.points, part.inset);
    part.data(at).forEach((values, c) => {
      const moments = addMoments(
        table,
        at.speed.map((speed, q) => (values[q] * speed) / at.weight[q]),
        new Float64Array(knots.count),
      );
      nodes.forEach((node, i) => (load[node * components + c] += weights[i] * moments[i]));
    });
  }
}

/** The Dirichlet data: interpolated at the ends of each smooth stretch, and L²-projected between them. */
export const dirichletValues = (space: Space, components: number, conditions: readonly BoundaryCondition[]): Claim[] =>
  claimsOf(space, components, conditions, projectOnTrace);

/** The same claims with all values zero, for a system that solves only for corrections. */
export const zeroClaims = (space: Space, components: number, conditions: readonly BoundaryCondition[]): Claim[] =>
  claimsOf(space, components, conditions, () => []);

function claimsOf(
  space: Space,
  components: number,
  conditions: readonly BoundaryCondition[],
  valuesOn: (trace: Trace, part: BoundaryPart) => Float64Array[],
): Claim[] {
  const claims: Claim[] = [];
  for (const { entry, components: own, parts } of conditions.filter(({ role }) => role === "prescribes")) {
    for (const part of parts) {
      for (const range of smoothRanges(part)) {
        const trace = traceOf(space, { side: part.side, range });
        const values =
          part.constants?.map((value) => new Float64Array(trace.nodes.length).fill(value)) ?? valuesOn(trace, part);
        own.forEach((c, k) =>
          trace.nodes.forEach((node, index) =>
            claims.push({ dof: node * components + c, value: values[k]?.[index] ?? 0, entry, trace, index }),
          ),
        );
      }
    }
  }
  return claims;
}

export function projectOnTrace(
  { side, knots, weights }: Trace,
  part: Pick<BoundaryPart, "data" | "breaks" | "step" | "inset">,
): Float64Array[] {
  const table = sideQuadrature(knots, part);
  const at = sidePoints(side, [...table.points, knots.start, knots.end], part.inset);
  // Data may jump at the very end of a side, so there it is read from a step along the tangent.
  const step = (q: number): number =>
    side.outward * part.step * (q < table.points.length ? 0 : q === table.points.length ? 1 : -1);
  const inward = [at.ny.map((ny, q) => -ny * step(q)), at.nx.map((nx, q) => nx * step(q))];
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
