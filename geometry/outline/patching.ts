// From a drawing to named patches. One that is closed loops which do not touch is read as just that, and patched as a
// whole. Any other, and any with an option for its faces, is read as a planar graph, and each face is patched on its own.
import { InputError, relocating, type Sketch } from "../../src/base/errors.ts";
import { boundingBox, type Box, contains, diagonal, intersects, surrounds } from "../box.ts";
import type { Point } from "../curve.ts";
import { type FaceData, type GeometryData, scaledGeometry, scaledUnits } from "../data.ts";
import { FILE_LIMITS } from "../limits.ts";
import { type Arc, mapArc, samplesOf, scaling } from "./arcs.ts";
import { type Drawing, linesOf, sizeOf, type Stroke } from "./drawing.ts";
import { type Edge, edgesOf, type RingStroke } from "./edges.ts";
import { chooseParts, defaultFilling, type Filling, requireClosedRegions, withPoints } from "./filling.ts";
import { strokesAlong } from "./graph/borders.ts";
import type { Break } from "./graph/broken.ts";
import { type FaceMap, mapFaces, OUTSIDE, pointInside } from "./graph/faces.ts";
import { type Reading, readFaces } from "./graph/read.ts";
import { findLoops, type Loop } from "./loops.ts";
import { nameParts, namePatches, type Names } from "./names.ts";
import { checkOptions, type DrawingOptions, faceOptionsOf, type FaceOptions } from "./options.ts";
import { dashesWarning, filledLoopsWarning, omissionsOf, pageWarning, polygonsWarning, refusalOf } from "./remarks.ts";
import { separated } from "./separation.ts";
import { tileRings, type Tiling, toleranceFor } from "./tiling.ts";

/** The default mesh of an outline, whose patches are many and small. */
export const OUTLINE_SUBDIVISIONS = 3;

/** A drawing with its patches, and all that was decided on the way. */
interface Patched {
  readonly map: FaceMap;
  readonly filling: Filling;
  readonly names: Names;
  readonly tilings: readonly Tiling[];
  readonly size: number;
  readonly leftOut: Readonly<Record<string, number>>;
  readonly omitted: readonly Stroke[];
  readonly warnings: readonly string[];
}

export function patchDrawing(drawing: Drawing, options: DrawingOptions = {}): GeometryData {
  checkOptions(options);
  const { scale = 1 } = options;
  if (!(sizeOf(drawing.strokes) > 0)) throw new InputError("the drawing has no lines or curves");
  const { page } = drawing;
  const inModel: Drawing = {
    ...drawing,
    strokes: scaledStrokes(drawing.strokes, scale),
    page:
      page &&
      boundingBox([
        [scale * page.minX, scale * page.minY],
        [scale * page.maxX, scale * page.maxY],
      ]),
  };
  const asLoops = Object.keys(faceOptionsOf(options)).length === 0 ? patchLoops(drawing, scale) : undefined;
  const { map, filling, names, tilings, size, omitted, ...patched } = asLoops ?? patchGraph(inModel, options);
  const geometry = {
    ...namePatches(
      tilings.flatMap(({ tiles }) => tiles),
      filling.regions,
      names,
      size,
    ),
    tolerance: toleranceFor(tilings, size),
    subdivisions: OUTLINE_SUBDIVISIONS,
  };
  const warnings = [
    ...(drawing.warnings ?? []),
    ...patched.warnings,
    // An outline has no page, and whoever chooses parts has chosen.
    ...(drawing.layers && !options.parts ? pageWarning(map, filling, inModel.page) : []),
    ...polygonsWarning(map, filling),
  ];
  const leftOut = { ...drawing.leftOut, ...patched.leftOut };
  const isFilled = (side: number): boolean => filling.filled[map.faceOf[side]] ?? false;
  const unused = map.borders.filter((_, k) => isFilled(2 * k) === isFilled(2 * k + 1));
  return {
    ...(asLoops ? scaledGeometry(geometry, scale) : geometry),
    ...(warnings.length > 0 && { warnings }),
    drawing: {
      ...(drawing.units && { units: scaledUnits(drawing.units, scale) }),
      ...(Object.keys(leftOut).length > 0 && { leftOut }),
      faces: facesOf(map, filling, names),
      ...(options.keepsSketch &&
        unused.length + omitted.length > 0 && {
          sketch: { lines: linesOf(unused.flatMap(({ strokes }) => strokes)), omitted: linesOf(omitted) },
        }),
    },
  };
}

const scaledStrokes = (strokes: readonly Stroke[], scale: number): readonly Stroke[] =>
  scale === 1 ? strokes : strokes.map((stroke) => ({ ...stroke, arc: mapArc(scaling(scale, scale), stroke.arc) }));

const ringOf = (strokes: readonly Stroke[], border: number): RingStroke[] =>
  strokes.map((stroke) => ({ ...stroke, border }));
const pointsOn = (arcs: readonly Arc[], steps: number): Point[] => arcs.flatMap((arc) => samplesOf(arc, steps));

/** The patches are made and numbered in the drawing's own units, so that they are the same at any scale. */
function patchLoops(drawing: Drawing, scale: number): Patched | undefined {
  const size = sizeOf(drawing.strokes);
  const loops = findLoops(drawing.strokes, size);
  const rings = loops && ringsApart(loops, size);
  if (!rings) return undefined;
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
  const tiling = sketching(
    () => ({
      lines: linesOf(drawing.strokes),
      labels: partLabels(map, namesOf(map, filling.filled, scale * size), 1 / scale),
    }),
    () => tileRings(rings, beside, (face) => filling.filled[face], size),
  );
  const names = nameParts(
    map,
    filling.filled,
    (k) =>
      pointsOn(
        tiling.rings[k].flatMap(({ arcs }) => arcs),
        8,
      ),
    size,
  );
  const dropped = drawing.strokes.length - loops.flat().length;
  const leftOut: Patched["leftOut"] = dropped > 0 ? { "repeated or of no length": dropped } : {};
  return {
    map,
    filling,
    names,
    tilings: [tiling],
    size,
    leftOut,
    omitted: [],
    warnings: dashesWarning(drawing, scale),
  };
}

/** The edges of some loops, or nothing if any of them touch. */
function ringsApart(loops: readonly Loop[], size: number): Edge[][] | undefined {
  try {
    const { rings } = separated(
      loops.map((loop, k) => edgesOf(ringOf(loop, k), size)),
      size,
    );
    const starts = rings.flat().map(({ from }) => from.join());
    return new Set(starts).size === starts.length ? rings : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function patchGraph(drawing: Drawing, options: FaceOptions): Patched {
  const reading = sketching(
    () => ({ lines: linesOf(drawing.strokes) }),
    () => readFaces(drawing.strokes, options),
  );
  const { map, dashed, strays, loose } = reading;
  const omitted = [...dashed, ...strays, ...loose];
  const whole = sizeOf(drawing.strokes);
  const sketch = (): Sketch => ({
    lines: linesOf(map.borders.flatMap(({ strokes }) => strokes)),
    omitted: linesOf(omitted),
    labels: partLabels(map, namesOf(map, defaultFilling(map).filled, whole), 1),
  });
  return sketching(sketch, () => {
    const { filling, names } = chooseFaces(drawing, reading, options, whole);
    const kept = map.faces.filter((_, face) => filling.filled[face]);
    const size = diagonal(
      boundingBox(
        kept.flatMap(({ box }): Point[] => [
          [box.minX, box.minY],
          [box.maxX, box.maxY],
        ]),
      ),
    );
    const { counts, warnings } = omissionsOf(reading);
    if (!options.regions && !options.holes) warnings.push(...filledLoopsWarning(reading, filling));
    return { map, filling, names, tilings: tileFaces(map, filling, size), size, leftOut: counts, omitted, warnings };
  });
}

const namesOf = (map: FaceMap, filled: readonly boolean[], size: number): Names =>
  nameParts(
    map,
    filled,
    (k) =>
      pointsOn(
        map.borders[k].strokes.map(({ arc }) => arc),
        16,
      ),
    size,
  );

/** The faces that get patches. Parts and holes keep the numbers that they have in the whole drawing. */
function chooseFaces(
  drawing: Drawing,
  { map, breaks }: Reading,
  options: FaceOptions,
  size: number,
): { filling: Filling; names: Names } {
  const refuseBreak = (matters: (found: Break) => boolean): void => {
    const found = breaks.find(matters);
    if (found) throw refusalOf(found, drawing);
  };
  const { parts } = options;
  if (!parts || map.faces.length === 0) refuseBreak(() => true);
  if (map.faces.length === 0) throw new InputError("the curves enclose no area; a part needs a closed outline");
  const points = (parts ?? []).flatMap((part): Point[] => (typeof part === "string" ? [] : [[part[0], part[1]]]));
  // A break explains a point that finds no face.
  refuseBreak(({ box }) => points.some((point) => contains(box, point, 0) && map.faceAt(point) === OUTSIDE));
  requireClosedRegions(map);
  const byDefault = defaultFilling(map);
  const filling = withPoints(map, byDefault, options);
  const names = namesOf(map, filling.filled, size);
  if (!parts) return { filling, names };
  const { kept, hasHoles } = chooseParts(map, byDefault, filling, names.partOf, parts);
  // Whoever points at a part has seen it, so a broken frame round it does no harm. A number may mean a hole of that frame.
  const harms = (found: Break, box: Box): boolean =>
    intersects(box, found.box, 0) && (points.length < parts.length || !surrounds(found.box, box));
  refuseBreak((found) => map.faces.some(({ box }, face) => kept[face] && harms(found, box)));
  return { filling: { ...filling, filled: kept }, names: hasHoles ? namesOf(map, kept, size) : names };
}

function tileFaces({ borders, faces }: FaceMap, { filled }: Filling, size: number): Tiling[] {
  const tilings: Tiling[] = [];
  let most: number = FILE_LIMITS.drawnPatches;
  for (const [face, { rings }] of faces.entries()) {
    if (!filled[face]) continue;
    const edges = rings.map((sides) =>
      edgesOf(
        sides.flatMap((side) => ringOf(strokesAlong(borders, side), side >> 1)),
        size,
      ),
    );
    const beside = rings.map(() => ({ left: face, right: OUTSIDE }));
    tilings.push(tileRings(separated(edges, size).rings, beside, (each) => each === face, size, most));
    most -= tilings.at(-1)!.tiles.length;
  }
  return tilings;
}

/** Runs `work`, and gives any refusal a picture. */
const sketching = <T>(sketch: () => Sketch, work: () => T): T =>
  relocating((place) => ({ ...place, sketch: { ...sketch(), point: place.sketch?.point } }), work);

/** Each part's name, in its largest face. The largest parts come first. */
function partLabels(map: FaceMap, { partOf }: Names, scale: number): Sketch["labels"] {
  const labels = new Map<string, Point>();
  for (const face of [...map.faces.keys()].toSorted((a, b) => map.faces[b].area - map.faces[a].area)) {
    const part = partOf[face];
    if (part !== undefined && !labels.has(part)) labels.set(part, pointInside(map, map.faces[face]));
  }
  return Array.from(labels, ([text, [x, y]]) => ({ text, point: [scale * x, scale * y] }));
}

const facesOf = (map: FaceMap, { filled, regions }: Filling, { partOf }: Names): FaceData[] =>
  map.faces.map((face, k) => ({
    area: face.area,
    point: pointInside(map, face),
    filled: filled[k],
    ...(partOf[k] !== undefined && { part: partOf[k] }),
    ...(regions[k] !== undefined && { region: regions[k] }),
  }));
