import * as fc from "fast-check";
import { Matrix, solve as solveDense } from "ml-matrix";
import { afterEach, expect, test, vi } from "vitest";
import { solve } from "../../solver/index.ts";
import { factorise } from "../../solver/linalg/direct/cholesky.ts";
import { nestedDissection } from "../../solver/linalg/direct/ordering.ts";
import { analyse } from "../../solver/linalg/direct/symbolic.ts";
import { withAdded } from "../../solver/linalg/operator.ts";
import { SparseMatrix } from "../../src/index.ts";
import { costsOf, solveOpenly } from "../support/internals.ts";
import { readMarket, times } from "../support/matrices.ts";
import { expectBetween, expectClose, range } from "../support/numbers.ts";
import { example, rectangle, twoSquares } from "../support/problems.ts";

const symmetric = (dense) =>
  withAdded(
    { size: 0, longestRow: 0 },
    SparseMatrix.fromRows(dense.length, dense.length, (i, sum) => dense[i].forEach((value, j) => sum.add(j, value))),
    0,
  );

const systems = fc.integer({ min: 1, max: 70 }).chain((size) =>
  fc.record({
    edges: fc.array(fc.tuple(fc.nat(size - 1), fc.nat(size - 1), fc.integer({ min: -9, max: 9 })), {
      maxLength: 3 * size,
      size: "max",
    }),
    order: fc.shuffledSubarray(range(size), { minLength: size }),
    cuts: fc.subarray(range(size - 1, 1)),
  }),
);

test.each(["simd", "plain"])("the %s kernel solves like a dense LU, for any pattern, ordering and blocks", (kernel) => {
  fc.assert(
    fc.property(systems, ({ edges, order, cuts }) => {
      const dense = Matrix.eye(order.length).to2DArray();
      for (const [i, j, value] of edges) {
        dense[i][j] += value;
        dense[j][i] += value;
        dense[i][i] += Math.abs(value);
        dense[j][j] += Math.abs(value);
      }
      const matrix = symmetric(dense);
      const b = order.map((k) => Math.sin(k + 1));
      const factor = factorise(
        matrix,
        analyse(matrix, { order: Int32Array.from(order), starts: [0, ...cuts, order.length] }),
        undefined,
        kernel,
      );
      expect(factor.kernel).toBe(kernel);
      expectClose(
        factor.solve(Float64Array.from(b)),
        solveDense(new Matrix(dense), Matrix.columnVector(b)).getColumn(0),
        1e-12,
      );
    }),
    { numRuns: 150 },
  );
});

test.each(["simd", "plain"])("the %s kernel refuses an indefinite matrix", (kernel) => {
  const matrix = symmetric([
    [1, 2],
    [2, 1],
  ]);
  expect(
    factorise(matrix, analyse(matrix, { order: Int32Array.of(0, 1), starts: [0, 2] }), undefined, kernel),
  ).toBeUndefined();
});

afterEach(() => vi.unstubAllGlobals());

test("without WebAssembly, a solve uses the plain kernels and agrees", () => {
  const expected = solveOpenly(example("plate-with-hole"), { refine: 2 });
  vi.stubGlobal("WebAssembly", undefined);
  const plain = solveOpenly(example("plate-with-hole"), { refine: 2 });
  expect([expected.factor.kernel, plain.factor.kernel]).toEqual(["simd", "plain"]);
  expectClose(plain.run.field.coefficients, expected.run.field.coefficients, 1e-11);
});

const annulus = (subdivisions) => ({ ...example("annulus-benchmark"), mesh: { degree: 3, subdivisions } });

test("nested dissection gives n log n entries and n^1.5 operations, and over a quarter of the entries is not stored", () => {
  const [small, large] = [64, 128].map((n) => solveOpenly(annulus(n), { solver: "direct" }));
  expectBetween(large.factor.nonzeros / small.factor.nonzeros, 4.3, 5.6);
  expectBetween(large.factor.flops / small.factor.flops, 7, 10);
  const { coupling, matrix, discretisation } = large.run;
  const { model } = discretisation;
  const { stored, workspace, nonzeros } = analyse(matrix, nestedDissection(coupling.extension.support));
  expectBetween(stored / nonzeros, 0.5, 0.72);
  const { bytes } = costsOf(model).direct;
  expectBetween(bytes / (8 * (stored + workspace)), 1, 2.5);
});

test("along a long thin interface, the factor grows linearly", () => {
  const [short, long] = [16, 32].map((length) => {
    const patches = [rectangle("a", 0, 0, length, 1), rectangle("b", 0, 1, length, 2)];
    const mesh = { degree: 2, subdivisions: [8 * length, 8], patches: { b: { subdivisions: [11 * length, 11] } } };
    return solve(twoSquares({ geometry: { patches }, mesh, boundary: [{ on: "rest", value: 0 }] })).factor;
  });
  expectBetween(long.flops / short.flops, 1.9, 2.3);
});

test.each(["enhanced", "standard"])(
  "the Matrix Market system of %s multipliers is the one that was solved",
  (multipliers) => {
    const solution = solve(example("cook-membrane"), { multipliers, degree: 2 });
    const [matrix, rhs, x] = Object.values(solution.matrixMarket()).map((chunks) => readMarket([...chunks].join("")));
    expect(matrix).toHaveLength(solution.unknowns);
    expectClose(times(matrix, x), rhs, 1e-11);
    expectClose(
      x.reduce((sum, value, i) => sum + value * rhs[i], 0),
      2 * solution.energy,
      1e-11,
    );
  },
);
