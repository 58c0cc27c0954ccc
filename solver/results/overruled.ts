import { formatPoint } from "../../geometry/box.ts";
import type { Layout } from "../../geometry/layout.ts";
import { isNearAny } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import type { Condition } from "../conditions/condition.ts";
import { RANKS, type Relation } from "../constraints/relation.ts";
import { largestOf } from "../linalg/vectors.ts";
import type { Coupling } from "../mortar/coupling.ts";
import type { Physics } from "../physics/physics.ts";
import { IMPLIED } from "../terms/term.ts";
import type { Balance } from "./balance.ts";
import { NOTICED, noticedAmong, noticedIn, ROUND_OFF } from "./noticed.ts";
import type { Supports } from "./supports.ts";

/** A point that carries more than this part of all forces is a singularity. */
const CARRIES = 1e-5;

/** The points of conditions that carry a force. Without the forces of a solution, every support on a point counts. */
export function loadedPoints(
  conditions: readonly Condition[],
  { tolerance }: Layout,
  forces?: { balance: Balance; supports: Supports },
): Condition["points"] {
  const rigid = conditions.flatMap(({ action, parts }) => (action.joins ? parts : []));
  const carries = ({ entry, action, points }: Condition): boolean =>
    action.isSupport
      ? !forces || (forces.supports.carried.get(entry) ?? 0) > CARRIES * forces.balance.size
      : points.some(({ values }) => values.some(Boolean));
  const points = conditions.flatMap((each) => (each.entry !== IMPLIED && carries(each) ? each.points : []));
  // Rigid stretches spread whatever acts on a point of them.
  return points.filter(({ point }) => !isNearAny(rigid, point, 2 * tolerance));
}

/** Names the points that carry a force, and those whose value other conditions overrule. */
export function pointWarnings(
  { conditions, layout, physics }: { conditions: readonly Condition[]; layout: Layout; physics: Physics },
  { extension }: Coupling,
  { balance, supports, coefficients }: { balance: Balance; supports: Supports; coefficients: Float64Array },
): string[] {
  const onPoints = conditions.filter(({ points, entry }) => points.length > 0 && entry !== IMPLIED);
  if (onPoints.length === 0) return [];
  const warnings: string[] = [];
  const loaded = new Set(loadedPoints(conditions, layout, { balance, supports }));
  const noticed = noticedIn({ coefficients, physics });
  for (const { entry, points, parts } of onPoints) {
    const place = `boundary[${entry}], at ${formatPoint(points[0].point)}${points.length > 1 ? " and elsewhere" : ""},`;
    if (points.some((point) => loaded.has(point)))
      warnings.push(
        `${place} puts a ${physics.pde.isVector ? "force" : "flux"} on a point, where the solution does not converge: it grows with every refinement. Spread it over a stretch to read results there`,
      );
    const isMissed = (relation: Relation, k: number): boolean =>
      relation.entry === entry && Math.abs(extension.misses[k]) > noticed;
    if (parts.length === 0 && extension.constraints.relations.some(isMissed))
      warnings.push(`${place} is overruled by another condition that holds there`);
  }
  return warnings;
}

/** Refuses rigid stretches that other conditions would bend, or give two values. */
export function requireRigid({ extension }: Coupling): void {
  const { relations, components, prescribed } = extension.constraints;
  const dofs = new Set(relations.flatMap((relation) => (relation.rank === RANKS.rigid ? relation.dofs : [])));
  if (dofs.size === 0) return;
  const values = prescribed.flatMap(({ dofs: shared, claims }) =>
    shared.filter((dof) => dofs.has(dof)).map((dof) => [dof, claims[0].value] as const),
  );
  const noticed = noticedAmong(values, components);
  // A normal or a jump is only as exact as the geometry, so its miss grows with the whole motion.
  const motion = largestOf(extension.lift());
  const missed = relations.find(({ within, rank, factors, value }, k) => {
    if (within === undefined || rank === RANKS.point) return false;
    const isExact = rank === RANKS.rigid && value === 0;
    const allowed = isExact ? Math.max(noticed, ROUND_OFF * motion) : NOTICED * motion;
    return Math.abs(extension.misses[k]) > allowed * Math.hypot(...factors);
  });
  if (missed)
    throw new InputError(
      `cannot hold, since the values, interferences or jumps that are given on these stretches or at their ends ${components > 1 ? "are not those of one rigid body" : "differ"}`,
      { path: ["boundary", missed.within!, "rigid"] },
    );
}
