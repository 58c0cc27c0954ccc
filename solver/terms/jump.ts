// The term ∫ γ [u] · [v] − {t(u)} · [v] − {t(v)} · [u] ds, from its values at the points of some interfaces.
import { SparseMatrix, stack } from "../../src/base/sparse.ts";
import { combine, dot } from "../linalg/vectors.ts";
import type { Term } from "./term.ts";

/** A row for each point and component, and a column for each of the term's coefficients. */
export interface Samples {
  /** [u] and {t} ds, and what they are at u = 0. */
  readonly jump: SparseMatrix;
  readonly mean: SparseMatrix;
  readonly jumpAtRest: Float64Array;
  readonly meanAtRest: Float64Array;
  /** γ ds, between the rows. */
  readonly penalty: SparseMatrix;
}

/** The jump, and the flux ({t} − γ [u]) ds. Unless u `isWhole`, it is a change, which leaves out their values at rest. */
export function stateOf(samples: Samples, u: Float64Array, isWhole: boolean): Record<"jump" | "flux", Float64Array> {
  const jump = combine(samples.jump.apply(u), Number(isWhole), samples.jumpAtRest);
  const mean = combine(samples.mean.apply(u), Number(isWhole), samples.meanAtRest);
  return { jump, flux: combine(mean, -1, samples.penalty.apply(jump)) };
}

export function jumpTerm(all: readonly Samples[], dofs: Int32Array): Term & { matrix: SparseMatrix } {
  const stacked = (rowsOf: (samples: Samples) => SparseMatrix): SparseMatrix => stack(all.map(rowsOf), dofs.length);
  const jumps = stacked(({ jump }) => jump);
  const means = stacked(({ mean }) => mean);
  const pulls = stacked(({ jump, mean, penalty }) => penalty.times(jump).plus(mean, -1));
  /** The forces on u go by way of the jumps, so that rounding leaves forces that balance. */
  const forcesOn = (u: Float64Array, isWhole: boolean): Float64Array => {
    const forces = new Float64Array(dofs.length);
    for (const samples of all) {
      const { jump, flux } = stateOf(samples, u, isWhole);
      samples.jump.forEach((row, k, value) => (forces[k] += value * flux[row]));
      samples.mean.forEach((row, k, value) => (forces[k] += value * jump[row]));
    }
    return forces;
  };
  /** Only the jump beyond the given one stores energy. */
  const work = (u: Float64Array): number =>
    all.reduce((sum, samples) => {
      const { jump } = stateOf(samples, u, true);
      return sum + dot(jump, combine(samples.penalty.apply(jump), -2, samples.mean.apply(u)));
    }, 0);
  return {
    dofs,
    matrix: jumps.transpose().times(pulls).plus(means.transpose().times(jumps), -1),
    product: (u) => forcesOn(u, false).map((force) => -force),
    preload: forcesOn(new Float64Array(dofs.length), true),
    work: all.some(({ jumpAtRest }) => jumpAtRest.some(Boolean)) ? work : undefined,
  };
}
