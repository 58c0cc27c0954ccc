import { findSpan } from "../../src/spline/knots.ts";
import { type Operator, rowProduct } from "../linalg/operator.ts";
import type { PatchSpace } from "../mesh/space.ts";

/**
 * One patch's stiffness in its tensor-product pattern, which needs no indices. Function (i, j) meets (i′, j′) only
 * if |i − i′| ≤ p and |j − j′| ≤ q, and only the half with j′ ≤ j is stored. The entries for one pair of components
 * and one (j, j′) form a line, which has 2p + 1 entries for each i.
 */
export class PatchPattern {
  readonly space: PatchSpace;
  readonly components: number;
  readonly lineLength: number;
  /** Where its entries lie in the array of all patches' entries. */
  readonly start: number;
  readonly end: number;
  private readonly overlapsU: { first: Int32Array; last: Int32Array };
  private readonly overlapsV: { first: Int32Array; last: Int32Array };

  constructor(space: PatchSpace, components: number, start: number) {
    const [u, v] = space.knots;
    this.space = space;
    this.components = components;
    // An even length lets the kernel take two entries at a time.
    this.lineLength = (u.count + (u.count & 1)) * (2 * u.degree + 1);
    this.start = start;
    this.end = this.lineStart(0, 0, v.count, 0);
    this.overlapsU = u.overlaps();
    this.overlapsV = v.overlaps();
  }

  /** Where the line of rows (·, j, a) and columns (·, j − back, b) starts. Entry (i, i′) is 2 p i + p + i′ further. */
  lineStart(a: number, b: number, j: number, back: number): number {
    return (
      this.start +
      (((j * (this.space.knots[1].degree + 1) + back) * this.components + a) * this.components + b) * this.lineLength
    );
  }

  /** Row `dof` of the model's matrix. The lines hold the basis N_i / w, so the weights are applied here. */
  row(values: Float64Array, dof: number, columns: Int32Array, out?: Float64Array): number {
    const { components } = this;
    const { knots, offset, weights } = this.space;
    const { count: width, degree: p } = knots[0];
    const a = dof % components;
    const node = (dof - a) / components - offset;
    const i = node % width;
    const j = (node - i) / width;
    const first = this.overlapsU.first[i];
    const last = this.overlapsU.last[i];
    const weight = weights[node];
    let count = 0;
    for (let row = this.overlapsV.first[j]; row <= this.overlapsV.last[j]; row++) {
      for (let b = 0; b < components; b++) {
        // Rows of the grid up to j are stored as this row, and later ones as a column of theirs.
        const step = row <= j ? 1 : 2 * p;
        let at =
          row <= j
            ? this.lineStart(a, b, j, j - row) + 2 * p * i + p + first
            : this.lineStart(b, a, row, row - j) + 2 * p * first + p + i;
        for (let other = row * width + first, end = row * width + last; other <= end; other++, at += step) {
          columns[count] = (offset + other) * components + b;
          if (out) out[count] = values[at] * weight * weights[other];
          count++;
        }
      }
    }
    return count;
  }
}

/** K: the patches' matrices along the diagonal. */
export class Stiffness implements Operator {
  readonly size: number;
  readonly longestRow: number;
  private readonly patches: readonly PatchPattern[];
  private readonly entries: Float64Array;
  private readonly starts: Int32Array;

  constructor(patches: readonly PatchPattern[], entries: Float64Array) {
    const { components, space: last } = patches.at(-1)!;
    this.size = (last.offset + last.weights.length) * components;
    this.entries = entries;
    this.patches = patches;
    this.starts = Int32Array.from([...patches.map(({ space }) => space.offset * components), this.size]);
    this.longestRow = patches.reduce(
      (
        most,
        {
          space: {
            knots: [u, v],
          },
        },
      ) => Math.max(most, components * (2 * u.degree + 1) * (2 * v.degree + 1)),
      0,
    );
  }

  row(i: number, columns: Int32Array, values?: Float64Array): number {
    return this.patches[findSpan(this.starts, 0, i)].row(this.entries, i, columns, values);
  }

  apply(x: Float64Array): Float64Array {
    const entry = rowProduct(this, x);
    return x.map((_, i) => entry(i));
  }
}
