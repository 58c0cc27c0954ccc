import { swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Motion } from "../../geometry/motion.ts";
import { between, type Segment } from "../../geometry/sides.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { differenceRow } from "../../src/duals/differences.ts";
import { type Knot, KnotVector } from "../../src/spline/knots.ts";
import { coarseKnots, type PlannedInterface } from "../mesh/plan.ts";
import type { Field } from "../physics/field.ts";
import { type Pde, turnMatrix } from "../physics/pde.ts";
import type { SideData } from "../quadrature/side-data.ts";
import { Face } from "../space/face.ts";
import type { Space } from "../space/space.ts";
import { type Trace, traceBasis, traceOf } from "../space/trace.ts";
import type { Axes } from "../terms/spring.ts";
import { type InterfaceRule, momentMatrix } from "./moments.ts";
import { overlapJumps } from "./overlap.ts";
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
  readonly law?: InterfaceLaw;
}

/** The laws of an interface, as one of its two sides sees them. */
export interface InterfaceLaw {
  /** Their keys in the problem. */
  readonly keys: readonly string[];
  /** The flux for each unit of the jump along each axis, times the measure. Without it the jump is zero. */
  readonly stiffness?: SideData & { readonly axes: Axes };
  /** The overlap along the normal. */
  readonly overlap?: SideData;
  /** This side's half of what is put in, times the measure. */
  readonly load?: SideData;
}

/** What a problem says of its interfaces. */
export interface InterfaceData {
  /** For each entry of `coupling.periodic`, its jump at points of the side `to`, unless it is zero. */
  readonly jumps: readonly (Field | undefined)[];
  /** By either stretch of an interface. */
  readonly laws: ReadonlyMap<Segment, InterfaceLaw>;
}

export interface Interface extends PlannedInterface {
  readonly slave: Trace;
  readonly master: Trace;
  readonly pieces: readonly Piece[];
}

export function buildInterface(
  space: Space,
  pde: Pde,
  { contact, kind, ranges }: PlannedInterface,
  { jumps: periodic, laws }: InterfaceData,
): Interface {
  const master = traceOf(space, contact.second);
  const { period } = contact;
  const jump = period && periodic[period.entry];
  const turn = turnMatrix(pde, period?.motion);
  const jumps = jump && jumpOnMaster(period, turn, master, jump);
  const toMaster = new Correspondence(contact);
  const toSlave = new Correspondence(swapSides(contact));
  const law = laws.get(contact.first);
  const overlap = laws.get(contact.second)?.overlap;
  const masterBreaks = master.knots
    .breakpoints()
    .slice(1, -1)
    .map((t) => toSlave.map(t));
  const breaks = [...masterBreaks, ...(law?.stiffness?.breaks ?? []), ...(law?.load?.breaks ?? [])].toSorted(
    (a, b) => a - b,
  );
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
      ...momentMatrix(slave, other, toMaster, breaks),
      ends: [endSpline(slave.knots, 0), endSpline(slave.knots, 1)],
      motion: period?.motion,
      turn,
      jumps: overlap ? overlapJumps(space, overlap, master, toMaster.map(between(range, 0.5)), turn.length) : jumps,
      law,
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
