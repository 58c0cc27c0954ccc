// Finds the runs of short segments that stand for a curve in a drawing that was exported as polygons.
import { distance, type Point } from "../curve.ts";
import { arcLength, endOf, headingOf, headings, startOf, turnBetween } from "../strokes/arcs.ts";
import { haveSameNames, type Stroke } from "../strokes/drawing.ts";
import type { Border } from "./borders.ts";

/** A joint that turns by more is a true corner. A polygon of twelve sides just passes for a circle. */
const SHARPEST = 0.56;
/** A segment that is so many times as long as its neighbours is a straight side. */
const LONGEST = 4;

/** Noise has little effect on a direction over so many times its size. */
const BLUR_OF_NOISE = 50;
/** The uneven turns of a border with fewer strokes are its shape. */
const FEWEST_NOISY = 24;

/** Strokes that follow each other: either a run of short segments, or one other stroke. */
export interface Run {
  readonly strokes: readonly Stroke[];
  readonly isLoop: boolean;
  /** About how far a smooth curve through its vertices lies from it. */
  readonly sag: number;
}

const turnInto = (before: Stroke, after: Stroke): number =>
  turnBetween(headings([before.arc]).at(-1)!, headings([after.arc])[0]);

/** The strokes with lines that go straight on made one. */
function withoutStraightJoints(strokes: readonly Stroke[]): Stroke[] {
  const joined: Stroke[] = [];
  for (const stroke of strokes) {
    const last = joined.at(-1);
    const areLines = last?.arc.length === 2 && stroke.arc.length === 2;
    if (areLines && haveSameNames(last, stroke) && Math.abs(turnInto(last, stroke)) < 1e-9)
      joined[joined.length - 1] = { ...last, arc: [last.arc[0], stroke.arc[1]] };
    else joined.push(stroke);
  }
  return joined;
}

/** The point at about a distance along some strokes, forward or back from the start of stroke k, within a quarter of them. */
function pointAlong(strokes: readonly Stroke[], isLoop: boolean, k: number, step: number, length: number): Point {
  const start = startOf(strokes[k].arc);
  let point = start;
  for (let i = step > 0 ? k : k - 1, seen = 0; seen < strokes.length / 4; i += step, seen++) {
    if (!isLoop && (i < 0 || i >= strokes.length)) break;
    const { arc } = strokes[(i + strokes.length) % strokes.length];
    point = step > 0 ? endOf(arc) : startOf(arc);
    if (distance(point, start) >= length) break;
  }
  return point;
}

/**
 * The turn at the start of each stroke, or nothing where that is a corner. Rounding can make any turn between very short
 * segments, so a corner must also be seen from `blur` away, and be the sharpest there.
 */
function softTurns(strokes: readonly Stroke[], isLoop: boolean, blur: number): (number | undefined)[] {
  const count = strokes.length;
  const joints = strokes.map(({ arc }) => startOf(arc));
  const turns = strokes.map((stroke, k) => Math.abs(turnInto(strokes.at(k - 1)!, stroke)));
  const fromAfar = (k: number): number => {
    const [before, after] = [-1, 1].map((step) => pointAlong(strokes, isLoop, k, step, blur));
    return Math.abs(turnBetween(headingOf(before, joints[k]), headingOf(joints[k], after)));
  };
  const sharpness = turns.map((turn, k) => (turn > SHARPEST && (isLoop || k > 0) ? fromAfar(k) : 0));
  const isOutdone = (k: number, step: number): boolean => {
    for (
      let i = (k + step + count) % count;
      i !== k && distance(joints[i], joints[k]) < blur / 2;
      i = (i + step + count) % count
    )
      if (sharpness[i] > 1.1 * sharpness[k]) return true;
    return false;
  };
  return strokes.map((stroke, k) => {
    const before = strokes.at(k - 1)!;
    if ((!isLoop && k === 0) || !haveSameNames(before, stroke)) return undefined;
    if (turns[k] <= SHARPEST) return turns[k];
    const mayBeNoise = [before, stroke].every(({ arc }) => arc.length === 2 && arcLength(arc) < blur);
    const isNoise = mayBeNoise && (sharpness[k] <= SHARPEST || isOutdone(k, 1) || isOutdone(k, -1));
    return isNoise ? Math.min(sharpness[k], SHARPEST) : undefined;
  });
}

/**
 * A border in runs, whose segments sag by at most `most`. Detail that is shorter than `mostBlur` may be noise. A border that is
 * a loop may start elsewhere.
 */
export function runsOf({ strokes: given, isLoop }: Border, most: number, mostBlur: number): Run[] {
  const strokes = withoutStraightJoints(given);
  const mayBeNoisy = mostBlur > 0 && strokes.length >= FEWEST_NOISY;
  const blur = mayBeNoisy ? Math.min(mostBlur, BLUR_OF_NOISE * noiseOf(strokes.map(({ arc }) => startOf(arc)))) : 0;
  const count = strokes.length;
  const lengths = strokes.map(({ arc }) => arcLength(arc));
  const turns = softTurns(strokes, isLoop, blur);
  const sags = strokes.map((_, k) => (lengths[k] * Math.max(turns[k] ?? 0, turns[(k + 1) % count] ?? 0)) / 8);
  /** Rounding makes flats on a curve. Unlike a straight side, such a flat would sag little if it bent as its surroundings do. */
  const isFlat = (k: number): boolean => {
    const { arc } = strokes[k];
    const before = pointAlong(strokes, isLoop, k, -1, lengths[k]);
    const after = pointAlong(strokes, isLoop, (k + 1) % count, 1, lengths[k]);
    const points = [before, startOf(arc), endOf(arc), after];
    const bends = [turns[k], turns[(k + 1) % count]].flatMap((turn, end) =>
      turn === undefined ? [] : { turn, bend: Math.abs(turnAt(points, end + 1)) },
    );
    // The steps at a flat's ends turn more than the curve does, while a fillet turns ever more away from a side.
    return (
      lengths[k] <= LONGEST * blur &&
      bends.every(({ turn, bend }) => bend < 2 * turn && (lengths[k] * bend) / 8 <= most / 2)
    );
  };
  const isShort = strokes.map(({ arc }, k) => {
    const next = (k + 1) % count;
    const beside = Math.max(
      turns[k] === undefined ? 0 : lengths.at(k - 1)!,
      turns[next] === undefined ? 0 : lengths[next],
    );
    return arc.length === 2 && sags[k] <= most && (lengths[k] <= LONGEST * beside || isFlat(k));
  });
  const startsRun = strokes.map((_, k) => turns[k] === undefined || !isShort[k] || !isShort.at(k - 1));
  const first = startsRun.indexOf(true);
  const runs: { strokes: Stroke[]; isLoop: boolean; sag: number }[] = [];
  for (let step = 0; step < count; step++) {
    const k = (Math.max(first, 0) + step) % count;
    if (step === 0 || startsRun[k]) runs.push({ strokes: [], isLoop: first < 0, sag: 0 });
    const run = runs.at(-1)!;
    run.strokes.push(strokes[k]);
    run.sag = Math.max(run.sag, sags[k]);
  }
  return runs;
}

export const verticesOf = ({ strokes }: Run): Point[] => [
  startOf(strokes[0].arc),
  ...strokes.map(({ arc }) => endOf(arc)),
];

export const turnAt = (points: readonly Point[], k: number): number =>
  turnBetween(headingOf(points[k - 1], points[k]), headingOf(points[k], points[k + 1]));

/** About how far the vertices of a run lie off a smooth curve, by how unevenly it turns. */
export function noiseOf(points: readonly Point[]): number {
  const offsets: number[] = [];
  for (let k = 2; k + 1 < points.length; k++) {
    const [before, middle, after] = [k - 1, k, k + 1].map((i) => distance(points[i - 1], points[i]));
    const change = turnAt(points, k) / (middle + after) - turnAt(points, k - 1) / (before + middle);
    offsets.push(Math.abs(change) * middle ** 2);
  }
  // A true change of curvature touches few vertices, and so does not move the median.
  return offsets.toSorted((a, b) => a - b)[offsets.length >> 1] ?? 0;
}
