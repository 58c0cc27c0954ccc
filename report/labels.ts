// Places labels so that none covers another. One that finds no room is left out, so the important ones should come first.
import { type Box, intersects } from "../geometry/box.ts";
import type { Point } from "../geometry/curve.ts";
import { element, fitText, type Markup } from "./svg.ts";

export interface Label {
  readonly text: string;
  /** The middle of its baseline, in pixels: the best place first. */
  readonly places: readonly Point[];
  readonly fill: string;
}

const SIZE = 11;
const HALO = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" };

export function placeLabels(labels: readonly Label[]): { placed: Markup[]; skipped: number } {
  const taken: Box[] = [];
  const placed: Markup[] = [];
  for (const { text, places, fill } of labels) {
    const shown = fitText(text, 120, SIZE);
    const half = 0.28 * SIZE * shown.length;
    const boxAt = ([x, y]: Point): Box => ({
      minX: x - half,
      maxX: x + half,
      minY: y - 0.8 * SIZE,
      maxY: y + 0.1 * SIZE,
    });
    const free = places.find((place) => !taken.some((box) => intersects(box, boxAt(place), 1)));
    if (!free) continue;
    taken.push(boxAt(free));
    placed.push(
      element("text", { x: free[0], y: free[1], "text-anchor": "middle", "font-size": SIZE, fill, ...HALO }, shown),
    );
  }
  return { placed, skipped: labels.length - placed.length };
}
