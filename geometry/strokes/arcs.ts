// Every curve of an outline becomes a list of arcs: rational Bézier curves whose two end weights are one.
import { memoised, range } from "../../src/base/collections.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import { Bezier, nearestOnChord } from "../bezier.ts";
import { boundingBox, type Box } from "../box.ts";
import { Curve, distance, type Point } from "../curve.ts";

/** Control points (w x, w y, w). */
export type Arc = readonly (readonly number[])[];
/** (a, b, c, d, e, f) for x′ = a x + c y + e and y′ = b x + d y + f. */
export type Affine = readonly number[];

export const IDENTITY: Affine = [1, 0, 0, 1, 0, 0];

/** The map that applies `inner` first. */
export const compose = ([a, b, c, d, e, f]: Affine, inner: Affine): Affine =>
  [0, 2, 4].flatMap((k) => [
    a * inner[k] + c * inner[k + 1] + (k === 4 ? e : 0),
    b * inner[k] + d * inner[k + 1] + (k === 4 ? f : 0),
  ]);
export const shifting = (x: number, y: number): Affine => [1, 0, 0, 1, x, y];
export const scaling = (x: number, y: number): Affine => [x, 0, 0, y, 0, 0];
export function turning(angle: number): Affine {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos, sin, -sin, cos, 0, 0];
}

export const mapArc = ([a, b, c, d, e, f]: Affine, arc: Arc): Arc =>
  arc.map(([x, y, w]) => [a * x + c * y + e * w, b * x + d * y + f * w, w]);
export const polynomialArc = (...points: (readonly number[])[]): Arc => points.map(([x, y]) => [x, y, 1]);
export const pointOf = (control: readonly number[]): Point => [control[0] / control[2], control[1] / control[2]];
export const mix = (a: readonly number[], b: readonly number[], t: number): number[] =>
  a.map((value, c) => value + t * (b[c] - value));
export const middleOf = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

/** The two parts, by de Casteljau's algorithm. Their end weights are as they come. */
export function splitArc(arc: Arc, t: number): [Arc, Arc] {
  const [before, after] = [[arc[0]], [arc.at(-1)!]];
  for (let row = arc; row.length > 1;) {
    const last = row;
    row = last.slice(1).map((point, k) => mix(last[k], point, t));
    before.push(row[0]);
    after.unshift(row.at(-1)!);
  }
  return [before, after];
}

/** The same curve with end weights of one, by a change of parameter. */
export function normalisedArc(arc: Arc): Arc {
  const [first, last] = [arc[0][2], arc.at(-1)![2]];
  if (first === 1 && last === 1) return arc;
  const degree = arc.length - 1;
  const scaled = (point: readonly number[], k: number): number[] =>
    point.map((c) => (c / first) * (first / last) ** (k / degree));
  return arc.map((point, k) => (k === 0 || k === degree ? [...pointOf(point), 1] : scaled(point, k)));
}

export function elevatedArc(arc: Arc, degree: number): Arc {
  if (arc.length > degree) return arc;
  const inner = arc.slice(1).map((point, k) => mix(point, arc[k], (k + 1) / arc.length));
  return elevatedArc([arc[0], ...inner, arc.at(-1)!], degree);
}

/** De Casteljau's algorithm, in place. */
export function pointOn(arc: Arc, t: number): Point {
  const row: number[] = [];
  for (const control of arc) row.push(control[0], control[1], control[2]);
  for (let end = row.length - 3; end > 0; end -= 3) for (let k = 0; k < end; k++) row[k] += t * (row[k + 3] - row[k]);
  return pointOf(row);
}

/** The ends of some equal steps along an arc. A line takes one step. */
export const samplesOf = (arc: Arc, steps: number): Point[] =>
  subdivide([0, 1], arc.length > 2 ? steps : 1).map((t) => pointOn(arc, t));

/** Points along an arc, so many that their chords stay about within `sag` of it. */
export function flattened(arc: Arc, sag: number): Point[] {
  const steps = Math.sqrt((arcLength(arc) * totalTurn([arc])) / (4 * sag));
  return samplesOf(arc, Math.min(2000, Math.ceil(steps) || 1));
}

/** Twice the area of a triangle. It is positive if the point lies to the left of the chord. */
export const leftOf = ({ from, to }: { from: Point; to: Point }, [x, y]: Point): number =>
  (to[0] - from[0]) * (y - from[1]) - (to[1] - from[1]) * (x - from[0]);

export const headingOf = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** The length of the control polygon, which the arc's own does not pass. */
export function arcLength(arc: Arc): number {
  let length = 0;
  for (let k = 1; k < arc.length; k++) length += distance(pointOf(arc[k - 1]), pointOf(arc[k]));
  return length;
}

/** The angles of the legs of some arcs' control polygons, without the legs that have no length. */
export function headings(arcs: readonly Arc[]): number[] {
  const angles: number[] = [];
  for (const arc of arcs) {
    const points = arc.map(pointOf);
    const least = 1e-7 * arcLength(arc);
    for (let k = 1; k < points.length; k++)
      if (distance(points[k], points[k - 1]) > least) angles.push(headingOf(points[k - 1], points[k]));
  }
  return angles;
}

/** The turn from one heading to another, between −π and π. */
export const turnBetween = (from: number, to: number): number => Math.atan2(Math.sin(to - from), Math.cos(to - from));

/** A bound on how far some arcs turn, left and right together. */
export function totalTurn(arcs: readonly Arc[]): number {
  const angles = headings(arcs);
  return angles.slice(1).reduce((sum, angle, k) => sum + Math.abs(turnBetween(angles[k], angle)), 0);
}

/** A part of the unit circle's image, from an angle through a sweep, in arcs of at most a quarter turn. */
export function ellipticArcs(map: Affine, from: number, sweep: number): Arc[] {
  const count = Math.max(1, Math.ceil(Math.abs(sweep) / (Math.PI / 2) - 1e-6));
  const half = sweep / (2 * count);
  const exact = (value: number): number => (Math.abs(value) < 1e-15 ? 0 : value);
  const control = (halves: number, weight: number): number[] => [
    exact(Math.cos(from + halves * half)),
    exact(Math.sin(from + halves * half)),
    weight,
  ];
  return range(count).map((k) =>
    mapArc(map, [control(2 * k, 1), control(2 * k + 1, Math.cos(half)), control(2 * k + 2, 1)]),
  );
}

/** The circular arcs between two points whose bulge, the tangent of a quarter of their sweep, is given. */
export function bulgedArcs(from: readonly number[], to: readonly number[], bulge: number): Arc[] {
  if (Math.abs(bulge) < 1e-9) return [polynomialArc(from, to)];
  const [[x, y], dx, dy] = [mix(from, to, 0.5), to[0] - from[0], to[1] - from[1]];
  // Halving first keeps a nearly straight arc exact, whose centre lies far away.
  if (Math.abs(bulge) > Math.SQRT2 - 1 + 1e-6) {
    const [middle, half] = [[x + (bulge * dy) / 2, y - (bulge * dx) / 2], Math.tan(Math.atan(bulge) / 2)];
    return [...bulgedArcs(from, middle, half), ...bulgedArcs(middle, to, half)];
  }
  const weight = Math.cos(2 * Math.atan(bulge));
  const lift = Math.sin(2 * Math.atan(bulge)) / 2;
  const [start, end] = polynomialArc(from, to);
  return [[start, [weight * x + lift * dy, weight * y - lift * dx, weight], end]];
}

/** The arcs of a NURBS curve on any knots, from the blossom of each span. */
export function splineArcs(degree: number, knots: readonly number[], net: Arc): Arc[] {
  const arcs: Arc[] = [];
  for (let span = degree; span < net.length; span++) {
    if (!(knots[span + 1] > knots[span])) continue;
    const blossom = (ends: number): readonly number[] => {
      const row = net.slice(span - degree, span + 1);
      for (let level = 1; level <= degree; level++) {
        const t = knots[level <= ends ? span + 1 : span];
        for (let j = degree; j >= level; j--) {
          const [low, high] = [knots[span - degree + j], knots[span + 1 + j - level]];
          row[j] = mix(row[j - 1], row[j], (t - low) / (high - low));
        }
      }
      return row[degree];
    };
    arcs.push(normalisedArc(Array.from({ length: degree + 1 }, (_, ends) => blossom(ends))));
  }
  return arcs;
}

/** The C² cubics through some points, by chord length. An end has its given direction, or else no curvature. */
export function interpolatingArcs(
  points: readonly Point[],
  closed: boolean,
  directions: readonly (Point | undefined)[],
): Arc[] {
  const count = points.length;
  const chords = points.slice(0, closed ? count : -1).map((point, k) => {
    const next = points[(k + 1) % count];
    const length = distance(point, next);
    return { length, slope: next.map((c, d) => (c - point[d]) / length) };
  });
  const slopes = points.map(() => [0, 0]);
  // The equations are diagonally dominant by a factor of two, so each sweep gains a bit.
  for (let sweep = 0; sweep < 55; sweep++) {
    for (let k = 0; k < count; k++) {
      const before = closed || k > 0 ? chords.at(k - 1) : undefined;
      const after = chords.at(k);
      const given = before && after ? undefined : directions[after ? 0 : 1];
      const share = before && after ? after.length / (before.length + after.length) : Number(!after);
      const fromBefore = (d: number): number => share * (3 * (before?.slope[d] ?? 0) - slopes.at(k - 1)![d]);
      const fromAfter = (d: number): number => (1 - share) * (3 * (after?.slope[d] ?? 0) - slopes[(k + 1) % count][d]);
      slopes[k] = [0, 1].map((d) => (given ? given[d] / Math.hypot(...given) : (fromBefore(d) + fromAfter(d)) / 2));
    }
  }
  return chords.map(({ length }, k) => {
    const next = (k + 1) % count;
    const handle = (i: number, sign: number): number[] =>
      points[i].map((c, d) => c + (sign * length * slopes[i][d]) / 3);
    return polynomialArc(points[k], handle(k, 1), handle(next, -1), points[next]);
  });
}

export const startOf = (arc: Arc): Point => pointOf(arc[0]);
export const endOf = (arc: Arc): Point => pointOf(arc.at(-1)!);
export const boxOf = (arcs: readonly Arc[]): Box => boundingBox(arcs.flatMap((arc) => arc.map(pointOf)));

const spanOfDegree = memoised((degree: number) => KnotVector.uniform(degree, 1));
/** An arc as a curve on [0, 1], which can be evaluated and searched, and as a piece, which can be closed in on. */
export const curveOf = (arc: Arc): Curve => new Curve(spanOfDegree(arc.length - 1), new Float64Array(arc.flat()));
export const pieceOf = (arc: Arc): Bezier =>
  new Bezier(
    [arc.length - 1, 0],
    [
      [0, 1],
      [0, 0],
    ],
    arc.flat(),
  );

/** The parameter at which an arc is nearest to a point, and the distance there. */
export function nearestOnArc(arc: Arc, point: Point): { t: number; distance: number } {
  if (arc.length > 2) return curveOf(arc).nearest(point, [0, 1]);
  const { part, distance: apart } = nearestOnChord(point, startOf(arc), endOf(arc));
  return { t: part, distance: apart };
}

/** An arc with its ends moved a little. Each control point follows both, the nearer one more. */
export function withEnds(arc: Arc, from: Point, to: Point): Arc {
  const start = startOf(arc);
  const end = endOf(arc);
  if (distance(start, from) === 0 && distance(end, to) === 0) return arc;
  const inner = arc.slice(1, -1).map((point, k) => {
    const share = arcLength(arc.slice(0, k + 2)) / arcLength(arc);
    const [dx, dy] = mix([from[0] - start[0], from[1] - start[1]], [to[0] - end[0], to[1] - end[1]], share);
    return [point[0] + point[2] * dx, point[1] + point[2] * dy, point[2]];
  });
  return [[...from, 1], ...inner, [...to, 1]];
}

/** Drawing programs write lines as cubics, whose speed may then vanish at an end. */
export function straightened(arc: Arc): Arc {
  const points = arc.map(pointOf);
  const reach = 1e-9 * arcLength(arc);
  const isLine = points.every((point) => nearestOnChord(point, points[0], points.at(-1)!).distance <= reach);
  return isLine ? polynomialArc(points[0], points.at(-1)!) : arc;
}
