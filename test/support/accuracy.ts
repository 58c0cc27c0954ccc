import { expect } from "vitest";
import { trueErrorOf } from "../../bench/truth.ts";
import { solveOpenly } from "./internals.ts";
import { expectBetween } from "./numbers.ts";

/** The true relative error in the energy norm, of a result of `solveOpenly`. */
export const trueError = (solution) => trueErrorOf(solution.run.field);

/** Adapts a problem with an exact solution. The accuracy must be reached, and the estimate must be close to the truth. */
export function expectTrustedAccuracy(problem) {
  const solution = solveOpenly(problem, { degree: 2, accuracy: 1e-3 });
  const error = trueError(solution);
  expect(error).toBeLessThan(1e-3);
  expectBetween(error / solution.accuracy.energy, 0.7, 1.3);
}
