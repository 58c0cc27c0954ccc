import { InputError, requireInteger } from "../base/errors.ts";
import type { KnotVector } from "../spline/knots.ts";
import { binomial } from "./combinatorics.ts";

/** The coefficient of B-spline k in the polynomial (centre − t)^power. */
export function marsdenCoefficient(knots: KnotVector, centre: number, power: number, k: number): number {
  const elementary = [1, ...Array.from({ length: power }, () => 0)];
  for (let i = 1; i <= knots.degree; i++) {
    for (let r = power; r > 0; r--) elementary[r] += (centre - knots.knots[k + i]) * elementary[r - 1];
  }
  return elementary[power] / binomial(knots.degree, power);
}

/** The B-spline coefficients of the polynomial (centre − t)^power, by Marsden's identity. */
export function polynomialCoefficients(knots: KnotVector, centre: number, power: number): Float64Array {
  requireInteger("the power", power, 0, knots.degree);
  return new Float64Array(knots.count).map((_, k) => marsdenCoefficient(knots, centre, power, k));
}

/** The B-spline coefficients c of the truncated power (knot − t)₊^power. */
export function truncatedPowerCoefficients(knots: KnotVector, knot: number, power: number): Float64Array {
  const { index, multiplicity } = findInteriorKnot(knots, knot);
  requireInteger(
    `at a knot of multiplicity ${multiplicity}, the power`,
    power,
    knots.degree + 1 - multiplicity,
    knots.degree,
  );
  return polynomialCoefficients(knots, knot, power).fill(0, index - power);
}

/** The index ℓ at which an interior knot first stands, and its multiplicity. */
export function findInteriorKnot(knots: KnotVector, knot: number): { index: number; multiplicity: number } {
  const multiplicity = knot > knots.start && knot < knots.end ? knots.multiplicity(knot) : 0;
  if (multiplicity === 0) {
    throw new InputError(`${knot} is not an interior knot; the nearest knot is ${knots.nearest(knot)}`);
  }
  return { index: knots.span(knot) - multiplicity + 1, multiplicity };
}
