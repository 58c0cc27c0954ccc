import type { Field } from "../physics/field.ts";
import type { PatchPhysics } from "../physics/physics.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { FieldGrid, SolutionField } from "../space/field.ts";
import type { Space } from "../space/space.ts";
import { LoadAdder } from "./loads.ts";

/**
 * K u, integrated from the strains of u. The rounded entries of K turn a large rigid motion into forces. Here it only
 * leaves a rounding error in the strains, whose forces balance each other. `forcesOf` may put other forces on the jet of v,
 * and v may come from another space, whose quadrature is then given.
 */
export function internalForces(
  field: SolutionField,
  { blocks }: Quadrature,
  forcesOf: (patch: PatchPhysics) => Field = ({ forces }) => forces,
  tested: Space = field.space,
): Float64Array {
  const { components, patches } = field.physics;
  const out = new Float64Array(tested.nodes * components);
  tested.patches.forEach((patchSpace, index) => {
    for (const block of blocks[index]) {
      const grid = new FieldGrid(field, index, block[0].points, block[1].points);
      const { x, y, weight, determinant } = grid.geometry;
      const adder = new LoadAdder(patchSpace, block, components, out);
      const [own, byU, byV] = [0, 1, 2].map(() => new Float64Array(determinant.length));
      for (let line = 0; line < block[1].points.length; line++) {
        grid.moveTo(line);
        const forces = forcesOf(patches[index])(grid.points);
        for (let c = 0; c < components; c++) {
          // Turn the forces on the jet of N / w into those on N and its derivatives by u and v.
          const [onValue, onX, onY] = forces.slice(3 * c);
          for (let q = 0; q < own.length; q++) {
            const scale = Math.sign(determinant[q]) / weight.value[q];
            byU[q] = scale * (y.dv[q] * onX[q] - x.dv[q] * onY[q]);
            byV[q] = scale * (x.du[q] * onY[q] - y.du[q] * onX[q]);
            own[q] =
              scale * determinant[q] * onValue[q] - (weight.du[q] * byU[q] + weight.dv[q] * byV[q]) / weight.value[q];
          }
          adder.add(line, c, own);
          adder.add(line, c, byU, "u");
          adder.add(line, c, byV, "v");
        }
      }
    }
  });
  return out;
}
