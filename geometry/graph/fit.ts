// Turns runs of short segments into circular arcs where their vertices lie on one, and into C² cubics elsewhere.
// An export puts its vertices on the true curve, so the fitted one goes through them, and bulges beyond the segments.
import { range } from "../../src/base/collections.ts";
import { nearPairs } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import {
  type Arc,
  boxOf,
  bulgedArcs,
  ellipticArcs,
  endOf,
  headingOf,
  headings,
  interpolatingArcs,
  middleOf,
  mix,
  nearestOnArc,
  polynomialArc,
  startOf,
  turnBetween,
  withEnds,
} from "../strokes/arcs.ts";
import { type Border, type Network, withOpenCusps } from "./borders.ts";
import { meetings } from "./meetings.ts";
import { noiseOf, runsOf, turnAt, verticesOf } from "./runs.ts";

/** The fewest segments that make a run, and an arc within a longer run. */
const FEWEST = { run: 3, arc: 4 };
/** The segments of such an arc are as long as each other, and turn as much, within this part. */
const EVEN = 0.02;

/** Rounding that stays within the distance of a fit has little effect on a direction over so many times that distance. */
const BLUR = 8;

/** The headings that a curve should have at its two ends, where its neighbours give them. */
type Ends = readonly [start: number | undefined, end: number | undefined];

/**
 * A network with its runs replaced by curves that stay within `reach` of them. Borders that would then meet where they did
 * not before keep their segments, and `clashes` has those places.
 */
export function fitNetwork(
  { borders, rings }: Network,
  reach: number,
  tolerance: number,
): { network: Network; clashes: Point[] } {
  const fitted = borders.map((border) => fitBorder(border, reach));
  const clashes: Point[] = [];
  for (let count = -1; clashes.length > count;) {
    count = clashes.length;
    const arcs = fitted.flatMap(({ strokes }, border) => strokes.map(({ arc }) => ({ arc, border })));
    const isFitted = (k: number): boolean => fitted[arcs[k].border] !== borders[arcs[k].border];
    for (const [i, j] of nearPairs(
      arcs.map(({ arc }) => boxOf([arc])),
      tolerance,
    )) {
      const clash = isFitted(i) || isFitted(j) ? meetingApartFromEnds(arcs[i].arc, arcs[j].arc, tolerance) : undefined;
      if (!clash) continue;
      clashes.push(clash);
      for (const { border } of [arcs[i], arcs[j]]) fitted[border] = borders[border];
    }
  }
  return { network: { borders: withOpenCusps(fitted), rings }, clashes };
}

function meetingApartFromEnds(a: Arc, b: Arc, tolerance: number): Point | undefined {
  const isEnd = (arc: Arc, point: Point): boolean =>
    Math.min(distance(startOf(arc), point), distance(endOf(arc), point)) <= tolerance;
  return meetings(a, b, tolerance).find((point) => !isEnd(a, point) || !isEnd(b, point));
}

function fitBorder(border: Border, reach: number): Border {
  // A whole circle may shrink a little, and so take segments that sag twice as far.
  const runs = runsOf(border, 2 * reach, BLUR * reach);
  if (runs.every(({ strokes }) => strokes.length < FEWEST.run)) return border;
  const strokes = runs.flatMap((run, k) => {
    if (run.strokes.length < FEWEST.run) return run.strokes;
    const points = verticesOf(run);
    const before = k > 0 || border.isLoop ? runs.at(k - 1)!.strokes.at(-1) : undefined;
    const after = runs[border.isLoop ? (k + 1) % runs.length : k + 1]?.strokes[0];
    const ends: Ends = [before && headings([before.arc]).at(-1), after && headings([after.arc])[0]];
    const arcs = run.isLoop ? fitLoop(points, reach) : fitRun(points, ends, reach);
    return arcs.map((arc) => ({ ...run.strokes[0], arc }));
  });
  return { ...border, strokes };
}

const middlesOf = (points: readonly Point[]): Point[] => points.slice(1).map((to, k) => middleOf(points[k], to));
const largest = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), 0);

/** `points` ends with its first. */
function fitLoop(points: readonly Point[], reach: number): Arc[] {
  const circle = circleThrough(points, reach);
  if (circle) return circle;
  const from = (first: number): Point[] => [...points.slice(first, -1), ...points.slice(0, first + 1)];
  // Open the loop at a true end of an arc: the first one's last vertex or, if the list cuts it off there, its first.
  const stretch = evenStretches(points).at(0);
  if (stretch) return fitRun(from(stretch[1] < points.length - 1 ? stretch[1] : stretch[0]), "loop", reach);
  const spline = splineThrough(points, "loop", reach);
  return typeof spline === "number" ? splitAt(from(spline), 0, [undefined, undefined], reach) : spline;
}

/** The circle of least squares, in its algebraic form, if it is near enough. */
function circleThrough(points: readonly Point[], reach: number): Arc[] | undefined {
  const vertices = points.slice(1);
  const mean = (f: (point: Point) => number): number =>
    vertices.reduce((sum, point) => sum + f(point), 0) / vertices.length;
  const x0 = mean(([x]) => x);
  const y0 = mean(([, y]) => y);
  const moment = (i: number, j: number): number => mean(([x, y]) => (x - x0) ** i * (y - y0) ** j);
  const byX = (moment(3, 0) + moment(1, 2)) / 2;
  const byY = (moment(2, 1) + moment(0, 3)) / 2;
  const determinant = moment(2, 0) * moment(0, 2) - moment(1, 1) ** 2;
  const centre: Point = [
    x0 + (byX * moment(0, 2) - byY * moment(1, 1)) / determinant,
    y0 + (byY * moment(2, 0) - byX * moment(1, 1)) / determinant,
  ];
  const inmost = middlesOf(points).reduce((least, middle) => Math.min(least, distance(middle, centre)), Infinity);
  const radius = Math.min(
    mean((point) => distance(point, centre)),
    inmost + reach,
  );
  if (!(largest(vertices.map((point) => distance(point, centre))) <= radius + reach)) return undefined;
  const sense = Math.sign(turnBetween(headingOf(centre, points[0]), headingOf(centre, points[1])));
  return ellipticArcs([radius, 0, 0, sense * radius, ...centre], 0, 2 * Math.PI);
}

/** The circular arc through the ends and the middle vertex, if the others lie on it far better than the segments do. */
function arcThrough(points: readonly Point[], reach: number): Arc[] | undefined {
  const from = points[0];
  const to = points.at(-1)!;
  if (distance(from, to) === 0) return undefined;
  // The sweep is twice the turn at any point of an arc, between the chords to its ends.
  const arcs = bulgedArcs(from, to, Math.tan(turnAt([from, points[points.length >> 1], to], 1) / 2));
  const farthest = (list: readonly Point[]): number =>
    largest(list.map((point) => Math.min(...arcs.map((arc) => nearestOnArc(arc, point).distance))));
  const sag = farthest(middlesOf(points));
  const miss = farthest(points);
  return Math.max(sag, miss) <= 0.95 * reach && miss <= Math.max(sag / 4, reach / 100, 4 * noiseOf(points))
    ? arcs
    : undefined;
}

/** The first and the last vertex of each stretch of equal segments that turn equally. */
function evenStretches(points: readonly Point[]): [first: number, last: number][] {
  const length = (k: number): number => distance(points[k], points[k + 1]);
  const isNear = (a: number, b: number): boolean => Math.abs(a - b) <= EVEN * Math.abs(b);
  const stretches: [number, number][] = [];
  for (let first = 0; first + FEWEST.arc < points.length;) {
    let last = first + 1;
    while (
      last + 1 < points.length &&
      isNear(length(last), length(first)) &&
      isNear(turnAt(points, last), turnAt(points, first + 1))
    )
      last++;
    if (last - first >= FEWEST.arc) stretches.push([first, last]);
    first = last - first >= FEWEST.arc ? last : first + 1;
  }
  return stretches;
}

/** One arc if that fits. Otherwise arcs for the even stretches, and splines that lead smoothly from one to the next. */
function fitRun(points: readonly Point[], given: Ends | "loop", reach: number): Arc[] {
  const whole = arcThrough(points, reach);
  if (whole) return whole;
  const circular = evenStretches(points).flatMap(([first, last]) => {
    const arcs = arcThrough(points.slice(first, last + 1), reach);
    return arcs ? { first, last, arcs } : [];
  });
  const ends: Ends = given === "loop" ? [circular.at(-1) && headings(circular.at(-1)!.arcs).at(-1), undefined] : given;
  const fitted: Arc[][] = [];
  let [done, heading] = [0, ends[0]];
  for (const { first, last, arcs } of circular) {
    fitted.push(fitFreely(points.slice(done, first + 1), [heading, headings(arcs)[0]], reach), arcs);
    done = last;
    heading = headings(arcs).at(-1);
  }
  return [...fitted.flat(), ...fitFreely(points.slice(done), [heading, ends[1]], reach)];
}

function fitFreely(points: readonly Point[], ends: Ends, reach: number): Arc[] {
  if (points.length < 3) return points.length === 2 ? [polynomialArc(...points)] : [];
  const spline = splineThrough(points, ends, reach);
  return typeof spline === "number" ? splitAt(points, spline, ends, reach) : spline;
}

/** Keeps segment k straight, and fits what lies before and after it. */
function splitAt(points: readonly Point[], k: number, [start, end]: Ends, reach: number): Arc[] {
  const heading = headingOf(points[k], points[k + 1]);
  return [
    ...fitFreely(points.slice(0, k + 1), [start, heading], reach),
    polynomialArc(points[k], points[k + 1]),
    ...fitFreely(points.slice(k + 1), [heading, end], reach),
  ];
}

/** The first of some points and two more, which are far enough apart for their noise to matter little. */
function spaced(points: readonly Point[], noise: number): Point[] {
  const far = points.findIndex((point) => distance(point, points[0]) > 100 * noise);
  const step = Math.min(far < 0 ? Infinity : far, Math.max(1, (points.length - 1) >> 2));
  return [points[0], points[step], points[2 * step]];
}

/** The direction at the first point: a neighbour's, if that nearly goes on as the run does, or else the run's own. */
function startDirection(points: readonly Point[], neighbour: number | undefined): Point {
  const turn = turnAt(points, 1);
  const share = distance(points[0], points[1]) / (distance(points[0], points[1]) + distance(points[1], points[2]));
  const own = headingOf(points[0], points[1]) - share * turn;
  const goesOn = neighbour !== undefined && Math.abs(turnBetween(own, neighbour)) <= Math.max(0.02, Math.abs(turn) / 2);
  const angle = goesOn ? neighbour : own;
  return [Math.cos(angle), Math.sin(angle)];
}

/** A spline through as few of the vertices as keep it near enough, or else the number of a segment that none stays near. */
function splineThrough(points: readonly Point[], ends: Ends | "loop", reach: number): Arc[] | number {
  const last = points.length - 1;
  const directions: Point[] = [];
  const noise = noiseOf(points);
  const slack = Math.min(0.95 * reach, Math.max(reach / 4, 4 * noise));
  if (ends !== "loop") {
    const [x, y] = startDirection(
      spaced(points.toReversed(), noise),
      ends[1] === undefined ? undefined : ends[1] + Math.PI,
    );
    directions.push(startDirection(spaced(points, noise), ends[0]), [-x, -y]);
  }
  let knots = ends === "loop" ? range(5).map((k) => Math.round((k * last) / 4)) : [0, last >> 1, last];
  for (;;) {
    const through = (ends === "loop" ? knots.slice(0, -1) : knots).map((k) => points[k]);
    const arcs = interpolatingArcs(through, ends === "loop", directions);
    const failed = range(arcs.length).filter(
      (span) => !staysNear(arcs[span], points.slice(knots[span], knots[span + 1] + 1), reach, slack),
    );
    if (failed.length === 0)
      return arcs.map((arc, span) => withEnds(arc, points[knots[span]], points[knots[span + 1]]));
    // A span of one segment cannot be halved, but its neighbours bend it too.
    const halved = failed.flatMap((span) => (knots[span + 1] - knots[span] > 1 ? [span] : [span - 1, span + 1]));
    const middles = halved.filter((span) => span in arcs).map((span) => (knots[span] + knots[span + 1]) >> 1);
    const more = [...new Set([...knots, ...middles])].toSorted((a, b) => a - b);
    if (more.length === knots.length) return knots[failed[0]];
    knots = more;
  }
}

/** The vertices must be within `slack`, which is less than `reach` as far as their noise allows. */
function staysNear(arc: Arc, points: readonly Point[], reach: number, slack: number): boolean {
  const isWithin = ([x, y]: readonly number[], most: number): boolean => nearestOnArc(arc, [x, y]).distance <= most;
  return points
    .slice(1)
    .every(
      (to, k) => isWithin(to, slack) && [0.25, 0.5, 0.75].every((t) => isWithin(mix(points[k], to, t), 0.95 * reach)),
    );
}
