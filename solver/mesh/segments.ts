// Knots and ranges on a stretch of a side.
import type { Range } from "../../geometry/curve.ts";
import { along, type KnotPair } from "../../geometry/patch.ts";
import type { Segment } from "../../geometry/sides.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf } from "../../src/spline/table.ts";

/** The knots of a side between the two cuts (knots of multiplicity p, or ends) nearest to a range. */
export function knotsBetween(knots: KnotVector, range: Range): KnotVector {
  if (range[0] === knots.start && range[1] === knots.end) return knots;
  const [start, end] = range.map((t) => {
    const isCut = (k: number): boolean => knots.multiplicity(knots.knots[k]) >= knots.degree;
    let [below, above] = [knots.span(t), knots.span(t) + 1];
    while (!isCut(below)) below--;
    while (!isCut(above)) above++;
    return t - knots.knots[below] <= knots.knots[above] - t ? knots.knots[below] : knots.knots[above];
  });
  return knots.restrict(start, end);
}

/** The knots of a segment's trace, from those of every patch. */
export function traceKnots(knots: readonly KnotPair[], { side, range }: Segment): KnotVector {
  return knotsBetween(knots[side.patch][along(side.name)], range);
}

/** A segment's ranges between the kinks of its curve, and some more cuts. */
export function smoothRanges({ side, range }: Segment, cuts: readonly number[] = []): Range[] {
  const kinks = side.curve.breaks().flatMap(({ knot, continuity }) => (continuity === 0 ? [knot] : []));
  const ends = breaksOf(range, [...kinks, ...cuts]);
  return ends.slice(1).map((end, i) => [ends[i], end]);
}
