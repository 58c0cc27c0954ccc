import * as fc from "fast-check";
import { KnotVector } from "../../src/index.ts";

export const unit = fc.integer({ min: 0, max: 1000 }).map((i) => i / 1000);

/** Uneven knot vectors, each with a choice of coarse knots. */
export const knotVectors = ({ minDegree = 1, maxDegree = 8, simple = false, minKnots = 0 } = {}) =>
  fc
    .record({
      degree: fc.integer({ min: minDegree, max: maxDegree }),
      start: fc.integer({ min: -5, max: 5 }),
      steps: fc.array(fc.tuple(unit, unit, unit), { minLength: minKnots, maxLength: 14, size: "max" }),
    })
    .map(({ degree, start, steps }) => {
      let knot = start;
      const interior = steps.map(([length, repeat]) => ({
        knot: (knot += 0.3 + length),
        multiplicity: simple || repeat < 0.6 ? 1 : Math.ceil(((repeat - 0.599) / 0.402) * degree),
      }));
      const coarse = interior
        .map((k, i) => ({ knot: k.knot, multiplicity: Math.ceil(k.multiplicity * (steps[i][2] - 0.7) * 3.3) }))
        .filter((k) => k.multiplicity > 0);
      return { knots: KnotVector.open(degree, start, knot + 1, interior), coarse };
    });

/** The textbook recursion, with no care for speed. */
export function plainBSpline(knots, degree, k, t, derivative = 0) {
  if (degree === 0) return derivative === 0 && knots[k] <= t && t < knots[k + 1] ? 1 : 0;
  const term = (i, factor) => {
    const width = knots[i + degree] - knots[i];
    return width > 0 ? (factor * plainBSpline(knots, degree - 1, i, t, Math.max(derivative - 1, 0))) / width : 0;
  };
  if (derivative > 0) return term(k, degree) + term(k + 1, -degree);
  return term(k, t - knots[k]) + term(k + 1, knots[k + degree + 1] - t);
}
