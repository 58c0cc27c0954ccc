// Any drawing as faces: strokes → graph → gaps closed → strays left out → borders → faces.
import { distance } from "../../curve.ts";
import { endOf, startOf } from "../arcs.ts";
import { SHORTEST, sizeOf, type Stroke, WIDEST_GAP } from "../drawing.ts";
import type { FaceOptions } from "../options.ts";
import { arrange, crossingsOf } from "./arrange.ts";
import { networkOf } from "./borders.ts";
import { type Break, findBreaks } from "./broken.ts";
import { type FaceMap, mapFaces } from "./faces.ts";
import { fitBorder } from "./fit.ts";
import { closeGaps } from "./gaps.ts";
import { findStrays, type Overshoot } from "./strays.ts";

/** The faces of a drawing, and what is no border of any. */
export interface Reading {
  readonly map: FaceMap;
  readonly dashed: readonly Stroke[];
  /** Strokes with a free end. */
  readonly strays: readonly Stroke[];
  /** Overshoots, and curves that have one face on both sides. */
  readonly loose: readonly Stroke[];
  readonly breaks: readonly Break[];
  /** The nodes at which two strokes cross. */
  readonly crossings: ReadonlySet<number>;
}

export function readFaces(all: readonly Stroke[], { fit, gap = 0 }: FaceOptions): Reading {
  const solid = all.filter(({ isDashed }) => !isDashed);
  const strokes = solid.length > 0 ? solid : all;
  const size = sizeOf(strokes);
  const tolerance = SHORTEST * size;
  const reach = Math.max(gap, WIDEST_GAP * size);

  let graph = arrange(withLoops(strokes, WIDEST_GAP * size), tolerance);
  const closed = closeGaps(graph, reach, WIDEST_GAP * size);
  if (closed) graph = arrange(closed, tolerance);

  const overshoot: Overshoot = { length: Math.max(reach, 1e-3 * size), pastCorner: 0.1, pastSide: 0.01 };
  const strays = findStrays(graph, overshoot);
  // The edges are arranged afresh, so that no stray leaves a joint in them.
  const edges =
    strays.size > 0
      ? arrange(
          graph.strokes.filter((_, k) => !strays.has(k)),
          tolerance,
        )
      : graph;
  const { borders, rings, loose } = networkOf(edges);
  const map = mapFaces({
    borders: fit === undefined ? borders : borders.map((border) => fitBorder(border, fit)),
    rings,
  });
  return {
    map,
    dashed: solid.length > 0 ? all.filter(({ isDashed }) => isDashed) : [],
    strays: graph.strokes.filter((_, k) => strays.has(k)),
    loose,
    breaks: strays.size > 0 ? findBreaks(graph, strays, map, overshoot) : [],
    crossings: crossingsOf(edges),
  };
}

/** Numbers the closed curves of a file: the runs of strokes that follow each other until they are back at their start. */
function withLoops(strokes: readonly Stroke[], reach: number): readonly Stroke[] {
  if (strokes.some(({ loop }) => loop !== undefined)) return strokes;
  const numbered = [...strokes];
  let first = 0;
  for (const [k, { arc }] of strokes.entries()) {
    const next = strokes.at(k + 1);
    const onward = next ? distance(endOf(arc), startOf(next.arc)) : Infinity;
    const back = distance(endOf(arc), startOf(strokes[first].arc));
    if (back <= Math.min(reach, onward)) for (let i = first; i <= k; i++) numbered[i] = { ...strokes[i], loop: first };
    if (back <= onward || onward > reach) first = k + 1;
  }
  return numbered;
}
