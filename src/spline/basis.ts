import { InputError, requireInteger } from "../base/errors.ts";
import type { KnotVector } from "./knots.ts";

/**
 * Writes the p + 1 B-splines of a span, and their derivatives up to `order`, to `out[at + d (p + 1) + j]`.
 *
 * The point is given as an offset from the span's left knot, so that knots far from zero cost no digits.
 * Derivative d starts from the B-splines of degree p − d and applies the derivative recurrence d times.
 */
export function spanBasis(
  knots: ArrayLike<number>,
  degree: number,
  span: number,
  offset: number,
  order: number,
  out: Float64Array,
  at: number = 0,
): void {
  const width = degree + 1;
  const origin = knots[span];
  for (let i = width * width; i < (order + 1) * width; i++) out[at + i] = 0;
  out[at] = 1;
  // Raise the degree by the Cox–de Boor recurrence, and keep degree p − d for derivative d.
  for (let r = 1; r <= degree; r++) {
    const d = degree - r + 1;
    if (d <= order) for (let j = 0; j < r; j++) out[at + d * width + j] = out[at + j];
    let carry = 0;
    for (let j = 0; j < r; j++) {
      const low = knots[span + j + 1 - r];
      const high = knots[span + j + 1];
      const share = out[at + j] / (high - low);
      out[at + j] = carry + (high - origin - offset) * share;
      carry = (origin - low + offset) * share;
    }
    out[at + r] = carry;
  }
  // Each of the remaining steps raises the degree and differentiates once.
  for (let d = 1; d <= Math.min(order, degree); d++) {
    const row = at + d * width;
    for (let r = degree - d + 1; r <= degree; r++) {
      let carry = 0;
      for (let j = 0; j < r; j++) {
        const share = (r * out[row + j]) / (knots[span + j + 1] - knots[span + j + 1 - r]);
        out[row + j] = carry - share;
        carry = share;
      }
      out[row + r] = carry;
    }
  }
}

/** The B-splines that do not vanish at a point. */
export interface BasisValues {
  /** The index of the first of them. */
  readonly first: number;
  /** `values[d][j]` is derivative d of B-spline `first + j`. */
  readonly values: Float64Array[];
}

/** The B-splines at t, with derivatives up to `order`. At a knot, the limit is from the right. */
export function basisFunctions(knots: KnotVector, t: number, order: number = 0): BasisValues {
  requireInteger("the order of the derivative", order, 0);
  if (!(t >= knots.start && t <= knots.end)) {
    throw new InputError(`${t} lies outside the knots, which run from ${knots.start} to ${knots.end}`);
  }
  const width = knots.degree + 1;
  const span = knots.span(t);
  const flat = new Float64Array((order + 1) * width);
  spanBasis(knots.knots, knots.degree, span, t - knots.knots[span], order, flat);
  const values = Array.from({ length: order + 1 }, (_, d) => flat.subarray(d * width, (d + 1) * width));
  return { first: span - knots.degree, values };
}

/** The spline Σ c_i N_i, or one of its derivatives, at t. */
export function evaluateSpline(
  knots: KnotVector,
  coefficients: ArrayLike<number>,
  t: number,
  derivative: number = 0,
): number {
  requireCoefficients(knots, coefficients);
  const { first, values } = basisFunctions(knots, t, derivative);
  return values[derivative].reduce((sum, value, j) => sum + value * coefficients[first + j], 0);
}

export function requireCoefficients(knots: KnotVector, coefficients: ArrayLike<number>): void {
  if (coefficients.length !== knots.count) {
    throw new InputError(`these knots need ${knots.count} coefficients, not ${coefficients.length}`);
  }
}
