// A mesh that is coarse one way lacks the modes with short waves that way. The later ones then move up in the list,
// and no residual of theirs shows it.
import { range } from "../../src/base/collections.ts";
import { between } from "../../geometry/sides.ts";
import { errorLengths } from "../estimate/stations.ts";
import { moduliReader } from "../physics/moduli.ts";
import type { SolutionField } from "../space/field.ts";
import { inertiaOn } from "./judge.ts";

/** Each patch is sampled at so many points each way. */
const SAMPLES = 3;

/**
 * The relative error of the highest mode that comes from skipped ones, about. The lowest mode times a wave of number κ
 * has the eigenvalue λ + κ² c², for the speed c. The first wave that the mesh lacks has half its length between B-splines.
 */
export function skippedError(lowest: SolutionField, least: number, highest: number): number {
  const moduliAt = moduliReader(lowest.physics);
  let added = 0;
  let mass = 0;
  lowest.space.patches.forEach(({ patch, knots }, index) => {
    const parameters = knots.map(({ start, end }) =>
      range(SAMPLES).map((k) => between([start, end], (k + 0.5) / SAMPLES)),
    );
    // An error's length is a quarter of the spacing of the B-splines.
    const numbers = knots.map((vector, d) =>
      errorLengths(vector, parameters[d]).map((length) => Math.PI / (4 * length)),
    );
    const cell = knots.reduce((product, { start, end }) => product * (end - start), 1);
    const inertia = inertiaOn(lowest, index, 1);
    const ways = [0, 0];
    for (const [i, u] of parameters[0].entries()) {
      for (const [j, v] of parameters[1].entries()) {
        const at = lowest.at(index, u, v);
        const { xu, xv, yu, yv, determinant } = patch.at(u, v);
        const area = Math.abs(determinant) * cell;
        const values = range(lowest.physics.components).map((c) => at.jet[3 * c][0]);
        mass += area * inertia(at).reduce((sum, [force], c) => sum + force * values[c], 0);
        const [moduli] = moduliAt(index, at);
        const [[measure]] = lowest.physics.patches[index].measure(at);
        const size = Math.hypot(...values);
        const waves = [
          [yv, -xv, numbers[0][i]],
          [-yu, xu, numbers[1][j]],
        ];
        waves.forEach(([nx, ny, number], d) => {
          const [stiffness] = moduli.alongWave(nx, ny, values[0] / size, values[1] / size);
          ways[d] += area * measure * stiffness * ((number * size) / determinant) ** 2 || 0;
        });
      }
    }
    added += Math.min(...ways);
  });
  return Math.sqrt(Math.max(0, 1 - (least + added / mass) / highest)) || 0;
}
