// Loops cut into edges: runs of arcs that turn little.
import { InputError } from "../../src/base/errors.ts";
import { nearestOnChord } from "../bezier.ts";
import type { Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import {
  type Arc,
  arcLength,
  headings,
  normalisedArc,
  pointOf,
  splitArc,
  totalTurn,
  turnBetween,
} from "../strokes/arcs.ts";
import { haveSameNames, type Stroke } from "../strokes/drawing.ts";

/** A stroke of a ring, with the number of its border. */
export interface RingStroke extends Stroke {
  readonly border: number;
}

export const onBorder = (strokes: readonly Stroke[], border: number): RingStroke[] =>
  strokes.map((stroke) => ({ ...stroke, border }));

export interface Edge {
  readonly arcs: readonly Arc[];
  /** The stroke that it starts in. All its strokes have these names, and this border. */
  readonly stroke: RingStroke;
  readonly from: Point;
  readonly to: Point;
  /** Its headings at both ends, a bound on its turning, and one on its distance from its chord. */
  readonly headings: readonly [number, number];
  readonly turn: number;
  readonly bulge: number;
}

/** A joint that turns by more is a corner of patches. Others may lie inside a side, as a knot. */
export const CORNER = 0.35;
/** Corners sharper than this are tips, which no refinement can make blunt. */
const TIP = 0.7;
/** An edge turns by little more than 45°, so that a circle has eight, and has so few arcs that a side has few knots. */
const MOST_TURN = 0.82;
export const MOST_ARCS = 12;
/** Curves that come within this part of the drawing's size touch. */
export const TOUCHING = 2e-7;

export function edgeOf(arcs: readonly Arc[], stroke: RingStroke): Edge {
  const [from, to] = [pointOf(arcs[0][0]), pointOf(arcs.at(-1)!.at(-1)!)];
  const angles = headings(arcs);
  // The control points of halves lie much closer to a curve than its own do.
  const hull = arcs.flatMap((arc) => (arc.length > 2 ? splitArc(arc, 0.5).flat() : arc));
  const bulge = hull.reduce((most, point) => Math.max(most, nearestOnChord(pointOf(point), from, to).distance), 0);
  return { arcs, stroke, from, to, headings: [angles[0], angles.at(-1)!], turn: totalTurn(arcs), bulge };
}

/** Some arcs in two parts, near a given part of their length: at a joint, if one is within `slack` of that. */
export function splitArcs(arcs: readonly Arc[], part: number = 0.5, slack: number = 0.25): [Arc[], Arc[]] {
  const ends = [0];
  for (const arc of arcs) ends.push(ends.at(-1)! + arcLength(arc));
  const goal = part * ends.at(-1)!;
  const joint = ends
    .slice(1, -1)
    .reduce((best, end, k) => (best === 0 || Math.abs(end - goal) < Math.abs(ends[best] - goal) ? k + 1 : best), 0);
  if (joint > 0 && Math.abs(ends[joint] - goal) <= slack * ends.at(-1)!)
    return [arcs.slice(0, joint), arcs.slice(joint)];
  const k = ends.findLastIndex((end) => end < goal);
  const share = (goal - ends[k]) / (ends[k + 1] - ends[k]);
  let [low, high] = arcs[k].length === 2 ? [share, share] : [0, 1];
  for (let step = 0; step < 12 && low < high; step++) {
    const [a, b] = splitArc(arcs[k], (low + high) / 2).map(arcLength);
    if (Math.abs(a / (a + b) - share) < 1e-9) break;
    if (a / (a + b) < share) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  const [before, after] = splitArc(arcs[k], (low + high) / 2).map(normalisedArc);
  return [
    [...arcs.slice(0, k), before],
    [after, ...arcs.slice(k + 1)],
  ];
}

export const halveEdge = ({ arcs, stroke }: Edge, part?: number, slack?: number): Edge[] =>
  splitArcs(arcs, part, slack).map((half) => edgeOf(half, stroke));

/** Whether two strokes may lie in one side of a patch. */
export const areAlike = (a: RingStroke, b: RingStroke): boolean => a.border === b.border && haveSameNames(a, b);

/** The turn from one edge into the next. */
export const turnAt = (before: Edge, after: Edge): number => turnBetween(before.headings[1], after.headings[0]);
export const isTip = (before: Edge, after: Edge): boolean => Math.abs(turnAt(before, after)) > Math.PI - TIP;

/** A loop's edges. They end at corners, at junctions, where names change, and where a line meets a curve, as at a fillet. */
export function edgesOf(loop: readonly RingStroke[], size: number): Edge[] {
  const singles = loop.map((stroke) => edgeOf([stroke.arc], stroke));
  const startsEdge = singles.map((after, k) => {
    const before = singles.at(k - 1)!;
    const ratio = arcLength(before.arcs[0]) / arcLength(after.arcs[0]);
    return (
      Math.abs(turnAt(before, after)) > CORNER ||
      !areAlike(before.stroke, after.stroke) ||
      before.turn > 0 !== after.turn > 0 ||
      (Math.max(ratio, 1 / ratio) > 8 && Math.abs(turnAt(before, after)) + before.turn + after.turn > 0.1)
    );
  });
  const first = Math.max(0, startsEdge.indexOf(true));
  const runs: RingStroke[][] = [];
  loop.forEach((_, step) => {
    const k = (first + step) % loop.length;
    if (step === 0 || startsEdge[k]) runs.push([]);
    runs.at(-1)!.push(loop[k]);
  });
  const gentle = (edge: Edge): Edge[] =>
    (edge.turn > MOST_TURN && edge.bulge > TOUCHING * size) || edge.arcs.length > MOST_ARCS
      ? halveEdge(edge).flatMap(gentle)
      : [edge];
  const arcsOf = (run: Stroke[]): Arc[] => run.map(({ arc }) => arc);
  let edges = runs.flatMap((run) => gentle(edgeOf(arcsOf(run), run[0])));
  while (edges.length < 3) edges = edges.flatMap((edge) => halveEdge(edge));
  return edges;
}

export const tooManyPatches = (): InputError =>
  new InputError(
    `this outline needs more than the limit of ${FILE_LIMITS.drawnPatches} patches; choose some of its parts with --parts, or leave out its finest details or its thinnest slivers`,
  );
