// The least and the greatest value of each quantity: a scan of the whole mesh finds the peaks that may be the highest, and
// each is then climbed on the spline itself.
import type { Range } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import type { KnotPair } from "../../geometry/patch.ts";
import { lazyRecord, memoised, range } from "../../src/base/collections.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { SolutionField } from "../space/field.ts";
import { climbEdge } from "./edge.ts";
import { discsOn, type GridReader, gridReader, type Mask, mostPromising, type Peak, scan } from "./scan.ts";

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

/** The scan takes about so many points, but at least one and at most p + 1 for each element and direction. */
const SCAN = 100_000;
/** Beside the highest sample, so many others are climbed. The edges of discs hold many that samples cannot tell apart. */
const othersUnder = (mask: Mask): number => (mask.length > 0 ? 16 : 3);
/** A climb looks at so many steps across its window, and ends once the window's values differ by this part. */
const STEPS = 6;
const SETTLED = 1e-9;
/** On the edge of a disc, a climb may end this part too low. */
const STALLED = 0.05;
/** Each zoom shrinks the window three times, so these leave 2e-7 of a cell. */
const MOST_ZOOMS = 14;

/** One end of quantity k as a number: 2k for its least value, and 2k + 1 for its greatest. */
const targetOf = (k: number, isMax: boolean): number => 2 * k + Number(isMax);

/** The extremes of a field. Each patch is scanned when it is first needed, and again only for a mask that touches it. */
export class Survey {
  /** The steps across each element that a scan can afford. */
  readonly density: number;
  private readonly field: SolutionField;
  /** The quantities that are scanned together. A summary needs only the first group. */
  private readonly groups: readonly (readonly number[])[];
  private readonly scans = new Map<string, Map<number, Peak[]>>();

  constructor(field: SolutionField) {
    const { space, quantities, physics } = field;
    const elements = space.patches.reduce((sum, { knots: [u, v] }) => sum + u.spans.length * v.spans.length, 0);
    this.density = Math.max(1, Math.floor(Math.sqrt(SCAN / elements)));
    this.field = field;
    this.groups = [true, false].map((leads) =>
      range(quantities.length).filter((k) => physics.pde.headline.includes(quantities[k].key) === leads),
    );
  }

  /** Returns a function that gives an extreme of quantity k outside a mask. Each is climbed when it is first asked for. */
  summits(mask: Mask = []): (k: number, end: End) => Summit {
    const topOf = memoised((target: number) => this.topOf(target, mask));
    return (k, end) => {
      const { patch: index, at, height } = topOf(targetOf(k, end === "max"));
      const patch = this.field.space.patches[index].drawn;
      const { x, y } = patch.at(...at);
      const location = { patch: index, u: at[0], v: at[1], distance: 0 };
      return { value: (end === "max" ? height : -height) || 0, point: [x, y], patch: patch.name, location };
    };
  }

  /** The most that sign × quantity k may reach on a patch, as far as its samples tell. */
  ceilingOn(patch: number, k: number, sign: number): number {
    return Math.max(...this.peaksOn(patch, targetOf(k, sign > 0), []).map(({ ceiling }) => ceiling));
  }

  private peaksOn(patch: number, target: number, mask: Mask): Peak[] {
    const { field, density } = this;
    const discs = discsOn(field, patch, mask);
    const group = this.groups.find((quantities) => quantities.includes(target >> 1))!;
    const key = `${patch} ${group[0]} ${discs.length > 0 ? JSON.stringify(discs) : ""}`;
    if (!this.scans.has(key)) {
      const { knots } = field.space.patches[patch];
      const grid = knots.map((vector) => subdivide(vector.breakpoints(), Math.min(density, vector.degree + 1)));
      this.scans.set(key, scan(gridReader(field, patch, discs, true), patch, grid, group, othersUnder(discs)));
    }
    return this.scans.get(key)!.get(target)!;
  }

  private topOf(target: number, mask: Mask): Peak {
    const { patches } = this.field.space;
    const isMasked = mask.length > 0;
    const peaks = mostPromising(
      patches.flatMap((_, patch) => this.peaksOn(patch, target, mask)),
      othersUnder(mask),
    );
    const [u, v] = patches[0].knots;
    let best: Peak = peaks[0] ?? { patch: 0, at: [u.start, v.start], height: 0, ceiling: 0, cell: [] };
    // A sample's height on the edge of a disc is only interpolated, so it does not count until it has been climbed.
    if (isMasked && peaks.length > 0) best = { ...best, height: -Infinity };
    for (const peak of peaks) {
      if (peak.ceiling - best.height <= SETTLED * Math.abs(peak.height)) continue;
      const read = gridReader(this.field, peak.patch, mask, true);
      const { patch, knots } = patches[peak.patch];
      let top = climb(read, peak, target, knots, isMasked);
      if (best.height - top.height < STALLED * Math.abs(top.height)) top = climbEdge(read, top, target, patch, mask);
      if (top.height > best.height) best = top;
    }
    return best;
  }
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
  const summitOf = new Survey(field).summits();
  return byQuantity(field.quantities, (k, end) => withoutLocation(summitOf(k, end)));
}

/** A pattern search: the window moves to its best point, and shrinks unless that lies on its edge. */
function climb(read: GridReader, start: Peak, target: number, knots: KnotPair, isMasked: boolean): Peak {
  let peak = start;
  for (let zoom = 0, settled = false; zoom < MOST_ZOOMS * (isMasked ? 2 : 1) && !settled; zoom++) {
    const grid = peak.cell.map((ends) => subdivide(ends, STEPS));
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
