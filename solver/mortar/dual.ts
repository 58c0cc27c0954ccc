import { SparseMatrix } from "../../src/base/sparse.ts";
import { type DualKind, dualMatrix } from "../../src/duals/duals.ts";
import { dot } from "../linalg/vectors.ts";
import type { Coupling, Joints } from "./coupling.ts";
import { type Dependence, Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";

/** Couples with dual multipliers of any kind, which give each slave explicitly and so leave no multiplier unknown. */
export function dualCoupling(joints: Joints, kind: DualKind): Coupling {
  const { pieces, constraints } = joints;
  const duals = new Map(pieces.map((piece) => [piece, dualMatrix(piece.slave.knots, kind, { coarse: piece.coarse })]));
  const dependences = pieces.map((piece) => slaveDependence(piece, duals.get(piece)!));
  const extension = new Extension(joints, dependences);
  return {
    extension,
    ties: new Map(pieces.map((piece, i) => [piece, dependences[i].matrix])),
    recover: ({ residual }) => ({
      remainder: extension.transfer(residual),
      multiplier: (piece, c) =>
        duals.get(piece)!.apply(fluxMoments(piece, (node) => residual[node * constraints.components + c])),
    }),
  };
}

/** c = q + (c_0 − q_0) φ + (c_last − q_last) ψ with q = M b, for the inner coefficients u_i = c_i / w_i. */
export function slaveDependence({ slave, sources, moments, ends }: Piece, dual: SparseMatrix): Dependence {
  const projection = dual.times(moments);
  const last = slave.nodes.length - 1;
  const masters = sources.length;
  const matrix = SparseMatrix.fromRows(last - 1, masters + 2, (row, sum) => {
    const i = row + 1;
    sum.addRow(projection, i, 1 / slave.weights[i]);
    // Each end puts its own coefficient in the place of its q, through φ or ψ.
    [0, last].forEach((end, e) => {
      const share = ends[e][i] / slave.weights[i];
      if (share === 0) return;
      sum.addRow(projection, end, -share);
      sum.add(masters + e, share * slave.weights[end]);
    });
  });
  return {
    slaves: slave.nodes.subarray(1, last),
    sources: Int32Array.from([...sources, slave.nodes[0], slave.nodes[last]]),
    matrix,
  };
}

/**
 * The moments ∫ Λ N_i dt, from the slave's residual. At the two ends the residual also holds the forces of other
 * sides; there the moments follow from Λ being orthogonal to φ and ψ.
 */
function fluxMoments({ slave: { nodes, weights }, ends }: Piece, residual: (node: number) => number): Float64Array {
  const last = nodes.length - 1;
  const moments = weights.map((weight, i) => (i === 0 || i === last ? 0 : residual(nodes[i]) / weight));
  [moments[0], moments[last]] = ends.map((spline) => -dot(spline, moments));
  return moments;
}
