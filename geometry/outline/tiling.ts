// Fills rings of strokes with patches: edges → triangles → cells → patches.
import { distance, type Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import { leftOf } from "../strokes/arcs.ts";
import { drawingFault } from "../strokes/drawing.ts";
import { type FittedPatch, mergeCells, refineFailures } from "./cells.ts";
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

/** The patches of those faces beside some rings that are filled. */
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
