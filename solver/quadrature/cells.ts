// Adaptive subdivision around the jumps and narrow peaks of some data. Interval bounds steer it, so that a feature
// cannot hide between samples.
import { Bezier, patchPieces } from "../../geometry/bezier.ts";
import { type Box, diagonal, formatPoint, magnitudeOf, widened } from "../../geometry/box.ts";
import type { Point, Range } from "../../geometry/curve.ts";
import { type KnotPair, Patch } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import { type Bound, BREAKS, type Data, type Points } from "../physics/field.ts";

/** A patch or a side with the data on it. A side's v is always 0. */
export interface Region {
  readonly data: Data;
  readonly pieces: readonly Bezier[];
  readonly at: (u: number, v: number) => Points;
  /** A patch's mesh. A cell that holds several elements is split only between them. */
  readonly knots?: KnotPair;
  /** A side's `outward`. */
  readonly outward?: number;
}

export interface Cell {
  readonly region: Region;
  readonly piece: Bezier;
  /** About its area, or its length. */
  readonly size: number;
  readonly bounds: readonly Bound[];
  /** Whether a switch shows between its corners. It is then found exactly, and the cell need not be tiny. */
  readonly showsSwitch: boolean;
  /** The magnitude of each function at its centre. */
  readonly samples: readonly number[];
  /** Its largest doubt, as a part of the total. */
  weight?: number;
  halves?: readonly Cell[];
}

/** What a cell may leave in doubt, as parts of the total, and how many splits that may take. */
export interface Demands {
  /** For a cell that shows a switch, and for any other. */
  readonly needed: readonly [showing: number, other: number];
  readonly mostSplits: number;
  /** The same for what is done only while it is cheap. A jump along a curved side stays in doubt at every size. */
  readonly wanted: readonly [showing: number, other: number];
  readonly cheapSplits: number;
  /** Whether to close in on places where the data has no bound. */
  readonly singular: boolean;
}

/** A cell that may hold many switches is only sampled, and so may leave this much less in doubt. */
const TANGLED = 1e-2;
const UNSEEN = 100;
/** Cells stop at this part of their piece, or of their distance from the origin. */
const SMALLEST = 1e-10;

export const mayBreak = ({ bounds }: Cell): boolean => bounds.some(({ breaks }) => breaks > BREAKS.none);
export const isTangled = ({ bounds }: Cell): boolean => bounds.some(({ breaks }) => breaks === BREAKS.many);
export const leavesOf = (cell: Cell): Cell[] => cell.halves?.flatMap(leavesOf) ?? [cell];

/** Whether the data is smooth and resolved on a whole box. That is the usual case, and costs one evaluation. */
export const isPlain = (data: Data, box: Box): boolean => data.bound(box).every(({ doubt }) => doubt === 0);

/** For each region, the trees over its pieces; ∫ |f| of each function; and a cell that is still in doubt, if the splits ran out. */
export function subdivideRegions(
  regions: readonly Region[],
  demands: Demands,
): { trees: Cell[][]; totals: readonly number[]; unresolved?: Cell } {
  const trees = regions.map((region) => region.pieces.map((piece) => createCell(region, piece)));
  const sizes = new Map(regions.map((region, r) => [region, trees[r].reduce((sum, { size }) => sum + size, 0)]));
  const left = { needed: demands.mostSplits, wanted: demands.cheapSplits };
  let leaves = trees.flat();
  for (;;) {
    // The totals are known only as well as the cells so far tell them, so each round takes them anew.
    const totals = totalsOf(leaves);
    const doubtful = leaves
      .filter((cell) => cell.bounds.some(({ doubt }) => doubt > 0) && directionsOf(cell).length > 0)
      .map((cell) => ({ cell, ...relativeDoubt(cell, totals, sizes.get(cell.region)!, demands) }))
      .toSorted((a, b) => (a.most === b.most ? 0 : b.most - a.most));
    let unresolved: Cell | undefined;
    for (const { cell, most, likely } of doubtful) {
      cell.weight = most;
      const kind = cell.showsSwitch && !isTangled(cell) ? 0 : 1;
      const isNeeded = likely > demands.needed[kind] * (isTangled(cell) ? TANGLED : 1);
      // Splits between elements are free: the mesh bounds their number.
      const isFree = holdsElements(cell) && (mayBreak(cell) || most > demands.wanted[kind]);
      if (isFree || (isNeeded ? left.needed-- > 0 : most > demands.wanted[kind] && left.wanted-- > 0))
        cell.halves = split(cell);
      else if (isNeeded) unresolved ??= cell;
    }
    if (!doubtful.some(({ cell }) => cell.halves)) return { trees, totals, unresolved };
    leaves = leaves.flatMap((cell) => cell.halves ?? [cell]);
  }
}

/** A total below this part of its bounds is rounding. */
const CANCELLED = 1e-13;

/** ∫ |f| of each function. If its terms cancel, as in the source of a harmonic solution, their size takes its place. */
function totalsOf(leaves: readonly Cell[]): number[] {
  return (leaves[0]?.samples ?? []).map((_, k) => {
    let total = 0;
    let terms = 0;
    for (const { samples, bounds, size } of leaves) {
      const { low, high, doubt } = bounds[k];
      total += samples[k] * size;
      if (doubt === 0) terms += (high - low) * size;
    }
    return total < CANCELLED * terms && terms < Infinity ? terms : total;
  });
}

/** A cell's largest doubt over the total. Where a function has no bound, its sample says what is `likely`. */
function relativeDoubt(
  cell: Cell,
  totals: readonly number[],
  regionSize: number,
  { singular }: Demands,
): { most: number; likely: number } {
  let [most, likely] = [0, 0];
  cell.bounds.forEach((bound, k) => {
    if (bound.doubt === 0 || (bound.doubt === Infinity && !singular)) return;
    const isMaterial = k < cell.region.data.materials;
    const scale = isMaterial ? Math.min(Math.max(-bound.low, bound.high) * regionSize, totals[k]) : totals[k];
    const relative = (doubt: number): number => (doubt * cell.size) / scale || 0;
    most = Math.max(most, bound.doubt === Infinity ? Infinity : relative(bound.doubt));
    // Data that is zero wherever it was sampled has no total yet, and is searched down to a fixed size.
    if (scale === 0) likely = Math.max(likely, (UNSEEN * cell.size) / regionSize);
    else likely = Math.max(likely, relative(bound.doubt === Infinity ? cell.samples[k] : bound.doubt));
  });
  return { most, likely };
}

function createCell(region: Region, piece: Bezier): Cell {
  const { data, at, outward } = region;
  const [us, vs] = piece.ranges;
  // The bounds allow for rounding, or a jump between two cells could be in neither.
  const noise = 16 * Number.EPSILON * magnitudeOf(piece.box);
  const bounds = data.bound(
    widened(piece.box, noise),
    outward === undefined ? undefined : normalAngles(piece, outward, noise),
  );
  const samples = data
    .values(at(between(us, 0.5), between(vs, 0.5)))
    .map(([value]) => (Number.isFinite(value) ? Math.abs(value) : 0));
  // Just inside the corners, so that a switch on the cell's edge does not count.
  const corners = bounds.some(({ breaks }) => breaks === BREAKS.few)
    ? [1e-3, 0.999].flatMap((s) => [1e-3, 0.999].map((t) => levelsAt(region, between(us, s), between(vs, t))))
    : [];
  const size = piece.length(0) * (outward === undefined ? piece.length(1) : 1);
  return { region, piece, size, bounds, samples, showsSwitch: corners.some((levels) => levels !== corners[0]) };
}

/** The switches' levels at a point, in a form that can be compared. */
export function levelsAt({ data, at }: Region, u: number, v: number): string {
  let text = "";
  for (const [level] of data.levels(at(u, v))) text += `${level} `;
  return text;
}

/** A piece whose normals are known less closely than this angle is too short to be called straight. */
const STRAIGHT = 1e-9;

/** The normals of a piece of a side lie between those of its control polygon. */
function normalAngles(piece: Bezier, outward: number, noise: number): Range {
  const { points } = piece;
  const slack = (noise * points.length) / piece.length(0);
  const angles = points.slice(1).flatMap(([x, y], k) => {
    const [dx, dy] = [x - points[k][0], y - points[k][1]];
    return dx === 0 && dy === 0 ? [] : [Math.atan2(-outward * dx, outward * dy)];
  });
  const near = angles.map((angle) => angle - 2 * Math.PI * Math.round((angle - angles[0]) / (2 * Math.PI)));
  const [least, most] = [Math.min(...near), Math.max(...near)];
  // A straight piece has one normal. With any slack, a switch such as nx > 0 might stay in doubt all along it.
  if (most - least <= slack && slack < STRAIGHT && near.length > 0) return [near[0], near[0]];
  const [low, high] = [least - slack, most + slack];
  return high - low >= 0 && high - low < Math.PI ? [low, high] : [-Math.PI, Math.PI];
}

/** The mesh's knot nearest the middle of a cell, if one lies inside it. */
function innerKnot({ region, piece }: Cell, direction: 0 | 1): number | undefined {
  const [start, end] = piece.ranges[direction];
  const knots = region.knots?.[direction];
  if (!knots) return undefined;
  const span = knots.span((start + end) / 2);
  return [knots.nearest((start + end) / 2), knots.knots[span], knots.knots[span + 1]].find((t) => t > start && t < end);
}

export const holdsElements = (cell: Cell): boolean => (innerKnot(cell, 0) ?? innerKnot(cell, 1)) !== undefined;

/** The directions in which a cell can be split. */
function directionsOf(cell: Cell): (0 | 1)[] {
  const { ranges, box } = cell.piece;
  const both = [0, 1] as const;
  if (holdsElements(cell)) return both.filter((d) => innerKnot(cell, d) !== undefined);
  const distance = Math.max(magnitudeOf(box), diagonal(cell.region.pieces[0].box));
  return both.filter(
    (d) =>
      cell.piece.length(d) > SMALLEST * distance && ranges[d][1] - ranges[d][0] > SMALLEST * Math.abs(ranges[d][0]),
  );
}

/** Splits across the longer direction, unless the other one leaves clearly less in doubt, as it does along a line. */
function split(cell: Cell): Cell[] {
  const { region, piece } = cell;
  const [longer, other] = directionsOf(cell).toSorted((a, b) => piece.length(b) - piece.length(a));
  const halvesOf = (direction: 0 | 1): Cell[] =>
    piece.split(direction, innerKnot(cell, direction)).map((half) => createCell(region, half));
  const remaining = (halves: Cell[]): number => {
    const shares = halves.map(({ bounds }) =>
      Math.max(...bounds.map(({ doubt }, k) => (doubt === 0 ? 0 : Math.min(doubt / cell.bounds[k].doubt || 1, 1)))),
    );
    return (shares[0] * halves[0].size + shares[1] * halves[1].size) / (halves[0].size + halves[1].size);
  };
  const first = halvesOf(longer);
  if (other === undefined || remaining(first) <= 0.6) return first;
  const second = halvesOf(other);
  return remaining(second) < 0.75 * remaining(first) ? second : first;
}

/** A place where a switch changes, enclosed between two parameters. */
export type Crossing = readonly [before: number, after: number];

const MOST_CROSSINGS = 5000;

/** The places in a range where `levels` changes, by bisection between some samples, to a part of the range. */
export function findCrossings(
  levels: (t: number) => string,
  range: Range,
  precision: number,
  samples: number = 3,
): Crossing[] {
  const found: Crossing[] = [];
  const search = (a: number, atA: string, b: number, atB: string): void => {
    if (atA === atB || found.length >= MOST_CROSSINGS) return;
    const middle = (a + b) / 2;
    if (b - a <= precision * (range[1] - range[0]) || middle <= a || middle >= b) return void found.push([a, b]);
    const atMiddle = levels(middle);
    search(a, atA, middle, atMiddle);
    search(middle, atMiddle, b, atB);
  };
  const parameters = subdivide(range, samples);
  const values = parameters.map(levels);
  for (let i = 1; i < parameters.length; i++) search(parameters[i - 1], values[i - 1], parameters[i], values[i]);
  return found;
}

/** Whether the material really differs between two points of a region that lie on either side of a switch. */
export function materialJumps({ data, at }: Region, a: Point, b: Point): boolean {
  const materialsAt = (point: Point): readonly Float64Array[] => data.values(at(...point)).slice(0, data.materials);
  const [before, after] = [a, b].map((point) => materialsAt(point).map(([value]) => value));
  return before.some((value, k) => Math.abs(value - after[k]) > 1e-5 * Math.abs(value));
}

export function patchRegion(patch: Patch, data: Data, knots?: KnotPair): Region {
  const point = { x: new Float64Array(1), y: new Float64Array(1) };
  const at = (u: number, v: number): Points => {
    const { x, y } = patch.at(u, v);
    point.x[0] = x;
    point.y[0] = y;
    return point;
  };
  return { data, pieces: patchPieces(patch), at, knots };
}

export const describeUnresolved = (what: string, point: Point): string =>
  `${what} varies too finely near ${formatPoint(point)} to be integrated reliably; smooth it, or refine the mesh`;
