// The names of parts, holes and patches, and the groups of sides.
import { groupBy } from "../../src/base/collections.ts";
import { boundingBox } from "../box.ts";
import type { Point } from "../curve.ts";
import type { GeometryData } from "../data.ts";
import { type FaceMap, facesBeside, OUTSIDE } from "../graph/faces.ts";
import type { FittedPatch } from "./cells.ts";
import { joinFaces } from "./filling.ts";

export interface Names {
  /** For each face that is filled, its part. */
  readonly partOf: readonly (string | undefined)[];
  /** For each border between a filled face and an empty one, its groups. They come in the order of their numbers. */
  readonly groupsOf: ReadonlyMap<number, readonly string[]>;
}

/** Things by their middles, from left to right and then upward. */
function inOrder<T>(items: readonly T[], pointsOf: (item: T) => Point[], size: number): T[] {
  return items
    .map((item) => ({ item, box: boundingBox(pointsOf(item)) }))
    .map(({ item, box }) => ({ item, x: Math.round((box.minX + box.maxX) / (2e-4 * size)), y: box.minY + box.maxY }))
    .toSorted((a, b) => a.x - b.x || a.y - b.y)
    .map(({ item }) => item);
}

/** Gives the next number for each stem. */
function counter(): (stem: string | undefined) => number {
  const counts = new Map<string | undefined, number>();
  return (stem) => counts.set(stem, (counts.get(stem) ?? 0) + 1).get(stem)!;
}

/** Filled faces that share a border are one part, and empty ones one hole. `pointsOf` samples a border. */
export function nameParts(
  map: FaceMap,
  filled: readonly boolean[],
  pointsOf: (border: number) => Point[],
  size: number,
): Names {
  const isFilled = (face: number): boolean => filled[face] ?? false;
  const areas = joinFaces(map, (a, b) => isFilled(a) === isFilled(b));
  const rims = [...map.borders.keys()]
    .map((border) => ({ border, pair: facesBeside(map, border).map((face) => areas.find(face)) }))
    .filter(({ pair }) => pair[0] !== pair[1]);
  // Count the rims that lie between each area and the outside. A rim belongs to the deeper of its two areas.
  const neighbours = groupBy(
    rims.flatMap(({ pair }) => [pair, pair.toReversed()]),
    ([area]) => area,
  );
  const depths = new Map([[OUTSIDE, 0]]);
  for (const [area, depth] of depths)
    for (const [, other] of neighbours.get(area) ?? []) if (!depths.has(other)) depths.set(other, depth + 1);
  const owned = groupBy(rims, ({ pair: [a, b] }) => (depths.get(a)! > depths.get(b)! ? a : b));

  const next = counter();
  const nameOf = new Map<number, string>();
  const groupsOf = new Map<number, string[]>();
  for (const [area, own] of inOrder([...owned], ([, list]) => list.flatMap(({ border }) => pointsOf(border)), size)) {
    const kind = isFilled(area) ? "part" : "hole";
    nameOf.set(area, `${kind}-${next(kind)}`);
    for (const { border } of own) groupsOf.set(border, [isFilled(area) ? "outer" : "holes", nameOf.get(area)!]);
  }
  return { partOf: filled.map((is, face) => (is ? nameOf.get(areas.find(face)) : undefined)), groupsOf };
}

/** Numbers the patches, each region on its own, and gathers the groups. */
export function namePatches(
  tiles: readonly FittedPatch[],
  regions: readonly (string | undefined)[],
  { groupsOf }: Names,
  size: number,
): Pick<GeometryData, "patches" | "groups"> {
  const next = counter();
  const numbered = new Map<string, string[]>([...groupsOf.values()].flat().map((name) => [name, []]));
  const given = new Map<string, string[]>();
  const sorted = inOrder(tiles, ({ patch }) => patch.points.map(([x, y]) => [x, y]), size);
  const patches = sorted.map(({ patch, face, along }) => {
    const region = regions[face];
    const name = region === undefined ? String(next(undefined)) : `${region}-${next(region)}`;
    for (const [k, each] of along.entries()) {
      if (!each) continue;
      const label = `${name}.${["v0", "u1", "v1", "u0"][k]}`;
      const { border, names } = each.edge.stroke;
      for (const group of groupsOf.get(border) ?? []) numbered.get(group)!.push(label);
      for (const group of names) (given.get(group) ?? given.set(group, []).get(group)!).push(label);
    }
    return { name, ...(region !== undefined && { region }), ...patch };
  });
  const groups = [...numbered, ...given].filter(([name, sides]) => name !== "__proto__" && sides.length > 0);
  return { patches, groups: Object.fromEntries(groups) };
}
