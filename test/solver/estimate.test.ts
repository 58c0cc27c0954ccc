// The residual estimate against true errors, where it has no second solution to lean on.
import { expect, test } from "vitest";
import { HARD_PROBLEMS } from "../../bench/hard-problems.ts";
import { modes, solve } from "../../solver/index.ts";
import { withBreaks } from "../../solver/mesh/breaks.ts";
import { trialOf } from "../../solver/pipeline/solve.ts";
import { Judge } from "../../solver/quality/judge.ts";
import { trueError } from "../support/accuracy.ts";
import { fault } from "../support/files.ts";
import { solveOpenly } from "../support/internals.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";
import { example, rectangle } from "../support/problems.ts";

const square = (exact, mesh, rest = {}) => ({
  physics: "poisson",
  geometry: { patches: [rectangle("a", 0, 0, 1, 1)] },
  exact,
  mesh,
  boundary: [
    { on: "a.u0", value: "exact" },
    { on: "rest", flux: "exact" },
  ],
  ...rest,
});
const verdictOf = ({ run }) => new Judge(run.discretisation.model).verdictOn(trialOf(run));

test.each([2, 3, 6])("in one dimension it is exact, at degree %i, and knows the direction", (degree) => {
  const solution = solveOpenly(square("exp(3 * x)", { degree, subdivisions: [5, 2] }));
  expectClose(solution.roughError, trueError(solution), 0.01);
  const [{ energy }] = verdictOf(solution).patches;
  expect(Math.max(...energy[1])).toBeLessThan(1e-6 * Math.max(...energy[0]));
});

test("at degree 1 the waves across count the same error again", () => {
  const solution = solveOpenly(square("exp(3 * x)", { degree: 1, subdivisions: [5, 2] }));
  expectBetween(solution.roughError / trueError(solution), 1, 3);
});

test.each([
  ["elements 50 times as long as wide", square("sin(3 * x) * exp(y)", { degree: 3, subdivisions: [2, 100] })],
  ["continuous elements", square("sin(3 * x) * exp(y)", { degree: 3, subdivisions: 4, regularity: 0 })],
  ["one element", square("sin(3 * x) * exp(y)", { degree: 5, subdivisions: 1 })],
  ["a strong absorption", square("sin(9 * x + 4 * y)", { degree: 2 }, { material: { absorption: 1e4 } })],
  [
    "an anisotropy of 100",
    square(
      "sin(3 * x + 4 * y)",
      { degree: 3 },
      {
        material: {
          conductivity: [
            [50, 49],
            [49, 50],
          ],
        },
      },
    ),
  ],
  [
    "a conductivity that varies",
    square("sin(3 * x + 4 * y)", { degree: 3 }, { material: { conductivity: "exp(5 * x)" } }),
  ],
  ...[1, 1e9].map((coefficient) => [
    `a convection of ${coefficient}`,
    square(
      "sin(3 * x + 4 * y)",
      { degree: 2 },
      { boundary: [{ on: "rest", convection: { coefficient, ambient: "exact" } }] },
    ),
  ]),
  [
    "a wrong boundary value alone",
    square(
      "exp(-20 * y) * sin(20 * x)",
      { degree: 3, subdivisions: [8, 60] },
      { boundary: [{ on: "rest", value: "exact" }] },
    ),
  ],
  ...["curved-interface", "curved-interface-elasticity", "plate-with-hole", "two-material-disc"].map((name) => [
    name,
    example(name),
  ]),
  ["a crack", HARD_PROBLEMS["a crack"]],
  ["four materials", HARD_PROBLEMS["four materials"]],
])("with %s it is within a half of the true error", (_, problem) => {
  const solution = solveOpenly(problem);
  expectBetween(solution.roughError / trueError(solution), 2 / 3, 3 / 2);
});

test.each([
  ["a smooth solution", "sin(9 * x) * cos(7 * y)"],
  ["a local one", "exp(-300 * ((x - 0.3)^2 + (y - 0.8)^2))"],
  ["a singular corner", "hypot(x, y)^0.6"],
])("a sample of a large mesh gives the error of the whole, for %s", (_, exact) => {
  const solution = solveOpenly(
    square(exact, { degree: 2, subdivisions: 120 }, { boundary: [{ on: "rest", value: "exact" }] }),
  );
  expectBetween(solution.roughError / verdictOf(solution).error, 2 / 3, 3 / 2);
});

test("the error of a temperature counts in that of the stresses", () => {
  const heated = (subdivisions) => ({
    physics: "plane-stress",
    geometry: { patches: [rectangle("a", 0, 0, 1, 1)] },
    mesh: { degree: 5, subdivisions: 8, regularity: 0 },
    material: { young: 1, poisson: 0, expansion: 1 },
    temperature: {
      problem: {
        physics: "poisson",
        mesh: { degree: 1, subdivisions },
        exact: "sin(3 * x)",
        boundary: [{ on: ["a.u0", "a.u1"], value: "sin(3 * x)" }],
      },
    },
    boundary: [{ on: { where: "x == 0 or y == 0 or y == 1" }, normal: 0 }],
    exact: ["(1 - cos(3 * x)) / 3", 0],
    source: [0, 0],
  });
  for (const subdivisions of [2, 8]) {
    const solution = solveOpenly(heated(subdivisions));
    expectBetween(solution.roughError / trueError(solution), 1 / 3, 3);
  }
});

test("a mode's rough error is the root of its eigenvalue's, and soft springs count in its norm", () => {
  const drum = modes(square(undefined, { degree: 2, subdivisions: 6 }, { boundary: [{ on: "rest", value: 0 }] }), {
    count: 3,
  });
  expectClose(drum.roughError, Math.sqrt(1 - (5 * Math.PI ** 2) / drum.modes[2].eigenvalue), 0.1);
  for (const options of [{ estimate: true }, { accuracy: 1e-2 }]) {
    const { modes: found, accuracy } = modes(fault("sprung-modes"), { count: 3, ...options });
    expect([accuracy.steps.length, accuracy.energy < 1e-5]).toEqual([1, true]);
    expectClose(found[2].eigenvalue, 1e4 / 785, 1e-8);
  }
});

test("where Gauss points miss the H¹ error, a warning says so", () => {
  const missed = (problem) => solve(problem).warnings.some((warning) => /miss much of the H1 error/.test(warning));
  expect([fault("line"), fault("kellogg"), example("l-shape")].map(missed)).toEqual([true, true, false]);
});

test("breaks of the data that nearly repeat an element's end make no cell", () => {
  expect(withBreaks([0, 0.5, 1], [1 - 3e-16, 1 - 2e-16, 0.25, 0.25 + 1e-16])).toEqual([0, 0.25, 0.5, 1]);
});

test("on an axis of revolution, a bar stays of the size of the error", () => {
  const { extremes, accuracy } = solve(
    square(
      "1 / hypot(x, y - 1.3)",
      { degree: 3 },
      {
        physics: "poisson-axisymmetric",
        source: 0,
        boundary: [
          { on: "a.v0", value: "exact" },
          { on: "rest", flux: "exact" },
        ],
      },
    ),
    { estimate: true },
  );
  expectBetween(accuracy.extremes.flux.max.error / Math.abs(extremes.flux.max.value - 1 / 0.09), 1, 3);
});

test("a mesh too coarse to respond to its load is not taken for exact", () => {
  const problem = square(
    undefined,
    { degree: 2, subdivisions: 1 },
    { source: "x - 0.5", boundary: [{ on: "rest", value: 100 }] },
  );
  expect(solve(problem).roughError).toBeGreaterThan(0.9);
  const { accuracy, extremes } = solve(problem, { accuracy: 1e-2 });
  expect([accuracy.reached, extremes.u.max.value > 100.005]).toEqual([true, true]);
});
