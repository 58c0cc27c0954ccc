// Nested dissection without a graph. Two unknowns are coupled only where their basis functions share an element, so
// it is enough to halve the elements again and again, and to put each unknown at the smallest part that holds its
// whole function. Above the patches the halving is geometric; inside one, it follows the grid.
import type { Point } from "../../../geometry/curve.ts";
import { groupBy } from "../../../src/base/collections.ts";
import type { Grid, Support } from "../support.ts";
import { bisect, type Seam, type Tile } from "./bisection.ts";
import { gridDissector, type IndexBox } from "./grid-dissection.ts";

/** The unknowns in the order of elimination, in blocks that are each eliminated as one dense front. */
export interface Ordering {
  readonly order: Int32Array;
  /** Where each block starts in `order`, and where the last one ends. Any unknowns after that are not eliminated. */
  readonly starts: readonly number[];
}

interface GridTile extends Tile {
  /** Emits the blocks of the functions that lie wholly in this tile. */
  readonly dissect: (emit: (block: IndexBox) => void) => void;
  readonly grid: Grid;
}

/** An ordering while it is being made. */
class Blocks implements Ordering {
  readonly order: Int32Array;
  readonly starts: number[] = [0];
  private count = 0;

  constructor(size: number) {
    this.order = new Int32Array(size);
  }

  add(unknown: number): void {
    this.order[this.count++] = unknown;
  }

  close(): void {
    if (this.count > this.starts.at(-1)!) this.starts.push(this.count);
  }

  /** Adds the plain unknowns in a box of a grid, as one block. */
  addBox({ components, plainIndex }: Support, { knots, offset }: Grid, [[u0, u1], [v0, v1]]: IndexBox): void {
    // Running along a strip lets the smaller boxes beside it see their part of it in one piece.
    const alongU = u1 - u0 > v1 - v0;
    const [outer, inner] = alongU ? [u1 - u0, v1 - v0] : [v1 - v0, u1 - u0];
    const [outerStep, innerStep] = alongU ? [1, knots[0].count] : [knots[0].count, 1];
    for (let a = 0, corner = offset + v0 * knots[0].count + u0; a < outer; a++) {
      for (let b = 0; b < inner; b++) {
        const dof = (corner + a * outerStep + b * innerStep) * components;
        for (let c = 0; c < components; c++) if (plainIndex[dof + c] >= 0) this.add(plainIndex[dof + c]);
      }
    }
    this.close();
  }

  /** Halves some tiles again and again. `addTile` adds what lies in one of them and in no seam. */
  addTiles(tiles: readonly Tile[], seams: readonly Seam[], addTile?: (tile: number) => void): void {
    const rank = new Int32Array(tiles.length);
    const halfOf = new Uint8Array(tiles.length);
    const dissect = (members: number[], inside: readonly Seam[]): void => {
      let separator = inside;
      if (members.length === 1) addTile?.(members[0]);
      else {
        const halves = bisect(tiles, members, inside, rank);
        halves.forEach((half, k) => half.forEach((c) => (halfOf[c] = k)));
        // Each half takes the seams that lie wholly in it. Those that cross the cut are its separator, and come last.
        const groups = groupBy(inside, (seam) =>
          seam.tiles.every((c) => halfOf[c] === halfOf[seam.tiles[0]]) ? halfOf[seam.tiles[0]] : "cut",
        );
        halves.forEach((half, k) => dissect(half, groups.get(k) ?? []));
        separator = groups.get("cut") ?? [];
      }
      for (const seam of separator) for (const k of seam.unknowns) this.add(k);
      this.close();
    };
    if (tiles.length > 0) dissect([...tiles.keys()], seams);
  }
}

export function nestedDissection(support: Support): Ordering {
  const { grids, components, plainIndex } = support;
  const nodes = plainIndex.length / components;
  const [firstTile, lastTile] = [new Int32Array(nodes), new Int32Array(nodes)];
  const tiles: GridTile[] = [];
  for (const grid of grids) tileGrid(grid, components, grids.length > 1, tiles, firstTile, lastTile);
  const blocks = new Blocks(support.plainDofs.length + support.reach.rows);
  blocks.addTiles(tiles, findSeams(support, firstTile, lastTile), (k) =>
    tiles[k].dissect((box) => blocks.addBox(support, tiles[k].grid, box)),
  );
  return blocks;
}

/** Eliminates the plain unknowns, patch by patch, and leaves so many more that follow them. */
export function interiorsFirst(support: Support, left: number): Ordering {
  const { grids, components, plainDofs } = support;
  const blocks = new Blocks(plainDofs.length + left);
  for (const grid of grids) {
    const [u, v] = grid.knots.map(({ count }) => [0, count] as const);
    gridDissector(grid.knots, components)([u, v], (box) => blocks.addBox(support, grid, box));
  }
  for (let k = 0; k < left; k++) blocks.add(plainDofs.length + k);
  return blocks;
}

/** For a matrix that is a sum over some places in the plane. Each unknown lists the places whose terms have it. */
export function dissectPlaces(places: readonly Point[], placesOf: readonly (readonly number[])[]): Ordering {
  // An unknown of no place is coupled to nothing, and may stand anywhere.
  const lists = placesOf.map((own) => (own.length > 0 ? [...new Set(own)] : [0]));
  const seams = Array.from(groupBy(lists.keys(), (k) => lists[k].join()).values(), (unknowns) => ({
    tiles: lists[unknowns[0]],
    unknowns,
  }));
  const blocks = new Blocks(lists.length);
  blocks.addTiles(
    places.map(([x, y]) => ({ x, y, weight: 1 })),
    seams,
  );
  return blocks;
}

/** Adds a patch as one tile or, if it is long, as a row of nearly square ones, so that a cut can cross interfaces. */
function tileGrid(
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
  const addTilesOf = (dof: number, tiles: number[]): number[] => {
    const node = Math.floor(dof / components);
    if (!tiles.includes(firstTile[node])) tiles.push(firstTile[node]);
    if (!tiles.includes(lastTile[node])) tiles.push(lastTile[node]);
    return tiles;
  };
  const add = (unknown: number, tiles: number[]): void => {
    const key = tiles.join();
    if (!seams.has(key)) seams.set(key, { tiles, unknowns: [] });
    seams.get(key)!.unknowns.push(unknown);
  };
  for (let k = 0; k < plainDofs.length; k++) {
    const node = Math.floor(plainDofs[k] / components);
    if (firstTile[node] !== lastTile[node]) add(k, addTilesOf(plainDofs[k], []));
  }
  for (let k = 0; k < reach.rows; k++) {
    const tiles: number[] = [];
    for (let at = reach.starts[k]; at < reach.starts[k + 1]; at++) addTilesOf(tiedDofs[reach.indices[at]], tiles);
    add(plainDofs.length + k, tiles);
  }
  return [...seams.values()];
}
