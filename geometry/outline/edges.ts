// Loops cut into edges: runs of arcs that turn little, and whose chords keep as clear of each other as they do.
import { InputError } from "../../src/base/errors.ts";
import { nearestOnChord } from "../bezier.ts";
import { boundingBox, diagonal, indexBoxes, nearPairs, widened } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import {
  type Arc,
  arcLength,
  headings,
  leftOf,
  mix,
  normalisedArc,
  pointOf,
  splitArc,
  totalTurn,
  turnBetween,
} from "./arcs.ts";
import { type Drawing, drawingFault, type Stroke } from "./drawing.ts";
import type { Loop } from "./loops.ts";

export interface Edge {
  readonly arcs: readonly Arc[];
  /** The stroke that it starts in. All its strokes have these names. */
  readonly stroke: Stroke;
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
export const TIP = 0.7;
/** An edge turns by little more than 45°, so that a circle has eight, and has so few arcs that a side has few knots. */
const MOST_TURN = 0.82;
export const MOST_ARCS = 12;
/** Curves that come within this part of the drawing's size touch. */
const TOUCHING = 2e-7;

export function edgeOf(arcs: readonly Arc[], stroke: Stroke): Edge {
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

export const sameNames = (a: Stroke, b: Stroke): boolean =>
  a.names === b.names || a.names.join("\n") === b.names.join("\n");

/** The turn from one edge into the next. */
export const turnAt = (before: Edge, after: Edge): number => turnBetween(before.headings[1], after.headings[0]);
export const isTip = (before: Edge, after: Edge): boolean => Math.abs(turnAt(before, after)) > Math.PI - TIP;

/** A loop's edges. They end at corners, where names change, and where a line meets a curve, as at a fillet. */
export function edgesOf(loop: Loop, size: number): Edge[] {
  const singles = loop.map((stroke) => edgeOf([stroke.arc], stroke));
  const startsEdge = singles.map((after, k) => {
    const before = singles.at(k - 1)!;
    const ratio = arcLength(before.arcs[0]) / arcLength(after.arcs[0]);
    return (
      Math.abs(turnAt(before, after)) > CORNER ||
      !sameNames(before.stroke, after.stroke) ||
      before.turn > 0 !== after.turn > 0 ||
      (Math.max(ratio, 1 / ratio) > 8 && Math.abs(turnAt(before, after)) + before.turn + after.turn > 0.1)
    );
  });
  const first = Math.max(0, startsEdge.indexOf(true));
  const runs: Stroke[][] = [];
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

/** Cuts the edges at each tip so that both end abreast. */
function evenTips(edges: readonly Edge[]): Edge[] {
  const length = ({ from, to }: Edge): number => distance(from, to);
  /** The part of an edge that stays at its tip. Where the two differ little both are cut, which leaves no stub. */
  const kept = (edge: Edge, other: Edge): number => {
    const shorter = Math.min(length(edge), length(other));
    const longer = Math.max(length(edge), length(other));
    const isEven = shorter > (edge.turn + other.turn > 0 ? 0.96 : 0.7) * longer;
    return isEven ? 1 : ((shorter > 0.7 * longer ? 0.55 : 1) * shorter) / length(edge);
  };
  return edges.flatMap((edge, k) => {
    const [before, after] = [edges.at(k - 1)!, edges[(k + 1) % edges.length]];
    const [first, last] = [isTip(before, edge) ? kept(edge, before) : 1, isTip(edge, after) ? kept(edge, after) : 1];
    if (first < 1) return halveEdge(edge, first, 0.01 * first);
    return last < 1 ? halveEdge(edge, 1 - last, 0.01 * last) : [edge];
  });
}

/** How far two chords are apart, with a point at which they are nearest. */
interface Gap {
  readonly gap: number;
  readonly point: Point;
}

const gapTo = (point: Point, { from, to }: Edge): Gap => ({ gap: nearestOnChord(point, from, to).distance, point });
const narrowestOf = (...gaps: Gap[]): Gap => gaps.reduce((least, each) => (each.gap < least.gap ? each : least));

function chordGap(a: Edge, b: Edge): Gap {
  const atEnds = narrowestOf(gapTo(a.from, b), gapTo(a.to, b), gapTo(b.from, a), gapTo(b.to, a));
  const [start, end] = [leftOf(b, a.from), leftOf(b, a.to)];
  const [x, y] = mix(a.from, a.to, start / (start - end));
  // Chords on one line seem to cross by rounding, so the point must lie on both.
  const crosses = start * end < 0 && leftOf(a, b.from) * leftOf(a, b.to) < 0 && gapTo([x, y], b).gap < atEnds.gap / 2;
  return crosses ? { gap: 0, point: [x, y] } : atEnds;
}

/**
 * Halves edges until no two could touch without their chords doing so. It returns them with the narrowest gap below
 * `reach`, and throws where two do touch.
 */
export function separated(
  given: readonly (readonly Edge[])[],
  drawing: Drawing,
  size: number,
  reach: number = TOUCHING * size,
): { rings: Edge[][]; gap: number } {
  for (let rings = given.map(evenTips); ;) {
    const all = rings.flatMap((ring) => ring.map((edge, k) => ({ edge, next: ring[(k + 1) % ring.length] })));
    if (all.length > FILE_LIMITS.patches) throw tooManyPatches();
    // An edge at a cusp stays as near to the one after its partner, however it is halved.
    const nextOf = new Map(all.map(({ edge, next }) => [edge, next]));
    const flanks = (a: Edge, b: Edge, middle: Edge = nextOf.get(a)!): boolean =>
      nextOf.get(middle) === b && (isTip(a, middle) || isTip(middle, b));
    const doubtful = new Set<Edge>();
    let narrowest = reach;
    const boxes = all.map(({ edge }) => widened(boundingBox([edge.from, edge.to]), edge.bulge));
    for (const [i, j] of nearPairs(boxes, reach)) {
      const [a, b] = all[j].next === all[i].edge ? [all[j].edge, all[i].edge] : [all[i].edge, all[j].edge];
      const areNeighbours = all[i].next === all[j].edge || all[j].next === all[i].edge;
      // Neighbours share a point, so only their far ends tell. Any other fault of theirs shows in their patches.
      const { gap, point } = areNeighbours
        ? narrowestOf(chordGap({ ...a, to: a.from }, b), chordGap(a, { ...b, from: b.to }))
        : chordGap(a, b);
      narrowest = Math.min(narrowest, gap);
      if (gap > (areNeighbours || flanks(a, b) || flanks(b, a) ? 0 : a.bulge + b.bulge) + TOUCHING * size) continue;
      if (a.bulge + b.bulge <= TOUCHING * size) throw drawingFault(drawing, point, "curves cross or touch");
      doubtful.add(a.bulge > b.bulge ? a : b);
    }
    if (doubtful.size === 0) return { rings, gap: narrowest };
    rings = rings.map((ring) => evenTips(ring.flatMap((edge) => (doubtful.has(edge) ? halveEdge(edge) : [edge]))));
  }
}

export const tooManyPatches = (): InputError =>
  new InputError(
    `this outline needs more than the limit of ${FILE_LIMITS.patches} patches; leave out its finest details or its thinnest slivers`,
  );

/** For each ring, the innermost other ring that holds it, or −1. */
export function nesting(rings: readonly (readonly Edge[])[]): number[] {
  const boxes = rings.map((ring) => boundingBox(ring.map(({ from }) => from)));
  const index = indexBoxes(boxes);
  return rings.map(([first], ring) => {
    const [x, y] = first.from;
    // A ring holds the point if a ray to the right crosses it an odd number of times.
    const crossesRay = ({ from, to }: Edge): boolean =>
      from[1] > y !== to[1] > y && from[0] + ((y - from[1]) / (to[1] - from[1])) * (to[0] - from[0]) > x;
    const holds = (other: number): boolean => other !== ring && rings[other].filter(crossesRay).length % 2 === 1;
    const holders = index.search(x, y, x, y, holds);
    return holders.reduce(
      (best, other) => (best < 0 || diagonal(boxes[other]) < diagonal(boxes[best]) ? other : best),
      -1,
    );
  });
}
