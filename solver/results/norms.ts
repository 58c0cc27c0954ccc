import type { Field } from "../physics/field.ts";
import { FOR_NORMS, planQuadrature } from "../quadrature/blocks.ts";
import { FieldGrid, SolutionField } from "../space/field.ts";

/** The L² norm and the broken H¹ seminorm. */
export interface Norms {
  l2: number;
  h1: number;
}

/** The norms of the error, and of the solution that it was measured against. */
export interface Measured {
  readonly errors: Norms;
  readonly scale: Norms;
}

/** Measures against an exact solution's jet, or against a finer solution, with p + 2 Gauss points. */
export function measureErrors(
  field: SolutionField,
  reference: Field | SolutionField,
  onProgress?: (fraction: number) => void,
): Measured {
  const { physics } = field;
  const { space } = reference instanceof SolutionField ? reference : field;
  const { blocks } = planQuadrature(space, () => physics.exactData, FOR_NORMS, physics.tolerance);
  const work = blocks.flat().reduce((sum, [u, v]) => sum + u.points.length * v.points.length, 0);
  let done = 0;
  const squares = new Float64Array(4);
  space.patches.forEach((_, index) => {
    for (const [tableU, tableV] of blocks[index]) {
      const grid = new FieldGrid(field, index, tableU.points, tableV.points);
      const finer =
        reference instanceof SolutionField ? new FieldGrid(reference, index, tableU.points, tableV.points) : reference;
      const { determinant } = grid.geometry;
      const weights = new Float64Array(tableU.points.length);
      for (let line = 0; line < tableV.points.length; line++) {
        grid.moveTo(line);
        if (finer instanceof FieldGrid) finer.moveTo(line);
        const expected = finer instanceof FieldGrid ? finer.points.jet : finer(grid.points);
        const [measure] = physics.patches[index].measure(grid.points);
        for (let q = 0; q < weights.length; q++)
          weights[q] = tableU.weights[q] * tableV.weights[line] * Math.abs(determinant[q]) * measure[q];
        grid.points.jet.forEach((values, k) => addSquares(values, expected[k], weights, squares, k % 3 === 0 ? 0 : 1));
        onProgress?.((done += weights.length) / work);
      }
    }
  });
  const [l2, h1, scaleL2, scaleH1] = squares.map(Math.sqrt);
  return { errors: { l2, h1 }, scale: { l2: scaleL2, h1: scaleH1 } };
}

function addSquares(
  values: Float64Array,
  expected: Float64Array,
  weights: Float64Array,
  out: Float64Array,
  at: number,
): void {
  let error = 0;
  let size = 0;
  for (let q = 0; q < values.length; q++) {
    const weight = weights[q];
    const difference = values[q] - expected[q];
    error += weight * difference * difference;
    size += weight * expected[q] * expected[q];
  }
  out[at] += error;
  out[at + 2] += size;
}
