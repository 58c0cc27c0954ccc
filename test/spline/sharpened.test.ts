import * as fc from "fast-check";
import { Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { dualMatrix, gramMatrix, KnotVector, refinementMatrix } from "../../src/index.ts";
import { knotVectors } from "../support/knots.ts";
import { expectClose } from "../support/numbers.ts";

const dense = (matrix) => new Matrix(matrix.toDense());

test.each(["sharpened", "windowed"])("the %s duals are symmetric, and keep the coarse splines", (kind) => {
  fc.assert(
    fc.property(knotVectors({ maxDegree: 6 }), ({ knots, coarse }) => {
      const matrix = dualMatrix(knots, kind, { coarse });
      const splines = refinementMatrix(KnotVector.open(knots.degree, knots.start, knots.end, coarse), knots);
      expectClose(matrix.toDense(), matrix.transpose().toDense(), 1e-10);
      expectClose(matrix.times(gramMatrix(knots).times(splines)).toDense(), splines.toDense(), 1e-9);
    }),
  );
});

test("sharpening squares what the enhanced duals miss", () => {
  fc.assert(
    fc.property(knotVectors({ maxDegree: 6 }), ({ knots, coarse }) => {
      const missed = (kind) =>
        Matrix.eye(knots.count).sub(dense(dualMatrix(knots, kind, { coarse })).mmul(dense(gramMatrix(knots))));
      expect(
        missed("sharpened")
          .sub(missed("enhanced").mmul(missed("enhanced")))
          .norm(),
      ).toBeLessThan(1e-9);
    }),
  );
});

test("their bandwidths are 3p and 6p", () => {
  expect(["sharpened", "windowed"].map((kind) => dualMatrix(KnotVector.uniform(4, 80), kind).bandwidth)).toEqual([
    12, 24,
  ]);
});
