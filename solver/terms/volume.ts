import { integrate } from "../assembly/integrate.ts";
import { internalForces } from "../assembly/internal-forces.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import { hasValueTerms, type Physics } from "../physics/physics.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { SolutionField } from "../space/field.ts";
import type { Space } from "../space/space.ts";
import { IMPLIED, type Term } from "./term.ts";

/** ∫ B(v)ᵀ D B(u) dm − ∫ f · v dm. Its matrix has the patches' tensor pattern, and so comes on its own. */
export function volumeTerm(
  space: Space,
  physics: Physics,
  quadrature: Quadrature,
  onProgress?: (fraction: number) => void,
): { term: Term; stiffness: TensorMatrix } {
  const integrands = physics.patches.map(({ stiffness, source }) => ({ form: stiffness, source }));
  const { matrix, load } = integrate(space, integrands, quadrature, onProgress);
  const term: Term = {
    applied: load,
    product: (u) => internalForces(new SolutionField(physics, space, u), quadrature),
    // Absorption and hoop stresses act on the value of u, and so take up a net force.
    reaction: physics.patches.some(({ stiffness }) => hasValueTerms(stiffness)) ? IMPLIED : undefined,
  };
  return { term, stiffness: matrix };
}
