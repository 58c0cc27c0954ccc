import { SymmetricBand } from "../../src/base/band.ts";
import { blockDiagonal, SparseMatrix } from "../../src/base/sparse.ts";
import { meanSpan } from "../../src/duals/differences.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { quadrature, splineValues, tabulate } from "../../src/spline/table.ts";
import type { Joints, StrongCoupling } from "./coupling.ts";
import { dualCoupling, plainRule } from "./dual.ts";
import { sourceBasis } from "./interface.ts";

/**
 * Couples with Bézier duals, which are biorthogonal to the B-splines element by element. On an element e with the Gram
 * matrix G_e, λ_i = (∫_e N_i / ∫ N_i) Σ_j (G_e⁻¹)_ij N_j. They keep only constants, and so lose the optimal order.
 */
export function bezierCoupling(joints: Joints): StrongCoupling {
  return dualCoupling(joints, (piece) => {
    const duals = dualValues(piece.slave.knots, piece.rule.slave);
    const weights = splineValues(tabulate(piece.slave.knots, piece.rule.slave), piece.slave.weights);
    const weighted = blockDiagonal(weights.length, 1, (q) => weights[q] * piece.rule.weights[q]);
    return plainRule(piece, {
      projection: duals.transpose().times(weighted.times(sourceBasis(piece))),
      flux: (moments) => duals.apply(moments).map((value, q) => value * weights[q]),
    });
  });
}

/** λ_i at some points, one row for each. */
function dualValues(knots: KnotVector, points: readonly number[]): SparseMatrix {
  const { degree } = knots;
  const width = degree + 1;
  const table = tabulate(knots, points);
  const gauss = quadrature(knots, width);
  const elements = new Map(
    Array.from(knots.spans, (span, e) => {
      const gram = new SymmetricBand(width, degree);
      for (let q = e * width; q < (e + 1) * width; q++)
        gram.addOuter(0, gauss.weights[q], gauss.basis, 2 * width * q, width);
      // The B-splines sum to one, so a row of G_e sums to ∫_e N_i.
      const shares = new Float64Array(width).map((_, i) => {
        let integral = 0;
        for (let j = 0; j < width; j++) integral += gram.get(i, j);
        return integral / meanSpan(knots.knots, width, span - degree + i);
      });
      return [span - degree, { solve: gram.solver(), shares }];
    }),
  );
  return SparseMatrix.fromRows(points.length, knots.count, (q, sum) => {
    const { solve, shares } = elements.get(table.first[q])!;
    solve(table.basis.subarray(2 * width * q, 2 * width * q + width)).forEach((value, i) =>
      sum.add(table.first[q] + i, shares[i] * value),
    );
  });
}
