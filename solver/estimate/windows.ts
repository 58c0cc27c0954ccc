// The windows of all patches: grids of stations, on each of which a residual is sampled and its error found.
import { along, type Patch } from "../../geometry/patch.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf } from "../../src/spline/table.ts";
import { once, range } from "../../src/base/collections.ts";
import { withBreaks } from "../mesh/breaks.ts";
import type { Stretch } from "../model/sides.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import type { SolutionField } from "../space/field.ts";
import { type Line, Stations } from "./stations.ts";

/** One direction of a window. */
export interface Span {
  /** The parameters between which it answers for the error, and the number of its stations with their margins. */
  readonly range: readonly [number, number];
  readonly size: number;
  /** Whether the data have made cells that are finer than the elements. */
  readonly hasRoughData: boolean;
  readonly stations: () => Stations;
}

export interface Window {
  readonly patch: number;
  readonly spans: readonly Span[];
  /** How many times its error counts, if it stands for others too. */
  readonly weight: number;
}

/** The elements of a window each way. Small windows suit a sample, and large ones waste less on their margins. */
export const WIDTH = { whole: 48, sampled: 8 };
/** Peaks and fronts of the data may add so many cells to a direction. */
const MOST_ADDED = 120;

/** The ends of the elements of a field and of its heat problem. */
export function elementBreaks({ space, companions: { heat } }: SolutionField, index: number, d: number): number[] {
  const own = space.patches[index].knots[d].breakpoints();
  return heat ? withBreaks(own, heat.space.patches[index].knots[d].breakpoints()) : own;
}

/** Windows of at most `width` elements each way that cover all patches, but of the whole width where the data are rough. Patches with the same knots share their stations. */
export function windowsOf(
  field: SolutionField,
  quadrature: Quadrature,
  stretches: readonly (readonly Stretch[])[],
  width: number,
): Window[] {
  const known = new Map<string, Span[]>();
  const spansOn = (patch: number, d: number): Span[] => {
    const { knots: pair, drawn } = field.space.patches[patch];
    const knots = pair[d];
    const elements = elementBreaks(field, patch, d);
    const onSides: number[] = [];
    for (const side of stretches.slice(4 * patch, 4 * patch + 4))
      for (const stretch of side) if (along(stretch.side.name) === d) onSides.push(...stretch.breaks);
    const peaks = withSome(elements, quadrature.breaks[patch][d]);
    const breaks = withSome(peaks, onSides);
    const order = knots.degree + extraStations(drawn, d, knots, elements);
    const key = `${order} ${knots.knots.join()} ${elements.length} ${peaks.length} ${breaks.join()}`;
    if (!known.has(key))
      known.set(key, spansOf({ knots, elements, peaks, order }, breaks, breaks === elements ? width : WIDTH.whole));
    return known.get(key)!;
  };
  const windows: Window[] = [];
  for (let patch = 0; patch < field.space.patches.length; patch++) {
    const alongV = spansOn(patch, 1);
    for (const u of spansOn(patch, 0)) for (const v of alongV) windows.push({ patch, spans: [u, v], weight: 1 });
  }
  return windows;
}

/** Some breaks with others, of which only an even choice is taken if they are too many. */
function withSome(breaks: readonly number[], others: readonly number[]): readonly number[] {
  if (others.length === 0) return breaks;
  const added = breaksOf([breaks[0], breaks.at(-1)!], others);
  const stride = Math.ceil(added.length / MOST_ADDED);
  return withBreaks(
    breaks,
    added.filter((_, k) => k % stride === 0),
  );
}

/**
 * Spans overlap, since a spline can fit more near the end of one than it can inside the patch. They end with elements:
 * one that ended inside a narrow peak would let the spline fit each half of it.
 */
function spansOf(line: Line, breaks: readonly number[], width: number): Span[] {
  const { knots, elements, order } = line;
  const last = elements.length - 1;
  const count = Math.ceil(last / width);
  const places = new Map(breaks.map((t, k) => [t, k]));
  const placeOf = (element: number): number => places.get(elements[Math.min(Math.max(element, 0), last)])!;
  return range(count).map((k) => {
    const [from, to] = [k, k + 1].map((end) => Math.round((end * last) / count));
    const [start, first, final, end] = [from - knots.degree, from, to, to + knots.degree].map(placeOf);
    return {
      range: [elements[from], elements[to]],
      size: (end - start) * order,
      hasRoughData: final - first > to - from,
      stations: once(() => new Stations(line, breaks.slice(start, end + 1), [first - start, end - final])),
    };
  });
}

/**
 * The stations of a cell beyond the degree. On one element, or on each between repeated knots, a symmetry may cancel the
 * error's leading term, so that the next is needed. On an arc the flux is no polynomial, and what its samples miss must stay below the true error.
 */
function extraStations(
  { knots, net, rational }: Patch,
  d: number,
  mesh: KnotVector,
  elements: readonly number[],
): number {
  const innerKnots = mesh.count - mesh.degree - 1;
  const least = innerKnots >= 2 * (mesh.spans.length - 1) ? 2 : 1;
  if (!rational) return least;
  const step = d === 0 ? 3 : 3 * knots[0].count;
  let spread = 0;
  for (let k = 2; k + step < net.length; k += 3)
    if (d === 1 || (k + 1) % (3 * knots[0].count) > 0)
      spread = Math.max(spread, Math.abs(Math.log(net[k + step] / net[k])));
  // The middle weight of an arc of the angle φ is cos φ/2 times those of its ends.
  const widest =
    elements.reduce((most, end, k) => Math.max(most, end - (elements[k - 1] ?? end)), 0) /
    (knots[d].end - knots[d].start);
  const angle = Math.sqrt(8 * spread) * Math.min(1, widest * knots[d].spans.length);
  return Math.max(least, angle > 0.8 ? 6 : angle > 0.4 ? 4 : angle > 0 ? 2 : 1);
}
