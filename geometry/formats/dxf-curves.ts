// The arcs of each kind of DXF entity.
import { InputError, requireInteger } from "../../src/base/errors.ts";
import { MAX_DEGREE } from "../../src/spline/knots.ts";
import { boundingBox, diagonal } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import {
  type Affine,
  type Arc,
  bulgedArcs,
  ellipticArcs,
  IDENTITY,
  interpolatingArcs,
  mapArc,
  pointOf,
  polynomialArc,
  scaling,
  splineArcs,
} from "../strokes/arcs.ts";
import { dxfNumber, type DxfRecord } from "./dxf-codes.ts";
import { toNumber } from "./text.ts";

export const DEGREE = Math.PI / 180;
/** The flags of a POLYLINE that is a polygon mesh or a polyface mesh. */
const MESH_FLAGS = 16 | 64;

export function isCurve(entity: DxfRecord): boolean {
  const isMesh = entity.type === "POLYLINE" && ((entity.setting(70) ?? 0) & MESH_FLAGS) !== 0;
  return Object.hasOwn(CURVES, entity.type) && !isMesh;
}

/** The arcs of a curve, as seen from above. */
export const arcsOf = (entity: DxfRecord): Arc[] => CURVES[entity.type](entity);

/** Whether a curve rises or falls by more than rounding, so that its arcs are only its projection. */
export function isSloping(entity: DxfRecord, arcs: readonly Arc[]): boolean {
  let lowest = Infinity;
  let highest = -Infinity;
  for (const height of heightsOf(entity)) {
    lowest = Math.min(lowest, height);
    highest = Math.max(highest, height);
  }
  const rise = highest - lowest;
  if (!(rise > 1e-9)) return false;
  return rise > 1e-4 * diagonal(boundingBox(arcs.flat().map(pointOf)));
}

/** The z of an entity's points, if it gives them in space. The others lie in a plane, which `planeOf` checks. */
function heightsOf(entity: DxfRecord): number[] {
  const heightAt = (record: DxfRecord, code: number): number => toNumber(record.text(code) ?? "0");
  if (entity.type === "LINE") return [heightAt(entity, 30), heightAt(entity, 31)];
  // The end of the major axis is given from the centre.
  if (entity.type === "ELLIPSE") return [0, heightAt(entity, 31)];
  if (entity.type === "POLYLINE" && entity.number(70, 0) & 8)
    return entity.children.map((vertex) => heightAt(vertex, 30));
  if (entity.type !== "SPLINE") return [];
  const code = entity.text(10) === undefined ? 31 : 30;
  return entity.pairs.filter(([own]) => own === code).map(([, value]) => toNumber(value));
}

/** The map from an entity's own plane. One that is seen from behind is mirrored in x. */
export function planeOf(entity: DxfRecord): Affine {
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
    requireInteger("a SPLINE's degree", degree, 1, MAX_DEGREE);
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
