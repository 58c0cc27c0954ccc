// Which faces are filled, with which region, and which parts are kept.
import { groupBy, memoised } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import { Partition } from "../../src/base/partition.ts";
import { quote } from "../../src/base/suggest.ts";
import { formatPoint } from "../box.ts";
import type { Point } from "../curve.ts";
import { arcsAlong, type FaceMap, facesBeside, OUTSIDE, widthOf } from "../graph/faces.ts";
import { nearestOnArc, startOf } from "../strokes/arcs.ts";
import { drawingFault, type Stroke } from "../strokes/drawing.ts";
import type { FaceOptions } from "../strokes/options.ts";

export interface Filling {
  /** By face. */
  readonly filled: readonly boolean[];
  readonly regions: readonly (string | undefined)[];
}

/** For each face, the closed curves of its own connected set that it lies in, each by its number with one of its strokes. */
export function loopsAround({ borders, faces, faceOf }: FaceMap): Map<number, Stroke>[] {
  const found = new Map<number, Map<number, Stroke>>();
  const beyond = (inside: Map<number, Stroke>, side: number): Map<number, Stroke> => {
    const loops = new Map(inside);
    for (const stroke of borders[side >> 1].loops) if (!loops.delete(stroke.loop!)) loops.set(stroke.loop!, stroke);
    return loops;
  };
  // Go inward from the outside of each set. Crossing a curve enters it or leaves it.
  for (const [face, { rings, around }] of faces.entries()) {
    const side = rings[0].find((each) => faceOf[each ^ 1] === around);
    if (side !== undefined) found.set(face, beyond(new Map(), side));
  }
  for (const [face, inside] of found)
    for (const side of faces[face].rings[0]) {
      const other = faceOf[side ^ 1];
      if (other !== faces[face].around && !found.has(other)) found.set(other, beyond(inside, side));
    }
  return faces.map((_, face) => found.get(face)!);
}

/**
 * The faces of an outermost connected set of curves are filled, those of a set inside it are not, and so on inward.
 * A face in an outline's loop with a `region` is always filled, and the smallest such loop names it.
 */
export function defaultFilling(map: FaceMap): Filling {
  const inLoops = loopsAround(map).map((loops) => [...loops.values()].filter(({ region }) => region !== undefined));
  const areas = new Map<number | undefined, number>();
  for (const [face, loops] of inLoops.entries())
    for (const { loop } of loops) areas.set(loop, (areas.get(loop) ?? 0) + map.faces[face].area);
  const regions = inLoops.map(
    (loops) => loops.toSorted((a, b) => areas.get(a.loop)! - areas.get(b.loop)! || b.loop! - a.loop!).at(0)?.region,
  );
  const isFilled: (face: number) => boolean = memoised(
    (face) => face !== OUTSIDE && (regions[face] !== undefined || !isFilled(map.faces[face].around)),
  );
  return { filled: map.faces.map((_, face) => isFilled(face)), regions };
}

export function requireClosedRegions({ borders }: FaceMap): void {
  const ends = borders.flatMap((border, k) =>
    border.loops
      .filter(({ region }) => region !== undefined)
      .flatMap((stroke) => [border.from, border.to].map((node, end) => ({ stroke, node, side: 2 * k + end }))),
  );
  for (const [{ stroke, side }, ...others] of groupBy(ends, (end) => `${end.stroke.loop} ${end.node}`).values())
    if (others.length % 2 === 0)
      throw drawingFault(
        startOf(arcsAlong(borders, [side])[0]),
        `the loop of the region ${quote(stroke.region!)} is open`,
        "close it, or name the face by a point in regions",
      );
}

/** The face at a point that a key gives. */
function faceFor(map: FaceMap, [x, y]: readonly number[], path: KeyPath): number {
  const point: Point = [x, y];
  const face = map.faceAt(point);
  const refuse = (reason: string): InputError =>
    new InputError(`the point ${formatPoint(point)} ${reason}`, { path, sketch: { lines: [], point } });
  if (face === OUTSIDE) throw refuse("lies in no face; check lists the faces, each with a point");
  const reach = 1e-6 * widthOf(map, map.faces[face]);
  if (arcsAlong(map.borders, map.faces[face].rings.flat()).some((arc) => nearestOnArc(arc, point).distance <= reach))
    throw refuse("lies on a curve; move it inside a face");
  return face;
}

/** A filling with the faces of `regions` filled, and those of `holes` emptied. */
export function withPoints(map: FaceMap, filling: Filling, options: FaceOptions): Filling {
  const filled = [...filling.filled];
  const regions = [...filling.regions];
  const claims = new Map<number, string>();
  const claim = (point: readonly number[], path: KeyPath, region?: string): void => {
    const face = faceFor(map, point, path);
    const what = region === undefined ? "a hole" : `the region ${quote(region)}`;
    const sketch = { lines: [], point: [point[0], point[1]] as const };
    if ((claims.get(face) ?? what) !== what)
      throw new InputError(
        `the face at ${formatPoint(sketch.point)} cannot be both ${claims.get(face)} and ${what}; a curve between them may be missing`,
        { path, sketch },
      );
    claims.set(face, what);
    filled[face] = region !== undefined;
    regions[face] = region;
  };
  for (const [name, points] of Object.entries(options.regions ?? {}))
    points.forEach((point, k) => claim(point, ["regions", name, k], name));
  options.holes?.forEach((point, k) => claim(point, ["holes", k]));
  if (!filled.includes(true)) throw new InputError("these leave no face filled", { path: ["holes"] });
  return { filled, regions };
}

/** Joins the faces, and the outside, across each border for which `joins` holds. */
export function joinFaces(map: FaceMap, joins: (a: number, b: number) => boolean): Partition {
  const joined = new Partition();
  for (const k of map.borders.keys()) if (joins(...facesBeside(map, k))) joined.join(...facesBeside(map, k));
  return joined;
}

/**
 * The faces of the parts that `parts` chooses, where `partOf` names each filled face's. A point in a face that is a hole
 * by default makes that face a part, together with the regions in it and beside it. The faces round it are then left out.
 */
export function chooseParts(
  map: FaceMap,
  byDefault: Filling,
  { filled, regions }: Filling,
  partOf: readonly (string | undefined)[],
  parts: NonNullable<FaceOptions["parts"]>,
): { kept: boolean[]; holes: number[] } {
  const known = new Set(partOf.filter((name) => name !== undefined));
  const names = new Set<string | undefined>();
  const holes = new Set<number>();
  for (const [k, part] of parts.entries()) {
    if (typeof part === "string") {
      names.add(within(["parts", k], () => knownPart(part, known)));
      continue;
    }
    const face = faceFor(map, part, ["parts", k]);
    if (byDefault.filled[face] && filled[face]) names.add(partOf[face]);
    else holes.add(face);
  }
  const frames = new Set(Array.from(holes, (face) => map.faces[face].around));
  const belongs = (face: number): boolean => holes.has(face) || (regions[face] !== undefined && !frames.has(face));
  const joined = joinFaces(map, (a, b) => belongs(a) && belongs(b));
  const roots = new Set(Array.from(holes, (face) => joined.find(face)));
  return {
    kept: filled.map((_, face) => names.has(partOf[face]) || roots.has(joined.find(face))),
    holes: [...holes],
  };
}

function knownPart(given: string, known: ReadonlySet<string>): string {
  const name = given.trim().toLowerCase();
  if (known.has(name)) return name;
  const choice = known.size === 1 ? "the only one is part-1" : `they are part-1 to part-${known.size}`;
  throw new InputError(`there is no part ${quote(given)}; ${choice}, or give a point [x, y] in one`);
}
