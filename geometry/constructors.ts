import { InputError } from "../src/base/errors.ts";
import { KnotVector } from "../src/spline/knots.ts";
import type { Curve } from "./curve.ts";
import { createPatch, patchData, type PatchData } from "./patch-data.ts";
import { Patch } from "./patch.ts";

/** A NURBS curve. The points are not multiplied by the weights. */
export interface CurveData {
  degree: number;
  knots: readonly number[];
  points: readonly (readonly number[])[];
  weights?: readonly number[];
}

/** Two numbers. A plain list will do, so that TypeScript needs no `as const`. */
type Pair = readonly number[];

function requirePair(name: string, pair: Pair): void {
  if (pair.length !== 2) throw new InputError(`${name} should be two numbers, not [${pair.join(", ")}]`);
}

/** The straight line from one point to another. */
export function line(from: Pair, to: Pair): CurveData {
  return { degree: 1, knots: [0, 0, 1, 1], points: [from, to] };
}

/** The exact circular arc between two angles in radians, in spans of at most a quarter turn. */
export function arc(centre: Pair, radius: number, from: number, to: number): CurveData {
  requirePair("the centre", centre);
  const sweep = Math.abs(to - from);
  if (!(sweep > 0 && sweep <= 2 * Math.PI + 1e-12)) {
    throw new InputError(`an arc's angles are in radians and must differ by at most 2π, not ${from} and ${to}`);
  }
  if (!(radius >= 0)) throw new InputError(`a radius must not be negative, not ${radius}`);
  const spans = Math.max(1, Math.ceil(sweep / (Math.PI / 2) - 1e-9));
  const half = (to - from) / (2 * spans);
  const weights = Array.from({ length: 2 * spans + 1 }, (_, i) => (i % 2 === 0 ? 1 : Math.cos(half)));
  const points = weights.map((weight, i) =>
    [Math.cos, Math.sin].map((f, c) => centre[c] + (radius / weight) * f(from + i * half)),
  );
  const interior = Array.from({ length: spans - 1 }, (_, i) => ({ knot: (i + 1) / spans, multiplicity: 2 }));
  return { degree: 2, knots: [...KnotVector.open(2, 0, 1, interior).knots], points, weights };
}

/**
 * The patch of straight lines from one curve (side u0) to another (side u1). v runs along both, from 0 to 1.
 *
 * @example
 * import { arc, line, ruledPatch } from "isomortar/geometry";
 * const plate = ruledPatch("plate", arc([0, 0], 1, 0, Math.PI / 4), line([4, 0], [4, 4]));
 * console.log(plate.degree.join()); // → 1,2
 */
export function ruledPatch(name: string, from: CurveData, to: CurveData): PatchData {
  const curves = [from, to].map(unitCurve);
  const degree = Math.max(from.degree, to.degree);
  const [a, b] = curves.map((curve) => curve.knots.elevate(degree));
  const knots = a.insert(b.interior());
  const nets = curves.map((curve) => curve.refine(knots).net);
  const net = new Float64Array(6 * knots.count).map(
    (_, k) => nets[Math.floor(k / 3) % 2][3 * Math.floor(k / 6) + (k % 3)],
  );
  return patchData(new Patch(name, [KnotVector.uniform(1, 1), knots], net));
}

function unitCurve({ degree, knots, points, weights }: CurveData): Curve {
  const [start, end] = [knots[degree], knots[knots.length - degree - 1]];
  const sheet = createPatch({
    degree: [degree, 1],
    knots: [knots.map((t) => (t - start) / (end - start)), [0, 0, 1, 1]],
    points: [...points, ...points],
    weights: weights && [...weights, ...weights],
  });
  return sheet.side("v0");
}

/**
 * The bilinear patch with four corners, given in order around it. u runs from the first to the second.
 *
 * @example
 * import { createPatch, quadrilateral } from "isomortar/geometry";
 * const wedge = createPatch(quadrilateral("wedge", [[0, 0], [4, 0], [4, 1], [0, 3]]));
 * console.log(wedge.at(0.5, 0.5).y); // → 1
 */
export function quadrilateral(name: string, corners: readonly Pair[]): PatchData {
  if (corners.length !== 4) throw new InputError(`a quadrilateral needs 4 corners, not ${corners.length}`);
  return ruledPatch(name, line(corners[0], corners[3]), line(corners[1], corners[2]));
}

/**
 * A part of a ring: u runs outward and v around. With an inner radius of 0, side u0 collapses.
 *
 * @example
 * import { analyseGeometry, annularSector } from "isomortar/geometry";
 * const { areas } = analyseGeometry({ patches: [annularSector("bend", [1, 3], [0, 0.5])] });
 * console.log(areas[0].toFixed(6)); // → 2.000000
 */
export function annularSector(name: string, radii: Pair, angles: Pair, centre: Pair = [0, 0]): PatchData {
  requirePair("the radii", radii);
  requirePair("the angles", angles);
  const [inner, outer] = radii.map((radius) => arc(centre, radius, angles[0], angles[1]));
  return ruledPatch(name, inner, outer);
}

/**
 * Cuts a patch in two along the line u = at or v = at. Both halves keep its parametrisation.
 *
 * @example
 * import { annularSector, splitPatch } from "isomortar/geometry";
 * const [inner, outer] = splitPatch(annularSector("ring", [1, 2], [0, 1]), "u", 0.25);
 * console.log(inner.name, outer.points[0][0]); // → ring-1 1.25
 */
export function splitPatch(
  data: PatchData,
  direction: "u" | "v",
  at: number,
  names?: readonly string[],
): [PatchData, PatchData] {
  const patch = createPatch(data);
  const d = direction === "u" ? 0 : 1;
  const cut = patch.knots[d];
  if (!(at > cut.start && at < cut.end)) {
    throw new InputError(`${direction} must be cut between ${cut.start} and ${cut.end}, not at ${at}`);
  }
  const [first, second] = patch.split(d, at).map((part, i) => ({
    ...patchData(part),
    name: names?.[i] ?? `${patch.name}-${i + 1}`,
  }));
  return [first, second];
}
