// Patches a drawing that is closed loops which do not touch, all in one triangulation.
import { InputError } from "../../src/base/errors.ts";
import { mapFaces } from "../graph/faces.ts";
import { meetings } from "../graph/meetings.ts";
import { middleOf, nearestOnArc, samplesOf } from "../strokes/arcs.ts";
import { type Drawing, scaledStrokes, SHORTEST } from "../strokes/drawing.ts";
import { type Edge, edgesOf, isTip, onBorder } from "./edges.ts";
import { defaultFilling } from "./filling.ts";
import { findLoops, type Loop } from "./loops.ts";
import { nameParts } from "./names.ts";
import type { Patched } from "./patched.ts";
import { dashesWarning } from "./remarks.ts";
import { separated } from "./separation.ts";
import { tileRings } from "./tiling.ts";

/** Nothing, if the drawing is no such loops, or they take no patches. These are made before scaling, so they are the same at any scale. */
export function patchByLoops(drawing: Drawing, size: number, scale: number): Patched | undefined {
  const loops = findLoops(drawing.strokes, size);
  try {
    return loops && patchLoops(drawing, loops, size, scale);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function patchLoops(drawing: Drawing, loops: readonly Loop[], size: number, scale: number): Patched | undefined {
  const unrefined = loops.map((loop, k) => edgesOf(onBorder(loop, k), size));
  const { rings } = separated(unrefined, size);
  if (meetAtJoints(rings, size)) return undefined;
  // Each loop is a border, with a node and a closed curve of its own.
  const map = mapFaces({
    borders: loops.map((loop, k) => ({
      strokes: scaledStrokes(loop, scale),
      from: k,
      to: k,
      isLoop: true,
      loops: [{ ...loop[0], loop: k }],
    })),
    rings: loops.flatMap((_, k) => [[2 * k], [2 * k + 1]]),
  });
  const filling = defaultFilling(map);
  const beside = loops.map((_, k) => ({ left: map.faceOf[2 * k], right: map.faceOf[2 * k + 1] }));
  const tiling = tileRings(rings, beside, (face) => filling.filled[face], size);
  const samples = tiling.rings.map((ring) => ring.flatMap(({ arcs }) => arcs.flatMap((arc) => samplesOf(arc, 8))));
  const names = nameParts(map, filling.filled, (border) => samples[border], size);
  const dropped = drawing.strokes.length - loops.flat().length;
  const leftOut: Patched["leftOut"] = dropped > 0 ? { "repeated or of no length": dropped } : {};
  const warnings = dashesWarning(drawing, scale);
  return { map, filling, names, tilings: [tiling], size, scale, leftOut, omitted: [], warnings };
}

/** What separating edges does not find: rings with a common point, and the two edges of a tip that cross beside it. */
function meetAtJoints(rings: readonly (readonly Edge[])[], size: number): boolean {
  const starts = rings.flat().map(({ from }) => from.join());
  if (new Set(starts).size < starts.length) return true;
  const cross = (before: Edge, after: Edge): boolean =>
    before.arcs.some((a) =>
      after.arcs.some((b) =>
        // Rounding makes a cusp cross too, but then the loop between the tip and the crossing has no width.
        meetings(a, b, 1e-9 * size).some((point) =>
          [before, after].some(({ arcs }) =>
            arcs.every((arc) => nearestOnArc(arc, middleOf(point, after.from)).distance > 4 * SHORTEST * size),
          ),
        ),
      ),
    );
  return rings.some((ring) => ring.some((edge, k) => isTip(ring.at(k - 1)!, edge) && cross(ring.at(k - 1)!, edge)));
}
