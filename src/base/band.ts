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
    const solveInPlace = this.solverForMany(from, to);
    return (b) => solveInPlace(new Float64Array(b), 1);
  }

  /** The same for `count` right-hand sides at once, in place. Entry i of side r stands at i × count + r. */
  solverForMany(from: number = 0, to: number = this.size): (x: Float64Array, count: number) => Float64Array {
    const { bandwidth } = this;
    const size = to - from;
    // The block's entry (i, j) stands at (i + 1) × bandwidth + j of a copy of its rows.
    const factor = this.lower.slice(from * (bandwidth + 1), to * (bandwidth + 1));
    // Cholesky by rows, inside the band.
    for (let i = 0; i < size; i++) {
      const first = Math.max(0, i - bandwidth);
      for (let j = first; j <= i; j++) {
        let sum = factor[this.at(i, j)];
        for (let k = first; k < j; k++) sum -= factor[this.at(i, k)] * factor[this.at(j, k)];
        factor[this.at(i, j)] = i === j ? Math.sqrt(sum) : sum / factor[this.at(j, j)];
      }
    }
    return (x, count) => {
      // Forward substitution, and then back substitution.
      for (let i = 0, row = bandwidth; i < size; i++, row += bandwidth) {
        for (let k = Math.max(0, i - bandwidth); k < i; k++)
          for (let r = 0; r < count; r++) x[i * count + r] -= factor[row + k] * x[k * count + r];
        for (let r = 0; r < count; r++) x[i * count + r] /= factor[row + i];
      }
      for (let i = size - 1, row = size * bandwidth; i >= 0; i--, row -= bandwidth) {
        for (let r = 0; r < count; r++) x[i * count + r] /= factor[row + i];
        for (let k = Math.max(0, i - bandwidth); k < i; k++)
          for (let r = 0; r < count; r++) x[k * count + r] -= factor[row + k] * x[i * count + r];
      }
      return x;
    };
  }
}
