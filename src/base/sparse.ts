import { InputError } from "./errors.ts";
import { floats, integers } from "./pool.ts";

/** A matrix in compressed rows: row i holds the entries from `starts[i]` up to `starts[i + 1]`, by column. */
export class SparseMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;

  constructor(columns: number, starts: Int32Array, indices: Int32Array, values: Float64Array) {
    this.rows = starts.length - 1;
    this.columns = columns;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /**
   * Builds a matrix row by row. Entries may come in any order; those of one place are summed. `expected` entries get
   * room at once. Unless it `sorts`, a row's entries stay in the order in which they came.
   */
  static fromRows(
    rows: number,
    columns: number,
    fill: (row: number, sum: RowSum) => void,
    { expected = rows * Math.min(columns, 4), sorts = true }: { expected?: number; sorts?: boolean } = {},
  ): SparseMatrix {
    const sum = new RowSum(columns);
    const starts = integers(rows + 1);
    let indices = integers(expected);
    let values = floats(expected);
    for (let row = 0; row < rows; row++) {
      fill(row, sum);
      const needed = starts[row] + sum.count;
      if (needed > values.length) {
        const [oldIndices, oldValues] = [indices, values];
        // Room for the rows to come, if they are like those so far. Memory that stays untouched costs nothing.
        const room = Math.ceil(needed * Math.min(8, 1 + (1.2 * rows) / (row + 1)));
        (indices = integers(room)).set(oldIndices);
        (values = floats(room)).set(oldValues);
      }
      starts[row + 1] = sum.drain(indices, values, starts[row], sorts);
    }
    return new SparseMatrix(columns, starts, indices.subarray(0, starts[rows]), values.subarray(0, starts[rows]));
  }

  get nonzeros(): number {
    return this.starts[this.rows];
  }

  /** The greatest distance of an entry from the diagonal. */
  get bandwidth(): number {
    let width = 0;
    this.forEach((i, j) => (width = Math.max(width, Math.abs(i - j))));
    return width;
  }

  get(row: number, column: number): number {
    for (let k = this.starts[row]; k < this.starts[row + 1]; k++) if (this.indices[k] === column) return this.values[k];
    return 0;
  }

  forEach(visit: (row: number, column: number, value: number) => void): void {
    for (let i = 0; i < this.rows; i++) {
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) visit(i, this.indices[k], this.values[k]);
    }
  }

  /** The product with a vector. */
  apply(x: ArrayLike<number>): Float64Array {
    requireSize(x.length, this.columns);
    const { starts, indices, values } = this;
    const y = floats(this.rows);
    for (let i = 0; i < y.length; i++) {
      let sum = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * x[indices[k]];
      y[i] = sum;
    }
    return y;
  }

  /** See `fromRows` for `sorts`. */
  times(other: SparseMatrix, sorts: boolean = true): SparseMatrix {
    requireSize(other.rows, this.columns);
    const expected = Math.min(this.nonzeros + 2 * other.nonzeros, this.rows * other.columns);
    const fill = (i: number, sum: RowSum): void => {
      for (let k = this.starts[i]; k < this.starts[i + 1]; k++) sum.addRow(other, this.indices[k], this.values[k]);
    };
    return SparseMatrix.fromRows(this.rows, other.columns, fill, { expected, sorts });
  }

  /** This matrix plus `factor` times another. */
  plus(other: SparseMatrix, factor: number = 1): SparseMatrix {
    requireSize(other.rows, this.rows);
    requireSize(other.columns, this.columns);
    return SparseMatrix.fromRows(this.rows, this.columns, (i, sum) => {
      sum.addRow(this, i, 1);
      sum.addRow(other, i, factor);
    });
  }

  transpose(): SparseMatrix {
    return transposeOfFirst(this, this.columns);
  }

  toDense(): number[][] {
    const dense = Array.from({ length: this.rows }, () => Array.from({ length: this.columns }, () => 0));
    this.forEach((i, j, value) => (dense[i][j] = value));
    return dense;
  }
}

function requireSize(given: number, needed: number): void {
  if (given !== needed) throw new InputError(`the sizes do not fit: ${given} where ${needed} is needed`);
}

/** One sparse row while it is being summed. */
export class RowSum {
  /** The number of columns touched so far. */
  count = 0;
  private readonly touched: Int32Array;
  private readonly seen: Int32Array;
  private readonly sums: Float64Array;

  constructor(columns: number) {
    this.touched = integers(columns);
    this.seen = integers(columns);
    this.sums = floats(columns);
  }

  add(column: number, value: number): void {
    if (this.seen[column] === 0) {
      this.seen[column] = 1;
      this.touched[this.count++] = column;
    }
    this.sums[column] += value;
  }

  /** Adds `factor` times one row of a matrix, `shift` columns further on. */
  addRow({ starts, indices, values }: SparseMatrix, row: number, factor: number, shift: number = 0): void {
    // This is `add`, written out, since products of matrices spend their time here.
    const { touched, seen, sums } = this;
    let { count } = this;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const column = shift + indices[k];
      if (seen[column] === 0) {
        seen[column] = 1;
        touched[count++] = column;
      }
      sums[column] += factor * values[k];
    }
    this.count = count;
  }

  /** Moves the entries that are not zero to position `at` of two arrays, and returns where they end. */
  drain(indices: Int32Array, values: Float64Array, at: number, sorts: boolean = true): number {
    const { touched, seen, sums, count } = this;
    let sorted = true;
    if (sorts) for (let k = 1; k < count && sorted; k++) sorted = touched[k - 1] < touched[k];
    if (!sorted) touched.subarray(0, count).sort();
    // Copy the sums out, and clear them for the next row.
    for (let k = 0; k < count; k++) {
      const column = touched[k];
      if (sums[column] !== 0) {
        indices[at] = column;
        values[at++] = sums[column];
      }
      sums[column] = seen[column] = 0;
    }
    this.count = 0;
    return at;
  }
}

/** The transpose of so many of a matrix's first columns. */
export function transposeOfFirst(matrix: SparseMatrix, count: number): SparseMatrix {
  const { rows, nonzeros, starts: rowStarts, indices: columns, values: entries } = matrix;
  const starts = integers(count + 1);
  // A counting sort by column: count, add up, and then place each entry.
  for (let k = 0; k < nonzeros; k++) if (columns[k] < count) starts[columns[k] + 1]++;
  for (let j = 0; j < count; j++) starts[j + 1] += starts[j];
  const next = starts.slice();
  const indices = integers(starts[count]);
  const values = floats(starts[count]);
  for (let i = 0; i < rows; i++) {
    for (let k = rowStarts[i], end = rowStarts[i + 1]; k < end; k++) {
      if (columns[k] >= count) continue;
      const at = next[columns[k]]++;
      indices[at] = i;
      values[at] = entries[k];
    }
  }
  return new SparseMatrix(rows, starts, indices, values);
}

/** Some matrices, one below the other. */
export function stack(matrices: readonly SparseMatrix[], columns: number): SparseMatrix {
  const rows = matrices.flatMap((matrix) => Array.from({ length: matrix.rows }, (_, row) => ({ matrix, row })));
  const starts = integers(rows.length + 1);
  rows.forEach(({ matrix, row }, i) => (starts[i + 1] = starts[i] + matrix.starts[row + 1] - matrix.starts[row]));
  const [indices, values] = [integers(starts[rows.length]), floats(starts[rows.length])];
  let at = 0;
  for (const matrix of matrices) {
    indices.set(matrix.indices, at);
    values.set(matrix.values, at);
    at += matrix.nonzeros;
  }
  return new SparseMatrix(columns, starts, indices, values);
}

/** A square matrix as a part of a larger one, at some rising rows and the same columns. */
export function spread(matrix: SparseMatrix, places: Int32Array, size: number): SparseMatrix {
  const starts = integers(size + 1);
  places.forEach((place, k) => (starts[place + 1] = matrix.starts[k + 1] - matrix.starts[k]));
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const indices = matrix.indices.map((k) => places[k]);
  return new SparseMatrix(size, starts, indices, matrix.values);
}

/** A matrix that acts on each of some interleaved components alike. */
export function repeated({ rows, columns, starts, indices, values }: SparseMatrix, components: number): SparseMatrix {
  return SparseMatrix.fromRows(rows * components, columns * components, (row, sum) => {
    const i = Math.floor(row / components);
    for (let k = starts[i]; k < starts[i + 1]; k++) sum.add(indices[k] * components + (row % components), values[k]);
  });
}

/** A matrix of `count` square blocks along its diagonal. */
export function blockDiagonal(
  count: number,
  size: number,
  entry: (block: number, i: number, j: number) => number,
): SparseMatrix {
  return SparseMatrix.fromRows(count * size, count * size, (row, sum) => {
    const block = Math.floor(row / size);
    for (let j = 0; j < size; j++) sum.add(block * size + j, entry(block, row % size, j));
  });
}

/** The same entries in a matrix of more columns, where column j stands at `places[j]`. */
export function widened(
  { rows, starts, indices, values }: SparseMatrix,
  places: ArrayLike<number>,
  columns: number,
): SparseMatrix {
  return SparseMatrix.fromRows(rows, columns, (i, sum) => {
    for (let k = starts[i]; k < starts[i + 1]; k++) sum.add(places[indices[k]], values[k]);
  });
}
