// Across a periodic interface the slave sees Q u_m + j in place of the master's u_m, with a turn Q and a jump j.
import type { Contact } from "../../geometry/contacts.ts";
import type { Point } from "../../geometry/curve.ts";
import { type Motion, movePoint } from "../../geometry/motion.ts";
import { projectOnTrace } from "../constraints/dirichlet.ts";
import type { Field, Points } from "../physics/field.ts";
import type { Trace } from "../space/trace.ts";

export function movePoints(motion: Motion, { x, y }: Points): Points {
  const moved = Array.from(x, (own, q): Point => movePoint(motion, [own, y[q]]));
  return { x: Float64Array.from(moved, (point) => point[0]), y: Float64Array.from(moved, (point) => point[1]) };
}

/** j for each component, as coefficients of the master's trace. `jump` is u(to) − u(from), on the side `to`. */
export function jumpOnMaster(
  { motion, isForward }: NonNullable<Contact["period"]>,
  turn: readonly (readonly number[])[],
  master: Trace,
  jump: Field,
): Float64Array[] {
  const data: Field = (at) => {
    if (isForward) return jump(movePoints(motion, at));
    const values = jump(at);
    return turn.map((row) => at.x.map((_, q) => row.reduce((sum, factor, d) => sum - factor * values[d][q], 0)));
  };
  return projectOnTrace(master, { data, breaks: [], step: 0, inset: 0 });
}
