// Where rounded coordinates leave two sides a little apart, a rigid turn moves them differently, and the coupling would
// strain them. So the slave's edge is moved onto the master's, by the very relation that ties its coefficients.
import { magnitudeOf } from "../../geometry/box.ts";
import { controlPoints, distance, type Point } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { Patch } from "../../geometry/patch.ts";
import { between, wholeSide } from "../../geometry/sides.ts";
import { groupBy } from "../../src/base/collections.ts";
import { grevillePoints } from "../../src/spline/knots.ts";
import type { Space } from "../space/space.ts";
import { type Trace, traceOf } from "../space/trace.ts";
import { findConstraints } from "./constraints.ts";
import { endNodes, innerNodes, plainRule, splineDuals } from "./dual.ts";
import { type Interface, mortarPieces } from "./interface.ts";

/** Sides that are further apart than this part of their distance from the origin are fitted. */
const ROUND_OFF = 1e-12;
/** Neighbouring control points may move against each other by this part of their distance. */
const MOST_STRAIN = 0.3;

export const UNFITTED =
  "some elements are smaller than the rounding of the coordinates at their interface, so a rigid turn may show as stress; use less grading, or more digits";

/** The space with its patches fitted to each other, or nothing if its elements are too small for that. */
export function fitSpace(space: Space, all: readonly Interface[], { box, sides }: Layout): Space | undefined {
  const interfaces = all.filter(({ contact }) => !contact.period);
  const magnitude = magnitudeOf(box);
  if (interfaces.every((each) => mismatch(each) <= ROUND_OFF * magnitude)) return space;
  const fine = space.patches.map(({ patch, knots }) => patch.refine(knots));
  const points = fine.flatMap(({ net }) => controlPoints(net));
  const moves = new Map<number, Point>();
  const moved = (node: number): Point => plus(points[node], 1, moves.get(node) ?? [0, 0]);
  const moveTo = (node: number, target: Point): unknown => moves.set(node, plus(target, -1, points[node]));

  // Nodes that are one go to one place, and the nodes between them along a side follow.
  const { tiedDofs, representative } = findConstraints(space, 1, sides, interfaces, []);
  for (const group of groupBy(tiedDofs, representative).values())
    if (group.length > 1) for (const node of group) moveTo(node, points[group[0]]);
  for (const side of sides) spreadAlong(traceOf(space, wholeSide(side)), moves);
  for (const piece of mortarPieces(interfaces)) {
    const { matrix } = plainRule(piece, splineDuals(piece, "enhanced"));
    const sources = [...piece.sources, ...endNodes(piece)];
    const [xs, ys] = [0, 1].map((c) => matrix.apply(sources.map((node) => moved(node)[c])));
    innerNodes(piece).forEach((node, i) => moveTo(node, [xs[i], ys[i]]));
  }

  const isGentle = sides.every((side) => {
    const { nodes } = traceOf(space, wholeSide(side));
    const strained = (node: number, i: number): boolean =>
      i > 0 &&
      distance(moves.get(node)!, moves.get(nodes[i - 1])!) >
        MOST_STRAIN * distance(points[node], points[nodes[i - 1]]) + ROUND_OFF * magnitude;
    return side.collapsed || !nodes.some(strained);
  });
  if (!isGentle) return undefined;
  return {
    ...space,
    patches: space.patches.map((each, k) => ({ ...each, patch: blend(fine[k], each.offset, moves) })),
  };
}

const plus = (a: Point, factor: number, b: Point): Point => [a[0] + factor * b[0], a[1] + factor * b[1]];

/** How far apart the points of an interface lie that its coupling takes for the same. */
function mismatch({ contact, kind, slave, master }: Interface): number {
  const at = ({ side, knots }: Trace, part: number): Point => side.curve.point(between([knots.start, knots.end], part));
  const parts = kind === "glued" ? [0, 0.3, 0.6, 1] : [0, 1];
  const apart = parts.map((part) => distance(at(slave, part), at(master, contact.reversed ? 1 - part : part)));
  return Math.max(Math.abs(contact.gap), ...apart);
}

/** Gives each node of a side that has no move yet one between those of its neighbours. A corner stays. */
function spreadAlong({ nodes, knots }: Trace, moves: Map<number, Point>): void {
  const places = grevillePoints(knots);
  for (const corner of [nodes[0], nodes.at(-1)!]) if (!moves.has(corner)) moves.set(corner, [0, 0]);
  for (let from = 0, to = 1; to < nodes.length; to++) {
    if (!moves.has(nodes[to])) continue;
    const [start, end] = [moves.get(nodes[from])!, moves.get(nodes[to])!];
    for (let i = from + 1; i < to; i++)
      moves.set(nodes[i], plus(start, (places[i] - places[from]) / (places[to] - places[from]), plus(end, -1, start)));
    from = to;
  }
}

/** The patch with its sides moved, and its inner control points by Coons' interpolation of those moves. */
function blend(patch: Patch, offset: number, moves: ReadonlyMap<number, Point>): Patch {
  const [us, vs] = patch.knots.map((knots) =>
    grevillePoints(knots).map((t) => (t - knots.start) / (knots.end - knots.start)),
  );
  const [right, top] = [us.length - 1, vs.length - 1];
  const net = patch.net.slice();
  for (const c of [0, 1]) {
    const move = (i: number, j: number): number => moves.get(offset + j * us.length + i)![c];
    const across = (s: number, j: number): number => (1 - s) * move(0, j) + s * move(right, j);
    // What the sides v0 and v1 move beyond the straight line between their corners.
    const [low, high] = [0, top].map((j) => us.map((s, i) => move(i, j) - across(s, j)));
    vs.forEach((t, j) => {
      const [start, end] = [move(0, j), move(right, j)];
      us.forEach((s, i) => {
        const at = 3 * (j * us.length + i);
        net[at + c] += net[at + 2] * ((1 - s) * start + s * end + (1 - t) * low[i] + t * high[i]);
      });
    });
  }
  return new Patch(patch.name, patch.knots, net);
}
