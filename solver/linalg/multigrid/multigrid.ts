import type { LinearSolver, Monitor, SolverReport } from "../solver.ts";
import { addScaled, dot, scaleAndAdd } from "../vectors.ts";
import { buildCycle } from "./cycle.ts";
import { GridLevel, type GridSystem } from "./level.ts";

export interface MultigridOptions {
  /** Builds the system on the next coarser mesh, if there is one. */
  readonly coarsen: (finer: GridSystem) => GridSystem | undefined;
  /** The last step starts from this part of the first error, in the energy norm. */
  readonly tolerance: number;
  /** The iteration gives up once it foresees more steps than this. */
  readonly patience: number;
}

/** The iteration has broken down, or would take too long. */
export class NotConverging extends Error {}

/** The rate of convergence is judged over so many steps. */
const WINDOW = 6;
/** A step that leaves more than this part of the error is a sign that a smoother overshoots. */
const SLOW = 0.25;

/** Conjugate gradients, preconditioned by one multigrid cycle. */
export function multigridSolver(
  system: GridSystem,
  { coarsen, tolerance, patience }: MultigridOptions,
  monitor: Monitor,
): LinearSolver {
  const level = new GridLevel(system);
  const cycle = buildCycle(level, coarsen, {
    ...monitor,
    progress: () => monitor.progress("multigrid levels", 0),
  });
  const [x, residual, direction, work] = [0, 1, 2, 3].map(() => new Float64Array(level.size));
  const report: SolverReport = { method: "multigrid", iterations: 0 };
  let isDamped = false;
  const solve = (load: Float64Array): Float64Array => {
    level.loadOf(load, residual.fill(0));
    x.fill(0);
    // rᵀ z is about the square of the error in the energy norm.
    const energies: number[] = [];
    const precondition = (): number => {
      cycle.apply(residual, work);
      return dot(residual, work);
    };
    for (let step = 0, before = Infinity; !(before <= tolerance ** 2 * energies[0]); step++) {
      let energy = precondition();
      if (energy === 0) break;
      if (!isDamped && !(energy > 0 && energy < SLOW ** 2 * before)) {
        cycle.damp();
        // Another preconditioner needs new directions.
        [isDamped, energy, before] = [true, precondition(), Infinity];
      }
      level.multiply(scaleAndAdd(direction, energy / before, work), work);
      const length = energy / dot(direction, work);
      if (!(energy > 0 && length > 0)) throw new NotConverging("multigrid broke down");
      addScaled(x, length, direction);
      addScaled(residual, -length, work);
      energies.push((before = energy));
      report.iterations = Math.max(report.iterations, step + 1);
      monitor.progress(`iteration ${step + 1}`, partDone(energies, tolerance, patience));
    }
    return level.unknownsOf(x);
  };
  return { factor: cycle.factor, report, shifted: false, solve };
}

/** How far the iteration has come, from 0 to 1. It throws if the rest would take too long. */
function partDone(energies: readonly number[], tolerance: number, patience: number): number {
  const steps = energies.length;
  const [reached, goal] = [Math.log(energies[steps - 1] / energies[0]), 2 * Math.log(tolerance)];
  const rate = Math.log(energies[steps - 1] / energies[steps - 1 - WINDOW]) / WINDOW;
  if (
    reached > goal &&
    (steps > patience || (steps > 2 * WINDOW && rate < 0 && (goal - reached) / rate > 2 * patience))
  ) {
    const left = Math.exp(reached / 2).toExponential(0);
    throw new NotConverging(`multigrid converges too slowly: ${steps} iterations reduced the error only to ${left}`);
  }
  return Math.min(1, Math.max(0, reached / goal));
}
