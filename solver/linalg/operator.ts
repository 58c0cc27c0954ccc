import type { SparseMatrix } from "../../src/base/sparse.ts";

/**
 * A sparse symmetric matrix that multiplies vectors and gives out whole rows. The stiffness matrix and its condensed
 * form each keep their own storage behind this, so that a solver reads them without a copy.
 */
export interface Operator {
  readonly size: number;
  /** No row has more entries. */
  readonly longestRow: number;
  /** Writes row i, in any order, and returns the number of entries. Entries of one column add up. */
  row(i: number, columns: Int32Array, values?: Float64Array): number;
  /** The product with a vector. */
  readonly apply: (x: Float64Array) => Float64Array;
}

/** Arrays that hold any one row. */
export function rowBuffers(matrix: Operator): [columns: Int32Array, values: Float64Array] {
  return [new Int32Array(matrix.longestRow), new Float64Array(matrix.longestRow)];
}

/** Returns a function that gives entry i of the product with x. */
export function rowProduct(matrix: Operator, x: Float64Array): (i: number) => number {
  const [columns, values] = rowBuffers(matrix);
  return (i) => {
    let sum = 0;
    for (let k = matrix.row(i, columns, values) - 1; k >= 0; k--) sum += values[k] * x[columns[k]];
    return sum;
  };
}

export function longestRow({ starts, rows }: SparseMatrix): number {
  let longest = 0;
  for (let i = 0; i < rows; i++) longest = Math.max(longest, starts[i + 1] - starts[i]);
  return longest;
}

/** Copies row i of a sparse matrix to position `at` of two arrays, `shift` columns further on, and returns where it ends. */
export function copyRow(
  matrix: SparseMatrix,
  i: number,
  columns: Int32Array,
  values: Float64Array | undefined,
  at: number,
  shift: number = 0,
): number {
  for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++, at++) {
    columns[at] = shift + matrix.indices[k];
    if (values) values[at] = matrix.values[k];
  }
  return at;
}

export const operatorOf = (matrix: SparseMatrix): Operator => ({
  size: matrix.rows,
  longestRow: longestRow(matrix),
  apply: (x) => matrix.apply(x),
  row: (i, columns, values) => copyRow(matrix, i, columns, values, 0),
});

/** The sum with a symmetric block that starts at row and column `first`, and may reach past the last. */
export function withAdded(matrix: Operator, block: SparseMatrix, first: number): Operator {
  return {
    size: first + block.rows,
    longestRow: matrix.longestRow + longestRow(block),
    apply(x) {
      const y = new Float64Array(x.length);
      y.set(matrix.apply(x.subarray(0, matrix.size)));
      block.apply(x.subarray(first)).forEach((value, k) => (y[first + k] += value));
      return y;
    },
    row(i, columns, values) {
      const count = i < matrix.size ? matrix.row(i, columns, values) : 0;
      return i < first ? count : copyRow(block, i - first, columns, values, count, first);
    },
  };
}

/** The number of entries in the pattern, both triangles included. */
export function countNonzeros(matrix: Operator): number {
  const [columns] = rowBuffers(matrix);
  const seenIn = new Int32Array(matrix.size).fill(-1);
  let count = 0;
  for (let i = 0; i < matrix.size; i++) {
    for (let k = matrix.row(i, columns) - 1; k >= 0; k--) {
      if (seenIn[columns[k]] !== i) count++;
      seenIn[columns[k]] = i;
    }
  }
  return count;
}
