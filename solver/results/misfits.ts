// Given jumps that no continuous field can meet: where a support holds both sides, or where the jump itself has a step.
import { formatPoint } from "../../geometry/box.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import { RANKS, type Relation } from "../constraints/relation.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import { largestOf } from "../linalg/vectors.ts";
import type { Constraints } from "../mortar/constraints.ts";
import { type Condition, eliminate } from "../mortar/eliminate.ts";
import { type End, endsOfInterface } from "../mortar/ends.ts";
import { givenJumps, type Interface, type Piece } from "../mortar/interface.ts";
import type { SolutionField } from "../space/field.ts";
import { sidePoints, traceBasis } from "../space/trace.ts";
import { jumpOn } from "./interfaces.ts";
import { NOTICED, noticedIn } from "./noticed.ts";

/** A place on a piece's slave, and by how much the jump must be missed there. */
interface Misfit {
  readonly piece: Piece;
  readonly t: number;
  readonly miss: number;
}

/** A miss counts above this part of the jump. A smaller one may come from a joint that is not quite smooth. */
const MISSED = 5 * SMOOTH_JOINT;
/** A spring takes up a misfit with ease, unless its piece yields somewhere this many times as much as at its median. */
const FORCED = 5;

/** Names the first place where an interference or a periodic jump cannot be met. */
export function misfitWarnings(
  interfaces: readonly Interface[],
  constraints: Constraints,
  field: SolutionField,
): string[] {
  if (!interfaces.some(({ pieces }) => pieces[0].jumps)) return [];
  // A jump that is derived from an exact solution may be no more than round-off.
  const least = NOTICED * noticedIn(field);
  const misfit = [...atEnds(interfaces, constraints), ...interfaces.flatMap(atCorners)].find(({ piece, miss }) => {
    if (miss <= least) return false;
    const given = Math.max(...givenJumps(piece)!.map(largestOf));
    return miss > MISSED * given && (!piece.law?.stiffness || isForced(field, piece, given));
  });
  if (!misfit) return [];
  const place = formatPoint(misfit.piece.slave.side.curve.point(misfit.t));
  const { period } = interfaces.find(({ pieces }) => pieces.includes(misfit.piece))!.contact;
  return [
    period
      ? `coupling.periodic[${period.entry}].jump cannot be met at ${place}, where another condition contradicts it, so the solution does not converge`
      : `the interference cannot be met at ${place}, so stresses there grow with every refinement. A support may hold only one of the two parts, the overlap may have no step, and round a corner the fit must slide, with "spring": { "normal": … }`,
  ];
}

/** Closes the gaps at all ends, after the supports and with the given jumps last, to see which of those are missed. */
function atEnds(interfaces: readonly Interface[], constraints: Constraints): Misfit[] {
  const { prescribed, relations, representative } = constraints;
  const ends = interfaces.filter(({ kind }) => kind === "mortar").flatMap(endsOfInterface);
  const isSprung = ({ piece }: End): number => Number(Boolean(piece.law?.stiffness));
  const withJumps = ends.filter(({ piece }) => piece.jumps).toSorted((a, b) => isSprung(a) - isSprung(b));
  const earlier = [
    ...prescribed.map(({ dofs, claims }) => ({ dofs: [dofs[0]], factors: [1], value: claims[0].value })),
    ...relations.filter(({ rank }) => rank <= RANKS.corner),
    ...ends.flatMap((end) => (end.piece.jumps || isSprung(end) ? [] : end.ties)),
  ];
  // The unknowns are numbered as they occur.
  const unknowns = new Map<number, number>();
  const asCondition = ({ dofs, factors, value }: Pick<Relation, "dofs" | "factors" | "value">): Condition => {
    const row = new Map<number, number>();
    dofs.map(representative).forEach((dof, k) => {
      if (!unknowns.has(dof)) unknowns.set(dof, unknowns.size);
      row.set(unknowns.get(dof)!, (row.get(unknowns.get(dof)!) ?? 0) + factors[k]);
    });
    return { factors: row, value, preferred: [unknowns.get(representative(dofs[0]))!], negligible: SMOOTH_JOINT };
  };
  const conditions = [...earlier, ...withJumps.flatMap(({ ties }) => ties)].map(asCondition);
  const misses = eliminate(conditions, unknowns.size).misses.slice(earlier.length);
  return withJumps.map(({ piece, t, ties: { length } }, k) => ({
    piece,
    t,
    miss: Math.hypot(...misses.slice(k * length, (k + 1) * length)),
  }));
}

/** Where two pieces of one interface meet, each has its own normal. */
function atCorners({ contact, master, pieces }: Interface): Misfit[] {
  if (!pieces[0].jumps) return [];
  const toMaster = new Correspondence(contact);
  return pieces.slice(1).map((piece, k) => {
    const t = piece.slave.knots.start;
    const basis = traceBasis(master, [toMaster.map(t)]);
    const steps = piece.jumps!.map((jump, c) => basis.apply(jump)[0] - basis.apply(pieces[k].jumps![c])[0]);
    return { piece, t, miss: Math.hypot(...steps) };
  });
}

/** Only the normal part counts, since the sides may slide. */
function isForced(field: SolutionField, piece: Piece, given: number): boolean {
  const [alongX, alongY] = jumpOn(field, piece);
  const { nx, ny } = sidePoints(piece.slave.side, piece.rule.slave);
  const yields = nx.map((_, q) => Math.abs(alongX[q] * nx[q] + alongY[q] * ny[q])).toSorted();
  return yields.at(-1)! > Math.max(MISSED * given, FORCED * yields[yields.length >> 1]);
}
