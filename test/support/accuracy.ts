import { expect } from "vitest";
import { FieldGrid } from "../../solver/space/field.ts";
import { quadrature } from "../../src/spline/table.ts";
import { solveOpenly } from "./internals.ts";
import { expectBetween, range } from "./numbers.ts";

/** The true relative error in the energy norm, with Gauss rules that are graded deeply towards every cut and corner. */
export function trueError(solution) {
  const { field } = solution.run;
  let [error, norm] = [0, 0];
  field.space.patches.forEach(({ knots }, index) => {
    const [us, vs] = knots.map((vector) => {
      const breaks = vector.breakpoints();
      const graded = breaks.flatMap((t, k) =>
        vector.multiplicity(t) < vector.degree
          ? []
          : [breaks[k - 1], breaks[k + 1]].flatMap((end) =>
              end === undefined ? [] : range(8, 1).map((level) => t + (end - t) / 4 ** level),
            ),
      );
      const fine = range(41).map((k) => vector.start + ((vector.end - vector.start) * k) / 40);
      const all = [...new Set([...breaks, ...graded, ...fine])].toSorted((a, b) => a - b);
      return quadrature(
        vector,
        vector.degree + 2,
        all.filter((t, k) => k === 0 || t - all[k - 1] > 1e-14 * t || breaks.includes(t)),
      );
    });
    const grid = new FieldGrid(field, index, us.points, vs.points);
    const energyOf = (jet, line) =>
      field.physics.patches[index]
        .forces({ ...grid.points, jet })
        .reduce(
          (sum, forces, k) =>
            forces.reduce(
              (all, force, q) =>
                all + force * jet[k][q] * us.weights[q] * vs.weights[line] * Math.abs(grid.geometry.determinant[q]),
              sum,
            ),
          0,
        );
    for (let line = 0; line < vs.points.length; line++) {
      grid.moveTo(line);
      const exact = field.physics.exact(grid.points);
      norm += energyOf(exact, line);
      error += energyOf(
        exact.map((values, k) => values.map((value, q) => value - grid.points.jet[k][q])),
        line,
      );
    }
  });
  return Math.sqrt(error / norm);
}

/** Adapts a problem with an exact solution. The accuracy must be reached, and the estimate must be close to the truth. */
export function expectTrustedAccuracy(problem) {
  const solution = solveOpenly(problem, { degree: 2, accuracy: 1e-3 });
  const error = trueError(solution);
  expect(error).toBeLessThan(1e-3);
  expectBetween(error / solution.accuracy.energy, 0.7, 1.3);
}
