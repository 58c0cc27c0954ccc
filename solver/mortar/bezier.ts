import { SymmetricBand } from "../../src/base/band.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { meanSpan } from "../../src/duals/differences.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { quadrature, splineValues, tabulate } from "../../src/spline/table.ts";
import { traceBasis } from "../mesh/trace.ts";
import type { Coupling, Joints } from "./coupling.ts";
import { dualCoupling, plainTie } from "./dual.ts";
import type { Piece } from "./interface.ts";

/**
 * Couples with Bézier duals, which are biorthogonal to the B-splines element by element. On an element e with the Gram
 * matrix G_e, λ_i = (∫_e N_i / ∫ N_i) Σ_j (G_e⁻¹)_ij N_j. They keep only constants, and so lose the optimal order.
 */
export function bezierCoupling(joints: Joints): Coupling {
  return dualCoupling(joints, (piece) => {
    const duals = dualValues(piece.slave.knots, piece.rule.slave);
    const weights = splineValues(tabulate(piece.slave.knots, piece.rule.slave), piece.slave.weights);
    return plainTie(piece, {
      projection: duals.transpose().times(weightedMaster(piece, weights)),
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

/** The matrix from the master's coefficients to w u_m dt at each point of the rule. */
function weightedMaster({ master, sources, rule }: Piece, weights: Float64Array): SparseMatrix {
  const basis = traceBasis(master, rule.master);
  const shift = -master.nodes.indexOf(sources[0]);
  return SparseMatrix.fromRows(basis.rows, sources.length, (q, sum) =>
    sum.addRow(basis, q, weights[q] * rule.weights[q], shift),
  );
}
