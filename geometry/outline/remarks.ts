// What a person should know of how their drawing was read: warnings, and the refusal of a broken outline.
import { groupBy } from "../../src/base/collections.ts";
import type { InputError } from "../../src/base/errors.ts";
import { type Box, diagonal, formatPoint, surrounds } from "../box.ts";
import type { Point } from "../curve.ts";
import type { Break } from "../graph/broken.ts";
import { type FaceMap, OUTSIDE, pointInside } from "../graph/faces.ts";
import type { Reading } from "../graph/read.ts";
import { runsOf } from "../graph/runs.ts";
import { arcLength, boxOf, pointOn, startOf, totalTurn } from "../strokes/arcs.ts";
import { covering, type Drawing, drawingFault, orChooseLayers, type Stroke } from "../strokes/drawing.ts";
import { type Filling, loopsAround } from "./filling.ts";

/** So many short segments in a row are taken for a curve, if together they turn by more than this angle. */
const CURVE_SEGMENTS = 6;
const CURVE_TURN = 0.2;

const counted = (count: number, one: string, several: string): string => `${count} ${count === 1 ? one : several}`;
const asOption = (point: Point): string => formatPoint(point).replaceAll(/[() ]/g, "");

export function refusalOf({ point, width }: Break, drawing: Drawing): InputError {
  const apart = width === undefined ? "" : `, ${Number(width.toPrecision(2))} from the next one,`;
  const remedy = `mend it, or close the gap with --gap${width === undefined ? "" : ` ${covering(width)}`}`;
  return drawingFault(point, `a curve has an open end${apart}`, remedy + orChooseLayers(drawing));
}

/** What was left out, by kind: for the count, and with a warning that names the longest. */
export function omissionsOf({ dashed, strays, loose }: Reading): {
  leftOut: Record<string, number>;
  warnings: string[];
} {
  const kinds: [string, string, readonly Stroke[]][] = [
    ["dashed", "in dashes", dashed],
    ["with a free end", "with a free end", strays],
    ["between no two faces", "past a junction, or with one face on both sides", loose],
  ];
  const leftOut: Record<string, number> = {};
  const warnings: string[] = [];
  for (const [kind, description, strokes] of kinds) {
    if (strokes.length === 0) continue;
    const longest = strokes.reduce((a, b) => (arcLength(b.arc) > arcLength(a.arc) ? b : a));
    leftOut[kind] = strokes.length;
    warnings.push(
      `left out: ${counted(strokes.length, "line or arc", "lines and arcs")} ${description}, the longest through ${formatPoint(pointOn(longest.arc, 0.5))}; check --svg marks them`,
    );
  }
  return { leftOut, warnings };
}

/** Dashed loops that touch nothing are edges, unless an option asks for the other reading. */
export function dashesWarning(drawing: Drawing, scale: number): string[] {
  const dashed = drawing.strokes.find(({ isDashed }) => isDashed);
  if (!dashed || drawing.strokes.every(({ isDashed }) => isDashed)) return [];
  const [x, y] = startOf(dashed.arc);
  return [
    `dashed curves are taken as edges, as at ${formatPoint([scale * x, scale * y])}, since they are closed and touch nothing; --gap 0 leaves them out`,
  ];
}

/** Runs of short segments on the borders of filled faces. */
export function polygonsWarning({ borders, faceOf }: FaceMap, { filled }: Filling): string[] {
  const runs = borders
    .filter(
      ({ strokes }, k) => strokes.length >= CURVE_SEGMENTS && (filled[faceOf[2 * k]] || filled[faceOf[2 * k + 1]]),
    )
    .flatMap((border) => runsOf(border, Infinity))
    .filter(({ strokes }) => strokes.length >= CURVE_SEGMENTS && totalTurn(strokes.map(({ arc }) => arc)) > CURVE_TURN);
  if (runs.length === 0) return [];
  const { strokes, sag } = runs.reduce((a, b) => (b.sag > a.sag ? b : a));
  const subject = counted(
    runs.length,
    "run of short segments looks like a curve",
    "runs of short segments look like curves",
  );
  return [
    `${subject}, as at ${formatPoint(startOf(strokes[1].arc))}; each vertex is a corner, with a false peak and patches of its own, and --fit ${covering(1.2 * sag)} makes arcs and splines of them`,
  ];
}

/**
 * An outermost upright rectangle that is blank, or has things within its holes, or is as large as the page and mostly
 * hole. `page` is the page's diagonal.
 */
export function pageWarning(map: FaceMap, { filled }: Filling, page: number | undefined): string[] {
  const { borders, faces, outermost } = map;
  const holes = faces.filter(({ around }, face) => !filled[face] && faces[around]?.around === OUTSIDE);
  for (const sides of outermost) {
    const strokes = sides.flatMap((side) => borders[side >> 1].strokes);
    const frame = boxOf(strokes.map(({ arc }) => arc));
    if (!strokes.every(({ arc }) => liesOnSide(boxOf([arc]), frame))) continue;
    const inner = holes.filter(({ box }) => surrounds(frame, box));
    if (inner.length === 0) continue;
    const isBlank = strokes.every((stroke) => stroke.isBlank) && !borders.every((border) => border.strokes[0].isBlank);
    const isMostlyHole =
      2 * inner.reduce((sum, { area }) => sum + area, 0) > (frame.maxX - frame.minX) * (frame.maxY - frame.minY);
    const isPage = page !== undefined && diagonal(frame) > 0.98 * page && isMostlyHole;
    if (!isBlank && !isPage && inner.every(({ rings }) => rings.length === 1)) continue;
    const largest = inner.reduce((a, b) => (diagonal(b.box) > diagonal(a.box) ? b : a));
    return [
      `the outer loop looks like the page or a frame, and is taken as the part; to take what lies in it instead, point at that, as with --parts ${asOption(pointInside(map, largest))}`,
    ];
  }
  return [];
}

function liesOnSide(line: Box, frame: Box): boolean {
  const reach = 1e-4 * diagonal(frame);
  const gaps = [line.maxX - frame.minX, frame.maxX - line.minX, line.maxY - frame.minY, frame.maxY - line.minY];
  return Math.min(...gaps) <= reach;
}

/** A curve that touches or crosses the outline is filled with the rest, though it may have been meant as a hole. */
export function filledLoopsWarning({ map, crossings }: Reading, { filled, regions }: Filling): string[] {
  const { borders, faces, faceOf } = map;
  const inLoops = loopsAround(map);
  const doubtful = new Set<number>();
  for (const [k, { loops }] of borders.entries()) {
    const pair = [faceOf[2 * k], faceOf[2 * k + 1]];
    if (loops.length !== 1 || !pair.every((face) => filled[face])) continue;
    const [inside, outside] = inLoops[pair[0]].has(loops[0].loop!) ? pair : pair.toReversed();
    if (regions[inside] === undefined) doubtful.add(inside);
    else if (
      regions[outside] === undefined &&
      inLoops[outside].size === 0 &&
      faces[outside].around === faces[inside].around
    )
      doubtful.add(outside);
  }
  // Where curves cross, the smallest of the faces round the crossing is the likeliest hole.
  const atNodes = groupBy(faceOf.keys(), (side) => borders[side >> 1][side & 1 ? "to" : "from"]);
  for (const node of crossings) {
    const around = (atNodes.get(node) ?? []).map((side) => faceOf[side]);
    const unnamed = [...new Set(around)].filter((face) => filled[face] && regions[face] === undefined);
    if (around.length >= 4 && unnamed.length > 1)
      doubtful.add(unnamed.reduce((a, b) => (faces[b].area < faces[a].area ? b : a)));
  }
  if (doubtful.size === 0) return [];
  const point = pointInside(map, faces[[...doubtful].reduce((a, b) => (faces[b].area < faces[a].area ? b : a))]);
  return [
    `curves touch or cross, and ${counted(doubtful.size, "face that may be a hole is", "faces that may be holes are")} filled, as at ${formatPoint(point)}; say which are with --holes, or name them with --regions`,
  ];
}
