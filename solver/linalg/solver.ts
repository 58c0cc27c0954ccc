import { InputError } from "../../src/base/errors.ts";
import type { KernelName } from "./kernel.ts";

/** The entries and floating-point operations of a Cholesky factor, and the dense kernel that made it. */
export interface FactorCost {
  nonzeros: number;
  flops: number;
  kernel: KernelName;
}

/** The solvers that work on each patch on its own, and iterate on the interfaces. */
export const SUBSTRUCTURING = ["ieti", "dirichlet-neumann"] as const;
export type Substructuring = (typeof SUBSTRUCTURING)[number];
export const SOLVERS = ["auto", "direct", "multigrid", ...SUBSTRUCTURING] as const;

export const isSubstructuring = (name?: string): name is Substructuring => SUBSTRUCTURING.some((each) => each === name);

/** Which solver gave a result. */
export interface SolverReport {
  method: "direct" | "multigrid" | Substructuring;
  /** The most that multigrid took for a load, or those of a substructuring solver for the first. */
  iterations: number;
  /** Of a substructuring solver: the preconditioned condition number, and the residual from the start on, over the first. */
  condition?: number;
  residuals?: number[];
}

export interface Iterate {
  readonly step: number;
  readonly coefficients: Float64Array;
}

/** An operator that has been prepared for solving with many loads. */
export interface LinearSolver {
  readonly report: SolverReport;
  /** With multigrid, that of the coarsest level. */
  readonly factor: FactorCost;
  /** Whether its answers must be refined, since it solves with a slightly different matrix or round-off has stalled it. */
  readonly shifted: boolean;
  /** `whole` is the same load on all coefficients, before the coupling reduced it. It tells each patch its own part. */
  readonly solve: (load: Float64Array, whole?: Float64Array) => Float64Array;
  /** If they were asked for, some of the steps for the first load, as changes of all coefficients. */
  readonly iterates?: readonly Iterate[];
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
