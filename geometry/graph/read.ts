// Any drawing as faces: strokes → graph → gaps closed → strays left out → slivers welded → curves fitted → faces.
import { distance } from "../curve.ts";
import { arcLength, endOf, startOf } from "../strokes/arcs.ts";
import { SHORTEST, sizeOf, type Stroke, WIDEST_GAP } from "../strokes/drawing.ts";
import type { FaceOptions } from "../strokes/options.ts";
import { arrange, crossingsOf, type Graph } from "./arrange.ts";
import { networkOf } from "./borders.ts";
import { type Break, findBreaks } from "./broken.ts";
import { type FaceMap, mapFaces } from "./faces.ts";
import { fitBorder } from "./fit.ts";
import { closeGaps } from "./gaps.ts";
import { findStrays, type Overshoot } from "./strays.ts";
import { weld } from "./weld.ts";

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

export function readFaces(all: readonly Stroke[], { fit, gap = 0, regions = {} }: FaceOptions): Reading {
  const solid = all.filter(({ isDashed }) => !isDashed);
  const strokes = solid.length > 0 ? solid : all;
  const size = sizeOf(strokes);
  const tolerance = SHORTEST * size;
  const slight = WIDEST_GAP * size;
  const reach = Math.max(gap, slight);
  const closedGraph = (given: readonly Stroke[]): Graph => {
    const open = arrange(given, tolerance);
    const closed = closeGaps(open, reach, slight);
    return closed ? arrange(closed, tolerance) : open;
  };

  const graph = closedGraph(withLoops(strokes, slight));
  const overshoot: Overshoot = { length: Math.max(reach, 1e-3 * size), pastCorner: 0.1, pastSide: 0.01 };
  const strays = findStrays(graph, overshoot);
  // The edges are arranged afresh, so that no stray leaves a joint in them.
  let edges =
    strays.size > 0
      ? arrange(
          graph.strokes.filter((_, k) => !strays.has(k)),
          tolerance,
        )
      : graph;
  let network = networkOf(edges);
  let map = mapFaces(network);
  const breaks = strays.size > 0 ? findBreaks(graph, strays, map, overshoot) : [];

  const named = Object.values(regions).flatMap((points) => points.map(([x, y]) => map.faceAt([x, y])));
  const welded = weld(edges, map, slight, gap, named);
  if (welded) {
    edges = closedGraph(welded);
    network = networkOf(edges);
  }
  if (fit !== undefined) network = { ...network, borders: network.borders.map((border) => fitBorder(border, fit)) };
  if (welded || fit !== undefined) map = mapFaces(network);
  return {
    map,
    dashed: solid.length > 0 ? all.filter(({ isDashed }) => isDashed) : [],
    strays: graph.strokes.filter((_, k) => strays.has(k)),
    loose: network.loose.filter(({ arc }) => arcLength(arc) > slight),
    breaks,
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
