// Tells an outline with a gap from stray lines. Both have free ends, but leaving out the first would give a wrong part.
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { boundingBox, type Box, boxDistance, diagonal, nearPairs, surrounds, widened } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { arcLength, headingOf, polynomialArc, samplesOf, turnBetween } from "../strokes/arcs.ts";
import { type Graph, type Link, linksAtNodes } from "./arrange.ts";
import { type FaceMap, OUTSIDE } from "./faces.ts";
import { type Gap, gapsBetweenEnds, gapsToLinks, headingBeyond } from "./gaps.ts";
import { findStrays, type Overshoot, type Tail, tailsOf } from "./strays.ts";

/** A free end of what seems to be an outline. */
export interface Break {
  readonly point: Point;
  /** The distance to what it should meet, if that is known. */
  readonly width?: number;
  /** The box round the curves that it ends. */
  readonly box: Box;
}

/** How wide a gap can be and still look like one, as a part of the length of the curves beside it. */
const WIDEST = {
  /** Between any two ends, even in lettering. */
  slight: 0.02,
  /** Between the two ends of one curve, as where a side is missing, unless it runs round a hole, as a thread's arc does. */
  ownEnds: 0.51,
  roundHole: 0.2,
  otherEnds: 0.1,
  /** From an end to the side of a curve, outside all faces or inside one. */
  outside: 0.1,
  inside: 0.02,
};

/** Stray strokes that follow each other, with their free ends. */
interface Chain {
  readonly points: readonly Point[];
  readonly box: Box;
  readonly length: number;
  readonly tails: readonly Tail[];
}

/** The free ends among `strays` that break an outline. `map` has the faces of the other strokes. */
export function findBreaks(graph: Graph, strays: ReadonlySet<number>, map: FaceMap, overshoot: Overshoot): Break[] {
  const { nodes, links } = graph;
  const around = linksAtNodes(graph);
  const tails = tailsOf(graph, around).filter((tail) => strays.has(links[tail.links[0]].strokes[0]));
  const chains = chainsOf(graph, around, strays, tails);
  const chainOf = new Map(chains.flatMap((chain) => chain.tails.map((tail) => [tail, chain] as const)));
  const letters = lettering(chains);
  const isKept = (link: number): boolean => links[link].strokes.some((stroke) => !strays.has(stroke));
  /** Whether a tail's stroke goes on through an edge, as a leader's does, and a broken outline's does not. */
  const crossesEdge = ({ junction, links: path }: Tail): boolean =>
    around[junction].some(isKept) &&
    around[junction].filter((k) => links[k].strokes.includes(links[path.at(-1)!].strokes[0])).length > 1;
  const towards = (tail: Tail, other: Tail): number =>
    Math.cos(headingBeyond(graph, tail) - headingOf(nodes[tail.end], nodes[other.end]));
  const looksLikeGap = (a: Tail, b: Tail, width: number): boolean => {
    const own = chainOf.get(a)!;
    const other = chainOf.get(b)!;
    if (crossesEdge(a) || crossesEdge(b)) return width <= WIDEST.slight * (a.length + b.length);
    const areParallel = Math.abs(turnBetween(headingBeyond(graph, a), headingBeyond(graph, b))) < 0.02;
    if (own !== other && areParallel) return false;
    const share = width / (own === other ? own.length : own.length + other.length);
    if (share <= WIDEST.slight) return true;
    if (letters.has(own) || letters.has(other) || towards(a, b) + towards(b, a) < -0.1) return false;
    if (own !== other || own.tails.length > 2) return share <= WIDEST.otherEnds;
    return share <= (map.faces.some(({ box }) => embraces(own, box)) ? WIDEST.roundHole : WIDEST.ownEnds);
  };
  const pairs = gapsBetweenEnds(graph, tails, looksLikeGap);
  const reachOf = (tail: Tail): number => {
    const isOutside = map.faceAt(nodes[tail.end]) === OUTSIDE && !letters.has(chainOf.get(tail)!);
    return tail.length * (isOutside ? WIDEST.outside : WIDEST.inside);
  };
  const gaps = gapsInLoops(graph, [...pairs, ...gapsToLinks(graph, tails, pairs, reachOf)], overshoot);
  const breaks = gaps.map(({ tail, width }): Break => ({ point: nodes[tail.end], width, box: chainOf.get(tail)!.box }));
  // However wide its gap, a chain round a part is its outline, and the supposed part a hole. If nothing is
  // closed, any chain is the outline, but for a flat loop, which comes back along itself.
  const outermost = map.faces.filter((face) => face.around === OUTSIDE);
  const isFlat = ({ tails: own }: Chain): boolean => own.every((tail) => links[tail.links[0]].strokes.length > 1);
  const open = chains.filter(
    (chain) => (outermost.length === 0 && !isFlat(chain)) || outermost.some(({ box }) => embraces(chain, box)),
  );
  for (const {
    tails: [first, ...others],
    box,
  } of open.toSorted((a, b) => b.length - a.length)) {
    const point = nodes[first.end];
    const width = others.reduce((least, { end }) => Math.min(least, distance(point, nodes[end])), Infinity);
    breaks.push({ point, box, ...(others.length > 0 && { width }) });
  }
  return breaks;
}

/** Strokes follow each other where one ends on the other, or both end just beyond their crossing. */
function chainsOf(
  { links, strokes }: Graph,
  around: readonly (readonly number[])[],
  strays: ReadonlySet<number>,
  tails: readonly Tail[],
): Chain[] {
  const followers = new Partition();
  const inTails = new Set(tails.flatMap((tail) => tail.links));
  for (const list of around) {
    const onward = groupBy(
      list.filter((k) => !inTails.has(k)).flatMap((k) => links[k].strokes),
      (stroke) => stroke,
    );
    const here = list.flatMap((k) => links[k].strokes).filter((stroke) => strays.has(stroke));
    const ending = here.filter((stroke) => (onward.get(stroke)?.length ?? 0) < 2);
    // Two centre lines that only cross each other stay apart.
    if (list.length === 2 || onward.size > 0) for (const stroke of ending) followers.join(ending[0], stroke);
  }
  const members = groupBy(strays, (stroke) => followers.find(stroke));
  return Array.from(
    groupBy(tails, (tail) => followers.find(links[tail.links[0]].strokes[0])),
    ([root, own]) => {
      const arcs = members.get(root)!.map((stroke) => strokes[stroke].arc);
      const points = arcs.flatMap((arc) => samplesOf(arc, 4));
      return {
        points,
        box: boundingBox(points),
        length: arcs.reduce((sum, arc) => sum + arcLength(arc), 0),
        tails: own,
      };
    },
  );
}

/** The chains that bend, and stand side by side with another of their size, as letters do. */
function lettering(chains: readonly Chain[]): Set<Chain> {
  const sizes = chains.map(({ box }) => diagonal(box));
  const letters = new Set<Chain>();
  for (const [i, j] of nearPairs(
    chains.map(({ box }, k) => widened(box, sizes[k] / 3)),
    0,
  )) {
    const isBent = (k: number): boolean => chains[k].length > 1.3 * sizes[k];
    const areApart = boxDistance(chains[i].box, chains[j].box) > 0.03 * sizes[i];
    if (areApart && isBent(i) && isBent(j) && Math.max(sizes[i] / sizes[j], sizes[j] / sizes[i]) < 2)
      letters.add(chains[i]).add(chains[j]);
  }
  return letters;
}

/** Those of some gaps that would lie on a closed loop, if all were bridged. */
function gapsInLoops(graph: Graph, gaps: readonly Gap[], overshoot: Overshoot): Gap[] {
  if (gaps.length === 0) return [];
  const bridges = gaps.map(({ tail, other, to }, k): Link => {
    const end = "link" in other ? graph.links[other.link].from : other.end;
    return {
      arc: polynomialArc(graph.nodes[tail.end], to),
      from: tail.end,
      to: end,
      strokes: [graph.strokes.length + k],
    };
  });
  const links = [...graph.links, ...bridges];
  const strokes = [...graph.strokes, ...bridges.map(({ arc }) => ({ arc, names: [] }))];
  // A dimension's lines start near the part too, but they overshoot their corners, as an outline's rarely do.
  const strays = findStrays({ nodes: graph.nodes, links, strokes }, { ...overshoot, pastCorner: overshoot.pastSide });
  const isKept = (link: Link): boolean => link.strokes.some((stroke) => !strays.has(stroke));
  const connected = new Partition();
  for (const link of graph.links) if (isKept(link)) connected.join(link.from, link.to);
  // Taken from narrow to wide, the gap that closes a loop is its widest.
  const closing: Gap[] = [];
  for (const k of [...gaps.keys()].toSorted((a, b) => gaps[a].width - gaps[b].width)) {
    if (!isKept(bridges[k])) continue;
    if (connected.find(bridges[k].from) === connected.find(bridges[k].to)) closing.push(gaps[k]);
    connected.join(bridges[k].from, bridges[k].to);
  }
  return closing;
}

/** Whether a box lies within that of a chain, and its middle within the chain's convex hull. */
function embraces({ points, box }: Chain, inner: Box): boolean {
  if (!surrounds(box, inner)) return false;
  const { minX, minY, maxX, maxY } = inner;
  const angles = points
    .map((point) => headingOf([(minX + maxX) / 2, (minY + maxY) / 2], point))
    .toSorted((a, b) => a - b);
  return angles.every((angle, k) => angle - angles.at(k - 1)! + (k === 0 ? 2 * Math.PI : 0) < 0.99 * Math.PI);
}
