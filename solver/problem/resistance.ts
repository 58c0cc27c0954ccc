// What springs, convection and absorption oppose to the rigid motions of a patch. It is integrated, since an expression
// may be zero wherever the model lies without being zero as a formula.
import { controlPoints, type Point } from "../../geometry/curve.ts";
import type { KnotPair } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { FOR_ASSEMBLY, planQuadrature } from "../assembly/blocks.ts";
import type { Spring } from "../assembly/springs.ts";
import { dot } from "../linalg/vectors.ts";
import { createSpace, type Space } from "../mesh/space.ts";
import { hasValueTerms } from "../physics/physics.ts";
import { SolutionField } from "../results/field.ts";
import { internalForces } from "../results/internal-forces.ts";
import type { Model } from "./model.ts";

/** For the patch's material and each of its springs, the matrix a(z_m, z_n) of some motions z. */
export function resistancesOf(
  { layout, physics }: Model,
  space: Space,
  index: number,
  springs: readonly Spring[],
  motionsAt: (point: Point) => number[][],
): number[][][] {
  const patch = layout.patches[index];
  const { knots, offset } = space.patches[index];
  const own = physics.patches[index];
  // A rigid motion is affine, so its coefficients are its values at the control points.
  const motionsOn = (some: KnotPair): Float64Array[] => {
    const values = controlPoints(patch.refine(some).net).map(motionsAt);
    return values[0].map((_, m) => Float64Array.from(values.flatMap((motions) => motions[m])));
  };
  const energies = (motions: Float64Array[], product: (z: Float64Array) => Float64Array): number[][] =>
    motions.map(product).map((forces) => motions.map((z) => dot(z, forces)));

  const onMesh = springs.length > 0 ? motionsOn(knots) : [];
  const ofSprings = springs.map(({ dofs, matrix }) =>
    energies(
      onMesh.map((z) => Float64Array.from(dofs, (dof) => z[dof - offset * physics.components])),
      (z) => matrix.apply(z),
    ),
  );
  if (!hasValueTerms(own.stiffness)) return ofSprings;
  const sampled = own.stiffness.constant ? patch.knots : knots;
  const alone = createSpace([patch], [sampled]);
  const quadrature = planQuadrature(alone, () => own.materialData, FOR_ASSEMBLY, physics.tolerance);
  const fromStrains = (z: Float64Array): Float64Array =>
    internalForces(new SolutionField({ ...physics, patches: [own] }, alone, z), quadrature);
  return [...ofSprings, energies(motionsOn(sampled), fromStrains)];
}

/** The size of a patch's moduli times its measure: about the energy of a unit displacement that strains it. */
export function stiffnessOf({ layout, physics }: Model, index: number): number {
  const patch = layout.patches[index];
  // Off the middle, where a material is more likely to have a jump or a zero.
  const [u, v] = patch.knots.map(({ start, end }) => between([start, end], 0.47));
  const { x, y } = patch.at(u, v);
  const { coefficients, outputs } = physics.patches[index].stiffness;
  const values = coefficients({ x: Float64Array.of(x), y: Float64Array.of(y) });
  return Math.max(...outputs.map((row, k) => (k % 3 === 0 || row[k] === undefined ? 0 : values[row[k]][0])));
}
