import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pairingSum } from "../../src/duals/combinatorics.ts";
import { knotVectors, unit } from "../support/knots.ts";
import { expectClose, largest, range, reference, relativeError } from "../support/numbers.ts";
import * as spline from "../../src/index.ts";

const { KnotVector, approximateDualMatrix, enhancedDualMatrix, gramMatrix } = spline;

/** The worst error of Mᵀ Γ on the B-splines of the coarse knots, whose coefficients are at most one. */
function reproductionError(knots, matrix, coarse) {
  const splines = spline.refinementMatrix(KnotVector.open(knots.degree, knots.start, knots.end, coarse), knots);
  return largest(matrix.transpose().times(gramMatrix(knots).times(splines)).plus(splines, -1).values);
}

test.each(reference("duals").cases)("S and S_L match exact arithmetic, degree $degree", (row) => {
  const knots = new KnotVector(row.degree, row.knots);
  expectClose(approximateDualMatrix(knots).toDense(), row.approximate, 1e-9);
  expectClose(enhancedDualMatrix(knots, row.coarse).toDense(), row.enhanced, 1e-9);
});

function enumeratePairings(x, pairs) {
  if (pairs === 0) return 1;
  if (x.length < 2 * pairs) return 0;
  const [head, ...rest] = x;
  const paired = rest.map((y, i) => (head - y) ** 2 * enumeratePairings(rest.toSpliced(i, 1), pairs - 1));
  return paired.reduce((a, b) => a + b, enumeratePairings(rest, pairs));
}

test("F agrees with enumerating the pairings", () => {
  fc.assert(
    fc.property(fc.array(unit, { minLength: 8, maxLength: 9 }), fc.integer({ min: 0, max: 4 }), (x, pairs) => {
      expectClose(pairingSum(pairs, x.length)(Float64Array.from(x).toSorted(), 0), enumeratePairings(x, pairs), 1e-11);
    }),
  );
});

test("the exact duals invert the Gram matrix", () => {
  fc.assert(
    fc.property(knotVectors(), ({ knots }) => {
      const identity = range(knots.count).map((i) => range(knots.count).map((j) => Number(i === j)));
      expectClose(spline.exactDualMatrix(knots).times(gramMatrix(knots)).toDense(), identity, 1e-10);
    }),
  );
});

test("S has bandwidth p and reproduces polynomials", () => {
  fc.assert(
    fc.property(knotVectors(), ({ knots }) => {
      const matrix = approximateDualMatrix(knots);
      expect(matrix.bandwidth).toBe(knots.degree);
      expect(reproductionError(knots, matrix, [])).toBeLessThan(1e-9);
    }),
  );
});

test("S_L is symmetric and reproduces the coarse splines", () => {
  fc.assert(
    fc.property(knotVectors(), ({ knots, coarse }) => {
      const matrix = enhancedDualMatrix(knots, coarse);
      expectClose(matrix.transpose().toDense(), matrix.toDense(), 1e-10);
      expect(reproductionError(knots, matrix, coarse)).toBeLessThan(1e-9);
    }),
    { numRuns: 200 },
  );
});

test.each([
  ["submatrix", "paper"],
  ["moore-penrose", "paper"],
  ["moore-penrose", "symmetric"],
])("the %s inverse in the %s form reproduces the coarse splines", (inverse, form) => {
  fc.assert(
    fc.property(knotVectors({ maxDegree: 6 }), ({ knots, coarse }) => {
      expect(reproductionError(knots, enhancedDualMatrix(knots, coarse, { inverse, form }), coarse)).toBeLessThan(1e-9);
    }),
  );
});

test("the adjoint of the unsymmetric form does not reproduce, and S does not either", () => {
  const knots = KnotVector.uniform(3, 16);
  const coarse = [{ knot: 0.5, multiplicity: 1 }];
  const adjoint = enhancedDualMatrix(knots, coarse, { form: "paper" }).transpose();
  expect(reproductionError(knots, adjoint, coarse)).toBeGreaterThan(1e-6);
  expect(reproductionError(knots, approximateDualMatrix(knots), coarse)).toBeGreaterThan(1e-6);
});

test.each(range(8, 1))("S_L has bandwidth at most 2p around a lone coarse knot, degree %i", (degree) => {
  const coarse = [{ knot: 0.5, multiplicity: degree }];
  expect(enhancedDualMatrix(KnotVector.uniform(degree, 64).insert(coarse), coarse).bandwidth).toBeLessThanOrEqual(
    2 * degree,
  );
});

describe.each(range(8, 1))("hard knots, degree %i", (degree) => {
  const layouts = {
    "graded 1:1000 over 40 elements": range(41).map((i) => 1000 ** (i / 39)),
    "graded 1:1000 over 12 elements": range(13).map((i) => -(1000 ** (1 - i / 11))),
    "shifted to [1000, 1001]": range(41).map((i) => 1000 + i / 40),
    "scaled by 1e-30": range(21).map((i) => i * 1e-30),
  };
  test.each(Object.keys(layouts))("%s", (name) => {
    const breaks = layouts[name];
    const simple = breaks.slice(1, -1).map((knot) => ({ knot, multiplicity: 1 }));
    for (const multiplicity of range(degree, 1)) {
      const coarse = [0.25, 0.5, 0.8].map((s) => ({ knot: breaks[Math.floor(s * breaks.length)], multiplicity }));
      const knots = KnotVector.open(degree, breaks[0], breaks.at(-1), simple).insert(coarse);
      expect(reproductionError(knots, enhancedDualMatrix(knots, coarse), coarse)).toBeLessThan(1e-9);
    }
  });
});

test("Marsden coefficients give their polynomial and their truncated power", () => {
  fc.assert(
    fc.property(knotVectors({ minKnots: 1 }), unit, ({ knots }, s) => {
      const { knot, multiplicity } = knots.interior().at(-1);
      const power = knots.degree + 1 - multiplicity;
      const t = knots.start + 0.999 * s * (knots.end - knots.start);
      const scale = (knots.end - knots.start) ** power;
      const at = (coefficients) => spline.evaluateSpline(knots, coefficients, t) / scale;
      expect(at(spline.polynomialCoefficients(knots, knot, power))).toBeCloseTo((knot - t) ** power / scale, 13);
      expect(at(spline.truncatedPowerCoefficients(knots, knot, power))).toBeCloseTo(
        Math.max(knot - t, 0) ** power / scale,
        13,
      );
    }),
  );
});

test("integrating against the kernel is the quasi-projection, in the unsymmetric form too", () => {
  const knots = KnotVector.uniform(2, 8);
  const options = { coarse: [{ knot: 0.5, multiplicity: 1 }], form: "paper" };
  const matrix = spline.dualMatrix(knots, "enhanced", options);
  const { points, weights } = spline.gaussRule(10);
  const terms = range(8).flatMap((e) =>
    points.map(
      (s, g) => (weights[g] / 8) * Math.exp((e + s) / 8) * spline.evaluateKernel(knots, matrix, 0.4, (e + s) / 8),
    ),
  );
  const projected = spline.evaluateSpline(knots, spline.quasiProject(knots, Math.exp, "enhanced", options), 0.4);
  expect(
    relativeError(
      terms.reduce((a, b) => a + b),
      projected,
    ),
  ).toBeLessThan(1e-13);
});

test.each([
  [[{ knot: 0.3, multiplicity: 1 }], /0.3 is not an interior knot; the nearest knot is 0.25/],
  [[{ knot: 0.5, multiplicity: 2 }], /multiplicity of the coarse knot 0.5 must be a whole number from 1 to 1/],
  [[0, 1].map(() => ({ knot: 0.5, multiplicity: 1 })), /listed twice/],
])("wrong coarse knots are named (%#)", (coarse, message) => {
  expect(() => enhancedDualMatrix(KnotVector.uniform(2, 4), coarse)).toThrow(message);
});
