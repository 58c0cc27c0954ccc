import { type Plan, planCoupling } from "../mesh/plan.ts";
import { meshRules } from "../mesh/rules.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import { checkMemory, denseCouplingMemory, estimateMemory } from "./memory.ts";
import type { Model } from "./model.ts";
import type { Overrides } from "./types.ts";

/** Settles a model's knots and slaves, after checking that solving it with these kinds of multiplier would fit. */
export function planMesh(
  { problem, layout, physics, coupling }: Model,
  kinds: readonly Multipliers[],
  overrides: Overrides,
): Plan & { estimate: { dofs: number; bytes: number } } {
  const { slaveSide, maxMemory } = overrides;
  const meshes = meshRules(problem.mesh, layout.patches, overrides);
  const estimate = estimateMemory(layout.patches, meshes, physics.pde.components);
  checkMemory(estimate, maxMemory);
  const plan = planCoupling(layout, meshes, slaveSide ? { ...coupling, slaves: [], slaveSide } : coupling);
  if (kinds.includes("dual")) {
    estimate.bytes += denseCouplingMemory(plan, physics.pde.components);
    checkMemory(estimate, maxMemory, "dual coupling on this mesh");
  }
  return { ...plan, estimate };
}
