// The linear system of a coupled problem: where a coupling and a linear solver meet.
import { InputError } from "../src/base/errors.ts";
import { SparseMatrix } from "../src/base/sparse.ts";
import type { Assembled } from "./assembly/assemble.ts";
import { addSpringProducts } from "./assembly/springs.ts";
import { chosenSolver, type SolverChoice } from "./linalg/choose.ts";
import { type Operator, rowBuffers, rowProduct } from "./linalg/operator.ts";
import { solveRefined } from "./linalg/refine.ts";
import { bordered, saddleSolver, withBorder } from "./linalg/saddle.ts";
import { ILL_CONDITIONED, type LinearSolver, type Monitor } from "./linalg/solver.ts";
import { linked } from "./linalg/support.ts";
import { TensorMatrix } from "./linalg/tensor-matrix.ts";
import { combine, concatenate, dot, norm } from "./linalg/vectors.ts";
import { coupledStiffness, type Coupling } from "./mortar/coupling.ts";
import { type Balance, measureBalance } from "./results/balance.ts";
import { findSupports, type Supports } from "./results/supports.ts";

/** The matrix that is solved with. With multipliers it is a saddle point matrix, and they come last. */
export interface System {
  readonly matrix: Operator;
  readonly solver: LinearSolver;
}

export interface SystemSolution {
  readonly rhs: Float64Array;
  readonly unknowns: Float64Array;
  /** All coefficients u. */
  readonly coefficients: Float64Array;
  readonly supports: Supports;
  readonly balance: Balance;
  /** ½ a(u, u). */
  readonly energy: number;
  /** The relative error that round-off leaves, if it was worth measuring. */
  readonly roundOff: number;
}

/** Prepares to solve with a matrix that the coupling has reduced. */
export function prepareSystem(
  reduced: Operator,
  tensor: TensorMatrix,
  coupling: Coupling,
  choice: SolverChoice,
  monitor: Monitor,
): System {
  const { extension, constraint, added: terms } = coupling;
  const own = extension.support;
  const support = terms ? linked(own, own.reach.times(terms.matrix).times(extension.tied)) : own;
  if (!constraint)
    return { matrix: reduced, solver: chosenSolver({ matrix: reduced, tensor, support }, choice, monitor) };
  const prepare = (matrix: Operator, added: SparseMatrix): LinearSolver =>
    chosenSolver({ matrix, tensor, support: linked(support, added) }, choice, monitor);
  return {
    matrix: bordered(reduced, constraint.matrix),
    solver: saddleSolver(reduced, constraint.matrix, prepare, monitor),
  };
}

/** From these imbalances on, a solution is refined, gets a warning, and is refused. */
const ROUND_OFF = { refined: 1e-9, doubtful: 1e-6, useless: 1e-3 };

/** Solves Tᵀ K T û = Tᵀ (f − K g), and recovers the forces. `fromStrains` is K u without the rounding of K.
 * A relative error of `enough` is not refined away. What `isDelicate` is refined even if its forces balance. */
export function solveSystem(
  { solver }: System,
  coupling: Coupling,
  assembled: Assembled,
  ownFromStrains: Operator["apply"],
  enough: number = 0,
  isDelicate: boolean = false,
): SystemSolution {
  const { extension, constraint, added } = coupling;
  const { stiffness: own, applied, absorbs, springs } = assembled;
  const load = added?.load ? combine(assembled.load, 1, added.load) : assembled.load;
  const stiffness = coupledStiffness(own, coupling);
  const fromStrains: Operator["apply"] = added ? (u) => combine(ownFromStrains(u), 1, added.apply(u)) : ownFromStrains;
  const { constraints } = extension;
  const lift = extension.lift();
  const lifted = subtractSparseProduct(load, stiffness, lift);
  const reduced = extension.reduceLoad(lifted);
  const rhs = constraint ? concatenate(reduced, constraint.target) : reduced;
  const unknowns = solver.solve(rhs);

  const conclude = (parts: Float64Array[], force: (dof: number) => number, drive: number): SystemSolution => {
    // Forces act only on tied and prescribed coefficients, so the other rows of K are not needed.
    const residual = new Float64Array(load.length);
    for (const dof of [...constraints.tiedDofs, ...constraints.prescribed.flatMap(({ dofs }) => dofs)])
      residual[dof] = force(dof) - load[dof];
    const state = { parts, residual, multipliers: unknowns.subarray(extension.size) };
    const withoutSprings = (): Float64Array =>
      combine(fromStrains(coefficients), -1, addSpringProducts(springs, coefficients, new Float64Array(load.length)));
    const inner = absorbs ? withoutSprings() : constraints.isPeriodic ? added?.apply(coefficients) : undefined;
    const supports = findSupports(coupling, assembled, state, coefficients, inner);
    // a(u, u) is the work of the loads and of the residual, which spares a product with K and its rounding.
    const work = added?.load
      ? dot(coefficients, ownFromStrains(coefficients)) + added.work(coefficients)
      : dot(coefficients, load) + dot(coefficients, residual);
    return {
      rhs,
      unknowns,
      coefficients,
      supports,
      balance: measureBalance(applied, supports.sums, drive),
      energy: work / 2,
      roundOff: 0,
    };
  };
  const coefficients = extension.expand(unknowns, lift);
  const first = conclude([coefficients], rowProduct(stiffness, coefficients), 0);
  if (!(first.balance.imbalance > Math.max(ROUND_OFF.refined, enough)) && !solver.shifted && !isDelicate) return first;
  const { parts, forces, error } = improve(first, coupling, solver, load, fromStrains, enough);
  const refined = conclude(parts, (dof) => forces[dof], norm(combine(lifted, -1, load)));
  return { ...refined, roundOff: Math.max(error, refined.balance.imbalance) };
}

/** The system's product with x, where `forces` take the place of K T x. */
export function systemProduct(
  { extension, constraint }: Coupling,
  x: Float64Array,
  forces: Float64Array,
): Float64Array {
  return constraint ? withBorder(extension.reduceLoad(forces), constraint.matrix, x) : extension.reduceLoad(forces);
}

const MOST_PASSES = 4;
/** A correction below this part of the solution is the last. */
const SETTLED = 1e-12;

/** Corrects a solution in place, with residuals from its strains. Returns K u, and the relative error that is left. */
function improve(
  { unknowns, coefficients }: SystemSolution,
  coupling: Coupling,
  solver: LinearSolver,
  load: Float64Array,
  fromStrains: Operator["apply"],
  enough: number,
): { parts: Float64Array[]; forces: Float64Array; error: number } {
  const { extension, constraint } = coupling;
  const target = concatenate(new Float64Array(extension.size), constraint?.target ?? new Float64Array(0));
  for (let pass = 1; ; pass++) {
    const forces = fromStrains(coefficients);
    const residual = combine(target, -1, systemProduct(coupling, unknowns, combine(forces, -1, load)));
    const apply = (x: Float64Array): Float64Array => systemProduct(coupling, x, fromStrains(extension.expand(x)));
    const { x, left } = solveRefined(apply, residual, solver, extension.size);
    const change = extension.expand(x);
    unknowns.set(combine(unknowns, 1, x));
    const parts = [coefficients.slice(), change];
    coefficients.set(combine(coefficients, 1, change));
    const isEnough = left < enough * norm(coefficients) && norm(change) < ROUND_OFF.useless * norm(coefficients);
    const error = ((isEnough ? 0 : norm(change)) + left) / norm(coefficients);
    // The last change is too small to be stored in u, so its forces are added on their own.
    if (isEnough || error <= SETTLED || pass === MOST_PASSES)
      return { parts, forces: combine(forces, 1, fromStrains(change)), error };
  }
}

export function roundOffWarnings(error: number, cause: string = ILL_CONDITIONED): string[] {
  if (error <= ROUND_OFF.doubtful) return [];
  const message = `round-off leaves a relative error of about ${error.toExponential(0)} in the solution or its forces; ${cause}`;
  if (error <= ROUND_OFF.useless) return [message];
  throw new InputError(message);
}

/** b − A x, for an x that is mostly zero. */
function subtractSparseProduct(b: Float64Array, matrix: Operator, x: Float64Array): Float64Array {
  const [columns, values] = rowBuffers(matrix);
  const out = b.slice();
  for (let i = 0; i < x.length; i++) {
    if (x[i] === 0) continue;
    for (let k = matrix.row(i, columns, values) - 1; k >= 0; k--) out[columns[k]] -= values[k] * x[i];
  }
  return out;
}
