import { requireInteger } from "../base/errors.ts";
import { SparseMatrix } from "../base/sparse.ts";
import type { KnotVector } from "../spline/knots.ts";

/** h_(order, k): the mean span under B-spline k of the given order, which is also its integral. */
export function meanSpan(knots: Float64Array, order: number, k: number): number {
  return (knots[k + order] - knots[k]) / order;
}

/** Row k of P_level, which has `level + 1` entries from column k on. */
export function differenceRow(
  knots: KnotVector,
  level: number,
  k: number,
  out: Float64Array = new Float64Array(level + 1),
): Float64Array {
  out[0] = 1;
  for (let r = 1; r <= level; r++) {
    const order = knots.degree + 1 + level - r;
    out[r] = 0;
    for (let j = r; j >= 0; j--) out[j] = (out[j] - (j > 0 ? out[j - 1] : 0)) / meanSpan(knots.knots, order, k + j);
  }
  return out;
}

/**
 * D_(m+level), with m = p + 1. Its row k writes the derivative of B-spline k of order m + level + 1 in the
 * B-splines of order m + level, all on the same knots.
 */
export function differenceMatrix(knots: KnotVector, level: number): SparseMatrix {
  requireInteger("the level", level, 0, knots.degree);
  const order = knots.degree + 1 + level;
  return SparseMatrix.fromRows(knots.count - level - 1, knots.count - level, (k, sum) => {
    sum.add(k, 1 / meanSpan(knots.knots, order, k));
    sum.add(k + 1, -1 / meanSpan(knots.knots, order, k + 1));
  });
}

/** P_level = D_(m+level−1) ⋯ D_m. Each row is a spline with `level` vanishing moments. */
export function differenceProduct(knots: KnotVector, level: number): SparseMatrix {
  requireInteger("the level", level, 0, knots.degree + 1);
  return differenceRows(knots, level, () => true);
}

/** P_level with only the wanted rows filled. */
export function differenceRows(knots: KnotVector, level: number, wanted: (k: number) => boolean): SparseMatrix {
  const row = new Float64Array(level + 1);
  return SparseMatrix.fromRows(knots.count - level, knots.count, (k, sum) => {
    if (wanted(k)) differenceRow(knots, level, k, row).forEach((value, j) => sum.add(k + j, value));
  });
}
