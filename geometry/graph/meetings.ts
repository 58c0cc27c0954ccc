// Where two arcs cross or touch.
import { nearestChords } from "../approaches.ts";
import type { Bezier } from "../bezier.ts";
import { intersects } from "../box.ts";
import { type Curve, distance, type Point, type Range } from "../curve.ts";
import { type Arc, curveOf, endOf, leftOf, mix, pieceOf, startOf } from "../strokes/arcs.ts";

/** A piece whose bulge is below this part of its chord is flat: the distance between two has one extremum at most. */
const FLAT = 0.01;

/**
 * The points at which two arcs cross, or touch within `tolerance` while running the same way. A point may be listed
 * more than once. Touching points come first, since rounding may make a tangent seem to cross just beside them.
 */
export function meetings(a: Arc, b: Arc, tolerance: number): Point[] {
  if (a.length === 2 && b.length === 2) return crossingOfLines(a, b);
  const curves = [curveOf(a), curveOf(b)];
  const touches: Point[] = [];
  const crossings: Point[] = [];
  for (const pieces of flatPairs(pieceOf(a), pieceOf(b), tolerance)) {
    // Walk along the shorter piece, and measure to the longer.
    const own = pieces[0].length(0) <= pieces[1].length(0) ? 0 : 1;
    // Neighbouring stretches overlap, so that rounding loses no root between them.
    const [start, end] = padded(pieces[own].ranges[0], 0.1);
    const measure = measurer(curves[own], curves[1 - own], padded(pieces[1 - own].ranges[0], 1.5));
    const parallel = rootBetween((t) => measure(t).sine, start, end);
    const stops = parallel === undefined ? [start, end] : [start, parallel, end];
    const record = (points: Point[], t: number | undefined): void => {
      if (t === undefined) return;
      const { point, foot } = measure(t);
      // The point lies on the curve rather than the line, which can give way without losing its shape.
      if (distance(point, foot) <= tolerance) points.push([a, b][own].length > 2 ? point : foot);
    };
    record(touches, parallel);
    for (let k = 1; k < stops.length; k++)
      record(
        crossings,
        rootBetween((t) => measure(t).offset, stops[k - 1], stops[k]),
      );
  }
  return [...touches, ...crossings];
}

function crossingOfLines(a: Arc, b: Arc): Point[] {
  const first = { from: startOf(a), to: endOf(a) };
  const second = { from: startOf(b), to: endOf(b) };
  const before = leftOf(second, first.from);
  const after = leftOf(second, first.to);
  if (before * after >= 0 || leftOf(first, second.from) * leftOf(first, second.to) >= 0) return [];
  const [x, y] = mix(first.from, first.to, before / (before - after));
  return [[x, y]];
}

/** The pairs of flat parts of two pieces that may come within `reach`. */
function flatPairs(a: Bezier, b: Bezier, reach: number): Bezier[][] {
  if (!intersects(a.box, b.box, reach)) return [];
  const bulges = [a.bulge(), b.bulge()];
  if (nearestChords(a, b).distance > reach + bulges[0] + bulges[1]) return [];
  const isFlat = (piece: Bezier, bulge: number): boolean => bulge <= FLAT * Math.max(piece.length(0), reach);
  if (!isFlat(a, bulges[0])) return a.split(0).flatMap((half) => flatPairs(half, b, reach));
  return isFlat(b, bulges[1]) ? [[a, b]] : b.split(0).flatMap((half) => flatPairs(a, half, reach));
}

/** A range with a part of its width added on both sides. It stays clear of an arc's ends, where the speed may vanish. */
function padded([start, end]: Range, part: number): Range {
  const margin = part * (end - start);
  return [Math.max(start - margin, 1e-9), Math.min(end + margin, 1 - 1e-9)];
}

/** A point of one curve as seen from its foot on another: how far it lies to the left, and the sine of their angle. */
interface Measure {
  readonly point: Point;
  readonly foot: Point;
  readonly offset: number;
  readonly sine: number;
}

const measurer =
  (curve: Curve, other: Curve, range: Range) =>
  (t: number): Measure => {
    const own = curve.at(t);
    const foot = other.at(other.locate(own.x, own.y, range, (range[0] + range[1]) / 2));
    const speed = Math.hypot(foot.dx, foot.dy);
    return {
      point: [own.x, own.y],
      foot: [foot.x, foot.y],
      offset: (foot.dx * (own.y - foot.y) - foot.dy * (own.x - foot.x)) / speed,
      sine: (foot.dx * own.dy - foot.dy * own.dx) / (speed * Math.hypot(own.dx, own.dy)),
    };
  };

/** The root of a function that changes its sign between two parameters, by the Illinois form of regula falsi. */
export function rootBetween(f: (t: number) => number, start: number, end: number): number | undefined {
  let old = { t: start, value: f(start) };
  let last = { t: end, value: f(end) };
  if (!(old.value * last.value <= 0) || old.value === last.value) return undefined;
  for (let step = 0; step < 100 && last.value !== 0 && Math.abs(last.t - old.t) > 1e-15; step++) {
    const t = last.t - (last.value * (last.t - old.t)) / (last.value - old.value);
    const next = { t, value: f(t) };
    old = next.value * last.value < 0 ? last : { t: old.t, value: old.value / 2 };
    last = next;
  }
  return last.t;
}
