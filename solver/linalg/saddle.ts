// The saddle point problem of a constraint B x = h, where B reads only the last unknowns:
//
//     [ A  Bᵀ ] [ x ]   [ b ]
//     [ B  0  ] [ λ ] = [ h ].
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { type Operator, rowBuffers, withAdded } from "./operator.ts";
import { following, type LinearSolver, type Monitor } from "./solver.ts";
import { combine, concatenate } from "./vectors.ts";

/** The matrix above. */
export function bordered(matrix: Operator, constraint: SparseMatrix): Operator {
  const primal = constraint.columns;
  const size = primal + constraint.rows;
  const transposed = constraint.transpose();
  const border = SparseMatrix.fromRows(size, size, (i, sum) => {
    if (i < primal) sum.addRow(transposed, i, 1, primal);
    else sum.addRow(constraint, i - primal, 1);
  });
  return withAdded(matrix, border, matrix.size - primal);
}

/** Its product with [x; λ], given A x. */
export function withBorder(product: Float64Array, constraint: SparseMatrix, whole: Float64Array): Float64Array {
  const first = product.length - constraint.columns;
  const out = concatenate(product, constraint.apply(whole.subarray(first, product.length)));
  constraint.forEach((row, column, value) => (out[first + column] += value * whole[product.length + row]));
  return out;
}

/**
 * Solves it through a dense Schur complement, with one solve for each constraint.
 *
 * A may be singular, so the complement is taken of A + Bᵀ W B, with W diagonal and b + Bᵀ W h on the right: the
 * augmented Lagrangian, which has the same solution. `prepare` gets that matrix, and the block that was added to it.
 */
export function saddleSolver(
  matrix: Operator,
  constraint: SparseMatrix,
  prepare: (definite: Operator, added: SparseMatrix) => LinearSolver,
  monitor: Monitor,
): LinearSolver {
  const first = matrix.size - constraint.columns;
  const transposed = constraint.transpose();
  const weighted = transposed.times(augmentation(matrix, constraint, first));
  const added = weighted.times(constraint);
  const inner = prepare(withAdded(matrix, added, first), added);
  const padded = (onLast: Float64Array): Float64Array => concatenate(new Float64Array(first), onLast);
  const response = (load: Float64Array): Float64Array => constraint.apply(inner.solve(load).subarray(first));
  const solveSchur = monitor.time("solve", () =>
    denseSolver((lambda) => response(padded(transposed.apply(lambda))), constraint.rows, monitor),
  );
  return following(
    () => inner,
    (load) => {
      const target = load.subarray(matrix.size);
      const augmented = combine(load.subarray(0, matrix.size), 1, padded(weighted.apply(target)));
      const lambda = solveSchur(combine(response(augmented), -1, target));
      return concatenate(inner.solve(combine(augmented, -1, padded(transposed.apply(lambda)))), lambda);
    },
  );
}

/** W, which makes each row's term in Bᵀ W B as large as the matrix is at that row's unknowns. */
function augmentation(matrix: Operator, { rows, starts, indices, values }: SparseMatrix, first: number): SparseMatrix {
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

/** Forms a positive definite operator column by column, and factorises it. */
function denseSolver(apply: Operator["apply"], size: number, monitor: Monitor): LinearSolver["solve"] {
  const schur = new Matrix(size, size);
  for (let i = 0; i < size; i++) {
    apply(new Float64Array(size).fill(1, i, i + 1))
      .subarray(i)
      .forEach((value, j) => schur.set(i + j, i, value).set(i, i + j, value));
    monitor.progress("multipliers", (i + 1) / size);
  }
  const factor = new CholeskyDecomposition(schur);
  if (!factor.isPositiveDefinite())
    throw new InputError('the standard multipliers are too ill-conditioned here; "dual" gives the same solution');
  return (load) => Float64Array.from(factor.solve(Matrix.columnVector([...load])).getColumn(0));
}
