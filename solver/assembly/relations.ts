// Conditions that tie several coefficients together: values at points, and rollers.
import type { Range } from "../../geometry/curve.ts";
import type { Segment } from "../../geometry/sides.ts";
import { spanBasis } from "../../src/spline/basis.ts";
import { basisJets, type Space } from "../mesh/space.ts";
import { sidePoints, type Trace, traceOf } from "../mesh/trace.ts";
import { type BoundaryCondition, type BoundaryPart, sideQuadrature } from "./boundary.ts";

/** Σ factors_k u[dofs_k] = value. */
export interface Relation {
  readonly dofs: readonly number[];
  readonly factors: readonly number[];
  readonly value: number;
  /** The entry of the boundary list that it comes from. */
  readonly entry: number;
  /** The node for which it is best solved. */
  readonly lead?: number;
  /** It counts as a repeat if the earlier conditions leave less than this part of it. */
  readonly slack: number;
}

const ROUND_OFF = 1e-10;
/** Rollers that meet at a smaller angle are one smooth roller. At a larger one, they hold their corner. */
export const SMOOTH_JOINT = 2e-3;

export function relationsOf(space: Space, components: number, conditions: readonly BoundaryCondition[]): Relation[] {
  const rollers = conditions
    .filter(({ role }) => role === "slides")
    .flatMap(({ entry, parts }) =>
      parts.flatMap((part) => smoothTraces(space, part).map((trace) => ({ entry, part, trace }))),
    );
  const atPoints = conditions
    .filter(({ role }) => role === "prescribes")
    .flatMap(({ entry, components: own, points }) =>
      points.flatMap(({ location: { patch, u, v }, values }) => {
        const {
          nodes,
          jet: [factors],
        } = basisJets(space.patches[patch], u, v);
        const reached = nodes.filter((_, i) => factors[i] !== 0);
        return own.map((c, k) => ({
          dofs: reached.map((node) => node * components + c),
          factors: factors.filter(Boolean),
          value: values[k],
          entry,
          slack: ROUND_OFF,
        }));
      }),
    );
  return [
    ...rollers.flatMap(({ entry, part, trace }) => rollerEnds(trace, part, entry)),
    ...rollers.flatMap(({ entry, part, trace }) => rollerMoments(trace, part, entry)),
    ...atPoints,
  ];
}

/** The traces of a stretch between its knots of multiplicity p. */
function smoothTraces(space: Space, part: Segment): Trace[] {
  const { knots } = traceOf(space, part);
  const cuts = knots.interior().flatMap(({ knot, multiplicity }) => (multiplicity >= knots.degree ? [knot] : []));
  const ends = [knots.start, ...cuts, knots.end];
  return ends.slice(1).map((end, k) => traceOf(space, { side: part.side, range: [ends[k], end] satisfies Range }));
}

/** u · n = g at both ends, where one function alone lives. */
function rollerEnds({ side, knots, nodes }: Trace, part: BoundaryPart, entry: number): Relation[] {
  const at = sidePoints(side, [knots.start, knots.end], part.inset);
  const [values] = part.data(at);
  return [nodes[0], nodes.at(-1)!].map((node, q) => ({
    dofs: [2 * node, 2 * node + 1],
    factors: [at.nx[q], at.ny[q]],
    value: values[q],
    entry,
    slack: SMOOTH_JOINT,
  }));
}

/**
 * ∫ μ w (u · n − g) dt = 0 for the B-splines μ of degree p − 2 on the same knots, which are as many as the inner nodes.
 * A normal for each control point would be simpler, but on a curved side it costs all orders beyond the second.
 */
function rollerMoments({ side, knots, nodes, weights }: Trace, part: BoundaryPart, entry: number): Relation[] {
  const { degree, count } = knots;
  if (count === 2) return [];
  const table = sideQuadrature(knots, part);
  const at = sidePoints(side, table.points, part.inset);
  const [values] = part.data(at);
  // Row i belongs to node i + 1, and reaches from node i + 2 − p to node i + p.
  const rows = Array.from({ length: count - 2 }, () => ({ factors: new Float64Array(2 * (2 * degree - 1)), value: 0 }));
  const lower = new Float64Array(degree + 1);
  for (let q = 0; q < values.length; q++) {
    const first = table.first[q];
    spanBasis(knots.knots, degree - 2, first + degree, table.points[q] - knots.knots[first + degree], 0, lower);
    for (let m = 0; m <= degree - 2; m++) {
      const [row, weight] = [rows[first + m], table.weights[q] * lower[m]];
      row.value += weight * at.weight[q] * values[q];
      for (let j = 0; j <= degree; j++) {
        const share = weight * weights[first + j] * table.basis[2 * table.width * q + j];
        row.factors[2 * (j - m + degree - 2)] += share * at.nx[q];
        row.factors[2 * (j - m + degree - 2) + 1] += share * at.ny[q];
      }
    }
  }
  return rows.map(({ factors, value }, i) => {
    const reached = [...factors.keys()].filter((k) => factors[k] !== 0);
    const dofs = reached.map((k) => 2 * nodes[i + 2 - degree + (k >> 1)] + (k & 1));
    return { dofs, factors: reached.map((k) => factors[k]), value, entry, lead: nodes[i + 1], slack: ROUND_OFF };
  });
}
