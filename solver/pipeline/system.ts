// The linear system of a coupled problem: where a coupling and a linear solver meet.
import { SparseMatrix } from "../../src/base/sparse.ts";
import type { GridSystem } from "../linalg/multigrid/level.ts";
import { type Operator, rowBuffers, rowProduct } from "../linalg/operator.ts";
import { bordered, saddleSolver } from "../linalg/saddle.ts";
import type { LinearSolver, Monitor } from "../linalg/solver.ts";
import { linked } from "../linalg/support.ts";
import { combine, concatenate, dot, norm } from "../linalg/vectors.ts";
import { coupledStiffness, type Coupling, withTermOf } from "../mortar/coupling.ts";
import { type Balance, measureBalance } from "../results/balance.ts";
import { findSupports, type Supports } from "../results/supports.ts";
import { appliedBy, loadOf, type Term, workOf } from "../terms/term.ts";
import { chosenSolver, type SolverChoice } from "./choose.ts";
import type { Level } from "./level.ts";
import { correctRoundOff, ROUND_OFF, type Solved } from "./round-off.ts";

/** The matrix that is solved with. With multipliers it is a saddle point matrix, and they come last. */
export interface System {
  readonly matrix: Operator;
  readonly solver: LinearSolver;
}

export interface SystemSolution extends Solved {
  readonly rhs: Float64Array;
  readonly supports: Supports;
  readonly balance: Balance;
  /** ½ a(u, u). */
  readonly energy: number;
}

/** Prepares to solve with a matrix that the coupling has reduced. */
export function prepareSystem(
  reduced: GridSystem,
  { constraint }: Coupling,
  choice: SolverChoice,
  monitor: Monitor,
): System {
  if (!constraint) return { matrix: reduced.matrix, solver: chosenSolver(reduced, choice, monitor) };
  const prepare = (matrix: Operator, added: SparseMatrix): LinearSolver =>
    chosenSolver({ ...reduced, matrix, support: linked(reduced.support, added) }, choice, monitor);
  return {
    matrix: bordered(reduced.matrix, constraint.matrix),
    solver: saddleSolver(reduced.matrix, constraint.matrix, prepare, monitor),
  };
}

/**
 * Solves Tᵀ K T û = Tᵀ (f − K g), and recovers the forces. What `isDelicate` is
 * corrected for round-off even if its forces balance well `enough`.
 */
export function solveSystem(
  { solver }: System,
  coupling: Coupling,
  level: Level,
  isDelicate: boolean,
  enough: number = 0,
): SystemSolution {
  const { extension, constraint } = coupling;
  const { size, tiedDofs, prescribed } = extension.constraints;
  const terms = withTermOf(coupling, level.terms);
  const stiffness = coupledStiffness(level.stiffness, coupling);
  const load = loadOf(terms, size);
  const lift = extension.lift();
  const lifted = subtractSparseProduct(load, stiffness, lift);
  const reduced = extension.reduceLoad(lifted);
  const rhs = constraint ? concatenate(reduced, constraint.target) : reduced;
  const unknowns = solver.solve(rhs, lifted);
  const coefficients = extension.expand(unknowns, lift);

  /** `force` gives one entry of K u, and `drive` is as in `measureBalance`. */
  const conclude = (parts: Float64Array[], force: (dof: number) => number, drive: number): SystemSolution => {
    // Forces act only on tied and prescribed coefficients, so the other rows of K are not needed.
    const residual = new Float64Array(size);
    for (const dof of [...tiedDofs, ...prescribed.flatMap(({ dofs }) => dofs)]) residual[dof] = force(dof) - load[dof];
    const state = { parts, residual, multipliers: unknowns.subarray(extension.size) };
    const supports = findSupports(coupling, terms, state, coefficients);
    const balance = measureBalance(appliedBy(terms, size), supports.sums, drive);
    const work = workFrom(terms, coefficients, load, residual);
    return { rhs, load, unknowns, coefficients, supports, balance, energy: work / 2, roundOff: 0 };
  };
  const first = conclude([coefficients], rowProduct(stiffness, coefficients), 0);
  if (!(first.balance.imbalance > Math.max(ROUND_OFF.corrected, enough)) && !solver.shifted && !isDelicate)
    return first;
  const { parts, forces, error } = correctRoundOff(first, coupling, solver, terms);
  // A given jump drives through the lift, or with multipliers through them alone.
  const drive = Math.hypot(norm(combine(lifted, -1, load)), constraint ? norm(forces) : 0);
  const corrected = conclude(parts, (dof) => forces[dof], drive);
  return { ...corrected, roundOff: Math.max(error, corrected.balance.imbalance) };
}

/** Work below this part of its terms has lost too many digits, since a large constant in u also rounds the residual. */
const CANCELLED = 1e-3;

/** a(u, u). It is the work of the loads and of the residual, which spares a product with K, unless u is mostly a constant. */
function workFrom(terms: readonly Term[], u: Float64Array, load: Float64Array, residual: Float64Array): number {
  const work = dot(u, load) + dot(u, residual);
  let size = 0;
  for (let dof = 0; dof < u.length; dof++) size += Math.abs(u[dof] * (load[dof] + residual[dof]));
  return terms.some((term) => term.work) || work < CANCELLED * size ? workOf(terms, u) : work;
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
