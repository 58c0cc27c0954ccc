// Fills rings of strokes with patches: edges → triangles → cells → patches.
import { boundingBox, indexBoxes } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import { leftOf } from "./arcs.ts";
import { type FittedPatch, mergeCells, refineFailures } from "./cells.ts";
import { drawingFault } from "./drawing.ts";
import { type Edge, halveEdge, isTip, tooManyPatches } from "./edges.ts";
import { separated } from "./separation.ts";
import { refineShapes, type RingFaces, triangulateRings } from "./triangles.ts";

export interface Tiling {
  readonly tiles: readonly FittedPatch[];
  /** The rings, as the patches have cut them. */
  readonly rings: readonly (readonly Edge[])[];
  /** The narrowest gap between two edges, if there is a narrow one. */
  readonly gap: number;
}

/** A round may halve an edge, so this is twice what leads from the size of a drawing down to its rounding. */
const MOST_ROUNDS = 120;
/** So many rounds may go into the shape of triangles. */
const SHAPING_ROUNDS = 60;
/** Gaps below this part of the drawing's size may narrow the tolerance. */
const NARROW = 2e-3;

/** The patches of those faces beside some rings that are filled. The rings are `separated` already. */
export function tileRings(
  given: readonly (readonly Edge[])[],
  faces: readonly RingFaces[],
  isFilled: (face: number) => boolean,
  size: number,
  most: number = FILE_LIMITS.drawnPatches,
): Tiling {
  const inner: Point[] = [];
  let rings = given;
  for (let round = 0; ; round++) {
    ({ rings } = separated(rings, size));
    const triangles = triangulateRings(rings, faces, inner).filter(({ face }) => isFilled(face));
    if (triangles.length > 2 * most) throw tooManyPatches();
    const tips = tipsOf(rings, (ring, isLeft) => isFilled(isLeft ? faces[ring].left : faces[ring].right));
    let refinement = round < SHAPING_ROUNDS ? refineShapes(triangles, tips, size) : undefined;
    if (!refinement || refinement.edges.size + refinement.points.length === 0) {
      const { tiles, failed } = mergeCells(triangles);
      if (tiles.length > most) throw tooManyPatches();
      if (failed.length === 0) return { tiles, rings, gap: separated(rings, size, NARROW * size).gap };
      if (round >= MOST_ROUNDS) throw drawingFault(failed[0].halves[0].from, "no patch fits between the curves");
      refinement = refineFailures(failed);
    }
    const { edges, points } = refinement;
    rings = rings.map((ring) => ring.flatMap((edge) => (edges.has(edge) ? halveEdge(edge) : [edge])));
    for (const point of points) inner.push(point);
  }
}

/** The edges at sharp corners that are filled, each with the width between the corner's two far ends. */
function tipsOf(
  rings: readonly (readonly Edge[])[],
  isFilled: (ring: number, isLeft: boolean) => boolean,
): Map<Edge, number> {
  const tips = new Map<Edge, number>();
  for (const [index, ring] of rings.entries())
    for (const [k, edge] of ring.entries()) {
      const before = ring.at(k - 1)!;
      if (isTip(before, edge) && isFilled(index, leftOf(before, edge.to) > 0))
        for (const each of [before, edge]) tips.set(each, distance(before.from, edge.to));
    }
  return tips;
}

function cornersOf({ patch: { points, knots, degree } }: FittedPatch): Point[] {
  const width = knots[0].length - degree[0] - 1;
  return [0, width - 1, points.length - 1, points.length - width].map((k) => [points[k][0], points[k][1]]);
}

/** As wide as the default, unless gaps, sides or patches are so small that they would be taken for rounding. */
export function toleranceFor(tilings: readonly Tiling[], size: number): number {
  const corners = tilings.flatMap(({ tiles }) => tiles.map(cornersOf));
  let shortest = tilings.reduce((least, { gap }) => Math.min(least, gap), Infinity);
  for (const [a, b, c, d] of corners) {
    const lengths = [distance(a, b), distance(b, c), distance(c, d), distance(d, a)].filter(Boolean);
    const area = Math.abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
    shortest = Math.min(shortest, ...lengths, area / Math.max(...lengths));
  }
  if (tilings.length > 1) shortest = Math.min(shortest, 4 * shortestContact(corners.flat(), shortest, size));
  return Number(Math.max(Math.min(1e-5, shortest / (200 * size)), 1e-11).toPrecision(1));
}

/** Two faces cut their common border each in its own way. This is the least distance, up to `reach`, between two cuts. */
function shortestContact(corners: readonly Point[], reach: number, size: number): number {
  const index = indexBoxes(corners.map((corner) => boundingBox([corner])));
  let shortest = reach;
  for (const [x, y] of corners)
    for (const k of index.search(x - shortest, y - shortest, x + shortest, y + shortest)) {
      const apart = distance([x, y], corners[k]);
      if (apart > 1e-10 * size) shortest = Math.min(shortest, apart);
    }
  return shortest;
}
