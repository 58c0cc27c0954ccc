import type { Operator } from "../operator.ts";
import type { LinearSolver, Monitor } from "../solver.ts";
import type { Support } from "../support.ts";
import { factorise } from "./cholesky.ts";
import { nestedDissection } from "./ordering.ts";
import { analyse } from "./symbolic.ts";

/** The direct solver: nested dissection, and then a multifrontal Cholesky factorisation. */
export function directSolver(matrix: Operator, support: Support, monitor: Monitor): LinearSolver {
  const structure = monitor.time("solve", () => analyse(matrix, nestedDissection(support)));
  monitor.reserve(8 * (structure.stored + structure.workspace), "the factor");
  const { kernel, solve } = monitor.time("factorisation", () =>
    factorise(matrix, structure, (done) => monitor.progress("factorisation", done)),
  );
  return { factor: { nonzeros: structure.nonzeros, flops: structure.flops, kernel }, solve };
}
