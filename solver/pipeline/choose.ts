import { InputError } from "../../src/base/errors.ts";
import { directSolver } from "../linalg/direct/direct.ts";
import type { GridSystem } from "../linalg/multigrid/level.ts";
import { type MultigridOptions, multigridSolver, NotConverging } from "../linalg/multigrid/multigrid.ts";
import { following, type LinearSolver, type Monitor, NotPositiveDefinite } from "../linalg/solver.ts";

/** How a system is to be solved. */
export interface SolverChoice extends Omit<MultigridOptions, "coarsen"> {
  readonly method: "direct" | "multigrid";
  /** Starts a hierarchy below the system. */
  readonly hierarchy: () => MultigridOptions["coarsen"];
  /** Why the direct solver cannot step in, if it cannot. */
  readonly noFallback?: string;
}

/** The chosen solver. Where multigrid fails, the direct solver takes over, so an unconverged result is never returned. */
export function chosenSolver(system: GridSystem, choice: SolverChoice, monitor: Monitor): LinearSolver {
  const direct = (): LinearSolver => directSolver(system.matrix, system.support, monitor);
  if (choice.method === "direct") return direct();
  const orDirect = <T>(attempt: () => T, instead: (solver: LinearSolver) => T): T => {
    try {
      return attempt();
    } catch (error) {
      if (!(error instanceof NotConverging || error instanceof NotPositiveDefinite)) throw error;
      const cause = error instanceof NotConverging ? error.message : "multigrid broke down";
      if (choice.noFallback) throw new InputError(`${cause}, and ${choice.noFallback}`);
      return instead(direct());
    }
  };
  let current = orDirect(
    () => monitor.time("solve", () => multigridSolver(system, { ...choice, coarsen: choice.hierarchy() }, monitor)),
    (solver) => solver,
  );
  const solve = (load: Float64Array): Float64Array =>
    orDirect(
      () => current.solve(load),
      (solver) => (current = solver).solve(load),
    );
  return following(() => current, solve);
}
