import { arcLength, headings, turnBetween } from "../strokes/arcs.ts";
import { arcFrom, type Graph, otherEnd } from "./arrange.ts";

/** The links from a free end up to the first junction, or to another free end. */
export interface Tail {
  readonly end: number;
  readonly links: readonly number[];
  readonly junction: number;
  readonly length: number;
}

/** The tail at each free end, where `linksAt` has the links at each node. */
export function tailsOf({ links }: Graph, linksAt: readonly (readonly number[])[]): Tail[] {
  const tails: Tail[] = [];
  for (const [end, first] of linksAt.entries()) {
    if (first.length !== 1) continue;
    const path = [first[0]];
    let junction = otherEnd(links[first[0]], end);
    while (linksAt[junction].length === 2) {
      const [a, b] = linksAt[junction];
      path.push(a === path.at(-1) ? b : a);
      junction = otherEnd(links[path.at(-1)!], junction);
    }
    tails.push({ end, links: path, junction, length: path.reduce((sum, k) => sum + arcLength(links[k].arc), 0) });
  }
  return tails;
}

/** The direction in which a tail would go on. */
export const headingBeyond = ({ links }: Graph, tail: Tail): number =>
  headings([arcFrom(links[tail.links[0]], tail.end)])[0] + Math.PI;

/** Whether two tails point the same way, as the ends of two lines that run side by side do. */
export const areParallel = (graph: Graph, a: Tail, b: Tail): boolean =>
  Math.abs(turnBetween(headingBeyond(graph, a), headingBeyond(graph, b))) < 0.02;
