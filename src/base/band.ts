import { SparseMatrix } from "./sparse.ts";

/** A symmetric band matrix of one dimension's size, such as a Gram matrix. Only its lower half is stored. */
export class SymmetricBand {
  readonly size: number;
  readonly bandwidth: number;
  private readonly lower: Float64Array;

  constructor(size: number, bandwidth: number) {
    this.size = size;
    this.bandwidth = bandwidth;
    this.lower = new Float64Array(size * (bandwidth + 1));
  }

  /** The place of entry (i, j), j ≤ i. */
  private at(i: number, j: number): number {
    return (i + 1) * this.bandwidth + j;
  }

  get(i: number, j: number): number {
    return Math.abs(i - j) > this.bandwidth ? 0 : this.lower[this.at(Math.max(i, j), Math.min(i, j))];
  }

  /** Adds `factor` v vᵀ, where v is `length` entries of `vector` from `offset`, placed from index `first`. */
  addOuter(first: number, factor: number, vector: Float64Array, offset: number, length: number): void {
    for (let i = 0; i < length; i++) {
      const row = this.at(first + i, first);
      const scaled = factor * vector[offset + i];
      for (let j = 0; j <= i; j++) this.lower[row + j] += scaled * vector[offset + j];
    }
  }

  toSparse(): SparseMatrix {
    const { size, bandwidth } = this;
    const starts = new Int32Array(size + 1);
    const indices = new Int32Array(size * (2 * bandwidth + 1));
    const values = new Float64Array(indices.length);
    let count = 0;
    for (let i = 0; i < size; i++) {
      for (let j = Math.max(0, i - bandwidth); j <= Math.min(size - 1, i + bandwidth); j++) {
        indices[count] = j;
        values[count] = this.get(i, j);
        if (values[count] !== 0) count++;
      }
      starts[i + 1] = count;
    }
    return new SparseMatrix(size, starts, indices.subarray(0, count), values.subarray(0, count));
  }

  /** Factorises the positive definite block of the indices from `from` up to `to`; the result solves with it. */
  solver(from: number = 0, to: number = this.size): (b: ArrayLike<number>) => Float64Array {
    // The block's entry (i, j) stands at `place(i, j)` of a copy of its rows.
    const factor = this.lower.slice(from * (this.bandwidth + 1), to * (this.bandwidth + 1));
    const place = (i: number, j: number): number => this.at(i - from, j - from);
    const firstOf = (i: number): number => Math.max(from, i - this.bandwidth);
    // Cholesky by rows, inside the band.
    for (let i = from; i < to; i++) {
      for (let j = firstOf(i); j <= i; j++) {
        let sum = factor[place(i, j)];
        for (let k = firstOf(i); k < j; k++) sum -= factor[place(i, k)] * factor[place(j, k)];
        factor[place(i, j)] = i === j ? Math.sqrt(sum) : sum / factor[place(j, j)];
      }
    }
    return (b) => {
      // Forward substitution, and then back substitution.
      const x = new Float64Array(b);
      for (let i = from; i < to; i++) {
        for (let k = firstOf(i); k < i; k++) x[i - from] -= factor[place(i, k)] * x[k - from];
        x[i - from] /= factor[place(i, i)];
      }
      for (let i = to - 1; i >= from; i--) {
        x[i - from] /= factor[place(i, i)];
        for (let k = firstOf(i); k < i; k++) x[k - from] -= factor[place(i, k)] * x[i - from];
      }
      return x;
    };
  }
}
