import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  basisFunctions,
  evaluateSpline,
  gaussRule,
  gramMatrix,
  KnotVector,
  refinementMatrix,
} from "../../src/index.ts";
import { knotVectors, plainBSpline, unit } from "../support/knots.ts";
import { expectClose, range } from "../support/numbers.ts";

const inside = (knots, s) => knots.start + 0.999 * s * (knots.end - knots.start);

test("values and derivatives agree with the plain recursion", () => {
  fc.assert(
    fc.property(knotVectors(), unit, ({ knots }, s) => {
      const t = inside(knots, s);
      const { first, values } = basisFunctions(knots, t, knots.degree + 1);
      values.forEach((row, d) => {
        expectClose(
          row,
          range(knots.degree + 1, first).map((k) => plainBSpline(knots.knots, knots.degree, k, t, d)),
          1e-12,
        );
      });
    }),
  );
});

test("the last B-spline is one at the right end", () => {
  expect([...basisFunctions(KnotVector.uniform(2, 3), 1).values[0]]).toEqual([0, 0, 1]);
});

test.each([1, 2, 5, 12, 40])("the Gauss rule with %i points is exact to its degree", (count) => {
  const { points, weights } = gaussRule(count);
  for (const power of range(2 * count)) {
    expectClose(
      points.reduce((sum, x, i) => sum + weights[i] * x ** power, 0),
      1 / (power + 1),
      2e-14,
    );
  }
});

test("each row of the Gram matrix sums to its B-spline's integral", () => {
  fc.assert(
    fc.property(knotVectors(), ({ knots }) => {
      const m = knots.degree + 1;
      const integrals = range(knots.count).map((k) => (knots.knots[k + m] - knots.knots[k]) / m);
      expectClose(gramMatrix(knots).apply(integrals.map(() => 1)), integrals, 1e-13);
    }),
  );
});

test("the Gram matrix of uniform cubics is the known one", () => {
  const row = gramMatrix(KnotVector.uniform(3, 12, 0, 12))
    .toDense()[7]
    .slice(4, 11);
  expectClose(
    row,
    [1, 120, 1191, 2416, 1191, 120, 1].map((v) => v / 5040),
    1e-14,
  );
});

test("elevation, insertion and restriction keep the spline", () => {
  fc.assert(
    fc.property(knotVectors(), fc.integer({ min: 0, max: 3 }), unit, unit, ({ knots }, rise, s, at) => {
      const coefficients = range(knots.count).map((i) => Math.sin(3 * i + 1));
      const fine = knots
        .elevate(knots.degree + rise)
        .insert([{ knot: inside(knots, 0.3 + 0.6 * s), multiplicity: knots.degree }])
        .restrict(inside(knots, 0.2 * s), knots.end);
      const t = inside(fine, at);
      const refined = refinementMatrix(knots, fine).apply(coefficients);
      expect(evaluateSpline(fine, refined, t)).toBeCloseTo(evaluateSpline(knots, coefficients, t), 12);
    }),
  );
});

test.each([
  [() => new KnotVector(1, [0, 0, 2, 1, 3, 3]), /1 follows 2/],
  [() => new KnotVector(2, [0, 0, 1, 2, 3, 3, 3]), /each stand 3 times/],
  [() => new KnotVector(1, [0, 0, 1, 1, 1, 2, 2]), /knot 1 stands more than 2 times/],
  [() => new KnotVector(1, [0, 0, NaN, 1, 1]), /finite/],
  [() => new KnotVector(1.5, [0, 0, 1, 1]), /whole number/],
  [() => basisFunctions(KnotVector.uniform(2, 2), 1.5), /1.5 lies outside/],
  [() => refinementMatrix(KnotVector.uniform(2, 2), KnotVector.uniform(2, 3)), /must hold 0.5/],
])("a bad argument is named (%#)", (call, message) => {
  expect(call).toThrow(message);
});
