// Samples of all quantities on a patch, and the places among them that may lead to an extreme.
import { contains } from "../../geometry/box.ts";
import type { Point, Range } from "../../geometry/curve.ts";
import { between } from "../../geometry/sides.ts";
import { floats } from "../../src/base/pool.ts";
import type { FieldGrid, SolutionField } from "../space/field.ts";
import { sampleLines } from "./sampling.ts";

/** A place with sign × quantity there, the most that it may reach nearby, and the cell of samples around it. */
export interface Peak {
  readonly patch: number;
  readonly at: Point;
  readonly height: number;
  readonly ceiling: number;
  readonly cell: readonly Range[];
}

/** Beside a masked sample, the peak may be higher by this part. */
const BESIDE_BLANK = 0.3;

export interface Disc {
  readonly point: Point;
  readonly radius: number;
}

/** Discs that are left out. */
export type Mask = readonly Disc[];

/** The discs of a mask that may touch a patch. */
export const discsOn = ({ space }: SolutionField, index: number, mask: Mask): Mask =>
  mask.filter(({ point, radius }) => contains(space.patches[index].drawn.box(), point, radius));

export type GridReader = (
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
  const { knots } = field.space.patches[index];
  const discs = discsOn(field, index, mask);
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

/** The highest of some peaks, and then so many others by their ceiling. */
export function mostPromising(peaks: readonly Peak[], others: number): Peak[] {
  if (peaks.length === 0) return [];
  const highest = peaks.reduce((best, peak) => (peak.height > best.height ? peak : best));
  const rest = peaks.filter((peak) => peak !== highest && peak.ceiling > highest.height);
  return [highest, ...rest.toSorted((a, b) => b.ceiling - a.ceiling).slice(0, others)];
}

/**
 * The `mostPromising` of the samples that top their four neighbours, by target. Target 2k is the negative of quantity k,
 * and 2k + 1 is itself.
 */
export function scan(
  read: GridReader,
  patch: number,
  [us, vs]: readonly number[][],
  quantities: readonly number[],
  others: number,
): Map<number, Peak[]> {
  const lines = quantities.map(() => [floats(us.length), floats(us.length), floats(us.length)]);
  const peaks = new Map(quantities.flatMap((k) => [2 * k, 2 * k + 1]).map((target): [number, Peak[]] => [target, []]));
  const inspect = (target: number, samples: readonly Float64Array[], j: number): void => {
    const below = Math.max(j - 1, 0);
    const above = Math.min(j + 1, vs.length - 1);
    const before = samples[below % 3];
    const here = samples[j % 3];
    const after = samples[above % 3];
    const sign = target % 2 === 0 ? -1 : 1;
    let kept = peaks.get(target)!;
    for (let i = 0, last = us.length - 1; i <= last; i++) {
      const height = sign * here[i];
      const left = sign * here[i > 0 ? i - 1 : i];
      const right = sign * here[i < last ? i + 1 : i];
      const isTopped = left > height || right > height || sign * before[i] > height || sign * after[i] > height;
      if (isTopped || !Number.isFinite(height)) continue;
      const lowest = Math.min(left, right, sign * before[i], sign * after[i]);
      // Beside a blank, the way to it may still rise steeply.
      const ceiling = height + (Number.isNaN(lowest) ? BESIDE_BLANK * Math.abs(height) : (height - lowest) / 2);
      if (height <= kept[0]?.height && (ceiling <= kept[0].height || ceiling <= kept[others]?.ceiling)) continue;
      const cell: Range[] = [
        [us[Math.max(i - 1, 0)], us[Math.min(i + 1, last)]],
        [vs[below], vs[above]],
      ];
      kept = mostPromising([...kept, { patch, at: [us[i], vs[j]], height, ceiling, cell }], others);
      peaks.set(target, kept);
    }
  };
  read(us, vs, (line, values) =>
    quantities.forEach((k, place) => {
      lines[place][line % 3].set(values[k]);
      // A line is inspected once the one after it is known.
      for (let j = Math.max(line - 1, 0); j < (line === vs.length - 1 ? vs.length : line); j++) {
        inspect(2 * k, lines[place], j);
        inspect(2 * k + 1, lines[place], j);
      }
    }),
  );
  return peaks;
}
