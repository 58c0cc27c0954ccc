import { internalForces } from "../assembly/internal-forces.ts";
import type { Physics } from "../physics/physics.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { SolutionField } from "../space/field.ts";
import type { Space } from "../space/space.ts";
import { IMPLIED, type Term } from "./term.ts";

/** −∫ B(v)ᵀ D ε₀ dm, if there is a temperature. `heat` is the solution of the problem that gives it, if one does. */
export function thermalTerms(space: Space, physics: Physics, quadrature: Quadrature, heat?: SolutionField): Term[] {
  if (!physics.patches[0].thermal) return [];
  const atRest = new SolutionField(physics, space, new Float64Array(space.nodes * physics.components), { heat });
  const forces = internalForces(atRest, quadrature, (patch) => patch.thermal!);
  return [{ preload: forces.map((force) => -force), reaction: IMPLIED }];
}
