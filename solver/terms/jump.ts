// The term of an interface with the law t = −k [u], where [u] is the jump and {t} a mean of the two sides' fluxes:
//
//     ∫ g [u] · [v] − s ({t(u)} · [v] + {t(v)} · [u]) − (s / k) {t(u)} · {t(v)} ds,    g = min(k, γ),    s = 1 − g / k.
//
// Up to the penalty γ it is a plain spring, and for an infinite k it is Nitsche's method.
import { blockDiagonal, SparseMatrix, stack } from "../../src/base/sparse.ts";
import { combine, dot } from "../linalg/vectors.ts";
import { Face } from "../space/face.ts";
import { type Axes, axisOf } from "./spring.ts";
import type { Term } from "./term.ts";

/** g ds, s and s / (k ds), with a block for each point. */
export type Weights = Record<"penalty" | "share" | "compliance", SparseMatrix>;

/** From k along each axis and from γ, at the points of a face. */
export function weightsOf(
  { at, lengths }: Face,
  axes: Axes,
  stiffnesses: readonly Float64Array[],
  gamma: Float64Array,
): Weights {
  const weighted = (weight: (k: number, q: number) => number): SparseMatrix =>
    blockDiagonal(lengths.length, stiffnesses.length, (q, c, d) => {
      const along = (a: number, component: number): number => axisOf(axes, a, component, at.nx[q], at.ny[q]);
      return stiffnesses.reduce((sum, k, a) => sum + weight(k[q], q) * along(a, c) * along(a, d), 0);
    });
  const share = (k: number, q: number): number => (k > gamma[q] ? 1 - gamma[q] / k : 0);
  return {
    penalty: weighted((k, q) => Math.min(k, gamma[q]) * lengths[q]),
    share: weighted(share),
    compliance: weighted((k, q) => share(k, q) && share(k, q) / (k * lengths[q])),
  };
}

/** [u] and {t} ds, with a row for each point and component and a column for each coefficient, and what they are at u = 0. */
export interface Samples extends Weights {
  readonly jump: SparseMatrix;
  readonly mean: SparseMatrix;
  readonly jumpAtRest: Float64Array;
  readonly meanAtRest: Float64Array;
}

/**
 * The jump; the flux (s {t} − g [u]) ds, which works on [v]; and the gap s [u] + (s / k) {t}, which works on {t(v)}.
 * Unless u `isWhole`, it is a change, which leaves out the values at rest.
 */
export function stateOf(
  samples: Samples,
  u: Float64Array,
  isWhole: boolean,
): Record<"jump" | "flux" | "gap", Float64Array> {
  const { penalty, share, compliance } = samples;
  const jump = combine(samples.jump.apply(u), Number(isWhole), samples.jumpAtRest);
  const mean = combine(samples.mean.apply(u), Number(isWhole), samples.meanAtRest);
  return {
    jump,
    flux: combine(share.apply(mean), -1, penalty.apply(jump)),
    gap: combine(share.apply(jump), 1, compliance.apply(mean)),
  };
}

export function jumpTerm(all: readonly Samples[], dofs: Int32Array): Term & { matrix: SparseMatrix } {
  const stacked = (rowsOf: (samples: Samples) => SparseMatrix): SparseMatrix => stack(all.map(rowsOf), dofs.length);
  const jumps = stacked(({ jump }) => jump);
  const means = stacked(({ mean }) => mean);
  const pulls = stacked(({ jump, mean, penalty, share }) => penalty.times(jump).plus(share.times(mean), -1));
  const gaps = stacked(({ jump, mean, share, compliance }) => share.times(jump).plus(compliance.times(mean)));
  /** The forces on u go by way of the jumps, so that rounding leaves forces that balance. */
  const forcesOn = (u: Float64Array, isWhole: boolean): Float64Array => {
    const forces = new Float64Array(dofs.length);
    for (const samples of all) {
      const { flux, gap } = stateOf(samples, u, isWhole);
      samples.jump.forEach((row, k, value) => (forces[k] += value * flux[row]));
      samples.mean.forEach((row, k, value) => (forces[k] += value * gap[row]));
    }
    return forces;
  };
  /** Only the jump beyond the given one stores energy. */
  const work = (u: Float64Array): number =>
    all.reduce((sum, samples) => {
      const { jump } = stateOf(samples, u, true);
      const mean = samples.mean.apply(u);
      const onJump = combine(samples.penalty.apply(jump), -2, samples.share.apply(mean));
      return sum + dot(jump, onJump) - dot(mean, samples.compliance.apply(mean));
    }, 0);
  return {
    dofs,
    matrix: jumps.transpose().times(pulls).plus(means.transpose().times(gaps), -1),
    product: (u) => forcesOn(u, false).map((force) => -force),
    preload: forcesOn(new Float64Array(dofs.length), true),
    work: all.some(({ jumpAtRest }) => jumpAtRest.some(Boolean)) ? work : undefined,
  };
}
