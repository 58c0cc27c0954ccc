import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix, stack, widened } from "../../src/base/sparse.ts";
import { gramBand, gramMatrix } from "../../src/spline/gram.ts";
import { combine, gather } from "../linalg/vectors.ts";
import { type Correction, correctionOf } from "./correction.ts";
import { fluxOfSpline, type Joints, onSlave, type StrongCoupling, type Tie } from "./coupling.ts";
import { correctedRule, innerNodes, slaveMapOf, splineDuals } from "./dual.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";
import { forComponents } from "./rows.ts";

/** The Schur complement is dense, and takes one sparse solve for each multiplier. */
const MAX_STANDARD_MULTIPLIERS = 4000;

/** Couples with the slave's own B-splines as multipliers, which stay unknowns. No dual matrix is used. */
export function standardCoupling(joints: Joints): StrongCoupling {
  const { components, size, tiedDofs, tiedIndex } = joints.constraints;
  const count = joints.pieces.reduce((sum, piece) => sum + components * innerNodes(piece).length, 0);
  if (count > MAX_STANDARD_MULTIPLIERS) {
    throw new InputError(
      `standard multipliers are limited to ${MAX_STANDARD_MULTIPLIERS}, and this mesh needs ${count}; "dual" gives the same solution`,
    );
  }
  // One row for each multiplier and component, on the tied coefficients.
  const blocks: SparseMatrix[] = [];
  const offsets: number[] = [];
  const ties = new Map<Piece, Tie>();
  for (const piece of joints.pieces) {
    const basis = multiplierBasis(piece);
    const solveGram = gramBand(piece.slave.knots).solver();
    const correction = correctionOf(joints, piece, (moments) => fluxOfSpline(piece, solveGram(moments)));
    const pattern = basis.times(jumpMoments(piece, correction));
    const rows = forComponents(piece, pattern, piece.slave.nodes);
    const firstRow = offsets.length;
    const places = rows.dofs.map((dof) => tiedIndex[dof]);
    blocks.push(widened(rows.matrix, places, tiedDofs.length));
    offsets.push(...rows.offsets);
    ties.set(piece, {
      pattern,
      matrix: () => widened(rows.matrix, rows.dofs, size),
      slaveMap: () => slaveMapOf(correctedRule(joints, piece, splineDuals(piece, "dual")).matrix),
      flux({ multipliers, residual }, c) {
        const lambda = range(basis.rows).map((i) => multipliers[firstRow + i * components + c]);
        const plain = fluxOfSpline(piece, basis.transpose().apply(lambda));
        return correction ? combine(plain, 1, correction.flux(onSlave(piece, residual, c))) : plain;
      },
    });
  }
  const onTied = stack(blocks, tiedDofs.length);
  const extension = new Extension(joints, []);
  const target = onTied.apply(gather(extension.lift(), tiedDofs)).map((value, row) => -value - offsets[row]);
  return {
    extension,
    ...(count > 0 && { constraint: { matrix: onTied.times(extension.tied), target } }),
    ties,
    remainder({ residual, multipliers }) {
      const remainder = residual.slice();
      onTied.forEach((row, k, value) => (remainder[tiedDofs[k]] += value * multipliers[row]));
      return remainder;
    },
  };
}

/** One row for each inner B-spline: itself, plus as much of the two end ones as makes it orthogonal to φ and ψ. */
function multiplierBasis({ slave: { knots }, ends }: Piece): SparseMatrix {
  const gram = gramMatrix(knots);
  const [phi, psi] = ends.map((spline) => gram.apply(spline));
  const last = knots.count - 1;
  const determinant = phi[0] * psi[last] - phi[last] * psi[0];
  return SparseMatrix.fromRows(last - 1, knots.count, (row, sum) => {
    const i = row + 1;
    sum.add(0, (phi[last] * psi[i] - psi[last] * phi[i]) / determinant);
    sum.add(i, 1);
    sum.add(last, (psi[0] * phi[i] - phi[0] * psi[i]) / determinant);
  });
}

/** ∫ N_i w (u_m − u_s) dt, where u_s counts without its correction. The columns are the sources, and then the slave's nodes. */
function jumpMoments({ slave, moments }: Piece, correction?: Correction): SparseMatrix {
  const masters = moments.columns;
  const last = slave.nodes.length - 1;
  const numerators = SparseMatrix.fromRows(last + 1, masters + last + 1, (i, sum) => {
    sum.add(masters + i, slave.weights[i]);
    if (!correction || i === 0 || i === last) return;
    const { starts, indices, values } = correction.matrix;
    // The correction's last column stands for the slave's last node.
    for (let k = starts[i - 1]; k < starts[i]; k++)
      sum.add(indices[k] > masters ? masters + last : indices[k], -slave.weights[i] * values[k]);
  });
  const ofSlave = gramMatrix(slave.knots).times(numerators);
  return SparseMatrix.fromRows(last + 1, numerators.columns, (i, sum) => {
    sum.addRow(moments, i, 1);
    sum.addRow(ofSlave, i, -1);
  });
}
