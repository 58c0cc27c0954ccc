// A substructuring method as a linear solver.
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import type { History } from "../linalg/conjugate-gradients.ts";
import type { Operator } from "../linalg/operator.ts";
import {
  type Iterate,
  type LinearSolver,
  type Monitor,
  type SolverReport,
  type Substructuring,
} from "../linalg/solver.ts";
import { concatenate, gather, scatter } from "../linalg/vectors.ts";
import type { Coupling, Joints } from "../mortar/coupling.ts";
import type { Interface } from "../mortar/interface.ts";
import { dirichletNeumann } from "./dirichlet-neumann.ts";
import { ieti } from "./ieti.ts";
import type { Attempt, Method } from "./method.ts";
import { TornSystem } from "./torn.ts";

const METHODS: Record<Substructuring, Method> = { ieti, "dirichlet-neumann": dirichletNeumann };

export interface Decomposed extends Joints {
  readonly stiffness: Operator;
  readonly interfaces: readonly Interface[];
}

export interface SubstructuringOptions {
  readonly method: Substructuring;
  readonly tolerance: number;
  readonly keepsIterates?: boolean;
  /** What may help if the iteration fails. */
  readonly advice: () => string | undefined;
}

/** A result whose true residual is above this is refined, and judged for its round-off. */
const DOUBTFUL = 1e-8;

export function substructuringSolver(
  { stiffness, interfaces, physics, pieces }: Decomposed,
  coupling: Coupling,
  { method, tolerance, keepsIterates, advice }: SubstructuringOptions,
  monitor: Monitor,
): LinearSolver {
  requireDuals(method, coupling, pieces);
  const torn = new TornSystem(stiffness, coupling.extension, monitor);
  const { components, pde } = physics;
  const iterate = METHODS[method]({ torn, interfaces, components, isVector: pde.isVector, tolerance, monitor });
  const report: SolverReport = { method, iterations: 0 };
  const iterates: Iterate[] = [];

  const solve: LinearSolver["solve"] = (reduced, whole) => {
    const isFirst = report.residuals === undefined;
    const load = whole
      ? gather(whole, torn.dofs)
      : concatenate(reduced.subarray(0, torn.inner), scatter(reduced.subarray(torn.inner), torn.owners, torn.size));
    const states: (() => Float64Array)[] = [];
    let attempt!: Attempt;
    const values = torn.solve(load, (onInterfaces) => {
      attempt = iterate(onInterfaces, (residuals, state) => {
        monitor.progress(
          `iteration ${residuals.length}`,
          Math.min(1, Math.max(0, Math.log(residuals.at(-1)!) / Math.log(tolerance))),
        );
        if (isFirst && keepsIterates) states.push(state);
      });
      return torn.extension.apply(attempt.x);
    });
    if (!attempt.isConverged) throw failure(method, attempt.history, advice());
    solver.shifted ||= attempt.error > DOUBTFUL;
    if (isFirst) Object.assign(report, attempt.history);
    for (const step of keptSteps(states.length, stiffness.size))
      iterates.push({ step, coefficients: scatter(torn.solve(load, states[step]), torn.dofs, stiffness.size) });
    return concatenate(values.subarray(0, torn.inner), attempt.x);
  };
  const solver = { report, factor: torn.cost, shifted: torn.shifted, solve, ...(keepsIterates && { iterates }) };
  return solver;
}

/** The methods need each slave as a function of its master. */
function requireDuals(method: Substructuring, { constraint, term }: Coupling, pieces: Joints["pieces"]): void {
  const sprung = pieces.find(({ law }) => law?.stiffness);
  if (sprung)
    throw new InputError(
      `${method} cannot take the ${sprung.law!.keys.join(" and ")} between ${sprung.slave.side.label} and ${sprung.master.side.label}, since it closes every jump; use another solver`,
    );
  if (constraint) throw new InputError(`${method} cannot take standard multipliers; "dual" gives the same solution`);
  if (term && pieces.length > 0)
    throw new InputError(
      `${method} cannot take nitsche or penalty, which have no multipliers; use "enhanced" or another solver`,
    );
}

function failure(method: Substructuring, { iterations, residuals }: History, advice?: string): InputError {
  const reached = `${iterations} iterations left ${residuals.at(-1)!.toExponential(0)} of the residual`;
  return new InputError(
    `${method} does not converge: ${reached}; ${advice ?? `try --solver ${method === "ieti" ? "direct" : "ieti"}`}`,
  );
}

/** The iterates that are kept hold about so many numbers, but there are from `least` to `most` of them. */
const KEPT = { numbers: 1e6, least: 4, most: 40 };

/** All steps, or as many as may be kept. Those crowd towards the start, where there is most to see. */
function keptSteps(count: number, size: number): number[] {
  const kept = Math.min(count, KEPT.most, Math.max(KEPT.least, Math.floor(KEPT.numbers / size)));
  return range(kept).map((k) => k + Math.round((count - kept) * (k / Math.max(1, kept - 1)) ** 3));
}
