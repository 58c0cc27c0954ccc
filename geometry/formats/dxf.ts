import { InputError, relocating, requireInteger } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { distance, type Point } from "../curve.ts";
import { FILE_LIMITS } from "../limits.ts";
import {
  type Affine,
  type Arc,
  bulgedArcs,
  compose,
  ellipticArcs,
  IDENTITY,
  interpolatingArcs,
  mapArc,
  polynomialArc,
  scaling,
  shifting,
  splineArcs,
  turning,
} from "../outline/arcs.ts";
import type { Drawing } from "../outline/drawing.ts";
import { DrawingBuilder } from "./drawing-builder.ts";
import { dxfNumber, DxfRecord, readRecords } from "./dxf-codes.ts";

/** By the value of $INSUNITS. */
const UNITS = [undefined, "in", "ft", "mi", "mm", "cm", "m", "km", "µin", "mil", "yd", "Å", "nm", "µm", "dm"];
const DEGREE = Math.PI / 180;

/** The curves of a DXF file's model space. */
export function readDxf(text: string, layers?: readonly string[]): Drawing {
  const { entities, blocks, hidden, units } = readSections(readRecords(text));
  const builder = new DrawingBuilder(layers);
  /** Entities on layer 0 of a block take the layer of its INSERT. */
  const draw = (entity: DxfRecord, map: Affine, outer: string, hiddenBy: readonly string[], depth: number): void =>
    relocating(
      (place) => ({ ...place, line: place.line ?? entity.line }),
      () => {
        builder.visit(depth);
        const own = entity.text(8) || "0";
        const layer = own === "0" ? outer : own;
        const hiders = hidden.has(layer.toLowerCase()) ? [...hiddenBy, layer] : hiddenBy;
        if (entity.number(67, 0) === 1) return builder.leaveOut("paper space");
        if (entity.number(60, 0) === 1) return builder.leaveOut("hidden");
        if (entity.type !== "INSERT") {
          const isMesh = entity.type === "POLYLINE" && (entity.number(70, 0) & 80) !== 0;
          if (!Object.hasOwn(CURVES, entity.type) || isMesh) return builder.leaveOut(entity.type.slice(0, 40));
          return builder.add(() => CURVES[entity.type](entity), map, [layer], hiders.length > 0 ? hiders : undefined);
        }
        const name = entity.text(2) ?? "";
        const block = blocks.get(name.toLowerCase());
        if (!block) throw new InputError(`this INSERT names the block ${quote(name)}, which the file lacks`);
        const shift = shifting(entity.number(10, 0), entity.number(20, 0));
        const placed = [map, planeOf(entity), shift, turning(entity.number(50, 0) * DEGREE)].reduce(compose);
        const inside = compose(
          scaling(entity.number(41, 1), entity.number(42, 1)),
          shifting(-block.number(10, 0), -block.number(20, 0)),
        );
        const [columns, rows] = [70, 71].map((code) => Math.max(1, entity.number(code, 1)));
        const [dx, dy] = [44, 45].map((code) => entity.number(code, 0));
        if (columns * rows * block.children.length > FILE_LIMITS.elements) builder.visit(depth, Infinity);
        for (let k = 0; k < (block.children.length > 0 ? columns * rows : 0); k++) {
          const copy = [placed, shifting((k % columns) * dx, Math.floor(k / columns) * dy), inside].reduce(compose);
          for (const child of block.children) draw(child, copy, layer, hiders, depth + 1);
        }
      },
    );
  for (const entity of entities) draw(entity, IDENTITY, "0", [], 0);
  return builder.finish(units);
}

function readSections(records: readonly DxfRecord[]): {
  entities: DxfRecord[];
  blocks: Map<string, DxfRecord>;
  hidden: Set<string>;
  units?: string;
} {
  const [entities, blocks, hidden] = [[] as DxfRecord[], new Map<string, DxfRecord>(), new Set(["defpoints"])];
  let [section, units, list]: [string | undefined, string | undefined, DxfRecord[] | undefined] = [
    undefined,
    undefined,
    undefined,
  ];
  for (const record of records) {
    const { type, pairs } = record;
    if (type === "SECTION") {
      section = record.text(2)?.toUpperCase();
      list = section === "ENTITIES" ? entities : undefined;
      const at = pairs.findIndex(([, value]) => value === "$INSUNITS");
      if (at >= 0) units = UNITS[Number(pairs[at + 1]?.[1])];
    } else if (type === "ENDSEC" || type === "ENDBLK")
      [section, list] = [type === "ENDBLK" ? section : undefined, undefined];
    else if (type === "BLOCK") {
      blocks.set((record.text(2) ?? "").toLowerCase(), record);
      list = record.children;
    } else if (type === "LAYER" && section === "TABLES") {
      // A layer is off if its colour is negative, and frozen by its first flag.
      if (Number(record.text(62)) < 0 || Number(record.text(70)) & 1) hidden.add((record.text(2) ?? "").toLowerCase());
    } else if (type === "VERTEX") list?.at(-1)?.children.push(record);
    else if (type !== "SEQEND" && type !== "EOF") list?.push(record);
  }
  const last = records.at(-1)!;
  if (last?.type !== "EOF" && section !== undefined)
    throw new InputError("the file ends inside a section; it may be cut short", { line: last?.line });
  return { entities, blocks, hidden, units };
}

/** The map from an entity's own plane. One that is seen from behind is mirrored in x. */
function planeOf(entity: DxfRecord): Affine {
  const [x, y, z] = [entity.number(210, 0), entity.number(220, 0), entity.number(230, 1)];
  if (Math.hypot(x, y) > 1e-6 * Math.abs(z))
    throw new InputError(`this ${entity.type} does not lie in the xy plane; flatten the drawing, or export one face`);
  return z < 0 ? scaling(-1, 1) : IDENTITY;
}

const inPlane = (entity: DxfRecord, arcs: Arc[]): Arc[] => {
  const map = planeOf(entity);
  return arcs.map((arc) => mapArc(map, arc));
};
const pointAt = (entity: DxfRecord, code: number): Point => [entity.number(code), entity.number(code + 10)];

/** From one angle to another, anticlockwise. Equal ones, to the digits that files have, give a full turn. */
function sweepBetween(from: number, to: number): number {
  const sweep = (((to - from) % (2 * Math.PI)) + 2 * Math.PI) % (2 * Math.PI);
  return (sweep < 2e-5 && Math.abs(to - from) > 1) || (sweep > 2 * Math.PI - 2e-5 && to > from) ? 2 * Math.PI : sweep;
}

function circular(entity: DxfRecord, from: number, sweep: number): Arc[] {
  const radius = entity.number(40);
  return inPlane(entity, ellipticArcs([radius, 0, 0, radius, ...pointAt(entity, 10)], from, sweep));
}

function bulged(entity: DxfRecord, points: readonly Point[], bulges: readonly number[]): Arc[] {
  const count = entity.number(70, 0) & 1 ? points.length : points.length - 1;
  return points
    .slice(0, count)
    .flatMap((point, k) => bulgedArcs(point, points[(k + 1) % points.length], bulges[k] ?? 0));
}

const CURVES: Record<string, (entity: DxfRecord) => Arc[]> = {
  LINE: (entity) => [polynomialArc(pointAt(entity, 10), pointAt(entity, 11))],
  CIRCLE: (entity) => circular(entity, 0, 2 * Math.PI),
  ARC: (entity) =>
    circular(entity, entity.number(50) * DEGREE, sweepBetween(entity.number(50) * DEGREE, entity.number(51) * DEGREE)),
  ELLIPSE(entity) {
    const [[x, y], from] = [pointAt(entity, 11), entity.number(41, 0)];
    const ratio = entity.number(40) * planeOf(entity)[0];
    return ellipticArcs(
      [x, y, -ratio * y, ratio * x, ...pointAt(entity, 10)],
      from,
      sweepBetween(from, entity.number(42, 2 * Math.PI)) || 2 * Math.PI,
    );
  },
  LWPOLYLINE(entity) {
    // A bulge belongs to the vertex before it, and may be missing.
    const bulges: number[] = [];
    for (const [code, value] of entity.pairs) {
      if (code === 10) bulges.push(0);
      if (code === 42 && bulges.length > 0) bulges[bulges.length - 1] = dxfNumber(value);
    }
    return inPlane(entity, bulged(entity, entity.points(10), bulges));
  },
  POLYLINE(entity) {
    // A smoothed polyline also lists the frame that it was made from.
    const vertices = entity.children.filter((vertex) => (vertex.number(70, 0) & 16) === 0);
    const arcs = bulged(
      entity,
      vertices.map((vertex) => pointAt(vertex, 10)),
      vertices.map((vertex) => vertex.number(42, 0)),
    );
    return entity.number(70, 0) & 8 ? arcs : inPlane(entity, arcs);
  },
  SPLINE(entity) {
    const points = entity.points(10);
    const knots = entity.numbers(40);
    const weights = entity.numbers(41);
    const degree = entity.number(71, 3);
    const isClosed = (entity.number(70, 0) & 1) === 1;
    if (points.length === 0) {
      const fit = entity.points(11).filter((point, k, all) => k === 0 || distance(point, all[k - 1]) > 0);
      if (fit.length < 2) return [];
      const repeatsFirst = distance(fit[0], fit.at(-1)!) === 0;
      const directions = [12, 13].map((code) => entity.points(code).find(([x, y]) => x !== 0 || y !== 0));
      return interpolatingArcs(isClosed && repeatsFirst ? fit.slice(0, -1) : fit, isClosed, directions);
    }
    requireInteger("a SPLINE's degree", degree, 1, 8);
    const net = points.map(([x, y], k) => [x, y, 1].map((c) => c * (weights[k] ?? 1)));
    // A closed spline may leave out the points that repeat its first ones.
    if (isClosed && knots.length === net.length + 2 * degree + 1) net.push(...net.slice(0, degree));
    if (knots.length !== net.length + degree + 1 || knots.some((knot, k) => knot < knots[k - 1]))
      throw new InputError(
        `this SPLINE of degree ${degree} with ${points.length} points needs ${points.length + degree + 1} rising knots, and has ${knots.length}`,
      );
    if ((weights.length > 0 && weights.length !== points.length) || weights.some((weight) => !(weight > 0)))
      throw new InputError("this SPLINE needs no weights, or one above 0 for each point");
    return splineArcs(degree, knots, net);
  },
};
