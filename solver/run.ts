// What the stages of the pipeline hand to each other.
import type { Assembled } from "./assembly/assemble.ts";
import type { BoundaryCondition } from "./assembly/boundary.ts";
import { MeanMotions } from "./free.ts";
import { coarseSystems } from "./hierarchy.ts";
import type { SolverChoice } from "./linalg/choose.ts";
import type { Operator } from "./linalg/operator.ts";
import type { Monitor, SolverReport } from "./linalg/solver.ts";
import type { MeshRule } from "./mesh/rules.ts";
import type { Coupling, Joints } from "./mortar/coupling.ts";
import type { Interface } from "./mortar/interface.ts";
import type { Multipliers } from "./mortar/multipliers.ts";
import { costsOf, fallbackOf, pickSolver } from "./problem/cost.ts";
import { checkMemory, planWithinMemory } from "./problem/memory.ts";
import type { Model } from "./problem/model.ts";
import type { FreeBody, WeakHold } from "./problem/solvable.ts";
import type { Overrides } from "./problem/types.ts";
import type { SolutionField } from "./results/field.ts";
import type { Summary } from "./results/summary.ts";
import type { SystemSolution } from "./system.ts";

export interface SolveOptions extends Overrides {
  /** Called often during long work, with the phase in words and the part of it that is done, from 0 to 1. */
  onProgress?: (phase: string, fraction: number) => void;
}

export interface Settings extends SolveOptions {
  /** Whether an iteration must go on until round-off, since small errors will be measured. */
  readonly toRoundOff?: boolean;
  /** For a solution that only serves to judge another: the round-off that does not matter. */
  readonly enough?: number;
  /** Whether modes are sought, for which parts may be free and loads do not count. */
  readonly isModal?: boolean;
}

type Seconds = Summary["seconds"];

export interface Discretisation extends Joints {
  readonly model: Model;
  readonly plan: ReturnType<typeof planWithinMemory>;
  /** Those of the model, and the pins of its free bodies. */
  readonly conditions: readonly BoundaryCondition[];
  readonly bodies: readonly FreeBody[];
  readonly weakHolds: readonly WeakHold[];
  /** The mesh of its heat problem. */
  readonly heatRules?: readonly (readonly MeshRule[])[];
  /** For loaded free bodies: their mean motions, and how far their loads were from balance. */
  readonly free?: { readonly means: MeanMotions; readonly imbalance: number };
  readonly assembled: Assembled;
  readonly interfaces: readonly Interface[];
  readonly warnings: readonly string[];
  readonly seconds: Seconds;
}

export interface Run {
  readonly discretisation: Discretisation;
  readonly multipliers: Multipliers;
  readonly coupling: Coupling;
  /** The matrix that was solved with. */
  readonly matrix: Operator;
  readonly solution: SystemSolution & { readonly warnings: readonly string[] };
  readonly field: SolutionField;
  readonly solver: SolverReport;
  readonly factor: Summary["factor"];
  readonly watch: Stopwatch;
}

/** Adds up the time of each phase, on top of what an earlier stage took. */
export class Stopwatch {
  private readonly seconds: Seconds;
  private started = performance.now();

  constructor(earlier: Seconds = { assembly: 0, coupling: 0, solve: 0, factorisation: 0, total: 0 }) {
    this.seconds = { ...earlier };
  }

  /** Time within another phase counts once, but a factorisation is also a part of the solve. */
  time<T>(phase: Exclude<keyof Seconds, "total">, work: () => T): T {
    const [start, before] = [performance.now(), { ...this.seconds }];
    const result = work();
    const taken = (performance.now() - start) / 1000;
    this.seconds[phase] = before[phase] + taken;
    if (phase === "factorisation") this.seconds.solve = before.solve + taken;
    return result;
  }

  /** Runs work that does not count, not even in the total. */
  leaveOut(work: () => void): void {
    const start = performance.now();
    work();
    this.started += performance.now() - start;
  }

  read(): Seconds {
    return { ...this.seconds, total: this.seconds.total + (performance.now() - this.started) / 1000 };
  }
}

/** Lets a linear solver count its time, show its progress, and keep to the limit on memory. */
export function monitorOf(watch: Stopwatch, dofs: number, { onProgress, maxMemory }: SolveOptions): Monitor {
  return {
    time: (phase, work) => watch.time(phase, work),
    progress: (phase, fraction) => onProgress?.(phase, fraction),
    reserve: (bytes, what) => checkMemory({ dofs, bytes }, maxMemory, what),
  };
}

/** The parts of the error from which multigrid takes its last step. The first leaves all printed digits in forces. */
const TOLERANCES = { usual: 1e-10, modal: 1e-7, roundOff: 1e-13 };

export function chooseSolver(discretisation: Discretisation, settings: Settings, loads: number): SolverChoice {
  const { model } = discretisation;
  const costs = costsOf(model, settings, loads);
  return {
    method: pickSolver(costs, settings),
    hierarchy: () => coarseSystems(model, discretisation.plan, discretisation.conditions),
    tolerance:
      settings.toRoundOff || model.physics.exact
        ? TOLERANCES.roundOff
        : settings.isModal
          ? TOLERANCES.modal
          : TOLERANCES.usual,
    ...fallbackOf(costs, settings),
  };
}
