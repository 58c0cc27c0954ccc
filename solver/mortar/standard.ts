import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { gramMatrix } from "../../src/spline/gram.ts";
import type { Assembled } from "../assembly/assemble.ts";
import { combine, gather, rowBuffers, rowProduct, type SymmetricMatrix, withAdded } from "../linalg/operator.ts";
import { condense } from "./condense.ts";
import type { Constraints } from "./constraints.ts";
import type { Coupling } from "./coupling.ts";
import { Extension, tiedIndex } from "./extension.ts";
import type { Piece } from "./interface.ts";

/** The Schur complement is dense, and takes one sparse solve for each multiplier. */
const MAX_STANDARD_MULTIPLIERS = 4000;

/**
 * Couples with the slave's own B-splines as multipliers, as the saddle point problem
 *
 *     [ K  Bᵀ ] [ û ]   [ f ]
 *     [ B  0  ] [ λ ] = [ h ].
 *
 * K is singular for a patch that only its neighbours hold, so the Schur complement is taken of K + Bᵀ D B, with D
 * diagonal and f + Bᵀ D h on the right, which has the same solution. No dual matrix is used.
 */
export function standardCoupling(
  { stiffness, load }: Assembled,
  constraints: Constraints,
  pieces: readonly Piece[],
): Coupling {
  const { components } = constraints;
  const bases = new Map(pieces.map((piece) => [piece, multiplierBasis(piece)]));
  const ties = new Map(pieces.map((piece) => [piece, weakContinuity(piece, bases.get(piece)!)]));
  const rows = pieces.flatMap((piece) =>
    Array.from({ length: components * ties.get(piece)!.rows }, (_, k) => ({
      piece,
      index: Math.floor(k / components),
      component: k % components,
    })),
  );
  if (rows.length > MAX_STANDARD_MULTIPLIERS) {
    throw new InputError(
      `standard multipliers are limited to ${MAX_STANDARD_MULTIPLIERS}, and this mesh needs ${rows.length}; "dual" gives the same solution`,
    );
  }
  const extension = new Extension(constraints, []);
  const { matrix, rhs } = condense(stiffness, load, extension);
  const {
    places,
    tiedDofs,
    plainDofs: { length: plain },
  } = extension;
  const onTied = SparseMatrix.fromRows(rows.length, tiedDofs.length, (row, sum) => {
    const { piece, index, component } = rows[row];
    const { starts, indices, values } = ties.get(piece)!;
    const masters = piece.sources.length;
    for (let k = starts[index]; k < starts[index + 1]; k++) {
      const node = indices[k] < masters ? piece.sources[indices[k]] : piece.slave.nodes[indices[k] - masters];
      sum.add(tiedIndex(places[node * components + component]), values[k]);
    }
  });
  // B has only the columns of the tied unknowns, which come after the plain ones.
  const constraint = onTied.times(extension.tied);
  const transposed = constraint.transpose();
  const padded = (onLast: Float64Array): Float64Array => concatenate(new Float64Array(plain), onLast);
  const target = onTied.apply(gather(extension.extend(new Float64Array(matrix.size)), tiedDofs)).map((value) => -value);
  const weighted = transposed.times(augmentation(matrix, constraint, plain));
  const augmenting = weighted.times(constraint);
  return {
    system: { matrix: withAdded(matrix, border(constraint, transposed), plain), rhs: concatenate(rhs, target) },
    definite: withAdded(matrix, augmenting, plain),
    support: extension.support(augmenting),
    ties,
    solve(inverse, onProgress) {
      const augmented = combine(rhs, 1, padded(weighted.apply(target)));
      const response = (right: Float64Array): Float64Array => constraint.apply(inverse(right).subarray(plain));
      const schur = (lambda: Float64Array): Float64Array => response(padded(transposed.apply(lambda)));
      const lambda = solveDense(schur, combine(response(augmented), -1, target), onProgress);
      const primal = inverse(combine(augmented, -1, padded(transposed.apply(lambda))));
      const coefficients = extension.extend(primal);
      const force = rowProduct(stiffness, coefficients);
      const tying = onTied.transpose().apply(lambda);
      const reactions = extension.reactions((dof) => force(dof) - load[dof] + (tying[tiedIndex(places[dof])] ?? 0));
      const multiplier = (piece: Piece, c: number): Float64Array =>
        bases
          .get(piece)!
          .transpose()
          .apply(lambda.filter((_, row) => rows[row].piece === piece && rows[row].component === c));
      return { unknowns: concatenate(primal, lambda), coefficients, reactions, multiplier };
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

/** ∫ μ w (u_m − u_s) dt for each multiplier μ. Its columns are the master's nodes, and then the slave's. */
function weakContinuity({ slave, moments }: Piece, basis: SparseMatrix): SparseMatrix {
  const { starts, indices, values } = gramMatrix(slave.knots);
  const jump = SparseMatrix.fromRows(moments.rows, moments.columns + moments.rows, (i, sum) => {
    sum.addRow(moments, i, 1);
    for (let k = starts[i]; k < starts[i + 1]; k++)
      sum.add(moments.columns + indices[k], -values[k] * slave.weights[indices[k]]);
  });
  return basis.times(jump);
}

/** D, which makes each row's term in Bᵀ D B as large as the stiffness at that row's unknowns. */
function augmentation(
  matrix: SymmetricMatrix,
  { rows, starts, indices, values }: SparseMatrix,
  first: number,
): SparseMatrix {
  const [columns, entries] = rowBuffers(matrix);
  return SparseMatrix.fromRows(rows, rows, (row, sum) => {
    let flexibility = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      matrix.row(first + indices[k], columns, entries);
      flexibility += values[k] ** 2 / entries[columns.indexOf(first + indices[k])];
    }
    sum.add(row, 1 / flexibility);
  });
}

/** [0 Bᵀ; B 0]. */
function border(constraint: SparseMatrix, transposed: SparseMatrix): SparseMatrix {
  const primal = constraint.columns;
  const size = primal + constraint.rows;
  return SparseMatrix.fromRows(size, size, (i, sum) => {
    if (i < primal) sum.addRow(transposed, i, 1, primal);
    else sum.addRow(constraint, i - primal, 1);
  });
}

/** Forms a positive definite operator column by column, and solves with it. */
function solveDense(
  apply: (x: Float64Array) => Float64Array,
  rhs: Float64Array,
  onProgress: (fraction: number) => void,
): Float64Array {
  const size = rhs.length;
  if (size === 0) return rhs;
  const schur = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    apply(new Float64Array(size).fill(1, i, i + 1))
      .subarray(i)
      .forEach((value, j) => schur.set(i + j, i, value).set(i, i + j, value));
    onProgress((i + 1) / size);
  }
  const factor = new CholeskyDecomposition(schur);
  if (!factor.isPositiveDefinite())
    throw new InputError('the standard multipliers are too ill-conditioned here; "dual" gives the same solution');
  return Float64Array.from(factor.solve(Matrix.columnVector([...rhs])).getColumn(0));
}

function concatenate(a: Float64Array, b: Float64Array): Float64Array {
  const joined = new Float64Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}
