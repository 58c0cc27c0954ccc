// Jumps that are given, but that other conditions contradict. Only the solution shows that.
import { formatPoint } from "../../geometry/box.ts";
import { givenJumps, type Interface, type Piece } from "../mortar/interface.ts";
import type { SolutionField } from "../space/field.ts";
import { sidePoints } from "../space/trace.ts";
import { jumpOn } from "./interfaces.ts";
import { noticedIn } from "./noticed.ts";

/** A given jump that is missed by this part of itself is contradicted. One that fits is met to many digits. */
const MISSED = 0.1;
/** A spring yields all along its interface. Where it yields this many times more than its median, it is forced to. */
const FORCED = 5;

const largestOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** Names the first place where an interference or a periodic jump is not met. */
export function misfitWarnings(interfaces: readonly Interface[], field: SolutionField): string[] {
  const withJumps = interfaces.filter(({ pieces }) => pieces[0].jumps);
  const noticed = withJumps.length > 0 ? noticedIn(field) : 0;
  for (const { pieces, contact } of withJumps) {
    for (const piece of pieces) {
      const given = Math.max(...givenJumps(piece)!.map(largestOf));
      const misses = missesOn(field, piece);
      const worst = largestOf(misses);
      const yielded = piece.law?.stiffness ? FORCED * misses.toSorted()[misses.length >> 1] : 0;
      if (given <= noticed || worst <= Math.max(noticed, MISSED * given, yielded)) continue;
      const place = formatPoint(piece.slave.side.curve.point(piece.rule.slave[misses.indexOf(worst)]));
      return [
        contact.period
          ? `coupling.periodic[${contact.period.entry}].jump is not met near ${place}; unless the mesh is too coarse, a condition there contradicts it, and the solution does not converge`
          : `the interference is not met near ${place}; unless the mesh is too coarse, something there contradicts it, and stresses grow with every refinement. Let a support hold only one of the two parts there, and let the fit slide round a corner, with "spring": { "normal": … }`,
      ];
    }
  }
  return [];
}

/** At the points of a piece's rule. With a spring, only the normal part counts, since the sides may slide. */
function missesOn(field: SolutionField, piece: Piece): Float64Array {
  const jump = jumpOn(field, piece);
  if (!piece.law?.stiffness) return jump[0].map((_, q) => Math.hypot(...jump.map((values) => values[q])));
  const { nx, ny } = sidePoints(piece.slave.side, piece.rule.slave);
  return nx.map((_, q) => Math.abs(jump[0][q] * nx[q] + jump[1][q] * ny[q]));
}
