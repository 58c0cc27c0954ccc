// A roller holds u · n = g, and leaves its side free to slide.
import type { Range } from "../../geometry/curve.ts";
import type { Segment } from "../../geometry/sides.ts";
import { spanBasis } from "../../src/spline/basis.ts";
import { type SideData, sideQuadrature } from "../quadrature/side-data.ts";
import type { Space } from "../space/space.ts";
import { endsOf, sidePoints, type Trace, traceOf } from "../space/trace.ts";
import { EXACT, RANKS, type Relation } from "./relation.ts";

/** Rollers that meet at a smaller angle are one smooth roller. At a larger one, they hold their corner. */
export const SMOOTH_JOINT = 2e-3;

/** The relations of a stretch whose datum is g. */
export function rollerRelations(space: Space, components: number, part: SideData, entry: number): Relation[] {
  return smoothTraces(space, part).flatMap((trace) =>
    [...rollerEnds(trace, part), ...rollerMoments(trace, part)].map(({ nodes, ...relation }) => ({
      ...relation,
      dofs: nodes.flatMap((node) => [node * components, node * components + 1]),
      entry,
    })),
  );
}

/** A relation whose factors are those of ux and uy at each of some nodes. */
type OnNodes = Omit<Relation, "dofs" | "entry"> & { readonly nodes: readonly number[] };

/** The traces of a stretch between its knots of multiplicity p. */
function smoothTraces(space: Space, part: Segment): Trace[] {
  const { knots } = traceOf(space, part);
  const cuts = knots.interior().flatMap(({ knot, multiplicity }) => (multiplicity >= knots.degree ? [knot] : []));
  const ends = [knots.start, ...cuts, knots.end];
  return ends.slice(1).map((end, k) => traceOf(space, { side: part.side, range: [ends[k], end] satisfies Range }));
}

/** u · n = g at both ends, where one function alone lives. */
function rollerEnds({ side, knots, nodes }: Trace, part: SideData): OnNodes[] {
  const at = sidePoints(side, endsOf(knots), part.inset);
  const [values] = part.data(at);
  return [nodes[0], nodes.at(-1)!].map((node, q) => ({
    nodes: [node],
    factors: [at.nx[q], at.ny[q]],
    value: values[q],
    slack: SMOOTH_JOINT,
    rank: RANKS.corner,
  }));
}

/**
 * ∫ μ w (u · n − g) dt = 0 for the B-splines μ of degree p − 2 on the same knots, which are as many as the inner nodes.
 * A normal for each control point would be simpler, but on a curved side it costs all orders beyond the second.
 */
function rollerMoments({ side, knots, nodes, weights }: Trace, part: SideData): OnNodes[] {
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
    // The rows at the two ends reach past the trace.
    const first = i + 2 - degree;
    const reached = [...nodes.subarray(Math.max(first, 0), i + degree + 1)];
    const own = factors.subarray(2 * Math.max(-first, 0)).subarray(0, 2 * reached.length);
    return { nodes: reached, factors: [...own], value, lead: nodes[i + 1], slack: EXACT, rank: RANKS.side };
  });
}
