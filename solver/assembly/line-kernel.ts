// Sum factorisation: a line of Gauss points is integrated along u once, and then added to each pair of functions in v.
// An element costs O(p⁴) that way, where a plain loop over pairs of functions costs O(p⁶).
import { defineKernel, type Memory } from "../linalg/kernel.ts";
import { WASM_BASE64 } from "./line-kernel.generated.ts";

export interface LineLoops {
  /**
   * Integrates the nine `terms` of each point along u. `basis` has, for each point, the values and then the slopes
   * of its `width` B-splines, each padded with a zero to an even count. It leaves four lines of `length` sums: those
   * that still lack the values in v of both functions, the slope of the second, of the first, and of both.
   */
  integrateU(
    points: number,
    width: number,
    first: number,
    basis: number,
    terms: number,
    sums: number,
    length: number,
  ): void;
  /** Adds the sums to one line of the matrix, with the value and slope in v of its row's and its column's function. */
  addLine(
    sums: number,
    length: number,
    line: number,
    value: number,
    slope: number,
    other: number,
    otherSlope: number,
  ): void;
}

const plainLoops = ({ heap, integers }: Memory): LineLoops => ({
  integrateU(points, width, first, basis, terms, sums, length) {
    const half = width + (width & 1);
    heap.fill(0, sums, sums + 4 * length);
    for (let q = 0; q < points; q++) {
      const c = terms + 9 * q;
      const row = basis + 2 * half * q;
      let start = sums + (2 * width - 1) * integers[first + q] + width - 1;
      for (let i = row; i < row + width; i++, start += 2 * (width - 1)) {
        const value = heap[i],
          slope = heap[i + half];
        // Contract the terms with the first function.
        const t0 = heap[c] * value + heap[c + 3] * slope;
        const tu = heap[c + 1] * value + heap[c + 4] * slope;
        const tv = heap[c + 2] * value + heap[c + 5] * slope;
        const v0 = heap[c + 6] * value,
          vu = heap[c + 7] * value,
          vv = heap[c + 8] * value;
        // Pair it with each second function.
        for (let k = row, to = start; k < row + width; k++, to++) {
          heap[to] += t0 * heap[k] + tu * heap[k + half];
          heap[to + length] += tv * heap[k];
          heap[to + 2 * length] += v0 * heap[k] + vu * heap[k + half];
          heap[to + 3 * length] += vv * heap[k];
        }
      }
    }
  },
  addLine(sums, length, line, value, slope, other, otherSlope) {
    for (let at = sums, to = line; at < sums + length; at++, to++) {
      const ofValue = other * heap[at] + otherSlope * heap[at + length];
      heap[to] += value * ofValue + slope * (other * heap[at + 2 * length] + otherSlope * heap[at + 3 * length]);
    }
  },
});

export const createLineKernel = defineKernel(WASM_BASE64, plainLoops);
