// Conditions that can each be met, but not together, or not as they were likely meant. Only the solution shows that.
import { formatPoint } from "../../geometry/box.ts";
import { distance, type Point } from "../../geometry/curve.ts";
import { between, type Segment } from "../../geometry/sides.ts";
import { type Condition, SLIDE } from "../conditions/condition.ts";
import { givenJumps, type Interface } from "../mortar/interface.ts";
import type { SolutionField } from "../space/field.ts";
import { traceOf } from "../space/trace.ts";
import { jumpOn, traceValues } from "./interfaces.ts";

/** A displacement below this part of the largest is not worth a warning. */
const NOTICED = 1e-3;
/** A given jump that is missed by this part of itself is contradicted. One that fits is met to many digits. */
const MISSED = 0.1;

const largestOf = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function misfitWarnings(
  conditions: readonly Condition[],
  interfaces: readonly Interface[],
  field: SolutionField,
): string[] {
  const noticed = NOTICED * largestOf(field.coefficients);
  return [...missedJumps(interfaces, field, noticed), ...tiltedOnRollers(conditions, field, noticed)];
}

/** Names the first place where an interference or a periodic jump is not met. */
function missedJumps(interfaces: readonly Interface[], field: SolutionField, noticed: number): string[] {
  for (const { pieces, contact } of interfaces) {
    for (const piece of pieces.filter(({ jumps, law }) => jumps && !law?.stiffness)) {
      const given = Math.max(...givenJumps(piece)!.map(largestOf));
      const jump = jumpOn(field, piece);
      const misses = jump[0].map((_, q) => Math.hypot(...jump.map((values) => values[q])));
      const worst = largestOf(misses);
      if (given <= noticed || worst <= Math.max(noticed, MISSED * given)) continue;
      const place = formatPoint(piece.slave.side.curve.point(piece.rule.slave[misses.indexOf(worst)]));
      return [
        contact.period
          ? `coupling.periodic[${contact.period.entry}].jump is not met near ${place}; unless the mesh is too coarse, a condition there contradicts it, and the solution does not converge`
          : `the interference is not met near ${place}; unless the mesh is too coarse, a corner, a bond or a clamp there contradicts it, and stresses and energy grow with every refinement. Let the fit slide, with "spring": { "normal": … }`,
      ];
    }
  }
  return [];
}

/** A roller that ends at rigid stretches does not keep them from turning, as a plane of symmetry would. */
function tiltedOnRollers(conditions: readonly Condition[], field: SolutionField, noticed: number): string[] {
  const rollers = conditions.flatMap(({ action, parts }) => (action === SLIDE ? parts : []));
  return conditions.flatMap(({ action, parts, entry }) => {
    if (!action.joins) return [];
    const isOnRigid = (point: Point): boolean =>
      parts.some(({ side, range }) => side.curve.nearest(point, range).distance <= 2 * field.physics.tolerance);
    const endsThere = (roller: Segment): boolean =>
      !isOnRigid(pointAt(roller, 0.5)) && (isOnRigid(pointAt(roller, 0)) || isOnRigid(pointAt(roller, 1)));
    if (!rollers.some(endsThere)) return [];
    const samples = parts.flatMap((part) =>
      [0, 0.5, 1].map((share) => {
        const [[ux], [uy]] = traceValues(field, traceOf(field.space, part), [between(part.range, share)]);
        return [ux, uy] as const;
      }),
    );
    if (samples.every((sample) => distance(sample, samples[0]) <= noticed)) return [];
    return [
      `boundary[${entry}].rigid turns, although it ends on a roller; if that is a plane of symmetry, write "rigid": "shift"`,
    ];
  });
}

const pointAt = ({ side, range }: Segment, share: number): Point => side.curve.point(between(range, share));
