// Loops over lines of numbers, from which assembly, products and the incomplete factorisation are all built.
// Every length is even.
import { defineKernel, type Memory } from "./kernel.ts";
import { WASM_BASE64 } from "./line-kernel.generated.ts";

export interface LineLoops {
  /** out[i] += sign Σ_k a[k aStep + i] b[k bStep + i], for k below `count`. */
  addProducts(
    out: number,
    a: number,
    aStep: number,
    b: number,
    bStep: number,
    count: number,
    length: number,
    sign: number,
  ): void;
  /** out[i] += Σ_k factor_k source_k[shift + i]. From `list` on stand `count` pairs: a source's offset, and its factor. */
  addScaled(out: number, list: number, count: number, length: number, shift: number): void;
  /** Reads numbers into the cache. The result only keeps the compiler from dropping the reads. */
  prefetch(start: number, length: number): number;
  /** out[i] *= by[i]. */
  multiply(out: number, by: number, length: number): void;
  /**
   * Cholesky of a band matrix whose entry (i, i − k) is band[k stride + i]. The reciprocals of the factor's diagonal go
   * to `inverse`. Falsy if a pivot is not positive.
   */
  factorBand(band: number, stride: number, width: number, size: number, inverse: number): boolean | number;
  /** Solves with that factor, or its transpose, in place. x has `width` zeros on either side. */
  forwardBand(band: number, stride: number, width: number, size: number, inverse: number, x: number): void;
  backwardBand(band: number, stride: number, width: number, size: number, inverse: number, x: number): void;
}

const plainLoops = ({ heap }: Memory): LineLoops => ({
  addProducts(out, a, aStep, b, bStep, count, length, sign) {
    for (let k = 0; k < count; k++, a += aStep, b += bStep) {
      for (let i = 0; i < length; i++) heap[out + i] += sign * heap[a + i] * heap[b + i];
    }
  },
  addScaled(out, list, count, length, shift) {
    for (let k = list; k < list + 2 * count; k += 2) {
      const [source, factor] = [heap[k] + shift, heap[k + 1]];
      for (let i = 0; i < length; i++) heap[out + i] += factor * heap[source + i];
    }
  },
  prefetch: () => 0,
  multiply(out, by, length) {
    for (let i = 0; i < length; i++) heap[out + i] *= heap[by + i];
  },
  factorBand(band, stride, width, size, inverse) {
    for (let i = 0; i < size; i++) {
      // Finish row i from its far end, each entry from those beyond it.
      const reach = Math.min(width, i);
      for (let k = reach; k >= 0; k--) {
        let sum = heap[band + k * stride + i];
        for (let l = k + 1; l <= reach; l++) sum -= heap[band + l * stride + i] * heap[band + (l - k) * stride + i - k];
        if (k > 0) heap[band + k * stride + i] = sum * heap[inverse + i - k];
        else if (sum > 0) heap[inverse + i] = 1 / Math.sqrt(sum);
        else return false;
      }
    }
    return true;
  },
  forwardBand(band, stride, width, size, inverse, x) {
    for (let i = 0; i < size; i++) {
      let sum = heap[x + i];
      for (let k = width; k > 0; k--) sum -= heap[band + k * stride + i] * heap[x + i - k];
      heap[x + i] = sum * heap[inverse + i];
    }
  },
  backwardBand(band, stride, width, size, inverse, x) {
    for (let i = size - 1; i >= 0; i--) {
      let sum = heap[x + i];
      for (let k = width; k > 0; k--) sum -= heap[band + k * stride + i + k] * heap[x + i + k];
      heap[x + i] = sum * heap[inverse + i];
    }
  },
});

export const createLineKernel = defineKernel(WASM_BASE64, plainLoops);
