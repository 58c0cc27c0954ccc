import { InputError, requireInteger, within } from "../src/base/errors.ts";
import { checkOrdered, KnotVector, MAX_DEGREE } from "../src/spline/knots.ts";
import { blossomMatrix, refineGrid } from "../src/spline/refine.ts";
import { controlPoints } from "./curve.ts";
import { FILE_LIMITS } from "./limits.ts";
import { Patch } from "./patch.ts";

/** A patch as a problem file holds it. */
export interface PatchData {
  /** Default: its position in the list, from 1. */
  name?: string;
  /** A name that it shares with other patches, by which `material.patches` and `mesh.patches` know them all. */
  region?: string;
  /** The names of the patches that it was split from, the nearest first. Each still means all of its parts. */
  partOf?: readonly string[];
  /** Along u and along v. */
  degree: readonly number[];
  knots: readonly (readonly number[])[];
  /** [x, y], with u running fastest, not multiplied by the weights. */
  points: readonly (readonly number[])[];
  weights?: readonly number[];
}

/** Knots closer than this part of their range are one knot that was rounded in two ways. */
const KNOT_TOLERANCE = 2e-6;
/** Beyond these, squares and determinants leave the range of doubles. */
const LARGEST = 1e60;
const WEIGHT_SPREAD = 1e12;

/** Checks a patch's data and builds the patch. Knots that are not open are clamped, keeping the surface. */
export function createPatch(data: PatchData, defaultName: string = "1"): Patch {
  if (data.degree.length !== 2 || data.knots.length !== 2) {
    throw new InputError("a patch needs two degrees and two knot vectors, for u and v");
  }
  const counts = [0, 1].map((d) => data.knots[d].length - data.degree[d] - 1);
  if (counts[0] * counts[1] > FILE_LIMITS.controlPoints) {
    throw new InputError(`a patch may have ${FILE_LIMITS.controlPoints} control points, not ${counts.join(" × ")}`, {
      path: ["knots"],
    });
  }
  const knots = [0, 1].map((d) => {
    within(["degree", d], () => requireInteger("the degree", data.degree[d], 1, MAX_DEGREE));
    return within(["knots", d], () => tidyKnots(data.degree[d], data.knots[d]));
  });
  const [u, v] = [0, 1].map((d) => within(["knots", d], () => clamp(data.degree[d], knots[d])));
  const net = homogeneousNet(data, counts);
  const name = data.name ?? defaultName;
  const open = [u, v].every(
    (vector, d) => vector.knots.length === knots[d].length && vector.knots.every((t, i) => t === knots[d][i]),
  );
  if (open) return new Patch(name, [u, v], net, data.region, data.partOf);
  const [alongU, alongV] = [u, v].map((vector, d) => blossomMatrix(knots[d], vector.degree, vector));
  return new Patch(name, [u, v], refineGrid(alongU, alongV, net, 3), data.region, data.partOf);
}

/** The data from which `createPatch` builds this patch. */
export function patchData(patch: Patch): PatchData & { name: string } {
  return {
    name: patch.name,
    ...(patch.region !== undefined && { region: patch.region }),
    ...(patch.partOf.length > 0 && { partOf: patch.partOf }),
    degree: patch.knots.map((knots) => knots.degree),
    knots: patch.knots.map((knots) => [...knots.knots]),
    points: controlPoints(patch.net),
    ...(patch.rational && { weights: Array.from(patch.weights()) }),
  };
}

function tidyKnots(degree: number, given: readonly number[]): number[] {
  const knots = [...given];
  const tolerance = KNOT_TOLERANCE * (knots[knots.length - degree - 1] - knots[degree]);
  for (let i = 1; i < knots.length; i++) if (Math.abs(knots[i] - knots[i - 1]) <= tolerance) knots[i] = knots[i - 1];
  checkOrdered(degree, knots);
  return knots;
}

function clamp(degree: number, knots: number[]): KnotVector {
  const [start, end] = [knots[degree], knots[knots.length - degree - 1]];
  if (!(end - start > 1 / LARGEST && end - start < LARGEST)) {
    throw new InputError(
      `these knots run from ${start} to ${end} for degree ${degree}; give them a range such as 0 to 1`,
    );
  }
  const ends = [start, end].map((knot) => Array.from({ length: degree + 1 }, () => knot));
  const open = new KnotVector(degree, [...ends[0], ...knots.filter((t) => t > start && t < end), ...ends[1]]);
  const torn = open.interior().find(({ multiplicity }) => multiplicity > degree)?.knot;
  if (torn !== undefined) {
    throw new InputError(`the knot ${torn} stands ${degree + 1} times, which tears the patch; make it two patches`);
  }
  if (knots[degree + 1] === start || knots[knots.length - degree - 2] === end) {
    throw new InputError(`an end knot stands too often for degree ${degree}; it should stand ${degree + 1} times`);
  }
  return open;
}

function homogeneousNet({ points, weights, degree, knots }: PatchData, counts: number[]): Float64Array {
  const count = counts[0] * counts[1];
  if (points.length !== count) {
    const given = `${knots[0].length} and ${knots[1].length} knots of degrees ${degree[0]} and ${degree[1]}`;
    throw new InputError(`${given} need ${counts[0]} × ${counts[1]} = ${count} points, not ${points.length}`, {
      path: ["points"],
    });
  }
  if (weights && weights.length !== count) {
    throw new InputError(`${count} points need ${count} weights, not ${weights.length}`, { path: ["weights"] });
  }
  const heaviest = weights?.reduce((a, b) => Math.max(a, b)) ?? 1;
  const net = new Float64Array(3 * count);
  points.forEach((point, i) => {
    const weight = weights?.[i] ?? 1;
    if (!(weight > 0 && weight < Infinity))
      throw new InputError(`weights must be above 0, not ${weight}`, { path: ["weights", i] });
    if (weight * WEIGHT_SPREAD < heaviest) {
      throw new InputError(
        `weights may differ by a factor of ${WEIGHT_SPREAD.toExponential()}, but ${weight} meets ${heaviest}`,
        { path: ["weights", i] },
      );
    }
    if (point.length !== 2 || !point.every((value) => Math.abs(value) < LARGEST)) {
      throw new InputError(`a point must be [x, y], each below ${LARGEST} in size, not [${point.join(", ")}]`, {
        path: ["points", i],
      });
    }
    const w = weight / heaviest;
    net.set([w * point[0], w * point[1], w], 3 * i);
  });
  return net;
}
