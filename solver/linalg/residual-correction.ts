import type { Operator } from "./operator.ts";
import type { LinearSolver } from "./solver.ts";
import { combine, dot } from "./vectors.ts";

const MOST_STEPS = 30;
/** The iteration ends when its next correction is this part of the first. */
const REDUCTION = 1e-6;

/**
 * Solves with an operator that is more exact than the matrix which `solver` knows, by the generalised conjugate
 * residual method with that solver as preconditioner.
 *
 * Plain iterative refinement diverges once the solver is wrong by more than its answer, as it soon is in a slender
 * body's few softest modes. Only the first `measured` entries count in norms. `left` is the norm of what is still to do.
 */
export function solveByCorrections(
  apply: Operator["apply"],
  load: Float64Array,
  solver: LinearSolver,
  measured: number,
): { x: Float64Array; left: number } {
  const inner = (a: Float64Array, b: Float64Array): number => dot(a.subarray(0, measured), b);
  const steps: { direction: Float64Array; image: Float64Array }[] = [];
  let x: Float64Array = new Float64Array(load.length);
  let correction = solver.solve(load);
  const goal = REDUCTION ** 2 * inner(correction, correction);
  while (steps.length < MOST_STEPS && inner(correction, correction) > goal) {
    // Make the new direction's image orthogonal to the earlier ones, and take the step that leaves the least correction.
    let [direction, image] = [correction, solver.solve(apply(correction))];
    for (const earlier of steps) {
      const share = inner(image, earlier.image) / inner(earlier.image, earlier.image);
      [direction, image] = [combine(direction, -share, earlier.direction), combine(image, -share, earlier.image)];
    }
    const length = inner(correction, image) / inner(image, image);
    if (!Number.isFinite(length)) break;
    x = combine(x, length, direction);
    correction = combine(correction, -length, image);
    steps.push({ direction, image });
  }
  return { x, left: Math.sqrt(inner(correction, correction)) };
}
