// The pipeline from a drawing to patches: strokes → loops → edges → triangles → cells → patches.
import { memoised } from "../../src/base/collections.ts";
import { boundingBox } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import type { GeometryData } from "../data.ts";
import { FILE_LIMITS } from "../limits.ts";
import { leftOf, samplesOf } from "./arcs.ts";
import { type FittedPatch, mergeCells, refineFailures } from "./cells.ts";
import { type Drawing, drawingFault } from "./drawing.ts";
import { type Edge, edgesOf, halveEdge, isTip, nesting, separated, tooManyPatches } from "./edges.ts";
import { findLoops } from "./loops.ts";
import { refineShapes, triangulateRings } from "./triangles.ts";

/** The default mesh of an outline, whose patches are many and small. */
export const OUTLINE_SUBDIVISIONS = 3;
/** A round may halve an edge, so this is twice what leads from the size of a drawing down to its rounding. */
const MOST_ROUNDS = 120;
/** So many rounds may go into the shape of triangles. */
const SHAPING_ROUNDS = 60;
/** Gaps below this part of the drawing's size may narrow the tolerance. */
const NARROW = 2e-3;

export function patchDrawing(drawing: Drawing): GeometryData {
  const { loops, size, dropped } = findLoops(drawing);
  const unrefined = loops.map((loop) => edgesOf(loop, size));
  let { rings } = separated(unrefined, drawing, size);
  const parents = nesting(rings);
  // Loops inside loops are holes, unless they name a region.
  const isFilled: (ring: number) => boolean = memoised(
    (ring) => ring >= 0 && (rings[ring][0].stroke.region !== undefined || !isFilled(parents[ring])),
  );
  const inner: Point[] = [];
  let tiles: FittedPatch[];
  for (let round = 0; ; round++) {
    ({ rings } = separated(rings, drawing, size));
    const triangles = triangulateRings(rings, parents, inner).filter(({ ring }) => isFilled(ring));
    if (triangles.length > 2 * FILE_LIMITS.patches) throw tooManyPatches();
    const tips = tipsOf(rings, (ring, isInside) => isFilled(isInside ? ring : parents[ring]));
    let refinement = round < SHAPING_ROUNDS ? refineShapes(triangles, tips, size) : undefined;
    if (!refinement || refinement.edges.size + refinement.points.length === 0) {
      const merged = mergeCells(triangles);
      ({ tiles } = merged);
      if (tiles.length > FILE_LIMITS.patches) throw tooManyPatches();
      const [failed] = merged.failed;
      if (!failed) break;
      if (round >= MOST_ROUNDS) throw drawingFault(drawing, failed.halves[0].from, "no patch fits between the curves");
      refinement = refineFailures(merged.failed);
    }
    const { edges, points } = refinement;
    rings = rings.map((ring) => ring.flatMap((edge) => (edges.has(edge) ? halveEdge(edge) : [edge])));
    inner.push(...points);
  }
  const kindOf = (ring: number): RingKind => {
    if (isFilled(ring) === isFilled(parents[ring])) return undefined;
    return isFilled(ring) ? "part" : "hole";
  };
  const leftOut = { ...drawing.leftOut, ...(dropped > 0 && { "repeated or of no length": dropped }) };
  return {
    ...named(tiles, rings, kindOf, size),
    tolerance: toleranceFor(tiles, separated(rings, drawing, size, NARROW * size).gap, size),
    subdivisions: OUTLINE_SUBDIVISIONS,
    ...(drawing.warnings?.length && { warnings: drawing.warnings }),
    drawing: { ...(drawing.units && { units: drawing.units }), ...(Object.keys(leftOut).length > 0 && { leftOut }) },
  };
}

/** A ring between two regions is neither. */
type RingKind = "part" | "hole" | undefined;

/** The edges at sharp corners that are filled, each with the width between the corner's two far ends. */
function tipsOf(
  rings: readonly (readonly Edge[])[],
  isFilled: (ring: number, isInside: boolean) => boolean,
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

/** As wide as the default, unless gaps, sides or patches are so small that they would be taken for rounding. */
function toleranceFor(tiles: readonly FittedPatch[], gap: number, size: number): number {
  const shortest = tiles.reduce((least, { patch: { points, knots, degree } }) => {
    const width = knots[0].length - degree[0] - 1;
    const corners = [0, width - 1, points.length - 1, points.length - width];
    const [a, b, c, d] = corners.map((k): Point => [points[k][0], points[k][1]]);
    const lengths = [distance(a, b), distance(b, c), distance(c, d), distance(d, a)].filter(Boolean);
    const area = Math.abs((c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0])) / 2;
    return Math.min(least, ...lengths, area / Math.max(...lengths));
  }, gap);
  return Number(Math.max(Math.min(1e-5, shortest / (200 * size)), 1e-11).toPrecision(1));
}

/** Numbers the patches, parts and holes from left to right, and then upward, and gathers the groups. */
function named(
  tiles: readonly FittedPatch[],
  rings: readonly (readonly Edge[])[],
  kindOf: (ring: number) => RingKind,
  size: number,
): Pick<GeometryData, "patches" | "groups"> {
  const inOrder = <T>(items: readonly T[], pointsOf: (item: T) => Point[]): T[] =>
    items
      .map((item) => ({ item, box: boundingBox(pointsOf(item)) }))
      .map(({ item, box }) => ({ item, x: Math.round((box.minX + box.maxX) / (2e-4 * size)), y: box.minY + box.maxY }))
      .toSorted((a, b) => a.x - b.x || a.y - b.y)
      .map(({ item }) => item);
  const counts = new Map<string | undefined, number>();
  const next = (stem: string | undefined): number => counts.set(stem, (counts.get(stem) ?? 0) + 1).get(stem)!;
  const samples = (ring: number): Point[] =>
    rings[ring].flatMap(({ arcs }) => arcs.flatMap((arc) => samplesOf(arc, 8)));
  const automatic = new Map(
    inOrder([...rings.keys()], samples).map((ring) => {
      const kind = kindOf(ring);
      return [ring, kind ? [kind === "part" ? "outer" : "holes", `${kind}-${next(kind)}`] : []];
    }),
  );
  counts.clear();
  const numbered = new Map<string, string[]>([...automatic.values()].flat().map((name) => [name, []]));
  const given = new Map<string, string[]>();
  const patches = inOrder(tiles, ({ patch }) => patch.points.map(([x, y]) => [x, y])).map(({ patch, ring, along }) => {
    const { region } = rings[ring][0].stroke;
    const name = region === undefined ? String(next(undefined)) : `${region}-${next(region)}`;
    along.forEach((each, k) => {
      const label = `${name}.${["v0", "u1", "v1", "u0"][k]}`;
      for (const group of each ? automatic.get(each.ring)! : []) numbered.get(group)!.push(label);
      for (const group of each?.edge.stroke.names ?? [])
        (given.get(group) ?? given.set(group, []).get(group)!).push(label);
    });
    return { name, ...(region !== undefined && { region }), ...patch };
  });
  return { patches, groups: Object.fromEntries([...numbered, ...given].filter(([name]) => name !== "__proto__")) };
}
