// The linear system of a coupled problem: where a coupling and a linear solver meet.
import { SparseMatrix } from "../src/base/sparse.ts";
import type { Assembled } from "./assembly/assemble.ts";
import { directSolver } from "./linalg/direct/direct.ts";
import { type Operator, rowBuffers, rowProduct } from "./linalg/operator.ts";
import { bordered, saddleSolver } from "./linalg/saddle.ts";
import type { LinearSolver, Monitor } from "./linalg/solver.ts";
import { linked } from "./linalg/support.ts";
import { concatenate } from "./linalg/vectors.ts";
import type { Coupling, Recovered } from "./mortar/coupling.ts";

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
  readonly recovered: Recovered;
}

/** Prepares to solve with a matrix that the coupling has reduced. */
export function prepareSystem(reduced: Operator, { extension, constraint }: Coupling, monitor: Monitor): System {
  const { support } = extension;
  if (!constraint) return { matrix: reduced, solver: directSolver(reduced, support, monitor) };
  const prepare = (definite: Operator, added: SparseMatrix): LinearSolver =>
    directSolver(definite, linked(support, added), monitor);
  return {
    matrix: bordered(reduced, constraint.matrix),
    solver: saddleSolver(reduced, constraint.matrix, prepare, monitor),
  };
}

/** Solves Tᵀ K T û = Tᵀ (f − K g), and recovers the forces. */
export function solveSystem({ solver }: System, coupling: Coupling, { stiffness, load }: Assembled): SystemSolution {
  const { extension, constraint } = coupling;
  const lift = extension.lift();
  const reduced = extension.reduceLoad(subtractSparseProduct(load, stiffness, lift));
  const rhs = constraint ? concatenate(reduced, constraint.target) : reduced;
  const unknowns = solver.solve(rhs);
  const coefficients = extension.expand(unknowns, lift);

  // Forces act only on tied and prescribed coefficients, so the other rows of K are not needed.
  const { tiedDofs, prescribed } = extension.constraints;
  const force = rowProduct(stiffness, coefficients);
  const residual = new Float64Array(load.length);
  for (const dof of [...tiedDofs, ...prescribed.flatMap(({ dofs }) => dofs)]) residual[dof] = force(dof) - load[dof];
  const recovered = coupling.recover({ residual, multipliers: unknowns.subarray(extension.size) });
  return { rhs, unknowns, coefficients, recovered };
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
