import { formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { InputError } from "../../src/base/errors.ts";
import type { Condition } from "../conditions/condition.ts";
import { RANKS, type Relation } from "../constraints/relation.ts";
import type { Coupling } from "../mortar/coupling.ts";
import type { Physics } from "../physics/physics.ts";
import { IMPLIED } from "../terms/term.ts";
import type { Balance } from "./balance.ts";
import type { Supports } from "./supports.ts";

/** A point that carries more than this part of all forces is a singularity. */
const CARRIES = 1e-5;
/** A value that is missed by more than this part of the solution has lost against another condition. */
const OVERRULED = 1e-3;

/** Names the points that carry a force, and those whose value other conditions overrule. */
export function pointWarnings(
  { conditions, layout, physics }: { conditions: readonly Condition[]; layout: Layout; physics: Physics },
  { extension }: Coupling,
  { balance, supports, coefficients }: { balance: Balance; supports: Supports; coefficients: Float64Array },
): string[] {
  const warnings: string[] = [];
  const rigid = conditions.flatMap(({ action, parts }) => (action.joins ? parts : []));
  /** Rigid stretches spread whatever acts on a point of them. */
  const isSpread = ({ point }: { point: Point }): boolean =>
    rigid.some(({ side, range }) => side.curve.nearest(point, range).distance <= 2 * layout.tolerance);
  for (const { entry, action, points, parts } of conditions) {
    if (points.length === 0 || entry === IMPLIED) continue;
    const place = `boundary[${entry}], at ${formatPoint(points[0].point)}${points.length > 1 ? " and elsewhere" : ""},`;
    const carries = action.isSupport
      ? (supports.carried.get(entry) ?? 0) > CARRIES * balance.size
      : points.some(({ values }) => values.some(Boolean));
    if (carries && !points.every(isSpread))
      warnings.push(
        `${place} puts a ${physics.pde.isVector ? "force" : "flux"} on a point, where the solution does not converge: it grows with every refinement. Spread it over a stretch to read results there`,
      );
    const largest = coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const isMissed = (relation: Relation, k: number): boolean =>
      relation.entry === entry && Math.abs(extension.misses[k]) > OVERRULED * largest;
    if (parts.length === 0 && extension.constraints.relations.some(isMissed))
      warnings.push(`${place} is overruled by another condition that holds there`);
  }
  return warnings;
}

/** Refuses rigid stretches that other conditions would bend, or give two values. */
export function requireRigid({ extension }: Coupling): void {
  const { relations } = extension.constraints;
  if (relations.every(({ within }) => within === undefined)) return;
  const largest = extension.lift().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const missed = relations.find(
    ({ within, rank, factors }, k) =>
      within !== undefined &&
      rank !== RANKS.point &&
      Math.abs(extension.misses[k]) > OVERRULED * largest * Math.hypot(...factors),
  );
  if (missed)
    throw new InputError(
      "cannot hold, since the values that other entries give on these stretches or at their ends are not those of one rigid body",
      { path: ["boundary", missed.within!, "rigid"] },
    );
}
