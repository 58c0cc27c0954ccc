import type { KnotVector } from "../../../src/spline/knots.ts";

/** A rectangle of basis functions: along u from `u[0]` up to `u[1]`, and likewise along v. */
export type IndexBox = readonly [u: readonly [number, number], v: readonly [number, number]];

/** Boxes of at most this many unknowns become one dense block. Smaller ones cost more to move than they save. */
const LEAF_UNKNOWNS = 56;

/**
 * Returns the nested dissection of a box of a tensor-product grid, which calls `emit` for each block in the order of
 * elimination: one half, the other half, and the strip of functions that keeps them apart.
 */
export function gridDissector(
  knots: readonly KnotVector[],
  components: number,
): (box: IndexBox, emit: (block: IndexBox) => void) => void {
  const reach = knots.map((vector) => vector.overlaps().last);
  return function dissect(box, emit) {
    const [width, height] = box.map(([from, to]) => to - from);
    const [inU, inV] =
      width * height * components > LEAF_UNKNOWNS ? [0, 1].map((d) => separator(box[d], reach[d])) : [];
    const cutU = inU && (!inV || (inU[1] - inU[0]) * height <= (inV[1] - inV[0]) * width);
    const strip = cutU ? inU : inV;
    if (!strip) return emit(box);
    const [from, to] = box[cutU ? 0 : 1];
    const part = (range: readonly [number, number]): IndexBox => (cutU ? [range, box[1]] : [box[0], range]);
    dissect(part([from, strip[0]]), emit);
    dissect(part([strip[1], to]), emit);
    emit(part(strip));
  };
}

/** The best strip that parts a range: near the middle, or a little off it where a repeated knot makes it thinner. */
function separator([from, to]: readonly [number, number], reach: Int32Array): [number, number] | undefined {
  let best: [number, number] | undefined;
  let least = Infinity;
  for (let start = from + 1; start < to && reach[start - 1] + 1 < to; start++) {
    const end = reach[start - 1] + 1;
    const cost = (end - start + 0.5) / ((start - from) * (to - end));
    if (cost < least) [best, least] = [[start, end], cost];
  }
  return best;
}
