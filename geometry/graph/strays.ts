// Strokes that are no edges because they have a free end: centre lines, leaders, lettering in single lines.
import { arcLength } from "../strokes/arcs.ts";
import { type Graph, linksAtNodes, otherEnd } from "./arrange.ts";

/** The links from a free end up to the first junction, or to another free end. */
export interface Tail {
  readonly end: number;
  readonly links: readonly number[];
  readonly junction: number;
  readonly length: number;
}

/** How far a stroke may run past a junction, and still be an edge up to there. */
export interface Overshoot {
  /** Any stroke may go this far. */
  readonly length: number;
  /** As parts of the stroke's length: past a corner of the outline, and past the side of another curve. */
  readonly pastCorner: number;
  readonly pastSide: number;
}

/** The tail at each free end, where `around` has the links at each node. */
export function tailsOf({ links }: Graph, around: readonly (readonly number[])[]): Tail[] {
  const tails: Tail[] = [];
  for (const [end, first] of around.entries()) {
    if (first.length !== 1) continue;
    const path = [first[0]];
    let junction = otherEnd(links[first[0]], end);
    while (around[junction].length === 2) {
      const [a, b] = around[junction];
      path.push(a === path.at(-1) ? b : a);
      junction = otherEnd(links[path.at(-1)!], junction);
    }
    tails.push({ end, links: path, junction, length: path.reduce((sum, k) => sum + arcLength(links[k].arc), 0) });
  }
  return tails;
}

/**
 * The numbers of the strokes that have a free end, or get one when those are gone. A stroke goes whole, so that it
 * cuts no face on its way, unless it only overshoots.
 */
export function findStrays(graph: Graph, overshoot: Overshoot): Set<number> {
  const { links, strokes } = graph;
  const strays = new Set<number>();
  let around = linksAtNodes(graph);
  for (let count = -1; strays.size > count;) {
    count = strays.size;
    const tails = tailsOf(graph, around);
    const inTails = new Set(tails.flatMap((tail) => tail.links));
    for (const tail of tails) {
      const onward = around[tail.junction].filter((k) => !inTails.has(k));
      const share = onward.length === 2 ? overshoot.pastCorner : overshoot.pastSide;
      const lengthOf = (stroke: number): number => arcLength(strokes[stroke].arc);
      const overshoots = (stroke: number): boolean => {
        const met = onward.flatMap((k) => links[k].strokes);
        // A leader that ends in a small hole has gone far, as the hole measures it.
        const crossed = Math.max(...met.filter((other) => other !== stroke).map(lengthOf));
        return (
          met.includes(stroke) &&
          tail.length <= Math.max(overshoot.length, Math.min(share * lengthOf(stroke), crossed / 3))
        );
      };
      for (const k of tail.links) for (const stroke of links[k].strokes) if (!overshoots(stroke)) strays.add(stroke);
    }
    around = around.map((list) => list.filter((k) => links[k].strokes.some((stroke) => !strays.has(stroke))));
  }
  return strays;
}
