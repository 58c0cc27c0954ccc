// The least and the greatest value of each quantity: a scan of the whole mesh finds the peaks that may be the highest, and
// each is then climbed on the spline itself.
import { contains } from "../../geometry/box.ts";
import type { Point, Range } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import type { KnotPair } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { lazyRecord, memoised } from "../../src/base/collections.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { FieldGrid, SolutionField } from "../space/field.ts";
import { sampleLines } from "./sampling.ts";

export interface Extreme {
  value: number;
  point: number[];
  patch: string;
  /** Whether it lies where the quantity grows without bound. `away` is then the extreme beyond 2 % of the model's size from such places. */
  readonly singular?: true;
  readonly away?: Extreme;
  /** Whether it lies where a load jumps, beside which elements overshoot. */
  readonly overshoots?: true;
}

export type End = "min" | "max";
export type Extremes = Record<string, Record<End, Extreme>>;

/** An extreme with its parameters. */
export interface Summit extends Extreme {
  readonly location: Location;
}

/** A place with sign × quantity there, the most that it may reach nearby, and the cell of samples around it. */
interface Peak {
  readonly patch: number;
  readonly at: Point;
  readonly height: number;
  readonly ceiling: number;
  readonly cell: readonly Range[];
}

/** The scan takes about so many points, but at least one and at most p + 1 for each element and direction. */
const SCAN = 100_000;
/** Beside the highest sample, so many others are climbed. The edges of discs hold many that samples cannot tell apart. */
const MOST_PEAKS = { plain: 3, masked: 16 };
/** Beside a masked sample, the peak may be higher by this part. */
const BESIDE_BLANK = 0.3;
/** A climb looks at so many steps across its window, and ends once the window's values differ by this part. */
const STEPS = 6;
const SETTLED = 1e-9;
/** Each zoom shrinks the window three times, so these leave 2e-7 of a cell. */
const MOST_ZOOMS = 14;

export interface Disc {
  readonly point: Point;
  readonly radius: number;
}

/** Discs that are left out. */
export type Mask = readonly Disc[];

/** Scans the mesh, and returns a function that gives an extreme of quantity k. Each is climbed when it is first asked for. */
export function summitFinder(field: SolutionField, mask?: Mask): (k: number, end: End) => Summit {
  const topOf = memoised(peakFinder(field, mask));
  return (k, end) => {
    const { patch: index, at, height } = topOf(2 * k + Number(end === "max"));
    const patch = field.space.patches[index].drawn;
    const { x, y } = patch.at(...at);
    const location = { patch: index, u: at[0], v: at[1], distance: 0 };
    return { value: (end === "max" ? height : -height) || 0, point: [x, y], patch: patch.name, location };
  };
}

export const withoutLocation = ({ value, point, patch }: Summit): Extreme => ({ value, point, patch });

/** For each quantity of a field, what a function gives for its two ends. It is called when that quantity is first read. */
export function byQuantity<T>(
  quantities: SolutionField["quantities"],
  valueOf: (k: number, end: End, key: string) => T,
): Record<string, Record<End, T>> {
  return lazyRecord(
    quantities.map(({ key }) => key),
    (key, k) => ({ min: valueOf(k, "min", key), max: valueOf(k, "max", key) }),
  );
}

export function findExtremes(field: SolutionField): Extremes {
  const summitOf = summitFinder(field);
  return byQuantity(field.quantities, (k, end) => withoutLocation(summitOf(k, end)));
}

/** The steps across each element that a scan can afford. */
export function scanDensity({ space }: SolutionField): number {
  const elements = space.patches.reduce((sum, { knots: [u, v] }) => sum + u.spans.length * v.spans.length, 0);
  return Math.max(1, Math.floor(Math.sqrt(SCAN / elements)));
}

/** Scans the mesh, and returns a function that gives a target's top. Target 2k is the negative of quantity k, and 2k + 1 is itself. */
function peakFinder(field: SolutionField, mask?: Mask): (target: number) => Peak {
  const { patches } = field.space;
  const peaks: Peak[][] = field.quantities.flatMap(() => [[], []]);
  const density = scanDensity(field);
  const isMasked = Boolean(mask?.length);
  const readers = patches.map((_, index) => gridReader(field, index, mask, true));
  patches.forEach(({ knots }, index) => {
    const [us, vs] = knots.map((vector) => subdivide(vector.breakpoints(), Math.min(density, vector.degree + 1)));
    scan(readers[index], index, us, vs, peaks, MOST_PEAKS[isMasked ? "masked" : "plain"]);
  });
  return (target) => {
    const [u, v] = patches[0].knots;
    let best: Peak = peaks[target][0] ?? { patch: 0, at: [u.start, v.start], height: 0, ceiling: 0, cell: [] };
    // A sample's height on the edge of a disc is only interpolated, so it does not count until it has been climbed.
    if (isMasked && peaks[target].length > 0) best = { ...best, height: -Infinity };
    for (const peak of peaks[target]) {
      if (peak.ceiling - best.height <= SETTLED * Math.abs(peak.height)) continue;
      const top = climb(readers[peak.patch], peak, target, patches[peak.patch].knots, isMasked);
      if (top.height > best.height) best = top;
    }
    return best;
  };
}

type GridReader = (
  us: number[],
  vs: number[],
  visit: (line: number, quantities: readonly Float64Array[]) => void,
) => void;

/** Shows the quantities on a grid. Beside a singular corner of the map, derivatives grow without meaning, and are left out. */
export function gridReader(
  field: SolutionField,
  index: number,
  mask: Mask = [],
  reachesEdge: boolean = false,
): GridReader {
  const { knots, drawn } = field.space.patches[index];
  const discs = mask.filter(({ point, radius }) => contains(drawn.box(), point, radius));
  const [us, vs] = knots.map(({ start, end }) => [start, end, (start + end) / 2]);
  const isSingular = (i: number, j: number): boolean => !field.at(index, us[i], vs[j]).regular;
  const corners = [0, 1].flatMap((i) =>
    [0, 1].flatMap((j) => (isSingular(i, j) ? [{ i, j, isPole: isSingular(i, 2) || isSingular(2, j) }] : [])),
  );
  const isNear = (d: number, end: number, t: number): boolean => {
    const span = knots[d].spans.at(-end)!;
    return Math.abs(t - [us, vs][d][end]) < (knots[d].knots[span + 1] - knots[d].knots[span]) / 2;
  };
  const blind = corners.filter(({ isPole }) => !isPole);
  return (gridU, gridV, visit) =>
    sampleLines(field, index, gridU, gridV, corners.length > 0, (line, points) => {
      for (const { i } of blind.filter(({ j }) => isNear(1, j, gridV[line])))
        gridU.forEach((u, q) => isNear(0, i, u) && points.jet.forEach((values, k) => k % 3 > 0 && (values[q] = NaN)));
      for (const disc of discs) leaveOut(points, disc, reachesEdge);
      visit(line, field.quantitiesAt(index, points));
    });
}

/** Blanks the points of a line that lie in a disc. With `reachesEdge`, the outermost of them take the values on its edge. */
function leaveOut({ x, y, jet }: FieldGrid["points"], { point, radius }: Disc, reachesEdge: boolean): void {
  const depth = (q: number): number => radius - Math.sqrt((x[q] - point[0]) ** 2 + (y[q] - point[1]) ** 2);
  for (let q = 0; q < x.length; q++) {
    if (!(depth(q) > 0)) continue;
    const outside = reachesEdge ? [q - 1, q + 1].find((other) => depth(other) <= 0) : undefined;
    for (const values of jet)
      values[q] =
        outside === undefined ? NaN : between([values[q], values[outside]], depth(q) / (depth(q) - depth(outside)));
  }
}

/** Keeps, for each target, the samples that top their four neighbours and may lead highest. */
function scan(read: GridReader, patch: number, us: number[], vs: number[], peaks: Peak[][], most: number): void {
  const lines = [0, 1, 2].map(() =>
    peaks.filter((_, target) => target % 2 === 0).map(() => new Float64Array(us.length)),
  );
  const highest = peaks.map((kept) => Math.max(...kept.map(({ height }) => height)));
  const inspect = (j: number): void => {
    const [below, above] = [Math.max(j - 1, 0), Math.min(j + 1, vs.length - 1)];
    peaks.forEach((kept, target) => {
      const [before, here, after] = [below, j, above].map((line) => lines[line % 3][target >> 1]);
      const sign = target % 2 === 0 ? -1 : 1;
      for (let i = 0, last = us.length - 1; i <= last; i++) {
        const height = sign * here[i];
        const left = sign * here[i > 0 ? i - 1 : i],
          right = sign * here[i < last ? i + 1 : i];
        const isTopped = left > height || right > height || sign * before[i] > height || sign * after[i] > height;
        if (isTopped || !Number.isFinite(height)) continue;
        const lowest = Math.min(left, right, sign * before[i], sign * after[i]);
        // Beside a blank, the way to it may still rise steeply.
        const ceiling = height + (Number.isNaN(lowest) ? BESIDE_BLANK * Math.abs(height) : (height - lowest) / 2);
        if (height <= highest[target] && (ceiling <= highest[target] || ceiling <= kept[most]?.ceiling)) continue;
        const peak: Peak = {
          patch,
          at: [us[i], vs[j]],
          height,
          ceiling,
          cell: [
            [us[Math.max(i - 1, 0)], us[Math.min(i + 1, last)]],
            [vs[below], vs[above]],
          ],
        };
        // The highest sample stays first, and the others follow by their ceiling.
        const [first, ...others] = height > highest[target] ? [peak, ...kept] : [...kept, peak];
        kept.splice(0, kept.length, first, ...others.toSorted((a, b) => b.ceiling - a.ceiling).slice(0, most));
        highest[target] = first.height;
      }
    });
  };
  read(us, vs, (line, quantities) => {
    quantities.forEach((values, k) => lines[line % 3][k].set(values));
    if (line > 0) inspect(line - 1);
  });
  inspect(vs.length - 1);
}

/** A pattern search: the window moves to its best point, and shrinks unless that lies on its edge. */
function climb(read: GridReader, start: Peak, target: number, knots: KnotPair, isMasked: boolean): Peak {
  let peak = start;
  for (let zoom = 0, settled = false; zoom < MOST_ZOOMS * (isMasked ? 2 : 1) && !settled; zoom++) {
    const grid = peak.cell.map((range) => subdivide(range, STEPS));
    let [{ at, height }, lowest] = [peak, peak.height];
    if (isMasked) height = -Infinity;
    read(grid[0], grid[1], (line, quantities) =>
      quantities[target >> 1].forEach((value, q) => {
        const signed = target % 2 === 0 ? -value : value;
        if (signed < lowest) lowest = signed;
        if (signed > height && signed < Infinity) [at, height] = [[grid[0][q], grid[1][line]], signed];
      }),
    );
    if (height === -Infinity) break;
    const isCorner = at.every((t, d) => t === knots[d].start || t === knots[d].end);
    settled = height - lowest <= SETTLED * Math.abs(height) || (isCorner && zoom > 0);
    const cell = peak.cell.map(([from, to], d): Range => {
      const leaves =
        at !== peak.at && ((at[d] === from && from > knots[d].start) || (at[d] === to && to < knots[d].end));
      const reach = (to - from) / (leaves ? 2 : STEPS);
      return [Math.max(at[d] - reach, knots[d].start), Math.min(at[d] + reach, knots[d].end)];
    });
    peak = { ...peak, at, height, cell };
  }
  return peak;
}
