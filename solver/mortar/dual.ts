import { SparseMatrix, stack } from "../../src/base/sparse.ts";
import { type DualKind, dualMatrix } from "../../src/duals/duals.ts";
import { combine } from "../linalg/vectors.ts";
import { correctionOf } from "./correction.ts";
import { type Coupling, fluxMoments, fluxOfSpline, type Joints, onSlave } from "./coupling.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";
import { forComponents, widened } from "./periodic.ts";

/** What some dual functions λ_i give on one piece. */
export interface Duals {
  /** The matrix from the piece's sources to q_i = ∫ λ_i w u_m dt. */
  readonly projection: SparseMatrix;
  /** `Recovered.flux` for Λ = Σ m_i λ_i. */
  readonly flux: (moments: Float64Array) => Float64Array;
}

/** Slave nodes as combinations of other nodes: row i gives `slaves[i]`, and column j stands for `sources[j]`. */
export interface NodeDependence {
  readonly slaves: Int32Array;
  readonly sources: Int32Array;
  readonly matrix: SparseMatrix;
}

/** The duals Φ M of one of the kinds of `dualMatrix`. */
export function splineDuals(piece: Piece, kind: DualKind): Duals {
  const matrix = dualMatrix(piece.slave.knots, kind, { coarse: piece.coarse });
  return { projection: matrix.times(piece.moments), flux: (moments) => fluxOfSpline(piece, matrix.apply(moments)) };
}

/** How a piece's slave follows its sources, and `Recovered.flux` from the residual on the slave's nodes. */
export interface Tie {
  readonly dependence: NodeDependence;
  readonly flux: (residual: Float64Array) => Float64Array;
}

/** The tie of some duals as they are published. */
export function plainTie(piece: Piece, { projection, flux }: Duals): Tie {
  return { dependence: slaveDependence(piece, projection), flux: (residual) => flux(fluxMoments(piece, residual)) };
}

/** The same with the correction that makes it pass the patch test. */
export function correctedTie(joints: Joints, piece: Piece, duals: Duals): Tie {
  const tie = plainTie(piece, duals);
  const correction = correctionOf(joints, piece, duals.flux);
  if (!correction) return tie;
  return {
    dependence: { ...tie.dependence, matrix: tie.dependence.matrix.plus(correction.matrix) },
    flux: (residual) => combine(tie.flux(residual), 1, correction.flux(residual)),
  };
}

/** Couples with dual multipliers, which give each slave explicitly and so leave no multiplier unknown. */
export function dualCoupling(joints: Joints, tieOf: (piece: Piece) => Tie): Coupling {
  const { components, size } = joints.constraints;
  const own = new Map(joints.pieces.map((piece) => [piece, tieOf(piece)]));
  const extension = new Extension(
    joints,
    Array.from(
      own,
      ([
        piece,
        {
          dependence: { slaves, sources, matrix },
        },
      ]) => ({
        ...forComponents(piece, matrix, sources.subarray(-2), components),
        slaves: new Int32Array(slaves.length * components).map(
          (_, k) => slaves[Math.floor(k / components)] * components + (k % components),
        ),
      }),
    ),
  );
  /** Each slave less what it follows. */
  const mismatch = (piece: Piece): SparseMatrix => {
    const { slaves, sources, matrix } = own.get(piece)!.dependence;
    const rows = SparseMatrix.fromRows(slaves.length, sources.length + slaves.length, (i, sum) => {
      sum.addRow(matrix, i, -1);
      sum.add(sources.length + i, 1);
    });
    return widened(forComponents(piece, rows, [...sources.subarray(-2), ...slaves], components), size);
  };
  return {
    extension,
    ties: new Map(Array.from(own, ([piece, { dependence }]) => [piece, dependence.matrix])),
    interfaceMatrix: (pieces) => stack(pieces.map(mismatch), size),
    slaveMap: (piece) => slaveMapOf(own.get(piece)!.dependence),
    recover: ({ residual }) => ({
      remainder: extension.transfer(residual),
      flux: (piece, c) => own.get(piece)!.flux(onSlave(piece, residual, components, c)),
    }),
  };
}

/** `Coupling.slaveMap`, from a dependence whose last two sources are the slave's ends. */
export function slaveMapOf({ matrix }: NodeDependence): SparseMatrix {
  const masters = matrix.columns - 2;
  return SparseMatrix.fromRows(matrix.rows + 2, masters, (i, sum) => {
    for (let k = matrix.starts[i - 1] ?? 0; k < (matrix.starts[i] ?? 0); k++)
      if (matrix.indices[k] < masters) sum.add(matrix.indices[k], matrix.values[k]);
  });
}

/** c = q + (c_0 − q_0) φ + (c_last − q_last) ψ, for the inner coefficients u_i = c_i / w_i. */
function slaveDependence({ slave, sources, ends }: Piece, projection: SparseMatrix): NodeDependence {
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
