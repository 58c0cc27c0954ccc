// Nested dissection without a graph. Two unknowns are coupled only where their basis functions share an element, so
// it is enough to halve the elements again and again, and to put each unknown at the smallest part that holds its
// whole function. Above the patches the halving is geometric; inside one, it follows the grid.
import type { Grid, Support } from "../support.ts";
import { bisect, type Seam, type Tile } from "./bisection.ts";
import { gridDissector, type IndexBox } from "./grid-dissection.ts";

/** The unknowns in the order of elimination, in blocks that are each eliminated as one dense front. */
export interface Ordering {
  readonly order: Int32Array;
  /** Where each block starts in `order`, and where the last one ends. */
  readonly starts: readonly number[];
}

interface GridTile extends Tile {
  /** Emits the blocks of the functions that lie wholly in this tile. */
  readonly dissect: (emit: (block: IndexBox) => void) => void;
  readonly grid: Grid;
}

export function nestedDissection(support: Support): Ordering {
  const { grids, components, plainIndex } = support;
  const nodes = plainIndex.length / components;
  const [firstTile, lastTile] = [new Int32Array(nodes), new Int32Array(nodes)];
  const tiles: GridTile[] = [];
  for (const grid of grids) addTiles(grid, components, grids.length > 1, tiles, firstTile, lastTile);
  const seams = findSeams(support, firstTile, lastTile);

  const order = new Int32Array(support.plainDofs.length + support.reach.rows);
  const starts = [0];
  let count = 0;
  const closeBlock = (): void => {
    if (count > starts.at(-1)!) starts.push(count);
  };
  const emitBox = ({ knots, offset }: Grid, [[u0, u1], [v0, v1]]: IndexBox): void => {
    // Running along a strip lets the smaller boxes beside it see their part of it in one piece.
    const alongU = u1 - u0 > v1 - v0;
    const [outer, inner] = alongU ? [u1 - u0, v1 - v0] : [v1 - v0, u1 - u0];
    const [outerStep, innerStep] = alongU ? [1, knots[0].count] : [knots[0].count, 1];
    for (let a = 0, corner = offset + v0 * knots[0].count + u0; a < outer; a++) {
      for (let b = 0; b < inner; b++) {
        const dof = (corner + a * outerStep + b * innerStep) * components;
        for (let c = 0; c < components; c++) if (plainIndex[dof + c] >= 0) order[count++] = plainIndex[dof + c];
      }
    }
    closeBlock();
  };
  const rank = new Int32Array(tiles.length);
  const dissect = (members: number[], inside: Seam[]): void => {
    const placed = new Set<Seam>();
    if (members.length === 1) tiles[members[0]].dissect((box) => emitBox(tiles[members[0]].grid, box));
    else {
      // Each half takes the seams that lie wholly in it.
      for (const half of bisect(tiles, members, inside, rank)) {
        const own = new Set(half);
        const below = inside.filter((seam) => seam.tiles.every((c) => own.has(c)));
        for (const seam of below) placed.add(seam);
        dissect(half, below);
      }
    }
    // The seams that cross the cut are its separator, and come last.
    for (const seam of inside) if (!placed.has(seam)) for (const k of seam.unknowns) order[count++] = k;
    closeBlock();
  };
  dissect([...tiles.keys()], seams);
  return { order, starts };
}

/** Adds a patch as one tile or, if it is long, as a row of nearly square ones, so that a cut can cross interfaces. */
function addTiles(
  grid: Grid,
  components: number,
  split: boolean,
  tiles: GridTile[],
  firstTile: Int32Array,
  lastTile: Int32Array,
): void {
  const { knots, patch, offset } = grid;
  const long = knots[0].count >= knots[1].count ? 0 : 1;
  const { spans, degree, count } = knots[long];
  const breadth = knots[1 - long].count;
  const parts = split ? Math.max(1, Math.floor(spans.length / Math.max(breadth, 4 * degree))) : 1;
  const dissector = gridDissector(knots, components);
  const [first, last] = [new Int32Array(count).fill(-1), new Int32Array(count)];
  for (let part = 0; part < parts; part++) {
    const [from, to] = [part, part + 1].map((k) => Math.round((k * spans.length) / parts));
    // Note the first and the last tile that each function of the long direction reaches.
    for (let i = spans[from] - degree; i <= spans[to - 1]; i++) {
      if (first[i] < 0) first[i] = tiles.length;
      last[i] = tiles.length;
    }
    // The functions that reach no other tile are dissected along the grid.
    const own = [from === 0 ? 0 : spans[from - 1] + 1, to === spans.length ? count : spans[to] - degree] as const;
    const box: IndexBox = long === 0 ? [own, [0, breadth]] : [[0, breadth], own];
    const middle = (knots[long].knots[spans[from]] + knots[long].knots[spans[to - 1] + 1]) / 2;
    const across = (knots[1 - long].start + knots[1 - long].end) / 2;
    const { x, y } = long === 0 ? patch.at(middle, across) : patch.at(across, middle);
    tiles.push({ x, y, weight: (to - from) * breadth, grid, dissect: (emit) => dissector(box, emit) });
  }
  for (let j = 0, node = offset; j < knots[1].count; j++) {
    for (let i = 0; i < knots[0].count; i++, node++) {
      firstTile[node] = first[long === 0 ? i : j];
      lastTile[node] = last[long === 0 ? i : j];
    }
  }
}

/** Groups the unknowns that are not one basis function inside one tile, by the tiles that they reach. */
function findSeams(
  { components, plainDofs, reach: own, linkedReach: reach = own, tiedDofs }: Support,
  firstTile: Int32Array,
  lastTile: Int32Array,
): Seam[] {
  const seams = new Map<string, Seam>();
  const add = (unknown: number, dofs: Int32Array): void => {
    const reached = new Set<number>();
    for (const dof of dofs)
      reached.add(firstTile[Math.floor(dof / components)]).add(lastTile[Math.floor(dof / components)]);
    const key = [...reached].join();
    if (!seams.has(key)) seams.set(key, { tiles: [...reached], unknowns: [] });
    seams.get(key)!.unknowns.push(unknown);
  };
  for (let k = 0; k < plainDofs.length; k++) {
    const node = Math.floor(plainDofs[k] / components);
    if (firstTile[node] !== lastTile[node]) add(k, plainDofs.subarray(k, k + 1));
  }
  for (let k = 0; k < reach.rows; k++) {
    add(
      plainDofs.length + k,
      reach.indices.subarray(reach.starts[k], reach.starts[k + 1]).map((column) => tiedDofs[column]),
    );
  }
  return [...seams.values()];
}
