import { swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { SparseMatrix } from "../../src/base/sparse.ts";
import { differenceRow } from "../../src/duals/differences.ts";
import type { Knot } from "../../src/spline/knots.ts";
import { coarseKnots, type PlannedInterface } from "../mesh/plan.ts";
import type { Space } from "../mesh/space.ts";
import { smoothRanges, type Trace, traceOf } from "../mesh/trace.ts";
import { type InterfaceRule, momentMatrix } from "./moments.ts";

/** A stretch of the slave between two kinks, with all that does not depend on the kind of multiplier. */
export interface Piece {
  readonly slave: Trace;
  readonly master: Trace;
  readonly coarse: readonly Knot[];
  /** The master's nodes that reach it, and the matrix that takes their coefficients to the moments b. */
  readonly sources: Int32Array;
  readonly moments: SparseMatrix;
  readonly rule: InterfaceRule;
  /** φ and ψ: the splines with p vanishing moments that are one at the first and at the last coefficient. */
  readonly ends: readonly [Float64Array, Float64Array];
}

export interface Interface extends PlannedInterface {
  readonly slave: Trace;
  readonly master: Trace;
  readonly pieces: readonly Piece[];
}

export function buildInterface(space: Space, { contact, kind }: PlannedInterface): Interface {
  const [whole, master] = [traceOf(space, contact.first), traceOf(space, contact.second)];
  const toMaster = new Correspondence(contact);
  const toSlave = new Correspondence(swapSides(contact));
  const masterBreaks = master.knots
    .breakpoints()
    .slice(1, -1)
    .map((t) => toSlave.map(t))
    .toSorted((a, b) => a - b);
  const pieces = smoothRanges(contact.first).map((range): Piece => {
    const segment = { side: whole.side, range };
    const slave = traceOf(space, segment);
    const { degree, count } = slave.knots;
    // φ and ψ are the first and the last row of P_p, scaled to one at their end.
    const [phi, psi] = [0, count - 1 - degree].map((k, end) => {
      const row = differenceRow(slave.knots, degree, k);
      const spline = new Float64Array(count);
      spline.set(
        row.map((value) => value / row[end * degree]),
        k,
      );
      return spline;
    });
    return {
      slave,
      master,
      coarse: coarseKnots(segment, degree),
      ...momentMatrix(slave, master, toMaster, masterBreaks),
      ends: [phi, psi],
    };
  });
  return { contact, kind, slave: whole, master, pieces };
}
