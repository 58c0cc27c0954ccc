// Makes one of two curves that were meant to coincide: those round a sliver, and the sides of parts that just miss.
import { memoised } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { contains, nearPairs } from "../box.ts";
import type { Point } from "../curve.ts";
import { arcLength, boxOf, middleOf, nearestOnArc, pointOn } from "../strokes/arcs.ts";
import type { Stroke } from "../strokes/drawing.ts";
import { arrange, type Graph, linksAtNodes } from "./arrange.ts";
import { type Face, type FaceMap, OUTSIDE, widthOf } from "./faces.ts";

/** A face up to `slight` wide is a sliver. One up to `gap` wide must also have so many times its width squared as its area. */
const SLENDER = 10;
/** Two sides run along each other if they stay within `slight` for so many times that distance. Tangent ones part sooner. */
const LONG = { lines: 100, curves: 500 };

/** Whether a face was drawn as one closed curve, and so is meant, however thin. */
function isDrawn({ borders }: FaceMap, { rings }: Face): boolean {
  const [first, ...others] = rings[0].map((side) => borders[side >> 1]);
  const isAllRound = ({ loop }: Stroke): boolean =>
    others.every(({ loops }) => loops.some((other) => other.loop === loop));
  return rings.length === 1 && (first.isLoop || first.loops.some(isAllRound));
}

/**
 * The strokes with their near misses closed, or nothing if they have none. Up to `slight`, those are slivers, sides that
 * run along each other, and junctions in pairs. Up to `gap`, they are slivers, and the gaps between outermost parts. Only
 * the strokes there are arranged with that coarse tolerance, so that small details elsewhere stay.
 */
export function weld(
  graph: Graph,
  map: FaceMap,
  slight: number,
  gap: number,
  spared: readonly number[],
): { strokes: Stroke[]; widest: Miss } | undefined {
  const { links, strokes } = graph;
  const linksAt = linksAtNodes(graph);
  const misses = nearMisses(graph, linksAt, map, slight, gap, spared);
  for (const [k, { arc, from, to }] of links.entries())
    if (linksAt[from].length > 2 && linksAt[to].length > 2 && arcLength(arc) <= slight)
      misses.push({ links: [k], point: graph.nodes[from], width: arcLength(arc) });
  if (misses.length === 0) return undefined;
  // The links that end at their nodes must follow them.
  const ends = misses.flatMap((miss) => miss.links).flatMap((k) => [links[k].from, links[k].to]);
  const moving = new Set(ends.flatMap((node) => linksAt[node]).flatMap((k) => links[k].strokes));
  const widest = misses.reduce((a, b) => (b.width > a.width ? b : a));
  const coarse = arrange(
    strokes.filter((_, k) => moving.has(k)),
    Math.min(Math.max(2 * widest.width, slight / 10), 1.01 * Math.max(slight, gap)),
  );
  const welded = [
    ...strokes.filter((_, k) => !moving.has(k)),
    ...coarse.links.flatMap(({ arc, strokes: sources }) => sources.map((k) => ({ ...coarse.strokes[k], arc }))),
  ];
  return { strokes: welded, widest };
}

export interface Miss {
  readonly links: readonly number[];
  readonly point: Point;
  readonly width: number;
}

/** Looks from both ends and the middle of each link at the others that are near. */
function nearMisses(
  { links, strokes }: Graph,
  linksAt: readonly (readonly number[])[],
  map: FaceMap,
  slight: number,
  gap: number,
  spared: readonly number[],
): Miss[] {
  if (links.length === 0) return [];
  const reach = Math.max(slight, gap);
  const isThin = memoised((face: number): boolean => {
    const { rings, area } = map.faces[face];
    const width = widthOf(map, map.faces[face]);
    // A wider sliver comes of closed curves that miss each other. One that a line cuts off is a layer.
    const liesBetweenLoops = rings.flat().every((side) => map.borders[side >> 1].loops.length > 0);
    return width <= slight / 2 || (width <= (liesBetweenLoops ? reach : slight) && area > SLENDER * width ** 2);
  });
  const isMeant = (face: number): boolean =>
    face !== OUTSIDE && isThin(face) && (spared.includes(face) || isDrawn(map, map.faces[face]));
  const connected = new Partition();
  for (const { from, to } of links) connected.join(from, to);
  const loopsOf = (k: number): number[] => links[k].strokes.flatMap((stroke) => strokes[stroke].loop ?? []);
  /** Whether link k stays near another for a long way from its point at t. The two sides of a slit do, but are one curve. */
  const runsAlong = (k: number, t: number, other: number): boolean => {
    const { arc } = links[k];
    const isSlit = loopsOf(k).some((loop) => loopsOf(other).includes(loop));
    const step = ((arc.length + links[other].arc.length === 4 ? LONG.lines : LONG.curves) * slight) / arcLength(arc);
    const isNear = (s: number): boolean =>
      s >= 0 && s <= 1 && nearestOnArc(links[other].arc, pointOn(arc, s)).distance <= slight;
    return !isSlit && (isNear(t + step) || isNear(t - step));
  };
  const misses: Miss[] = [];
  for (const pair of nearPairs(
    links.map(({ arc }) => boxOf([arc])),
    reach,
  ))
    for (const [k, other] of [pair, pair.toReversed()]) {
      const { arc, from, to } = links[k];
      const box = boxOf([links[other].arc]);
      for (const [t, node] of [
        [0, from],
        [0.5, -1],
        [1, to],
      ]) {
        const point = pointOn(arc, t);
        if (linksAt[node]?.includes(other) || !contains(box, point, reach)) continue;
        const foot = nearestOnArc(links[other].arc, point);
        if (foot.distance > reach) continue;
        const between = map.faceAt(middleOf(point, pointOn(links[other].arc, foot.t)));
        const isGap =
          between === OUTSIDE
            ? foot.distance <= gap && connected.find(from) !== connected.find(links[other].from)
            : isThin(between);
        if ((isGap || (foot.distance <= slight && runsAlong(k, t, other))) && !isMeant(between))
          misses.push({ links: pair, point, width: foot.distance });
      }
    }
  return misses;
}
