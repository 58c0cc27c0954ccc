import { InputError } from "../../src/base/errors.ts";
import type { KernelName } from "./kernel.ts";

/** The entries and floating-point operations of a Cholesky factor, and the dense kernel that made it. */
export interface FactorCost {
  nonzeros: number;
  flops: number;
  kernel: KernelName;
}

/** Which solver gave a result, and the most iterations that it took for a load. */
export interface SolverReport {
  method: "direct" | "multigrid";
  iterations: number;
}

/** An operator that has been prepared for solving with many loads. */
export interface LinearSolver {
  readonly report: SolverReport;
  /** With multigrid, that of the coarsest level. */
  readonly factor: FactorCost;
  /** Whether it solves with a slightly different matrix, so that its answers must be refined. */
  readonly shifted: boolean;
  readonly solve: (load: Float64Array) => Float64Array;
}

/** A solver that solves in its own way, and says of itself whatever another one says at the time. */
export function following(other: () => LinearSolver, solve: LinearSolver["solve"]): LinearSolver {
  return {
    get report() {
      return other().report;
    },
    get factor() {
      return other().factor;
    },
    get shifted() {
      return other().shifted;
    },
    solve,
  };
}

/** How a solver answers to its caller while it works. */
export interface Monitor {
  /** Runs a phase, and counts its time. */
  time<T>(phase: "solve" | "factorisation", work: () => T): T;
  progress(phase: string, fraction: number): void;
  /** Throws if so many bytes may not be taken for `what`. */
  reserve(bytes: number, what: string): void;
}

/** The end of a message about round-off. */
export const ILL_CONDITIONED =
  "the causes are very slender or thin parts, extreme grading or weights, and materials that differ by many orders, so use fewer elements, above all across thin parts, or lessen the contrast";

export class NotPositiveDefinite extends InputError {}

export const SOLVERS = ["auto", "direct", "multigrid"] as const;
