import { addMoments, functionsOf } from "../../src/spline/table.ts";
import type { Block } from "../quadrature/blocks.ts";
import type { PatchSpace } from "../space/space.ts";

/** Integrates functions against a patch's NURBS basis, one line of a block at a time, and adds that to a vector. */
export class LoadAdder {
  private readonly space: PatchSpace;
  private readonly block: Block;
  private readonly components: number;
  private readonly load: Float64Array;
  private readonly moments: Float64Array;
  private readonly from: number;

  constructor(space: PatchSpace, block: Block, components: number, load: Float64Array) {
    const [from, to] = functionsOf(block[0]);
    this.space = space;
    this.block = block;
    this.components = components;
    this.load = load;
    this.moments = new Float64Array(to - from);
    this.from = from;
  }

  /** Adds ∫ g w_i N_i du dv, with the B-spline N_i differentiated in u or v if `by` says so. */
  add(line: number, component: number, g: Float64Array, by?: "u" | "v"): void {
    const { moments, from, components, load } = this;
    const { knots, weights, offset } = this.space;
    const [tableU, { width, first, basis, weights: lineWeights }] = this.block;
    // Integrate along u, and then spread the moments over the functions in v.
    addMoments(tableU, g, moments.fill(0), by === "u" ? 1 : 0, from);
    for (let j = 0; j < width; j++) {
      const factor = lineWeights[line] * basis[2 * width * line + j + (by === "v" ? width : 0)];
      const row = (first[line] + j) * knots[0].count + from;
      for (let i = 0; i < moments.length; i++)
        load[(offset + row + i) * components + component] += factor * weights[row + i] * moments[i];
    }
  }
}
