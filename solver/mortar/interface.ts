import { swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Motion } from "../../geometry/motion.ts";
import type { SparseMatrix } from "../../src/base/sparse.ts";
import { differenceRow } from "../../src/duals/differences.ts";
import type { Knot } from "../../src/spline/knots.ts";
import { coarseKnots, type PlannedInterface } from "../mesh/plan.ts";
import type { Space } from "../mesh/space.ts";
import { type Trace, traceOf } from "../mesh/trace.ts";
import type { Field } from "../physics/field.ts";
import { type InterfaceRule, momentMatrix } from "./moments.ts";
import { jumpOnMaster } from "./periodic.ts";

/** A stretch of the slave between two cuts, with all that does not depend on the kind of multiplier. */
export interface Piece {
  readonly slave: Trace;
  /** The whole master or, if the interface is glued, its stretch opposite this piece. */
  readonly master: Trace;
  readonly coarse: readonly Knot[];
  /** The master's nodes that reach it, and the matrix that takes their coefficients to the moments b. */
  readonly sources: Int32Array;
  readonly moments: SparseMatrix;
  readonly rule: InterfaceRule;
  /** φ and ψ: the splines with p vanishing moments that are one at the first and at the last coefficient. */
  readonly ends: readonly [Float64Array, Float64Array];
  /** For periodic sides, the motion from the master to the slave, and the jump on the master's nodes by component. */
  readonly motion?: Motion;
  readonly jumps?: readonly Float64Array[];
}

export interface Interface extends PlannedInterface {
  readonly slave: Trace;
  readonly master: Trace;
  readonly pieces: readonly Piece[];
}

/** `periodic` has the jump of each periodic entry. */
export function buildInterface(
  space: Space,
  { contact, kind, ranges }: PlannedInterface,
  periodic: readonly (Field | undefined)[] = [],
): Interface {
  const [whole, master] = [traceOf(space, contact.first), traceOf(space, contact.second)];
  const { period } = contact;
  const jump = period && periodic[period.entry];
  const jumps = jump && jumpOnMaster(period, master, jump);
  const toMaster = new Correspondence(contact);
  const toSlave = new Correspondence(swapSides(contact));
  const masterBreaks = master.knots
    .breakpoints()
    .slice(1, -1)
    .map((t) => toSlave.map(t))
    .toSorted((a, b) => a - b);
  const pieces = ranges.map((range): Piece => {
    const segment = { side: contact.first.side, range };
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
    const ends = range.map((s) => toMaster.map(s));
    const opposite = { side: contact.second.side, range: [Math.min(...ends), Math.max(...ends)] as const };
    const other = kind === "glued" && ranges.length > 1 ? traceOf(space, opposite) : master;
    return {
      slave,
      master: other,
      coarse: coarseKnots({ ...segment, range: [slave.knots.start, slave.knots.end] }, degree).flatMap(
        ({ knot, multiplicity }) => {
          // A coarse level of multigrid may lack some of them.
          const present = Math.min(multiplicity, slave.knots.multiplicity(knot));
          return present > 0 ? [{ knot, multiplicity: present }] : [];
        },
      ),
      ...momentMatrix(slave, other, toMaster, masterBreaks),
      ends: [phi, psi],
      motion: period?.motion,
      jumps,
    };
  });
  return { contact, kind, ranges, slave: whole, master, pieces };
}

export const mortarPieces = (interfaces: readonly Interface[]): Piece[] =>
  interfaces.flatMap(({ kind, pieces }) => (kind === "mortar" ? pieces : []));
