// From links to borders: the runs of links from one junction to the next, with their order round each junction.
//
// Border k has two sides. Side 2k runs along it and side 2k + 1 against it, each with its face on the left.
import { groupBy } from "../../src/base/collections.ts";
import { distance } from "../curve.ts";
import {
  type Arc,
  elevatedArc,
  endOf,
  headingOf,
  headings,
  mapArc,
  compose,
  shifting,
  pointOf,
  pointOn,
  startOf,
  totalTurn,
  turnBetween,
  turning,
} from "../strokes/arcs.ts";
import { reversedStrokes, type Stroke } from "../strokes/drawing.ts";
import type { Graph, Link } from "./arrange.ts";
import { rootBetween } from "./meetings.ts";

export interface Border {
  /** End to end. */
  readonly strokes: readonly Stroke[];
  /** Its nodes. They are the same if it is closed. */
  readonly from: number;
  readonly to: number;
  /** Whether it is closed, and meets no other. */
  readonly isLoop: boolean;
  /** A stroke of each closed curve that runs along it. */
  readonly loops: readonly Stroke[];
}

/** Borders, and the closed walks along their sides. Each walk has one face on its left. */
export interface Network {
  readonly borders: readonly Border[];
  readonly rings: readonly (readonly number[])[];
}

/** Sides whose headings differ by less are told apart by where they lead. */
const ALIKE = 0.1;

export function strokesAlong(borders: readonly Border[], side: number): readonly Stroke[] {
  const { strokes } = borders[side >> 1];
  return side & 1 ? reversedStrokes(strokes) : strokes;
}

const startNode = (borders: readonly Border[], side: number): number => borders[side >> 1][side & 1 ? "to" : "from"];
/** The sides that leave each node. */
export const sidesAtNodes = (borders: readonly Border[]): Map<number, number[]> =>
  groupBy(Array(2 * borders.length).keys(), (side) => startNode(borders, side));

function firstArc(borders: readonly Border[], side: number): Arc {
  const { strokes } = borders[side >> 1];
  return side & 1 ? strokes.at(-1)!.arc.toReversed() : strokes[0].arc;
}

/** The network of a graph's links that part two faces, and the strokes of the others, which have one face on both sides. */
export function networkOf(graph: Graph): Network & { loose: Stroke[] } {
  const all = chained(graph.links.map((link) => borderOf(link, graph.strokes)));
  const ringOf = new Map(ringsOf(all, ordersAround(all)).flatMap((ring, r) => ring.map((side) => [side, r] as const)));
  const isLoose = (k: number): boolean => ringOf.get(2 * k) === ringOf.get(2 * k + 1);
  const borders = chained(all.filter((_, k) => !isLoose(k)));
  const orders = ordersAround(borders);
  return {
    borders: withOpenCusps(borders, orders),
    rings: ringsOf(borders, orders),
    loose: all.flatMap(({ strokes }, k) => (isLoose(k) ? strokes : [])),
  };
}

function borderOf({ arc, from, to, strokes: numbers }: Link, strokes: readonly Stroke[]): Border {
  const sources = numbers.map((k) => strokes[k]);
  const names = sources.length > 1 ? [...new Set(sources.flatMap((source) => source.names))] : sources[0].names;
  const isBlank = sources.every((source) => source.isBlank);
  return {
    strokes: [{ arc, names, isBlank }],
    from,
    to,
    isLoop: false,
    loops: sources.filter(({ loop }) => loop !== undefined),
  };
}

/** Joins borders wherever just two meet. */
function chained(borders: readonly Border[]): Border[] {
  const leaving = sidesAtNodes(borders);
  const used = new Set<number>();
  /** The sides that go on from the head of one, as far as a junction or a border that is used. */
  const onward = (first: number): number[] => {
    const sides = [];
    for (let side = first; ;) {
      const here = leaving.get(startNode(borders, side ^ 1))!;
      side = here[0] === (side ^ 1) ? here[1] : here[0];
      if (here.length !== 2 || used.has(side >> 1)) return sides;
      used.add(side >> 1);
      sides.push(side);
    }
  };
  const chains: Border[] = [];
  for (const [k, { loops }] of borders.entries()) {
    if (used.has(k)) continue;
    used.add(k);
    const ahead = onward(2 * k);
    const behind = onward(2 * k + 1).map((side) => side ^ 1);
    const sides = [...behind.toReversed(), 2 * k, ...ahead];
    const strokes = sides.flatMap((side) => strokesAlong(borders, side));
    const from = startNode(borders, sides[0]);
    const to = startNode(borders, sides.at(-1)! ^ 1);
    chains.push({ strokes, from, to, isLoop: from === to && leaving.get(from)!.length === 2, loops });
  }
  return chains;
}

/** For each node, the sides that leave it, anticlockwise. */
function ordersAround(borders: readonly Border[]): number[][] {
  return Array.from(sidesAtNodes(borders).values(), (sides) => {
    if (sides.length < 3) return sides;
    const leaving = sides
      .map((side) => ({ side, arc: firstArc(borders, side) }))
      .map(({ side, arc }) => ({ side, arc, angle: headings([arc])[0] }))
      .toSorted((a, b) => a.angle - b.angle);
    // Count from the widest opening, so that sides which leave alike stand together.
    const openings = leaving.map(({ angle }, k) => angle - leaving.at(k - 1)!.angle + (k === 0 ? 2 * Math.PI : 0));
    const first = openings.indexOf(Math.max(...openings));
    for (const each of leaving.slice(0, first)) each.angle += 2 * Math.PI;
    return leaving
      .toSorted((a, b) => (Math.abs(a.angle - b.angle) > ALIKE ? a.angle - b.angle : turnFarOut(b.arc, a.arc)))
      .map(({ side }) => side);
  });
}

/** The angle from one arc to another that starts with it, where both have gone equally far. */
function turnFarOut(a: Arc, b: Arc): number {
  const start = startOf(a);
  const radius = 0.7 * Math.min(distance(start, endOf(a)), distance(start, endOf(b)));
  const [from, to] = [a, b].map((arc) => {
    const t = rootBetween((s) => distance(start, pointOn(arc, s)) - radius, 0, 1)!;
    return headingOf(start, pointOn(arc, t));
  });
  return turnBetween(from, to);
}

/**
 * In a rounded drawing, two curves that leave a node together may cross within the tolerance of it. No patch fits
 * between those, so the more curved one is turned until they are tangent.
 */
export function withOpenCusps(
  given: readonly Border[],
  orders: readonly (readonly number[])[] = ordersAround(given),
): Border[] {
  const borders = [...given];
  for (const order of orders) openCusps(borders, order);
  return borders;
}

function openCusps(borders: Border[], order: readonly number[]): void {
  if (order.length < 3) return;
  for (const [k, side] of order.entries()) {
    const pair = [order.at(k - 1)!, side];
    const arcs = pair.map((each) => firstArc(borders, each));
    const opening = turnBetween(headings([arcs[0]])[0], headings([arcs[1]])[0]);
    if (opening > -1e-10 || opening < -ALIKE) continue;
    const bent = totalTurn([arcs[0]]) > totalTurn([arcs[1]]) ? 0 : 1;
    const arc = elevatedArc(arcs[bent], 3);
    const [x, y] = startOf(arc);
    const turn = [shifting(x, y), turning(bent === 0 ? opening : -opening), shifting(-x, -y)].reduce(compose);
    const handle = arc.findIndex((point) => distance(pointOf(point), [x, y]) > 1e-7 * distance([x, y], endOf(arc)));
    if (handle === arc.length - 1) continue;
    const [first, ...rest] = strokesAlong(borders, pair[bent]);
    const strokes = [{ ...first, arc: arc.with(handle, mapArc(turn, arc)[handle]) }, ...rest];
    borders[pair[bent] >> 1] = {
      ...borders[pair[bent] >> 1],
      strokes: pair[bent] & 1 ? reversedStrokes(strokes) : strokes,
    };
  }
}

/** To keep a face on the left, go on at each node by the side that lies clockwise of the way back. */
function ringsOf(borders: readonly Border[], orders: readonly (readonly number[])[]): number[][] {
  const next = new Int32Array(2 * borders.length);
  for (const order of orders) order.forEach((side, k) => (next[side ^ 1] = order.at(k - 1)!));
  const walked = new Set<number>();
  const rings: number[][] = [];
  for (const first of next.keys()) {
    const ring: number[] = [];
    for (let side = first; !walked.has(side); side = next[side]) {
      walked.add(side);
      ring.push(side);
    }
    if (ring.length > 0) rings.push(ring);
  }
  return rings;
}
