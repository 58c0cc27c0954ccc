// Rising lists of the ends of elements, and how finely floating point lets them be divided.
import { range } from "../../src/base/collections.ts";
import { findSpan } from "../../src/spline/knots.ts";

/** No element is shorter than this part of its parameter, or than the next part of the whole range. */
const RESOLUTION = 2e-11;
const SHORTEST = 1e-13;

const canSplit = (breaks: readonly number[], from: number, to: number): boolean =>
  Math.abs(to - from) > 2 * Math.max(RESOLUTION * Math.abs(from), SHORTEST * (breaks.at(-1)! - breaks[0]));

export const canHalve = (breaks: readonly number[], element: number): boolean =>
  canSplit(breaks, breaks[element], (breaks[element] + breaks[element + 1]) / 2);

/** Some breaks and others, rising, without those of the others that nearly repeat one. */
export function withBreaks(breaks: readonly number[], added: readonly number[]): number[] {
  const kept: number[] = [];
  const isClear = (t: number, other?: number): boolean => other === undefined || canSplit(breaks, t, 2 * other - t);
  let next = 0;
  for (const t of [...new Set([...breaks, ...added])].toSorted((a, b) => a - b)) {
    if (t === breaks[next]) kept.push(breaks[next++]);
    else if (isClear(t, kept.at(-1)) && isClear(t, breaks[next])) kept.push(t);
  }
  return kept;
}

/** The breaks that halve the elements beside t again and again, towards it. */
export function gradedTowards(breaks: readonly number[], given: number, levels: number): number[] {
  const t = snapped(breaks, given);
  const ends = [breaks.findLast((other) => other < t), breaks.find((other) => other > t)];
  const halvings = (end: number): number[] => range(levels).map((k) => t + (end - t) / 2 ** (k + 1));
  return [t, ...ends.filter((end) => end !== undefined).flatMap(halvings)];
}

/** A parameter that was found from a point, as the break that it means. */
export function snapped(breaks: readonly number[], t: number): number {
  const k = findSpan(breaks, 0, t);
  const nearest = t - breaks[k] <= breaks[k + 1] - t ? breaks[k] : breaks[k + 1];
  return Math.abs(nearest - t) <= 1e-3 * (breaks[k + 1] - breaks[k]) ? nearest : t;
}
