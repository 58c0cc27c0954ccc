import { SparseMatrix, stack } from "../../src/base/sparse.ts";
import { type DualKind, dualMatrix } from "../../src/duals/duals.ts";
import { dot } from "../linalg/vectors.ts";
import { type Coupling, fluxOfSpline, type Joints } from "./coupling.ts";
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

/** Couples with dual multipliers, which give each slave explicitly and so leave no multiplier unknown. */
export function dualCoupling(joints: Joints, dualsOf: (piece: Piece) => Duals): Coupling {
  const { components, size } = joints.constraints;
  const own = new Map(
    joints.pieces.map((piece) => {
      const { projection, flux } = dualsOf(piece);
      return [piece, { flux, dependence: slaveDependence(piece, projection) }];
    }),
  );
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
      flux: (piece, c) => own.get(piece)!.flux(fluxMoments(piece, (node) => residual[node * components + c])),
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
export function slaveDependence({ slave, sources, ends }: Piece, projection: SparseMatrix): NodeDependence {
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
