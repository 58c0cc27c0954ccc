import { SymmetricBand } from "../base/band.ts";
import type { SparseMatrix } from "../base/sparse.ts";
import { KnotVector } from "../spline/knots.ts";
import { factorial, pairingSum } from "./combinatorics.ts";
import { differenceRow, meanSpan } from "./differences.ts";

/**
 * S = Σ_ν P_νᵀ U_ν P_ν, of bandwidth p. Its columns are the B-spline coefficients of the approximate duals, which
 * reproduce the polynomials of degree p.
 */
export function approximateDualMatrix(knots: KnotVector): SparseMatrix {
  return onUnitRange(knots, (scaled) => {
    const m = scaled.degree + 1;
    const band = new SymmetricBand(scaled.count, scaled.degree);
    const row = new Float64Array(m);
    for (let level = 0; level < m; level++) {
      // Add P_νᵀ U_ν P_ν, as one outer product for each row of P_ν.
      const constant = (factorial(m) * factorial(m - level - 1)) / (factorial(m + level) * factorial(m + level - 1));
      const pairings = pairingSum(level, m + level - 1);
      for (let k = 0; k < scaled.count - level; k++) {
        const weight = (constant * pairings(scaled.knots, k + 1)) / meanSpan(scaled.knots, m + level, k);
        band.addOuter(k, weight, differenceRow(scaled, level, k, row), 0, level + 1);
      }
    }
    return band.toSparse();
  });
}

/**
 * Builds a dual matrix on the knots divided by `unit`, the power of two nearest their range, and scales it back.
 * That is exact, and it keeps the intermediate powers of the spans, up to 2p + 1, from overflow and underflow.
 */
export function onUnitRange(
  knots: KnotVector,
  build: (scaled: KnotVector, unit: number) => SparseMatrix,
): SparseMatrix {
  const unit = 2 ** Math.round(Math.log2(knots.end - knots.start));
  if (unit === 1) return build(knots, 1);
  const scaled = knots.knots.map((t) => t / unit);
  const matrix = build(new KnotVector(knots.degree, scaled), unit);
  for (let k = 0; k < matrix.values.length; k++) matrix.values[k] /= unit;
  return matrix;
}
