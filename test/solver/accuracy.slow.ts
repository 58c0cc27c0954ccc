import { expect, test } from "vitest";
import { HARD_PROBLEMS } from "../../bench/hard-problems.ts";
import { solve } from "../../solver/index.ts";
import { trueError } from "../support/accuracy.ts";
import { solveOpenly } from "../support/internals.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";
import { example } from "../support/problems.ts";

function expectReached(problem, accuracy) {
  const solution = solveOpenly(problem, { accuracy });
  const error = trueError(solution);
  expect(solution.accuracy.reached).toBe(true);
  // Near a singular point the error is a wave in both directions, and each of them counts it.
  expectBetween(solution.accuracy.energy / error, 0.8, solution.singularities.length > 0 ? 2 : 1.4);
  expect(error).toBeLessThan(accuracy);
  return solution;
}

test.each(Object.entries(HARD_PROBLEMS))("%s reaches 1e-3", (_, problem) => void expectReached(problem, 1e-3));

test("the L-shape reaches 1e-6 with at most 23,000 unknowns", () => {
  expect(expectReached(HARD_PROBLEMS["the L-shape"], 1e-6).unknowns).toBeLessThanOrEqual(23_000);
});

test("from an outline and an accuracy alone, the stress of NAFEMS LE1 is right to 0.1 %", () => {
  const geometry = { outline: [{ path: "M2 0 H3.25 A3.25 2.75 0 0 1 0 2.75 V1 A2 1 0 0 0 2 0" }] };
  const boundary = [
    { on: { where: "x == 0 or y == 0" }, normal: 0 },
    { on: { where: "(x/3.25)^2 + (y/2.75)^2 == 1" }, pressure: -10 },
  ];
  const { probes, accuracy } = solve(
    { ...example("elliptic-membrane"), geometry, boundary, mesh: undefined },
    { accuracy: 1e-4 },
  );
  expect(accuracy.reached).toBe(true);
  expectClose(probes[0].stress[1], 92.7, 1e-3);
});
