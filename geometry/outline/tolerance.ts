// The tolerance that suits the finest detail of a drawing's patches.
import { boundingBox, type Box, indexBoxes, widened } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { type Arc, boxOf, nearestOnArc } from "../strokes/arcs.ts";
import type { FittedPatch } from "./cells.ts";
import { isTip } from "./edges.ts";
import type { Tiling } from "./tiling.ts";

/** Points within this part of the drawing's size differ by rounding alone. */
const ROUNDING = 1e-11;

function cornersOfPatch({ patch: { points, knots, degree } }: FittedPatch): Point[] {
  const width = knots[0].length - degree[0] - 1;
  return [0, width - 1, points.length - 1, points.length - width].map((k) => [points[k][0], points[k][1]]);
}

/** As wide as the default, unless gaps, sides or patches are so small that they would be taken for rounding. */
export function toleranceFor(tilings: readonly Tiling[], size: number): number {
  const corners = tilings.flatMap(({ tiles }) => tiles.map(cornersOfPatch));
  let shortest = tilings.reduce((least, { gap }) => Math.min(least, gap), Infinity);
  for (const [a, b, c, d] of corners) {
    const lengths = [distance(a, b), distance(b, c), distance(c, d), distance(d, a)].filter(Boolean);
    const area = Math.abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
    shortest = Math.min(shortest, ...lengths, area / Math.max(...lengths));
  }
  if (tilings.length > 1) {
    const points = corners.flat();
    const index = indexBoxes(points.map((point) => boundingBox([point])));
    const within = ({ minX, minY, maxX, maxY }: Box): Point[] =>
      index.search(minX, minY, maxX, maxY).map((k) => points[k]);
    // Two faces cut their common border each in its own way, and two cuts may fall close to each other.
    for (const point of points)
      for (const other of within(widened(boundingBox([point]), shortest / 4)))
        if (distance(point, other) > ROUNDING * size) shortest = Math.min(shortest, 4 * distance(point, other));
    // A cut may also fall where a cusp of the face beyond is very narrow.
    for (const arcs of arcsAtTips(tilings))
      for (const point of within(widened(boxOf(arcs.flat()), ROUNDING * size))) {
        const [near, far] = arcs
          .map((side) => Math.min(...side.map((arc) => nearestOnArc(arc, point).distance)))
          .toSorted((a, b) => a - b);
        if (near <= ROUNDING * size && far > ROUNDING * size) shortest = Math.min(shortest, far);
      }
  }
  return Number(Math.max(Math.min(1e-5, shortest / (200 * size)), 1e-11).toPrecision(1));
}

/** The arcs of the two edges at each tip. */
function arcsAtTips(tilings: readonly Tiling[]): (readonly Arc[])[][] {
  return tilings
    .flatMap(({ rings }) => rings)
    .flatMap((ring) =>
      ring.flatMap((edge, k) => (isTip(ring.at(k - 1)!, edge) ? [[ring.at(k - 1)!.arcs, edge.arcs]] : [])),
    );
}
