import type { Operator } from "../operator.ts";
import { type FactorCost, ILL_CONDITIONED, type LinearSolver, type Monitor, NotPositiveDefinite } from "../solver.ts";
import type { Support } from "../support.ts";
import { type Factor, factorise } from "./cholesky.ts";
import { nestedDissection, type Ordering } from "./ordering.ts";
import { analyse } from "./symbolic.ts";

/** Round-off can make a matrix indefinite. Its diagonal is then raised by these parts, until it can be factorised. */
const SHIFTS = [0, 2e-15, 3e-14];

/** The direct solver: nested dissection, and then a multifrontal Cholesky factorisation. */
export function directSolver(matrix: Operator, support: Support, monitor: Monitor): LinearSolver {
  const ordering = monitor.time("solve", () => nestedDissection(support));
  const { solve, cost, shifted } = choleskyOf(matrix, ordering, monitor);
  return { report: { method: "direct", iterations: 0 }, factor: cost, shifted, solve: (load) => solve(load) };
}

/** The factor in a given ordering. `shifted` is as in `LinearSolver`. */
export function choleskyOf(
  matrix: Operator,
  ordering: Ordering,
  monitor: Monitor,
): Factor & { cost: FactorCost; shifted: boolean } {
  const structure = monitor.time("solve", () => analyse(matrix, ordering));
  monitor.reserve(8 * (structure.stored + structure.workspace), "the factor");
  for (const shift of SHIFTS) {
    const factor = monitor.time("factorisation", () =>
      factorise(withRaisedDiagonal(matrix, shift), structure, (done) => monitor.progress("factorisation", done)),
    );
    if (!factor) continue;
    const { nonzeros, flops } = structure;
    return { ...factor, cost: { nonzeros, flops, kernel: factor.kernel }, shifted: shift > 0 };
  }
  throw new NotPositiveDefinite(`round-off has made the system not positive definite; ${ILL_CONDITIONED}`);
}

function withRaisedDiagonal(matrix: Operator, shift: number): Operator {
  const row: Operator["row"] = (i, columns, values) => {
    const count = matrix.row(i, columns, values);
    if (values) for (let k = 0; k < count; k++) if (columns[k] === i) values[k] *= 1 + shift;
    return count;
  };
  return shift === 0 ? matrix : { ...matrix, row };
}
