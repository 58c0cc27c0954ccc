// The dense work on one front. The layout is that of strips.ts.
import { defineKernel, type Memory } from "../kernel.ts";
import { WASM_BASE64 } from "./front-kernel.generated.ts";
import { panelOffset, triangleOffset } from "./strips.ts";

export interface FrontLoops {
  /** Factors the panel at offset 0, and writes −L₂₁ L₂₁ᵀ at offset `update`. Falsy if it is not positive definite. */
  eliminate(update: number, width: number, height: number): boolean | number;
  /**
   * Adds the columns `from` up to `to` of the lower triangle at `source` to other places. From `targets` on stands an
   * offset for each of its rows, and then one for each column; an entry goes to the sum of its two.
   */
  scatter(source: number, rows: number, from: number, to: number, targets: number): void;
}

export const createFrontKernel = defineKernel<FrontLoops>(WASM_BASE64, (memory) => ({
  eliminate: (...args) => eliminate(memory.heap, ...args),
  scatter: (...args) => scatter(memory, ...args),
}));

function scatter(
  { heap, integers }: Memory,
  source: number,
  rows: number,
  from: number,
  to: number,
  targets: number,
): void {
  for (let row = from; row < rows; row++) {
    const entries = source + triangleOffset(row >> 2) + (row & 3);
    const target = integers[targets + row];
    for (let j = from, end = Math.min(to, row + 1); j < end; j++)
      heap[target + integers[targets + rows + j]] += heap[entries + 4 * j];
  }
}

function eliminate(heap: Float64Array, update: number, width: number, height: number): boolean {
  for (let s = 0; s < width + height; s++) {
    const a = panelOffset(s, width);
    for (let t = 0; t <= s; t++) {
      // Left-looking by tiles: subtract what the earlier columns give, and finish the tile if it is in the panel.
      const b = panelOffset(t, width);
      const tile = t < width ? a + 16 * t : update + triangleOffset(s - width) + 16 * (t - width);
      subtractProduct(heap, tile, a, b, Math.min(t, width), t >= width);
      if (t < width && !finishTile(heap, tile, b + 16 * t)) return false;
    }
  }
  return true;
}

function subtractProduct(heap: Float64Array, out: number, a: number, b: number, tiles: number, fresh: boolean): void {
  for (let j = 0; j < 4; j += 2, out += 8) {
    let c0 = 0,
      c1 = 0,
      c2 = 0,
      c3 = 0,
      c4 = 0,
      c5 = 0,
      c6 = 0,
      c7 = 0;
    for (let k = 0; k < 16 * tiles; k += 4) {
      const left = heap[b + k + j],
        right = heap[b + k + j + 1];
      const a0 = heap[a + k],
        a1 = heap[a + k + 1],
        a2 = heap[a + k + 2],
        a3 = heap[a + k + 3];
      c0 += a0 * left;
      c1 += a1 * left;
      c2 += a2 * left;
      c3 += a3 * left;
      c4 += a0 * right;
      c5 += a1 * right;
      c6 += a2 * right;
      c7 += a3 * right;
    }
    if (fresh) for (let i = 0; i < 8; i++) heap[out + i] = 0;
    heap[out] -= c0;
    heap[out + 1] -= c1;
    heap[out + 2] -= c2;
    heap[out + 3] -= c3;
    heap[out + 4] -= c4;
    heap[out + 5] -= c5;
    heap[out + 6] -= c6;
    heap[out + 7] -= c7;
  }
}

/** Factors a diagonal tile, keeping reciprocals on its diagonal, or solves a tile below one with it. */
function finishTile(heap: Float64Array, tile: number, diagonal: number): boolean {
  for (let j = 0; j < 4; j++) {
    for (let i = tile === diagonal ? j : 0; i < 4; i++) {
      let sum = heap[tile + 4 * j + i];
      for (let k = 0; k < j; k++) sum -= heap[tile + 4 * k + i] * heap[diagonal + 4 * k + j];
      const pivot = tile === diagonal && i === j;
      if (pivot && !(sum > 0)) return false;
      heap[tile + 4 * j + i] = pivot ? 1 / Math.sqrt(sum) : sum * heap[diagonal + 5 * j];
    }
  }
  return true;
}
