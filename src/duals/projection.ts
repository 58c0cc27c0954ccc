import { InputError } from "../base/errors.ts";
import { requireCoefficients } from "../spline/basis.ts";
import type { KnotVector } from "../spline/knots.ts";
import { addMoments, quadrature, splineValues } from "../spline/table.ts";
import { applyDual, type DualKind, type DualOptions } from "./duals.ts";

/** Gauss points beyond the degree, for a function that is smooth on each element. */
const EXTRA_POINTS = 8;

function sample(f: (t: number) => number, points: Float64Array): Float64Array {
  return points.map((t) => {
    const value = f(t);
    if (!Number.isFinite(value)) throw new InputError(`the function is ${value} at ${t}; it must be finite`);
    return value;
  });
}

/**
 * The B-spline coefficients Mᵀ ∫ f Φ of the quasi-projection of f. For `dual` it is the L² projection.
 *
 * @example
 * import { evaluateSpline, KnotVector, quasiProject } from "isomortar/spline";
 * const knots = KnotVector.uniform(3, 10);
 * console.log(evaluateSpline(knots, quasiProject(knots, (t) => t ** 3), 0.5).toFixed(9)); // → 0.125000000
 */
export function quasiProject(
  knots: KnotVector,
  f: (t: number) => number,
  kind: DualKind = "enhanced",
  options: DualOptions = {},
): Float64Array {
  const table = quadrature(knots, knots.degree + EXTRA_POINTS);
  const moments = addMoments(table, sample(f, table.points), new Float64Array(knots.count));
  return applyDual(knots, kind, options, moments);
}

/** The L² distance between f and the spline with the given coefficients. */
export function splineError(knots: KnotVector, coefficients: ArrayLike<number>, f: (t: number) => number): number {
  requireCoefficients(knots, coefficients);
  const table = quadrature(knots, knots.degree + EXTRA_POINTS);
  const exact = sample(f, table.points);
  return Math.sqrt(
    splineValues(table, coefficients).reduce((sum, value, q) => sum + table.weights[q] * (value - exact[q]) ** 2, 0),
  );
}
