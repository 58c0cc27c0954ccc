import { SparseMatrix } from "../base/sparse.ts";
import { gramBand, gramMatrix } from "../spline/gram.ts";
import { type Knot, KnotVector } from "../spline/knots.ts";
import { enhancedDualMatrix, type EnhancementOptions } from "./enhanced.ts";

/**
 * One Newton–Schulz step on the enhanced duals: M = 2 S_L − S_L Γ S_L, so that I − M Γ = (I − S_L Γ)². It keeps what
 * S_L keeps, and squares what S_L misses. Its bandwidth is 3p away from the coarse knots.
 *
 * @example
 * import { KnotVector, sharpenedDualMatrix } from "isomortar/spline";
 * console.log(sharpenedDualMatrix(KnotVector.uniform(3, 40), []).bandwidth); // → 9
 */
export function sharpenedDualMatrix(
  knots: KnotVector,
  coarse: readonly Knot[],
  options: EnhancementOptions = {},
): SparseMatrix {
  const enhanced = enhancedDualMatrix(knots, coarse, options);
  return enhanced.plus(enhanced.plus(enhanced.times(gramMatrix(knots)).times(enhanced), -1));
}

/** A window reaches so many times p B-splines to each side. */
const REACH = 2;

/**
 * The sharpened duals, with what they miss put back by local solves. With E = I − S_L Γ, the exact duals are
 * Γ⁻¹ = 2 S_L − S_L Γ S_L + E Γ⁻¹ Eᵀ. Here the last Γ⁻¹ is replaced by a banded W, each row of which comes from the
 * inverse of a window of Γ around it. Since E vanishes on the coarse splines, they are kept whatever W is.
 */
export function windowedDualMatrix(
  knots: KnotVector,
  coarse: readonly Knot[],
  options: EnhancementOptions = {},
): SparseMatrix {
  const { count, degree } = knots;
  const band = gramBand(knots);
  const half = SparseMatrix.fromRows(count, count, (i, sum) => {
    const [from, to] = [Math.max(0, i - REACH * degree), Math.min(count, i + REACH * degree + 1)];
    const unit = new Float64Array(to - from).fill(0.5, i - from, i - from + 1);
    band
      .solver(
        from,
        to,
      )(unit)
      .forEach((value, j) => sum.add(from + j, value));
  });
  const enhanced = enhancedDualMatrix(knots, coarse, options);
  const missed = SparseMatrix.fromRows(count, count, (i, sum) => sum.add(i, 1)).plus(
    enhanced.times(band.toSparse()),
    -1,
  );
  return enhanced.plus(missed.times(enhanced.plus(half.plus(half.transpose()).times(missed.transpose()))));
}
