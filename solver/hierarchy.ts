import { integrate } from "./assembly/assemble.ts";
import { FOR_PRECONDITIONERS, planQuadrature } from "./assembly/blocks.ts";
import { type BoundaryCondition, zeroClaims } from "./assembly/boundary.ts";
import { relationsOf } from "./assembly/relations.ts";
import { addSprings } from "./assembly/springs.ts";
import type { GridSystem } from "./linalg/multigrid/level.ts";
import { coarsenPlan } from "./mesh/coarsen.ts";
import type { Plan } from "./mesh/plan.ts";
import { createSpace } from "./mesh/space.ts";
import { findConstraints } from "./mortar/constraints.ts";
import { buildInterface, mortarPieces } from "./mortar/interface.ts";
import { dualCoupling, plainTie, splineDuals } from "./mortar/dual.ts";
import type { Model } from "./problem/model.ts";

/**
 * Returns a function that builds the system on ever coarser meshes: the same pipeline on fewer knots. They serve only as
 * a preconditioner, so they are coupled by plain enhanced duals whatever the finest mesh uses.
 */
export function coarseSystems(
  model: Model,
  plan: Plan,
  conditions: readonly BoundaryCondition[],
): () => GridSystem | undefined {
  const { layout, physics, cuts } = model;
  let current: Plan | undefined = plan;
  // From cubics on, the smoother of a scalar problem reaches so far that every second level costs more than it saves.
  const skips = physics.components === 1 && plan.knots.every((pair) => pair.every(({ degree }) => degree >= 3));
  return () => {
    current &&= coarsenPlan(current, layout, cuts);
    if (!current) return undefined;
    if (skips) current = coarsenPlan(current, layout, cuts) ?? current;
    const space = createSpace(layout.patches, current.knots);
    const interfaces = current.interfaces.map((planned) => buildInterface(space, planned));
    const claims = zeroClaims(space, physics.components, conditions);
    const constraints = findConstraints(
      space,
      physics.components,
      layout.sides,
      interfaces,
      claims,
      relationsOf(space, physics.components, conditions),
    );
    const { extension } = dualCoupling({ space, physics, constraints, pieces: mortarPieces(interfaces) }, (piece) =>
      plainTie(piece, splineDuals(piece, "enhanced")),
    );
    const quadrature = planQuadrature(
      space,
      (index) => physics.patches[index].materialData,
      FOR_PRECONDITIONERS,
      layout.tolerance,
    );
    const { matrix } = integrate(
      space,
      physics.patches.map(({ stiffness }) => ({ form: stiffness })),
      quadrature,
    );
    addSprings(space, physics.components, conditions, matrix);
    return { matrix: extension.reduce(matrix), tensor: matrix, support: extension.support };
  };
}
