import { SparseMatrix } from "../../../src/base/sparse.ts";
import { type Operator, rowBuffers } from "../operator.ts";
import type { Support } from "../support.ts";
import { TensorMatrix } from "../tensor-matrix.ts";

/** A system on one mesh. Between the plain unknowns, its matrix is the tensor matrix. */
export interface GridSystem {
  readonly matrix: Operator;
  readonly tensor: TensorMatrix;
  readonly support: Support;
}

/**
 * A system in the form in which multigrid works on it. A vector has the plain unknowns in the tensor matrix's own layout
 * and basis, with zeros in the holes that the other coefficients leave, and then the tied unknowns.
 */
export class GridLevel {
  readonly system: GridSystem;
  readonly size: number;
  /** The coefficients that are not plain, and their places. */
  readonly holes: readonly number[];
  readonly holePlaces: Int32Array;
  /** For each unknown, its place, and the weight by which its entry there is multiplied. */
  readonly places: Int32Array;
  readonly weights: Float64Array;
  private readonly tiedRows: SparseMatrix;

  constructor(system: GridSystem) {
    const { matrix, tensor, support } = system;
    const { plainIndex, plainDofs } = support;
    const [places, weights] = [new Int32Array(matrix.size), new Float64Array(matrix.size)];
    const [holes, holePlaces]: number[][] = [[], []];
    tensor.forEachDof((dof, position, weight) => {
      const unknown = plainIndex[dof];
      if (unknown >= 0) {
        places[unknown] = position;
        weights[unknown] = weight;
      } else {
        holes.push(dof);
        holePlaces.push(position);
      }
    });
    const tied = Int32Array.from({ length: matrix.size - plainDofs.length }, (_, k) => plainDofs.length + k);
    tied.forEach((unknown, k) => (places[unknown] = tensor.vectorSize + k));
    this.system = system;
    this.size = tensor.vectorSize + tied.length;
    this.holes = holes;
    this.holePlaces = Int32Array.from(holePlaces);
    this.places = places;
    this.weights = weights.fill(1, plainDofs.length);
    this.tiedRows = this.rowsOf(tied);
  }

  /** The rows of some unknowns, for vectors of this form. A column may stand in a row more than once. */
  rowsOf(unknowns: Int32Array): SparseMatrix {
    const { places, weights } = this;
    const { matrix } = this.system;
    const [columns, values] = rowBuffers(matrix);
    const starts = new Int32Array(unknowns.length + 1);
    unknowns.forEach((unknown, k) => (starts[k + 1] = starts[k] + matrix.row(unknown, columns)));
    const [indices, entries] = [new Int32Array(starts[unknowns.length]), new Float64Array(starts[unknowns.length])];
    unknowns.forEach((unknown, row) => {
      for (let k = matrix.row(unknown, columns, values) - 1; k >= 0; k--) {
        indices[starts[row] + k] = places[columns[k]];
        entries[starts[row] + k] = values[k] / (weights[unknown] * weights[columns[k]]);
      }
    });
    return new SparseMatrix(this.size, starts, indices, entries);
  }

  /** A load in this form. */
  loadOf(load: Float64Array, out: Float64Array): Float64Array {
    const { places, weights } = this;
    for (let k = 0; k < places.length; k++) out[places[k]] = load[k] / weights[k];
    return out;
  }

  /** The unknowns that a vector of this form stands for. */
  unknownsOf(x: Float64Array): Float64Array {
    const { places, weights } = this;
    const out = new Float64Array(places.length);
    for (let k = 0; k < places.length; k++) out[k] = x[places[k]] / weights[k];
    return out;
  }

  /** The product between the plain unknowns alone. The next call overwrites it. */
  multiplyPlain(x: Float64Array): Float64Array {
    const product = this.system.tensor.multiply(x);
    for (const place of this.holePlaces) product[place] = 0;
    return product;
  }

  /** out = A x. */
  multiply(x: Float64Array, out: Float64Array): void {
    const first = this.system.tensor.vectorSize;
    const { rows, starts, indices, values } = this.tiedRows;
    out.set(this.multiplyPlain(x));
    // A tied row gives its own entry, and by symmetry its column's part of the plain entries.
    for (let row = 0; row < rows; row++) {
      let sum = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        sum += values[k] * x[indices[k]];
        if (indices[k] < first) out[indices[k]] += values[k] * x[first + row];
      }
      out[first + row] = sum;
    }
  }
}
