// The rounded K no longer has the rigid motions in its kernel. This corrects solutions for that, and judges what is left.
import { InputError } from "../../src/base/errors.ts";
import { solveByCorrections } from "../linalg/residual-correction.ts";
import { withBorder } from "../linalg/saddle.ts";
import { ILL_CONDITIONED, type LinearSolver } from "../linalg/solver.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import { addScaled, combine, concatenate, norm } from "../linalg/vectors.ts";
import type { Coupling } from "../mortar/coupling.ts";
import type { SoftHold } from "../motions/bodies.ts";
import type { Space } from "../space/space.ts";
import { exactProduct, type Term } from "../terms/term.ts";

/** From these relative errors on, a solution is corrected, gets a warning, and is refused. */
export const ROUND_OFF = { corrected: 1e-9, doubtful: 1e-6, useless: 1e-3 };

export interface Solved {
  /** f and u on all coefficients, and û. */
  readonly load: Float64Array;
  readonly coefficients: Float64Array;
  readonly unknowns: Float64Array;
  /** The relative error that round-off leaves, if it was worth measuring. */
  readonly roundOff: number;
}

/** The system's product with x, where `forces` take the place of K T x. */
function systemProduct({ extension, constraint }: Coupling, x: Float64Array, forces: Float64Array): Float64Array {
  return constraint ? withBorder(extension.reduceLoad(forces), constraint.matrix, x) : extension.reduceLoad(forces);
}

/** Solves the system with the terms' exact products in place of K. */
export function solveExactly(
  coupling: Coupling,
  solver: LinearSolver,
  terms: readonly Term[],
  load: Float64Array,
): { x: Float64Array; left: number } {
  const apply = (x: Float64Array): Float64Array =>
    systemProduct(coupling, x, exactProduct(terms, coupling.extension.expand(x)));
  return solveByCorrections(apply, load, solver, coupling.extension.size);
}

/** Each pass gains six digits, so a later one would find nothing but the rounding of the strains. */
const MOST_PASSES = 4;
/** A correction below this part of the solution is the last. */
const SETTLED = 1e-12;

/** Corrects a solution in place, with residuals from its strains. Returns K u, and the relative error that is left. */
export function correctRoundOff(
  { unknowns, coefficients, load }: Solved,
  coupling: Coupling,
  solver: LinearSolver,
  terms: readonly Term[],
): { parts: Float64Array[]; forces: Float64Array; error: number } {
  const { extension, constraint } = coupling;
  const target = concatenate(new Float64Array(extension.size), constraint?.target ?? new Float64Array(0));
  for (let pass = 1; ; pass++) {
    const forces = exactProduct(terms, coefficients);
    const residual = combine(target, -1, systemProduct(coupling, unknowns, combine(forces, -1, load)));
    const { x, left } = solveExactly(coupling, solver, terms, residual);
    const change = extension.expand(x);
    const parts = [coefficients.slice(), change];
    addScaled(unknowns, 1, x);
    addScaled(coefficients, 1, change);
    const error = (norm(change) + left) / norm(coefficients);
    // The last change is too small to be stored in u, so its forces are added on their own.
    if (error <= SETTLED || pass === MOST_PASSES)
      return { parts, forces: combine(forces, 1, exactProduct(terms, change)), error };
  }
}

export function roundOffWarnings(error: number, cause: string = ILL_CONDITIONED): string[] {
  if (error <= ROUND_OFF.doubtful) return [];
  const message = `round-off leaves a relative error of about ${error.toExponential(0)} in the solution or its forces; ${cause}`;
  if (error <= ROUND_OFF.useless) return [message];
  throw new InputError(message);
}

/** Below this part of the largest entry of K, the rounding of all its entries together may be felt beside a spring. */
const WEAK = 1e-5;

export const isWeak = ({ patches, stiffness }: SoftHold, matrix: TensorMatrix): boolean =>
  patches.some((patch) => stiffness < WEAK * matrix.largestDiagonal(patch));

/** Warns of a solution's round-off, or refuses it. The rounding of its loads moves a weakly held part, which no correction can tell. */
export function judgeRoundOff(
  { roundOff, coefficients, load }: Solved,
  holds: readonly SoftHold[],
  space: Space,
): string[] {
  const components = load.length / space.nodes;
  const drifts = holds.map(({ patches, stiffness }) => {
    let forces = 0;
    let largest = 0;
    for (const { offset, weights } of patches.map((index) => space.patches[index])) {
      for (let dof = offset * components; dof < (offset + weights.length) * components; dof++) {
        forces += Math.abs(load[dof]);
        largest = Math.max(largest, Math.abs(coefficients[dof]));
      }
    }
    return (Number.EPSILON * forces) / stiffness / largest || 0;
  });
  const drift = Math.max(0, ...drifts);
  if (drift === 0) return roundOffWarnings(roundOff);
  const cause = `${holds[drifts.indexOf(drift)].name} is held only by a spring, a convection or an absorption that is very weak; strengthen it, or remove it and set "free": true`;
  return roundOffWarnings(roundOff + drift, cause);
}
