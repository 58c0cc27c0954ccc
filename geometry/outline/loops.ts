// The strict reading of a drawing: closed loops that do not touch. It gives nothing for any other.
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { boundingBox, diagonal, indexBoxes, nearPairs } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { type Arc, arcLength, boxOf, leftOf, pointOf, pointOn, samplesOf, straightened } from "../strokes/arcs.ts";
import { reversedStrokes, SHORTEST, type Stroke, WIDEST_GAP } from "../strokes/drawing.ts";

/** Strokes end to end, anticlockwise. */
export type Loop = readonly Stroke[];

/** Ends within this part of the drawing's size are the same. */
const SAME = 1e-7;

const endOf = ({ arc }: Stroke, end: number): Point => pointOf(arc.at(-end)!);

/** The loops, without the strokes that are repeats or have no length. */
export function findLoops(given: readonly Stroke[], size: number): Loop[] | undefined {
  const isVisible = ({ arc }: Stroke): boolean => arcLength(arc) > SHORTEST * size;
  const strokes = withoutRepeats(
    given.filter(isVisible).map((stroke) => ({ ...stroke, arc: straightened(stroke.arc) })),
    size,
  );
  if (
    strokes.length === 0 ||
    drawSomething(
      given.filter((stroke) => !isVisible(stroke)),
      strokes,
      size,
    )
  )
    return undefined;
  const partners = pairEnds(strokes, size);
  if (!partners) return undefined;
  const visited = new Set<number>();
  const loops: Loop[] = [];
  for (let first = 0; first < strokes.length; first++) {
    const chain: Stroke[] = [];
    // End 2k is the start of stroke k, and 2k + 1 its finish.
    for (let end = 2 * first; !visited.has(end >> 1); end = partners[end ^ 1]) {
      visited.add(end >> 1);
      chain.push(end & 1 ? reversedStrokes([strokes[end >> 1]])[0] : strokes[end >> 1]);
    }
    if (chain.length === 0) continue;
    const loop = closed(chain);
    if (loop.every(({ arc }) => arc.length === 2) && loop.length < 3) return undefined;
    loops.push(roughArea(loop) > 0 ? loop : reversedStrokes(loop));
  }
  return loops;
}

/** Whether strokes that are each too short to count make a curve of their own together, as those of a fine polygon do. */
function drawSomething(short: readonly Stroke[], others: readonly Stroke[], size: number): boolean {
  if (short.length === 0) return false;
  const ends = indexBoxes(others.flatMap((stroke) => [0, 1].map((end) => boundingBox([endOf(stroke, end)]))));
  const apart = short.filter((stroke) => ends.neighbors(...endOf(stroke, 0), 1, WIDEST_GAP * size).length === 0);
  const runs = new Partition();
  for (const [i, j] of nearPairs(
    apart.map(({ arc }) => boxOf([arc])),
    SAME * size,
  ))
    runs.join(i, j);
  return [...groupBy(apart.keys(), (k) => runs.find(k)).values()].some(
    (run) => diagonal(boxOf(run.map((k) => apart[k].arc))) > 4 * SHORTEST * size,
  );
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
function pairEnds(strokes: readonly Stroke[], size: number): Int32Array | undefined {
  const points = strokes.flatMap((stroke) => [endOf(stroke, 0), endOf(stroke, 1)]);
  const index = indexBoxes(points.map((point) => boundingBox([point])));
  const partners = new Int32Array(points.length).fill(-1);
  const near = (end: number, reach: number, most: number): number[] =>
    index.neighbors(...points[end], most, reach * size, (other) => other !== end);
  for (let end = 0; end < points.length; end++) {
    const same = near(end, SAME, 2);
    if (same.length > 1) return undefined;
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
  return partners.every((other, end) => other >= 0 && partners[other] === end) ? partners : undefined;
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
