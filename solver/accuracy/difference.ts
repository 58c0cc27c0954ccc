import { quadrature } from "../../src/spline/table.ts";
import { addScaled } from "../linalg/vectors.ts";
import { FieldGrid, type SolutionField } from "../space/field.ts";

/** The square of the energy norm of the difference between a solution and one on a finer mesh. */
export function energyBetween(coarse: SolutionField, fine: SolutionField): number {
  let energy = 0;
  fine.space.patches.forEach(({ knots }, index) => {
    // The difference is mostly the coarse solution's error, which fewer points can follow where its elements were divided.
    const [us, vs] = knots.map((vector, d) => {
      const share = coarse.space.patches[index].knots[d].spans.length / vector.spans.length;
      return quadrature(vector, Math.min(vector.degree + 1, Math.ceil(2 + share * vector.degree)));
    });
    const [first, second] = [coarse, fine].map((field) => new FieldGrid(field, index, us.points, vs.points));
    const { determinant } = second.geometry;
    const { jet } = second.points;
    for (let line = 0; line < vs.points.length; line++) {
      first.moveTo(line);
      second.moveTo(line);
      for (let k = 0; k < jet.length; k++) addScaled(jet[k], -1, first.points.jet[k]);
      const forces = fine.physics.patches[index].forces(second.points);
      for (let k = 0; k < jet.length; k++)
        for (let q = 0; q < determinant.length; q++)
          energy += us.weights[q] * vs.weights[line] * Math.abs(determinant[q]) * forces[k][q] * jet[k][q];
    }
  });
  return energy;
}
