import { swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Motion } from "../../geometry/motion.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { differenceRow } from "../../src/duals/differences.ts";
import { type Knot, KnotVector } from "../../src/spline/knots.ts";
import { coarseKnots, type PlannedInterface } from "../mesh/plan.ts";
import type { Field } from "../physics/field.ts";
import { type Pde, turnMatrix } from "../physics/pde.ts";
import { Face } from "../space/face.ts";
import type { Space } from "../space/space.ts";
import { type Trace, traceBasis, traceOf } from "../space/trace.ts";
import { type InterfaceRule, momentMatrix } from "./moments.ts";
import { jumpOnMaster } from "./periodic.ts";

/** A stretch of the slave between two cuts, with all that does not depend on the kind of multiplier. */
export interface Piece {
  readonly slave: Trace;
  /** The whole master or, if the interface is glued, its stretch opposite this piece. */
  readonly master: Trace;
  readonly coarse: readonly Knot[];
  /** The master's nodes that reach it, which are the slave's sources, and the matrix that takes their coefficients to the moments b. */
  readonly sources: Int32Array;
  readonly moments: SparseMatrix;
  readonly rule: InterfaceRule;
  /** φ and ψ: the splines with p vanishing moments that are one at the first and at the last coefficient. */
  readonly ends: readonly [Float64Array, Float64Array];
  /** For periodic sides, the motion from the master to the slave. `turn` is its effect on the components, or the identity. */
  readonly motion?: Motion;
  readonly turn: readonly (readonly number[])[];
  /** The jump that is given, as coefficients of the master by component. */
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
  pde: Pde,
  { contact, kind, ranges }: PlannedInterface,
  periodic: readonly (Field | undefined)[],
): Interface {
  const master = traceOf(space, contact.second);
  const { period } = contact;
  const jump = period && periodic[period.entry];
  const turn = turnMatrix(pde, period?.motion);
  const jumps = jump && jumpOnMaster(period, turn, master, jump);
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
    const ends = range.map((s) => toMaster.map(s));
    const opposite = { side: contact.second.side, range: [Math.min(...ends), Math.max(...ends)] as const };
    const other = kind === "glued" && ranges.length > 1 ? traceOf(space, opposite) : master;
    return {
      slave,
      master: other,
      coarse: coarseKnotsOf(slave),
      ...momentMatrix(slave, other, toMaster, masterBreaks),
      ends: [endSpline(slave.knots, 0), endSpline(slave.knots, 1)],
      motion: period?.motion,
      turn,
      jumps,
    };
  });
  return { contact, kind, ranges, slave: traceOf(space, contact.first), master, pieces };
}

export const mortarPieces = (interfaces: readonly Interface[]): Piece[] =>
  interfaces.flatMap(({ kind, pieces }) => (kind === "mortar" ? pieces : []));

/** φ for the end 0, and ψ for the end 1: the first and the last row of P_p, scaled to one at that end. */
function endSpline(knots: KnotVector, end: number): Float64Array {
  const { degree, count } = knots;
  const first = end * (count - 1 - degree);
  const row = differenceRow(knots, degree, first);
  const spline = new Float64Array(count);
  row.forEach((value, k) => (spline[first + k] = value / row[end * degree]));
  return spline;
}

/** Θ₀, as far as the slave has those knots. A coarse level of multigrid may lack some. */
function coarseKnotsOf({ side, knots }: Trace): Knot[] {
  return coarseKnots({ side, range: [knots.start, knots.end] }, knots.degree)
    .map(({ knot, multiplicity }) => ({ knot, multiplicity: Math.min(multiplicity, knots.multiplicity(knot)) }))
    .filter(({ multiplicity }) => multiplicity > 0);
}

/** The slave's face at the points of a piece's rule. */
export const slaveFace = (space: Space, { slave, rule }: Piece, inset?: number): Face =>
  new Face(space, slave, rule.slave, rule.weights, inset);

/** The matrix from a piece's sources to the master's values at the points of its rule. */
export function sourceBasis({ master, sources, rule }: Piece): SparseMatrix {
  const basis = traceBasis(master, rule.master);
  const shift = -master.nodes.indexOf(sources[0]);
  return SparseMatrix.fromRows(basis.rows, sources.length, (q, sum) => sum.addRow(basis, q, 1, shift));
}

/** The given jump at the points of a piece's rule, by component. */
export const givenJumps = ({ master, rule, jumps }: Piece): Float64Array[] | undefined =>
  jumps?.map((coefficients) => traceBasis(master, rule.master).apply(coefficients));
