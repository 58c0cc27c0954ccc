import { MAX_DEGREE } from "../../src/spline/knots.ts";
import type { LineLoops } from "./line-kernel.ts";
import type { Grid } from "./support.ts";

/** The numbers before the first and after the last entry, which shifted loops may read. They multiply zeros. */
export const MARGIN = 2 * MAX_DEGREE + 8;

export const even = (count: number): number => count + (count & 1);

/**
 * Where one patch's matrix and vectors are stored, in their tensor-product pattern, which needs no indices.
 *
 * A line is one component of one row of basis functions: line j × components + a has an entry for each i. It meets
 * the lines up to `blocks` − 1 before it, each through a band of 2p + 1 diagonals, and itself through the lower half of
 * one. Every diagonal is contiguous, so products run along it. In a vector, zeros stand between the lines.
 */
export class PatchLines {
  readonly grid: Grid;
  readonly components: number;
  /** The entries of a line, and that count made even. */
  readonly size: number;
  readonly stride: number;
  readonly lines: number;
  readonly degree: number;
  readonly blocks: number;
  /** The extent of its entries, and of its part of a vector. */
  readonly start: number;
  readonly end: number;
  readonly vectorEnd: number;
  private readonly vectorStart: number;
  private readonly diagonals: number;

  constructor(grid: Grid, components: number, previous?: PatchLines) {
    const [u, v] = grid.knots;
    this.grid = grid;
    this.components = components;
    this.size = u.count;
    this.stride = even(u.count);
    this.lines = v.count * components;
    this.degree = u.degree;
    this.blocks = (v.degree + 1) * components;
    this.diagonals = this.blocks * (2 * u.degree + 1) - u.degree;
    this.start = previous?.end ?? MARGIN;
    this.end = this.diagonal(this.lines, 0, 0);
    this.vectorStart = (previous?.vectorEnd ?? 0) + even(u.degree);
    this.vectorEnd = this.position(this.lines);
  }

  /** Where the entries (i of `line`, i + `shift` of `line` − `back`) start. A lower shift lies `stride` further on. */
  diagonal(line: number, back: number, shift: number): number {
    return this.start + (line * this.diagonals + back * (2 * this.degree + 1) - shift) * this.stride;
  }

  /** Where a line starts in a vector. */
  position(line: number): number {
    return this.vectorStart + line * (this.stride + even(this.degree));
  }

  /** The furthest line before this one that it meets. */
  reach(line: number): number {
    return Math.min(line, this.blocks - this.components + (line % this.components));
  }

  /** The processor foresees long diagonals by itself. Short ones come twice as fast from memory if read in order first. */
  prefetch(loops: LineLoops, line: number): void {
    if (this.stride < 400 && this.end - this.start > 2e6)
      loops.prefetch(this.diagonal(line, 0, 0), this.diagonals * this.stride);
  }

  /** Adds `sign` times a band, or its transpose, to a product. `x` and `y` are the offsets of two vectors. */
  addBand(loops: LineLoops, line: number, back: number, x: number, y: number, sign: number): void {
    const { degree, stride } = this;
    const top = back === 0 ? 0 : degree;
    const from = x + this.position(line - back) + top;
    const band = this.diagonal(line, back, top);
    loops.addProducts(y + this.position(line), band, stride, from, -1, top + degree + 1, stride, sign);
  }

  /** The same for the transpose, which leaves out the matrix's own diagonal. */
  addTransposed(loops: LineLoops, line: number, back: number, x: number, y: number, sign: number): void {
    const { degree, stride } = this;
    const top = back === 0 ? -1 : degree;
    const from = x + this.position(line) - top;
    const band = this.diagonal(line, back, top) - top;
    loops.addProducts(y + this.position(line - back), band, stride + 1, from, 1, top + degree + 1, stride, sign);
  }
}
