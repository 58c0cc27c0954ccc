// The equation A U = B. Each of its rows asks that one truncated power of the coarse splines be reproduced.
import { InputError, requireInteger } from "../base/errors.ts";
import { type RowSum, SparseMatrix } from "../base/sparse.ts";
import { spanBasis } from "../spline/basis.ts";
import { gaussRule } from "../spline/gauss.ts";
import type { Knot, KnotVector } from "../spline/knots.ts";
import { approximateDualMatrix } from "./approximate.ts";
import { factorial } from "./combinatorics.ts";
import { meanSpan } from "./differences.ts";
import { findInteriorKnot, marsdenCoefficient } from "./marsden.ts";

/** The truncated power (θ_index − t)₊^(p − derivative), at a knot that stands `multiplicity` times in Θ. */
export interface Condition {
  readonly index: number;
  readonly multiplicity: number;
  readonly derivative: number;
}

/** The rows of A and B: by rising knot, then by falling power. */
export function conditions(knots: KnotVector, coarse: readonly Knot[]): Condition[] {
  return coarse
    .toSorted((a, b) => a.knot - b.knot)
    .flatMap(({ knot, multiplicity }, i, sorted) => {
      if (knot === sorted[i - 1]?.knot)
        throw new InputError(`the coarse knot ${knot} is listed twice; give it a multiplicity`);
      const found = findInteriorKnot(knots, knot);
      requireInteger(`the multiplicity of the coarse knot ${knot}`, multiplicity, 1, found.multiplicity);
      return Array.from({ length: multiplicity }, (_, derivative) => ({ ...found, derivative }));
    });
}

/** A: the B-splines of order 2m and their derivatives at the coarse knots, with the factor (p − ν)!. */
export function collocationMatrix(knots: KnotVector, coarse: readonly Knot[]): SparseMatrix {
  const m = knots.degree + 1;
  const rows = conditions(knots, coarse);
  const columns = knots.count - m;
  return SparseMatrix.fromRows(rows.length, columns, (i, sum) => {
    const { index, multiplicity, derivative } = rows[i];
    const first = index + multiplicity - 2 * m;
    // Repeating the end knots further changes none of the B-splines that exist on Θ itself.
    const window = Array.from({ length: 4 * m }, (_, j) => knots.knots[Math.min(Math.max(first + j, 0), knots.count)]);
    const basis = new Float64Array(2 * m * (derivative + 1));
    spanBasis(window, 2 * m - 1, 2 * m - 1, 0, derivative, basis);
    for (let k = Math.max(first, 0); k < Math.min(index, columns); k++) {
      sum.add(k, factorial(knots.degree - derivative) * basis[2 * m * derivative + k - first]);
    }
  });
}

/**
 * B: each row w gives what S misses of a truncated power, as cᵀ (I − Γ S) = w P_m. It is built from a window of
 * knots around each coarse knot. Pass S as `approximate` if it is at hand.
 */
export function defectMatrix(
  knots: KnotVector,
  coarse: readonly Knot[],
  approximate: SparseMatrix = approximateDualMatrix(knots),
): SparseMatrix {
  const rows = conditions(knots, coarse);
  return SparseMatrix.fromRows(rows.length, knots.count - knots.degree - 1, (i, sum) =>
    addDefect(knots, approximate, rows[i], sum),
  );
}

/** Numbers, each with the sum of the magnitudes that went into it: a bound on its rounding error. */
interface Estimate {
  readonly values: Float64Array;
  readonly bounds: Float64Array;
}

/**
 * S reproduces polynomials, so the power cut off on the other side has the same defect, with the opposite sign; and
 * P_m can be stripped by running sums from either end. On graded knots one way may lose many digits, so each entry
 * is taken from the way with the smaller error bound.
 */
function addDefect(knots: KnotVector, approximate: SparseMatrix, condition: Condition, sum: RowSum): void {
  const m = knots.degree + 1;
  const from = Math.max(0, condition.index - 2 * m + 1 + condition.multiplicity);
  const to = Math.min(knots.count - m, condition.index - 1);
  if (to <= from) return;
  const [left, right] = [true, false].map((leftOfKnot) =>
    oneSidedDefect(knots, approximate, condition, leftOfKnot, from, to + m),
  );
  // Take each entry from the better side.
  let defect: Estimate = {
    values: left.values.map((value, j) => (right.bounds[j] < left.bounds[j] ? -right.values[j] : value)),
    bounds: left.bounds.map((bound, j) => Math.min(bound, right.bounds[j])),
  };
  // Strip the factors of P_m one by one.
  for (let order = m; order < 2 * m; order++)
    defect = stripDifference(defect, (j) => meanSpan(knots.knots, order, from + j));
  defect.values.forEach((value, j) => sum.add(from + j, value));
}

/** Entries `from` up to `to` of cᵀ (I − Γ S), for the power that lives on one side of the knot. */
function oneSidedDefect(
  knots: KnotVector,
  approximate: SparseMatrix,
  { index, derivative }: Condition,
  leftOfKnot: boolean,
  from: number,
  to: number,
): Estimate {
  const p = knots.degree;
  const power = p - derivative;
  const centre = knots.knots[index];
  const rule = gaussRule(p + 1);
  const basis = new Float64Array(p + 1);
  const base = from - 2 * p;
  const moments = new Float64Array(to + 2 * p - base);
  const firstSpan = Math.max(p, leftOfKnot ? from - p : index);
  const endSpan = Math.min(knots.count, leftOfKnot ? index : to + 2 * p);
  // The moments Γ c of the power, near the knot.
  for (let span = firstSpan; span < endSpan; span++) {
    const length = knots.knots[span + 1] - knots.knots[span];
    if (length === 0) continue;
    for (let g = 0; g <= p; g++) {
      const offset = length * rule.points[g];
      const weight = length * rule.weights[g] * (centre - knots.knots[span] - offset) ** power;
      spanBasis(knots.knots, p, span, offset, 0, basis);
      for (let j = 0; j <= p; j++) moments[span - p + j - base] += weight * basis[j];
    }
  }
  // Its Marsden coefficients, less S times those moments.
  const values = new Float64Array(to - from);
  const bounds = new Float64Array(to - from);
  for (let k = from; k < to; k++) {
    const coefficient = k < index - power === leftOfKnot ? marsdenCoefficient(knots, centre, power, k) : 0;
    values[k - from] = coefficient;
    bounds[k - from] = Math.abs(coefficient);
    for (let at = approximate.starts[k]; at < approximate.starts[k + 1]; at++) {
      const term = approximate.values[at] * moments[approximate.indices[at] - base];
      values[k - from] -= term;
      bounds[k - from] += Math.abs(term);
    }
  }
  return { values, bounds };
}

/** Solves y D = v for y, which is one entry shorter. The terms h_j v_j sum to zero. */
function stripDifference(v: Estimate, span: (j: number) => number): Estimate {
  const length = v.values.length - 1;
  const values = new Float64Array(length);
  const bounds = new Float64Array(length);
  // Running sums from the left.
  for (let j = 0, total = 0, bound = 0; j < length; j++) {
    values[j] = total += span(j) * v.values[j];
    bounds[j] = bound += span(j) * v.bounds[j];
  }
  // Running sums from the right take over where their bound is smaller.
  for (let j = length, total = 0, bound = 0; j > 0; j--) {
    total -= span(j) * v.values[j];
    bound += span(j) * v.bounds[j];
    if (bound < bounds[j - 1]) [values[j - 1], bounds[j - 1]] = [total, bound];
  }
  return { values, bounds };
}
