/** `isomortar/geometry`: NURBS patches and their interfaces, from outlines, drawings, and the files of GeoPDEs and G+Smo. */
export { InputError } from "../src/base/errors.ts";
export type { Box } from "./box.ts";
export { annularSector, arc, type CurveData, line, quadrilateral, ruledPatch, splitPatch } from "./constructors.ts";
export type { Contact } from "./contacts.ts";
export type { Curve, Point, Range } from "./curve.ts";
export type { FaceData, GeometryData } from "./data.ts";
export { writeGeopdes, type Written } from "./formats/geopdes-writer.ts";
export { importGeometry } from "./formats/read.ts";
export { locatePoint, type Location } from "./invert.ts";
export { analyseGeometry, type Layout } from "./layout.ts";
export { createPatch, type PatchData } from "./patch-data.ts";
export type { Patch, PatchPoint, SideName } from "./patch.ts";
export type { DrawingOptions, FaceOptions } from "./strokes/options.ts";
export { type OutlineLoop, patchOutline } from "./outline/shapes.ts";
export type { Segment, Side } from "./sides.ts";
