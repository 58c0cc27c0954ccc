import type { SparseMatrix } from "../../src/base/sparse.ts";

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

/** The sum with a symmetric block that starts at row and column `first`, and may reach past the last. */
export function withAdded(matrix: SymmetricMatrix, block: SparseMatrix, first: number): SymmetricMatrix {
  return {
    size: first + block.rows,
    longestRow: matrix.longestRow + longestRow(block),
    row(i, columns, values) {
      const count = i < matrix.size ? matrix.row(i, columns, values) : 0;
      return i < first ? count : copyRow(block, i - first, columns, values, count, first);
    },
  };
}

/** A vector of the given size that starts with the listed entries of x. */
export function gather(x: Float64Array, sources: Int32Array, size: number = sources.length): Float64Array {
  const y = new Float64Array(size);
  for (let k = 0; k < sources.length; k++) y[k] = x[sources[k]];
  return y;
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
