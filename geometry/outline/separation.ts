// Halves edges until their chords keep as clear of each other as they do.
import { groupBy } from "../../src/base/collections.ts";
import { nearestOnChord } from "../bezier.ts";
import { boundingBox, nearPairs, widened } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import { leftOf, mix } from "../strokes/arcs.ts";
import { drawingFault } from "../strokes/drawing.ts";
import { type Edge, halveEdge, isTip, tooManyPatches, TOUCHING } from "./edges.ts";

type Rings = readonly (readonly Edge[])[];

/** The edges that end where an edge starts, and those that start where it ends. There are several where a face touches itself. */
interface Joints {
  before(edge: Edge): readonly Edge[];
  after(edge: Edge): readonly Edge[];
}

function jointsOf(rings: Rings): Joints {
  const all = rings.flat();
  const byStart = groupBy(all, ({ from }) => from[0]);
  const byEnd = groupBy(all, ({ to }) => to[0]);
  return {
    before: ({ from }) => byEnd.get(from[0])!.filter(({ to }) => to[1] === from[1]),
    after: ({ to }) => byStart.get(to[0])!.filter(({ from }) => from[1] === to[1]),
  };
}

/** Cuts the edges at each tip so that both end abreast. */
function evenTips(rings: Rings): Edge[][] {
  const joints = jointsOf(rings);
  const length = ({ from, to }: Edge): number => distance(from, to);
  /** The part of an edge that stays at its tip. Where the two differ little both are cut, which leaves no stub. */
  const kept = (edge: Edge, other: Edge): number => {
    const shorter = Math.min(length(edge), length(other));
    const longer = Math.max(length(edge), length(other));
    const isEven = shorter > (edge.turn + other.turn > 0 ? 0.96 : 0.7) * longer;
    return isEven ? 1 : ((shorter > 0.7 * longer ? 0.55 : 1) * shorter) / length(edge);
  };
  const cut = (edge: Edge): Edge[] => {
    const first = Math.min(1, ...joints.before(edge).map((other) => (isTip(other, edge) ? kept(edge, other) : 1)));
    if (first < 1) return halveEdge(edge, first, 0.01 * first);
    const last = Math.min(1, ...joints.after(edge).map((other) => (isTip(edge, other) ? kept(edge, other) : 1)));
    return last < 1 ? halveEdge(edge, 1 - last, 0.01 * last) : [edge];
  };
  return rings.map((ring) => ring.flatMap(cut));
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

const isSame = (a: Point, b: Point): boolean => a[0] === b[0] && a[1] === b[1];

/** Two edges that share a point are told apart by their other ends. Any other fault of theirs shows in their patches. */
function gapBetweenNeighbours(a: Edge, b: Edge): Gap | undefined {
  const farEnd = (edge: Edge, other: Edge): Point | undefined => {
    if (isSame(edge.to, other.from) || isSame(edge.to, other.to)) return edge.from;
    return isSame(edge.from, other.from) || isSame(edge.from, other.to) ? edge.to : undefined;
  };
  const ofA = farEnd(a, b);
  return ofA && narrowestOf(gapTo(ofA, b), gapTo(farEnd(b, a)!, a));
}

/**
 * Halves edges until no two could touch without their chords doing so. It returns them with the narrowest gap below
 * `reach`, and throws where two do touch, other than at a common end.
 */
export function separated(
  given: Rings,
  size: number,
  reach: number = TOUCHING * size,
): { rings: Edge[][]; gap: number } {
  for (let rings = evenTips(given); ;) {
    const all = rings.flat();
    if (all.length > FILE_LIMITS.drawnPatches) throw tooManyPatches();
    // An edge at a cusp stays as near to the one after its partner, however it is halved.
    const joints = jointsOf(rings);
    const flanks = (a: Edge, b: Edge): boolean =>
      joints.after(a).some((middle) => isSame(middle.to, b.from) && (isTip(a, middle) || isTip(middle, b)));
    const doubtful = new Set<Edge>();
    let narrowest = reach;
    const boxes = all.map((edge) => widened(boundingBox([edge.from, edge.to]), edge.bulge));
    for (const [i, j] of nearPairs(boxes, reach)) {
      const [a, b] = isSame(all[j].to, all[i].from) ? [all[j], all[i]] : [all[i], all[j]];
      const atJoint = gapBetweenNeighbours(a, b);
      const { gap, point } = atJoint ?? chordGap(a, b);
      narrowest = Math.min(narrowest, gap);
      if (gap > (atJoint || flanks(a, b) || flanks(b, a) ? 0 : a.bulge + b.bulge) + TOUCHING * size) continue;
      if (a.bulge + b.bulge <= TOUCHING * size) throw drawingFault(point, "curves cross or touch");
      doubtful.add(a.bulge > b.bulge ? a : b);
    }
    if (doubtful.size === 0) return { rings, gap: narrowest };
    rings = evenTips(rings.map((ring) => ring.flatMap((edge) => (doubtful.has(edge) ? halveEdge(edge) : [edge]))));
  }
}
