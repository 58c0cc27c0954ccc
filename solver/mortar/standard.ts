import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix, stack } from "../../src/base/sparse.ts";
import { gramBand, gramMatrix } from "../../src/spline/gram.ts";
import { combine, gather } from "../linalg/vectors.ts";
import { type Correction, correctionOf } from "./correction.ts";
import { type Coupling, fluxOfSpline, type Joints, onSlave } from "./coupling.ts";
import { correctedTie, slaveMapOf, splineDuals } from "./dual.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";
import { forComponents, widened } from "./periodic.ts";

/** The Schur complement is dense, and takes one sparse solve for each multiplier. */
const MAX_STANDARD_MULTIPLIERS = 4000;

/** Couples with the slave's own B-splines as multipliers, which stay unknowns. No dual matrix is used. */
export function standardCoupling(joints: Joints): Coupling {
  const { pieces } = joints;
  const { components, size, tiedDofs, tiedIndex } = joints.constraints;
  const bases = new Map(pieces.map((piece) => [piece, multiplierBasis(piece)]));
  const corrections = new Map(
    pieces.map((piece) => {
      const solve = gramBand(piece.slave.knots).solver();
      return [piece, correctionOf(joints, piece, (moments) => fluxOfSpline(piece, solve(moments)))];
    }),
  );
  const ties = new Map(
    pieces.map((piece) => [piece, bases.get(piece)!.times(jumpMoments(piece, corrections.get(piece)))]),
  );
  const rows = pieces.flatMap((piece) =>
    Array.from({ length: components * ties.get(piece)!.rows }, (_, k) => ({ piece, component: k % components })),
  );
  if (rows.length > MAX_STANDARD_MULTIPLIERS) {
    throw new InputError(
      `standard multipliers are limited to ${MAX_STANDARD_MULTIPLIERS}, and this mesh needs ${rows.length}; "dual" gives the same solution`,
    );
  }
  // One row for each multiplier and component, on the tied coefficients.
  const own = new Map(
    pieces.map((piece) => [piece, forComponents(piece, ties.get(piece)!, piece.slave.nodes, components)]),
  );
  const onTied = stack(
    Array.from(own.values(), (each) => widened(each, tiedDofs.length, tiedIndex)),
    tiedDofs.length,
  );
  const offsets = [...own.values()].flatMap((each) => [...each.offsets]);
  const extension = new Extension(joints, []);
  const target = onTied.apply(gather(extension.lift(), tiedDofs)).map((value, row) => -value - offsets[row]);
  return {
    extension,
    ...(rows.length > 0 && { constraint: { matrix: onTied.times(extension.tied), target } }),
    ties,
    interfaceMatrix: (some) =>
      stack(
        some.map((piece) => widened(own.get(piece)!, size)),
        size,
      ),
    slaveMap: (piece) => slaveMapOf(correctedTie(joints, piece, splineDuals(piece, "dual")).dependence),
    recover({ residual, multipliers }) {
      const remainder = residual.slice();
      onTied.forEach((row, k, value) => (remainder[tiedDofs[k]] += value * multipliers[row]));
      const flux = (piece: Piece, c: number): Float64Array => {
        const lambda = multipliers.filter((_, row) => rows[row].piece === piece && rows[row].component === c);
        const plain = fluxOfSpline(piece, bases.get(piece)!.transpose().apply(lambda));
        const correction = corrections.get(piece);
        return correction ? combine(plain, 1, correction.flux(onSlave(piece, residual, components, c))) : plain;
      };
      return { remainder, flux };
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
