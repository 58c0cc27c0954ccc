import { SparseMatrix } from "../../src/base/sparse.ts";
import { findSpan } from "../../src/spline/knots.ts";
import type { Kernel, KernelName } from "./kernel.ts";
import { createLineKernel, type LineLoops } from "./line-kernel.ts";
import { MARGIN, PatchLines } from "./lines.ts";
import type { Operator } from "./operator.ts";
import type { Grid } from "./support.ts";

/**
 * A matrix of the patches, each on its own, such as K. Its lines hold the basis N_i / w, so the NURBS weights are
 * applied when it is read.
 */
export class TensorMatrix implements Operator {
  readonly size: number;
  readonly longestRow: number;
  readonly patches: readonly PatchLines[];
  /** The length of a vector in the lines' own layout. */
  readonly vectorSize: number;
  /** Its heap holds the entries, and from `end` on room for two vectors or for assembly. */
  readonly kernel: Kernel<LineLoops>;
  readonly end: number;
  private readonly firstDofs: Int32Array;
  private readonly overlaps: readonly (readonly { first: Int32Array; last: Int32Array }[])[];

  constructor(grids: readonly Grid[], components: number, room: number, preferred?: KernelName) {
    const patches: PatchLines[] = [];
    for (const grid of grids) patches.push(new PatchLines(grid, components, patches.at(-1)));
    this.patches = patches;
    this.size = (grids.at(-1)!.offset + grids.at(-1)!.weights.length) * components;
    this.longestRow = patches.reduce(
      (most, { degree, blocks }) => Math.max(most, (2 * degree + 1) * (2 * blocks - components)),
      0,
    );
    this.vectorSize = patches.at(-1)!.vectorEnd;
    this.end = patches.at(-1)!.end + MARGIN;
    this.kernel = createLineKernel(this.end + Math.max(room, 2 * this.vectorSize), preferred);
    this.firstDofs = Int32Array.from([...grids.map(({ offset }) => offset * components), this.size]);
    this.overlaps = grids.map(({ knots }) => knots.map((vector) => vector.overlaps()));
  }

  row(dof: number, columns: Int32Array, out?: Float64Array): number {
    const index = findSpan(this.firstDofs, 0, dof);
    const patch = this.patches[index];
    const { components, size, stride } = patch;
    const { offset, weights } = patch.grid;
    const { heap } = this.kernel;
    const inU = this.overlaps[index][0];
    const inV = this.overlaps[index][1];
    const a = dof % components;
    const node = (dof - a) / components - offset;
    const i = node % size;
    const j = (node - i) / size;
    const line = j * components + a;
    const first = inU.first[i];
    const last = inU.last[i];
    const width = last - first + 1;
    const weight = weights[node];
    let count = 0;
    for (let row = inV.first[j], end = inV.last[j]; row <= end; row++) {
      const start = row * size + first;
      for (let b = 0; b < components; b++, count += width) {
        for (let k = 0, column = (offset + start) * components + b; k < width; k++, column += components)
          columns[count + k] = column;
        if (!out) continue;
        // Entries up to the diagonal are stored in this row, and later ones in the rows of their columns.
        const other = row * components + b;
        const stored = other < line ? width : other > line ? 0 : i - first + 1;
        for (let k = 0, at = patch.diagonal(line, line - other, first - i) + i; k < stored; k++, at -= stride)
          out[count + k] = heap[at] * weight * weights[start + k];
        let at = patch.diagonal(other, other - line, i - first - stored) + first + stored;
        for (let k = stored; k < width; k++, at += stride + 1) out[count + k] = heap[at] * weight * weights[start + k];
      }
    }
    return count;
  }

  apply = (x: Float64Array): Float64Array => {
    const [lines, y] = [new Float64Array(this.vectorSize), new Float64Array(this.size)];
    this.forEachDof((dof, position, weight) => (lines[position] = weight * x[dof]));
    const product = this.multiply(lines);
    this.forEachDof((dof, position, weight) => (y[dof] = weight * product[position]));
    return y;
  };

  /** The product with a vector in the lines' own layout and basis. The next call overwrites it. */
  multiply(vector: Float64Array): Float64Array {
    const { heap, loops } = this.kernel;
    const [x, y] = [this.end, this.end + this.vectorSize];
    heap.set(vector.subarray(0, this.vectorSize), x);
    heap.fill(0, y, y + this.vectorSize);
    for (const patch of this.patches) {
      for (let line = 0; line < patch.lines; line++) {
        patch.prefetch(loops, line);
        // Each band is used twice while it is in the cache.
        for (let back = patch.reach(line); back >= 0; back--) {
          patch.addBand(loops, line, back, x, y, 1);
          patch.addTransposed(loops, line, back, x, y, 1);
        }
      }
    }
    return heap.subarray(y, y + this.vectorSize);
  }

  /** Adds a symmetric matrix over some coefficients of one patch. Its entries must lie in the pattern. */
  add(dofs: Int32Array, matrix: SparseMatrix): void {
    const places = Array.from(dofs, (dof) => this.locate(dof));
    matrix.forEach((row, column, value) => {
      const { patch, line, i, weight } = places[row];
      const other = places[column];
      const isStored = other.line < line || (other.line === line && other.i <= i);
      if (isStored)
        this.kernel.heap[patch.diagonal(line, line - other.line, other.i - i) + i] += value / (weight * other.weight);
    });
  }

  /** The largest entry on the diagonal of one patch. */
  largestDiagonal(index: number): number {
    const patch = this.patches[index];
    let largest = 0;
    for (let line = 0; line < patch.lines; line++)
      for (let i = 0; i < patch.size; i++) {
        const weight = patch.grid.weights[Math.floor(line / patch.components) * patch.size + i];
        largest = Math.max(largest, weight * weight * this.kernel.heap[patch.diagonal(line, 0, 0) + i]);
      }
    return largest;
  }

  /** Visits each coefficient with its place in a vector of the lines' layout, and its NURBS weight. */
  forEachDof(visit: (dof: number, position: number, weight: number) => void): void {
    for (const patch of this.patches) {
      const { components, size, lines } = patch;
      const { offset, weights } = patch.grid;
      for (let line = 0; line < lines; line++) {
        const [a, start] = [line % components, patch.position(line)];
        for (let i = 0, node = ((line - a) / components) * size; i < size; i++, node++)
          visit((offset + node) * components + a, start + i, weights[node]);
      }
    }
  }

  /** The patch, the line and the entry of a coefficient. */
  locate(dof: number): { patch: PatchLines; line: number; i: number; weight: number } {
    const patch = this.patches[findSpan(this.firstDofs, 0, dof)];
    const { components, size, grid } = patch;
    const node = Math.floor(dof / components) - grid.offset;
    return {
      patch,
      line: Math.floor(node / size) * components + (dof % components),
      i: node % size,
      weight: grid.weights[node],
    };
  }
}
