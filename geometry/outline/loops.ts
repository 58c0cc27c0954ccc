// From loose strokes to closed loops.
import { InputError } from "../../src/base/errors.ts";
import { nearestOnChord } from "../bezier.ts";
import { boundingBox, diagonal, indexBoxes } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { type Arc, arcLength, leftOf, pointOf, pointOn, polynomialArc, samplesOf } from "./arcs.ts";
import { type Drawing, drawingFault, type Stroke } from "./drawing.ts";

/** Strokes end to end, anticlockwise. */
export type Loop = readonly Stroke[];

/** As parts of the drawing's diagonal: ends that are the same, strokes that have no length, and gaps that are closed. */
const SAME = 1e-7;
const SHORTEST = 5e-6;
const WIDEST_GAP = 1e-4;

const endOf = ({ arc }: Stroke, end: number): Point => pointOf(arc.at(-end)!);
const reversed = (stroke: Stroke): Stroke => ({ ...stroke, arc: stroke.arc.toReversed() });

/** The loops, their size, and how many strokes were repeats or had no length. */
export function findLoops(drawing: Drawing): { loops: Loop[]; size: number; dropped: number } {
  const size = diagonal(boundingBox(drawing.strokes.flatMap(({ arc }) => [0, 0.5, 1].map((t) => pointOn(arc, t)))));
  const visible = drawing.strokes.filter(({ arc }) => arcLength(arc) > SHORTEST * size);
  const strokes = withoutRepeats(visible.map(straightened), size);
  if (strokes.length === 0) throw new InputError("the drawing has no lines or curves");
  const partners = pairEnds(drawing, strokes, size);
  const visited = new Set<number>();
  const loops: Loop[] = [];
  for (let first = 0; first < strokes.length; first++) {
    const chain: Stroke[] = [];
    // End 2k is the start of stroke k, and 2k + 1 its finish.
    for (let end = 2 * first; !visited.has(end >> 1); end = partners[end ^ 1]) {
      visited.add(end >> 1);
      chain.push(end & 1 ? reversed(strokes[end >> 1]) : strokes[end >> 1]);
    }
    if (chain.length === 0) continue;
    const loop = closed(chain);
    const area = roughArea(loop);
    if (loop.every(({ arc }) => arc.length === 2) && loop.length < 3)
      throw drawingFault(drawing, endOf(loop[0], 0), "a line stands alone");
    loops.push(area > 0 ? loop : loop.toReversed().map(reversed));
  }
  return { loops, size, dropped: drawing.strokes.length - strokes.length };
}

/** Drawing programs write lines as cubics, whose speed may then vanish at an end. */
function straightened(stroke: Stroke): Stroke {
  const points = stroke.arc.map(pointOf);
  const isLine = points.every(
    (point) => nearestOnChord(point, points[0], points.at(-1)!).distance <= 1e-9 * arcLength(stroke.arc),
  );
  return isLine ? { ...stroke, arc: polynomialArc(points[0], points.at(-1)!) } : stroke;
}

/** A repeat leaves its names with the first. */
function withoutRepeats(given: readonly Stroke[], size: number): Stroke[] {
  const strokes = [...given];
  const middles = strokes.map(({ arc }) => pointOn(arc, 0.5));
  const repeats = new Set<number>();
  const index = strokes.length > 0 ? indexBoxes(middles.map((point) => boundingBox([point]))) : undefined;
  strokes.forEach((stroke, i) => {
    if (repeats.has(i)) return;
    const reach = Math.min(SHORTEST * size, 0.01 * arcLength(stroke.arc));
    const [x, y] = middles[i];
    for (const j of index!.search(x - reach, y - reach, x + reach, y + reach, (other) => other > i)) {
      const meets = (flip: number): boolean =>
        [0, 1].every((end) => distance(endOf(stroke, end), endOf(strokes[j], end ^ flip)) <= reach);
      if (!meets(0) && !meets(1)) continue;
      repeats.add(j);
      strokes[i] = { ...strokes[i], names: [...new Set([...strokes[i].names, ...strokes[j].names])] };
    }
  });
  return strokes.filter((_, k) => !repeats.has(k));
}

/** For each end, the one that it joins: first those that coincide, and then the nearest of those that are left. */
function pairEnds(drawing: Drawing, strokes: readonly Stroke[], size: number): Int32Array {
  const points = strokes.flatMap((stroke) => [endOf(stroke, 0), endOf(stroke, 1)]);
  const index = indexBoxes(points.map((point) => boundingBox([point])));
  const partners = new Int32Array(points.length).fill(-1);
  const near = (end: number, reach: number, most: number): number[] =>
    index.neighbors(...points[end], most, reach * size, (other) => other !== end);
  for (let end = 0; end < points.length; end++) {
    const same = near(end, SAME, 2);
    if (same.length > 1) throw drawingFault(drawing, points[end], "curves branch");
    if (same.length === 1) partners[end] = same[0];
  }
  const isLoose = (end: number): boolean => partners[end] < 0;
  // A stroke closes on itself only if nothing else is near.
  const gapOf = (end: number, other: number): number =>
    distance(points[end], points[other]) + (end >> 1 === other >> 1 ? size : 0);
  const gaps = [...partners.keys()].filter(isLoose).flatMap((end) =>
    near(end, WIDEST_GAP, 8)
      .filter(isLoose)
      .map((other) => ({ end, other, gap: gapOf(end, other) })),
  );
  for (const { end, other } of gaps.toSorted((a, b) => a.gap - b.gap))
    if (partners[end] < 0 && partners[other] < 0) [partners[end], partners[other]] = [other, end];
  const loose = partners.findIndex((other, end) => other < 0 || partners[other] !== end);
  if (loose < 0) return partners;
  if (near(loose, WIDEST_GAP, 2).length > 1) throw drawingFault(drawing, points[loose], "curves branch");
  const [next] = index.neighbors(...points[loose], 1, Infinity, (other) => other >> 1 !== loose >> 1 && isLoose(other));
  const gap =
    next === undefined ? "" : `, ${Number(distance(points[loose], points[next]).toPrecision(2))} from the next one,`;
  throw drawingFault(drawing, points[loose], `a curve has an open end${gap}`);
}

/** Closes the gaps. Where a line meets a curve the line gives way, so that arcs stay exact. */
function closed(chain: readonly Stroke[]): Loop {
  const joints = chain.map((stroke, k) =>
    chain.at(k - 1)!.arc.length > stroke.arc.length ? endOf(chain.at(k - 1)!, 1) : endOf(stroke, 0),
  );
  return chain.map((stroke, k) => {
    const [from, to] = [joints[k], joints[(k + 1) % chain.length]];
    // A handle that lay on its end stays on it.
    const moved = (point: readonly number[], i: number): readonly number[] => {
      const last = stroke.arc.length - 1;
      const isAt = (end: number): boolean =>
        i === 0 || i === last ? i === end * last : distance(pointOf(point), endOf(stroke, end)) === 0;
      const joint = [from, to].find((_, end) => isAt(end));
      return joint ? [...joint, 1].map((c) => c * point[2]) : point;
    };
    return { ...stroke, arc: stroke.arc.map(moved) satisfies Arc };
  });
}

function roughArea(loop: Loop): number {
  const points = loop.flatMap(({ arc }) => samplesOf(arc, 16).slice(1));
  return points.reduce((sum, point, k) => sum + leftOf({ from: points[0], to: points.at(k - 1)! }, point) / 2, 0);
}
