/** A patch, or a part of a long one. */
export interface Tile {
  readonly x: number;
  readonly y: number;
  /** Its number of unknowns. */
  readonly weight: number;
}

/** Unknowns whose basis functions reach into the same tiles. */
export interface Seam {
  readonly tiles: readonly number[];
  readonly unknowns: number[];
}

const DIRECTIONS = 6;

/**
 * Parts some tiles in two so that few unknowns lie across the cut, for the balance that it gives. It sweeps a line
 * over the tiles' centres in several directions.
 */
export function bisect(
  tiles: readonly Tile[],
  members: readonly number[],
  seams: readonly Seam[],
  rank: Int32Array,
): [number[], number[]] {
  const total = members.reduce((sum, c) => sum + tiles[c].weight, 0);
  let best = { cost: Infinity, order: [...members], count: 1 };
  for (let direction = 0; direction < (members.length > 2 ? DIRECTIONS : 0); direction++) {
    const [dx, dy] = [Math.cos, Math.sin].map((f) => f((Math.PI * direction) / DIRECTIONS + 1e-3));
    const order = members.toSorted((a, b) => (tiles[a].x - tiles[b].x) * dx + (tiles[a].y - tiles[b].y) * dy);
    order.forEach((c, i) => (rank[c] = i));
    // A seam crosses the cut from when the line passes its first tile until it passes its last.
    const change = new Int32Array(order.length);
    for (const seam of seams) {
      let first = order.length;
      let last = 0;
      for (const c of seam.tiles) {
        first = Math.min(first, rank[c]);
        last = Math.max(last, rank[c]);
      }
      change[first] += seam.unknowns.length;
      change[last] -= seam.unknowns.length;
    }
    // Sweep, and keep the best ratio cut.
    for (let count = 1, cut = 0, weight = 0; count < order.length; count++) {
      cut += change[count - 1];
      weight += tiles[order[count - 1]].weight;
      const cost = (cut + 1) / (weight * (total - weight));
      if (cost < best.cost) best = { cost, order, count };
    }
  }
  return [best.order.slice(0, best.count), best.order.slice(best.count)];
}
