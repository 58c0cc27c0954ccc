import { quadrature } from "../../src/spline/table.ts";
import { gradedTowards, withBreaks } from "../mesh/breaks.ts";
import type { Field } from "../physics/field.ts";
import { type Block, FOR_NORMS, planQuadrature, type Quadrature } from "../quadrature/blocks.ts";
import { FieldGrid, SolutionField } from "../space/field.ts";
import type { PatchSpace } from "../space/space.ts";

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
  return integrateErrors(field, reference, blocks, onProgress);
}

/** Gauss points see less than this part of a norm only if the exact solution is strongly singular. */
const SEEN = 0.8;
/** A closer look shrinks the cells at a side so many times by 4. */
const LEVELS = 16;

/** Where the exact gradient has no bound, looks closer at the sides and the cuts, to see whether the H¹ error was missed. */
export function normWarnings(field: SolutionField, { errors, scale }: Measured): string[] {
  const { exactData } = field.physics;
  const isUnbounded = ({ drawn }: PatchSpace): boolean =>
    exactData!.bound(drawn.box()).some(({ doubt }) => doubt === Infinity);
  if (!exactData || !field.space.patches.some(isUnbounded)) return [];
  const blocks = field.space.patches.map((patch): Block[] => {
    const [u, v] = patch.knots.map((knots) => {
      const breaks = knots.breakpoints();
      const cuts = isUnbounded(patch) ? breaks.filter((t) => knots.multiplicity(t) >= Math.max(2, knots.degree)) : [];
      const graded = cuts.flatMap((t) => gradedTowards(breaks, t, 2 * LEVELS).filter((_, k) => k % 2 === 0));
      return quadrature(knots, knots.degree + 2, withBreaks(breaks, graded));
    });
    return [[u, v]];
  });
  // The checked field would refuse a point that rounding puts on the singularity itself.
  const closer = integrateErrors(
    field,
    (at) =>
      exactData
        .values(at)
        .map((values, k) => values.map((value, q) => (Number.isFinite(value) ? value : at.jet![k][q]))),
    blocks,
  ).errors.h1;
  return errors.h1 < SEEN * closer && closer > 1e-9 * scale.h1
    ? [
        `the exact solution is so singular that Gauss points miss much of the H1 error, which is at least ${closer.toExponential(1)}`,
      ]
    : [];
}

function integrateErrors(
  field: SolutionField,
  reference: Field | SolutionField,
  blocks: Quadrature["blocks"],
  onProgress?: (fraction: number) => void,
): Measured {
  const { physics, space } = field;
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
