import { SparseMatrix, widened } from "../../src/base/sparse.ts";
import { type DualKind, dualMatrix } from "../../src/duals/duals.ts";
import { combine } from "../linalg/vectors.ts";
import { dofsOf } from "../space/space.ts";
import { correctionOf } from "./correction.ts";
import { fluxMoments, fluxOfSpline, type Joints, onSlave, type StrongCoupling, type Tie } from "./coupling.ts";
import { type Dependence, Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";
import { forComponents } from "./rows.ts";

/** What some dual functions λ_i give on one piece. */
export interface Duals {
  /** The matrix from the piece's sources to q_i = ∫ λ_i w u_m dt. */
  readonly projection: SparseMatrix;
  /** `Tie.flux` for Λ = Σ m_i λ_i. */
  readonly flux: (moments: Float64Array) => Float64Array;
}

/** How a piece's slave follows its master, for one component. */
export interface SlaveRule {
  /** D: a row for each inner node of the slave, and a column for each source and then for the slave's two ends. */
  readonly matrix: SparseMatrix;
  /** `Tie.flux`, from the residual on the slave's nodes. */
  readonly flux: (residual: Float64Array) => Float64Array;
}

/** The duals Φ M of one of the kinds of `dualMatrix`. */
export function splineDuals(piece: Piece, kind: DualKind): Duals {
  const matrix = dualMatrix(piece.slave.knots, kind, { coarse: piece.coarse });
  return { projection: matrix.times(piece.moments), flux: (moments) => fluxOfSpline(piece, matrix.apply(moments)) };
}

/** The rule of some duals as published: c = q + (c_0 − q_0) φ + (c_last − q_last) ψ, for the inner u_i = c_i / w_i. */
export function plainRule(piece: Piece, { projection, flux }: Duals): SlaveRule {
  const { slave, sources, ends } = piece;
  const last = slave.nodes.length - 1;
  const matrix = SparseMatrix.fromRows(last - 1, sources.length + 2, (row, sum) => {
    const i = row + 1;
    sum.addRow(projection, i, 1 / slave.weights[i]);
    // Each end puts its own coefficient in the place of its q, through φ or ψ.
    [0, last].forEach((end, e) => {
      const share = ends[e][i] / slave.weights[i];
      if (share === 0) return;
      sum.addRow(projection, end, -share);
      sum.add(sources.length + e, share * slave.weights[end]);
    });
  });
  return { matrix, flux: (residual) => flux(fluxMoments(piece, residual)) };
}

/** The same with the correction that makes it pass the patch test. */
export function correctedRule(joints: Joints, piece: Piece, duals: Duals): SlaveRule {
  const plain = plainRule(piece, duals);
  const correction = correctionOf(joints, piece, duals.flux);
  if (!correction) return plain;
  return {
    matrix: plain.matrix.plus(correction.matrix),
    flux: (residual) => combine(plain.flux(residual), 1, correction.flux(residual)),
  };
}

export const endNodes = ({ slave }: Piece): number[] => [slave.nodes[0], slave.nodes.at(-1)!];
export const innerNodes = ({ slave }: Piece): Int32Array => slave.nodes.subarray(1, -1);

/** Couples with dual multipliers, which give each slave explicitly and so leave no multiplier unknown. */
export function dualCoupling(joints: Joints, ruleOf: (piece: Piece) => SlaveRule): StrongCoupling {
  const { components, size } = joints.constraints;
  const dependences: Dependence[] = [];
  const ties = new Map<Piece, Tie>();
  for (const piece of joints.pieces) {
    const { matrix, flux } = ruleOf(piece);
    const dependence = {
      ...forComponents(piece, matrix, endNodes(piece)),
      slaves: dofsOf(innerNodes(piece), components),
    };
    dependences.push(dependence);
    ties.set(piece, {
      pattern: matrix,
      matrix: () =>
        SparseMatrix.fromRows(dependence.slaves.length, size, (i, sum) => sum.add(dependence.slaves[i], 1)).plus(
          widened(dependence.matrix, dependence.dofs, size),
          -1,
        ),
      slaveMap: () => slaveMapOf(matrix),
      flux: ({ residual }, c) => flux(onSlave(piece, residual, c)),
    });
  }
  const extension = new Extension(joints, dependences);
  return { extension, ties, remainder: ({ residual }) => extension.transfer(residual) };
}

/** `Tie.slaveMap`, from the matrix of a `SlaveRule`. */
export function slaveMapOf({ rows, columns, starts, indices, values }: SparseMatrix): SparseMatrix {
  return SparseMatrix.fromRows(rows + 2, columns - 2, (i, sum) => {
    if (i === 0 || i > rows) return;
    for (let k = starts[i - 1]; k < starts[i]; k++) if (indices[k] < columns - 2) sum.add(indices[k], values[k]);
  });
}
