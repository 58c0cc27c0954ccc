import { groupBy } from "../../../src/base/collections.ts";
import type { Kernel } from "../kernel.ts";
import { createLineKernel, type LineLoops } from "../line-kernel.ts";
import { PatchLines } from "../lines.ts";
import { NotPositiveDefinite } from "../solver.ts";
import { TensorMatrix } from "../tensor-matrix.ts";

/** After a breakdown, a patch's diagonal is raised by these parts in turn. */
const SHIFTS = [0, 1e-4, 1e-3, 1e-2, 0.1, 1, 10];

/**
 * Incomplete Cholesky without fill, on the tensor-product pattern, of the matrix without the rows and columns of
 * `holes`. It is exact for a product of two band matrices, so it smooths well at any degree and any aspect ratio.
 */
export class IncompleteCholesky {
  private readonly matrix: TensorMatrix;
  /** Its heap holds the factor where the matrix has its entries, then the inverse diagonal, and then one vector. */
  private readonly kernel: Kernel<LineLoops>;

  constructor(matrix: TensorMatrix, holes: readonly number[]) {
    this.matrix = matrix;
    this.kernel = createLineKernel(matrix.end + 2 * matrix.vectorSize, matrix.kernel.name);
    const holesOf = groupBy(
      holes.map((dof) => matrix.locate(dof)),
      ({ patch }) => patch,
    );
    for (const patch of matrix.patches) {
      const factorises = (shift: number): boolean => {
        this.copy(patch, holesOf.get(patch) ?? [], shift);
        return this.factorise(patch);
      };
      if (!SHIFTS.some(factorises)) throw new NotPositiveDefinite("the smoother cannot be factorised");
    }
  }

  /** The solution for a vector in the lines' layout. The next call overwrites it. */
  solve(load: Float64Array): Float64Array {
    const { heap, loops } = this.kernel;
    const { end: inverse, vectorSize, patches } = this.matrix;
    const x = inverse + vectorSize;
    heap.set(load.subarray(0, vectorSize), x);
    for (const patch of patches) {
      const { lines, stride, degree, size } = patch;
      for (let line = 0; line < lines; line++) {
        patch.prefetch(loops, line);
        for (let back = patch.reach(line); back > 0; back--) patch.addBand(loops, line, back, x, x, -1);
        const at = patch.position(line);
        loops.forwardBand(patch.diagonal(line, 0, 0), stride, degree, size, inverse + at, x + at);
      }
      for (let line = lines - 1; line >= 0; line--) {
        patch.prefetch(loops, line);
        const at = patch.position(line);
        loops.backwardBand(patch.diagonal(line, 0, 0), stride, degree, size, inverse + at, x + at);
        for (let back = patch.reach(line); back > 0; back--) patch.addTransposed(loops, line, back, x, x, -1);
      }
    }
    return heap.subarray(x, x + vectorSize);
  }

  /** Copies a patch's entries, with the identity in the rows and columns of its holes. */
  private copy(patch: PatchLines, holes: readonly { line: number; i: number }[], shift: number): void {
    const { heap } = this.kernel;
    const { degree, blocks, lines, size } = patch;
    heap.set(this.matrix.kernel.heap.subarray(patch.start, patch.end), patch.start);
    for (const { line, i } of holes) {
      for (let back = 0; back < blocks; back++) {
        for (let d = -degree; d <= (back === 0 ? 0 : degree); d++) {
          heap[patch.diagonal(line, back, d) + i] = 0;
          if (line + back < lines && i - d >= 0 && i - d < size) heap[patch.diagonal(line + back, back, d) + i - d] = 0;
        }
      }
      heap[patch.diagonal(line, 0, 0) + i] = 1;
    }
    if (shift === 0) return;
    for (let line = 0; line < lines; line++)
      for (let at = patch.diagonal(line, 0, 0), end = at + size; at < end; at++) heap[at] *= 1 + shift;
  }

  /** Line by line, and in each line a whole diagonal at a time, from the furthest to the nearest. */
  private factorise(patch: PatchLines): boolean {
    const { loops } = this.kernel;
    const { lines, degree, stride, size } = patch;
    const inverse = this.matrix.end;
    for (let line = 0; line < lines; line++) {
      const reach = patch.reach(line);
      for (let back = reach; back >= 0; back--) {
        for (let d = -degree; d <= (back === 0 ? 0 : degree); d++) {
          // Subtract the products of this row's finished entries with those of the column's row, band by band.
          const target = patch.diagonal(line, back, d);
          for (let far = reach; far >= Math.max(back, 1); far--) {
            const top = far === back ? d - 1 : Math.min(degree, d + degree);
            const count = top - Math.max(-degree, d - degree) + 1;
            const other = patch.diagonal(line - back, far - back, top - d) + d;
            if (count > 0)
              loops.addProducts(target, patch.diagonal(line, far, top), stride, other, stride, count, stride, -1);
          }
          if (back > 0) loops.multiply(target, inverse + patch.position(line - back) + d, stride);
        }
      }
      // Within the line, each entry waits for those before it.
      if (!loops.factorBand(patch.diagonal(line, 0, 0), stride, degree, size, inverse + patch.position(line)))
        return false;
    }
    return true;
  }
}
