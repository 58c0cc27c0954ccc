// Where two curves come near each other, and how often a curve winds around a point.
import { Bezier, nearestOnChord } from "./bezier.ts";
import { contains, intersects } from "./box.ts";
import type { Point } from "./curve.ts";
import { between } from "./sides.ts";

/** A place where two pieces of curves are nearest, with the parameter on each. */
export interface Approach {
  readonly parameters: readonly [number, number];
  readonly distance: number;
}

/** The places where two pieces come within `reach`, one for each pair of their parts that are straight to `precision`. */
export function approaches(a: Bezier, b: Bezier, reach: number, precision: number): Approach[] {
  if (!intersects(a.box, b.box, reach)) return [];
  const [bulgeA, bulgeB] = [a.bulge(), b.bulge()];
  const { parts, distance } = nearestChords(a, b);
  if (distance > reach + bulgeA + bulgeB) return [];
  if (Math.max(bulgeA, bulgeB) <= precision)
    return [{ parameters: [between(a.ranges[0], parts[0]), between(b.ranges[0], parts[1])], distance }];
  return bulgeA > bulgeB
    ? a.split(0).flatMap((half) => approaches(half, b, reach, precision))
    : b.split(0).flatMap((half) => approaches(a, half, reach, precision));
}

/** The place where two pieces are nearest, if that is below `reach`. Its distance is right to `precision` or to 0.2 %. */
export function nearestApproach(a: Bezier, b: Bezier, reach: number, precision: number): Approach | undefined {
  if (!intersects(a.box, b.box, reach)) return undefined;
  const [bulgeA, bulgeB] = [a.bulge(), b.bulge()];
  const { parts, distance } = nearestChords(a, b);
  if (distance - bulgeA - bulgeB >= reach) return undefined;
  if (Math.max(bulgeA, bulgeB) <= Math.max(precision, 1e-3 * distance)) {
    const parameters = [between(a.ranges[0], parts[0]), between(b.ranges[0], parts[1])] as const;
    return distance < reach ? { parameters, distance } : undefined;
  }
  // The half by the chords' nearest points goes first, as what it finds mostly rules the other out.
  const halved = bulgeA > bulgeB ? 0 : 1;
  const halves = [a, b][halved].split(0);
  let nearest: Approach | undefined;
  for (const half of parts[halved] > 0.5 ? halves.toReversed() : halves) {
    const [first, second] = halved === 0 ? [half, b] : [a, half];
    nearest = nearestApproach(first, second, nearest?.distance ?? reach, precision) ?? nearest;
  }
  return nearest;
}

/** The nearest points of the chords of two pieces, as parts of the way along each. */
export function nearestChords(a: Bezier, b: Bezier): { parts: [number, number]; distance: number } {
  const [p, q, r, s] = [a.points[0], a.points.at(-1)!, b.points[0], b.points.at(-1)!];
  const [ofP, ofQ, ofR, ofS] = [turn(r, s, p), turn(r, s, q), turn(p, q, r), turn(p, q, s)];
  if (ofP * ofQ < 0 && ofR * ofS < 0) return { parts: [ofP / (ofP - ofQ), ofR / (ofR - ofS)], distance: 0 };
  // Chords that do not cross are nearest at an end of one.
  const ends = [nearestOnChord(p, r, s), nearestOnChord(q, r, s), nearestOnChord(r, p, q), nearestOnChord(s, p, q)];
  const k = ends.reduce((best, end, i) => (end.distance < ends[best].distance ? i : best), 0);
  return { parts: k < 2 ? [k, ends[k].part] : [ends[k].part, k - 2], distance: ends[k].distance };
}

/** Twice the area of a triangle, positive if it runs anticlockwise. */
export const turn = (a: Point, b: Point, c: Point): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The angle through which a piece of a curve turns around a point. Outside its box, that is the angle of its chord. */
export function sweptAngle(piece: Bezier, point: Point, depth: number = 50): number {
  if (depth > 0 && piece.degrees[0] > 1 && contains(piece.box, point, 0))
    return piece.split(0).reduce((angle, half) => angle + sweptAngle(half, point, depth - 1), 0);
  const [from, to] = [piece.points[0], piece.points.at(-1)!];
  const along = (from[0] - point[0]) * (to[0] - point[0]) + (from[1] - point[1]) * (to[1] - point[1]);
  return Math.atan2(turn(point, from, to), along);
}
