// Finds the runs of short segments that stand for a curve in a drawing that was exported as polygons.
import { arcLength, headings, turnBetween } from "../strokes/arcs.ts";
import type { Stroke } from "../strokes/drawing.ts";
import type { Border } from "./borders.ts";

/** A joint that turns by more is a true corner. A polygon of twelve sides just passes for a circle. */
const SHARPEST = 0.56;
/** A segment that is so many times as long as its neighbours is a straight side. */
const LONGEST = 4;

/** Strokes that follow each other: either a run of short segments, or one other stroke. */
export interface Run {
  readonly strokes: readonly Stroke[];
  readonly isLoop: boolean;
  /** About how far a smooth curve through its vertices lies from it. */
  readonly sag: number;
}

const turnInto = (before: Stroke, after: Stroke): number =>
  turnBetween(headings([before.arc]).at(-1)!, headings([after.arc])[0]);
const haveSameNames = (a: Stroke, b: Stroke): boolean => a.names.join("\n") === b.names.join("\n");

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

/** A border in runs, whose segments sag by at most `most`. A border that is a loop may start elsewhere. */
export function runsOf({ strokes: given, isLoop }: Border, most: number): Run[] {
  const strokes = withoutStraightJoints(given);
  const count = strokes.length;
  const lengths = strokes.map(({ arc }) => arcLength(arc));
  // Joint k is the start of stroke k. It has a turn here if it is soft.
  const turns = strokes.map((stroke, k) => {
    const before = strokes.at(k - 1)!;
    const turn = Math.abs(turnInto(before, stroke));
    return (isLoop || k > 0) && turn <= SHARPEST && haveSameNames(before, stroke) ? turn : undefined;
  });
  const sags = strokes.map((_, k) => (lengths[k] * Math.max(turns[k] ?? 0, turns[(k + 1) % count] ?? 0)) / 8);
  const isShort = strokes.map(({ arc }, k) => {
    const next = (k + 1) % count;
    const beside = Math.max(
      turns[k] === undefined ? 0 : lengths.at(k - 1)!,
      turns[next] === undefined ? 0 : lengths[next],
    );
    return arc.length === 2 && sags[k] <= most && lengths[k] <= LONGEST * beside;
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
