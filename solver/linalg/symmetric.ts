import type { SparseMatrix } from "../../src/spline/sparse.ts";

/**
 * A sparse symmetric matrix that gives out whole rows. The stiffness matrix and its condensed form each keep their
 * own storage behind this, so that the factorisation reads them without a copy.
 */
export interface SymmetricMatrix {
  readonly size: number;
  /** No row has more entries. */
  readonly longestRow: number;
  /** Writes row i, in any order, and returns the number of entries. Entries of one column add up. */
  row(i: number, columns: Int32Array, values?: Float64Array): number;
}

/** Arrays that hold any one row. */
export function rowBuffers(matrix: SymmetricMatrix): [columns: Int32Array, values: Float64Array] {
  return [new Int32Array(matrix.longestRow), new Float64Array(matrix.longestRow)];
}

/** The product with a vector. Rows at which the vector is zero are not read. */
export function multiply(matrix: SymmetricMatrix, x: Float64Array): Float64Array {
  const [columns, values] = rowBuffers(matrix);
  const y = new Float64Array(matrix.size);
  for (let i = 0; i < y.length; i++) {
    const factor = x[i];
    if (factor === 0) continue;
    const count = matrix.row(i, columns, values);
    for (let k = 0; k < count; k++) y[columns[k]] += factor * values[k];
  }
  return y;
}

/** Entry i of the product with a vector. */
export function rowProduct(matrix: SymmetricMatrix, x: Float64Array): (i: number) => number {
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

/** Copies row i of a sparse matrix to position `at` of two arrays, and returns where it ends. */
export function copyRow(
  matrix: SparseMatrix,
  i: number,
  columns: Int32Array,
  values: Float64Array | undefined,
  at: number,
): number {
  for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++, at++) {
    columns[at] = matrix.indices[k];
    if (values) values[at] = matrix.values[k];
  }
  return at;
}

/** The sum with a symmetric sparse matrix, which may have more rows. */
export function withAdded(matrix: SymmetricMatrix, added: SparseMatrix): SymmetricMatrix {
  return {
    size: added.rows,
    longestRow: matrix.longestRow + longestRow(added),
    row: (i, columns, values) =>
      copyRow(added, i, columns, values, i < matrix.size ? matrix.row(i, columns, values) : 0),
  };
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** a + factor b. */
export function combine(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  const out = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) out[i] = a[i] + factor * b[i];
  return out;
}
