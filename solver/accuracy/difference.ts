// The energy of the difference between a solution and a better one, element by element.
import { findSpan } from "../../src/spline/knots.ts";
import { quadrature } from "../../src/spline/table.ts";
import { type ErrorMap, FieldGrid, SolutionField } from "../space/field.ts";
import type { ElementMesh, MeshLine } from "./meshes.ts";

/** Squared errors on one patch's elements, u running fastest, as parts of the squared norm of the solution. */
export interface PatchErrors {
  /** The energy, and the area that it lies on. */
  readonly energy: Float64Array;
  readonly areas: Float64Array;
  /** The indicators that steer the refinement, by the direction in which the difference varies. */
  readonly indicators: readonly Float64Array[];
  /** The indicators' sum in each element's four quarters. */
  readonly quarters: Float64Array;
}

export interface Difference {
  /** The relative errors in the energy norm, and of the stresses in the L² norm. */
  readonly energy: number;
  readonly stress: number;
  readonly patches: readonly PatchErrors[];
}

/**
 * Near ν = 0.5 a wrong pressure has next to no energy. So for elasticity, the error of the stresses guides too, and may
 * be at most this many times the accuracy that is asked for.
 */
export const STRESS_SLACK = 5;
/** A difference below this part of the solution's values is round-off. */
const ROUND_OFF = 1e-10;
/** If round-off has more than this part of the energy, the energy is itself round-off. */
const NOISE = 1e-4;

/** For several pairs, as of modes, the worst errors, and the sum of those on each element. */
export function measureDifference(
  pairs: readonly (readonly [solution: SolutionField, better: SolutionField])[],
  mesh: ElementMesh,
): Difference {
  const patches = mesh.map(([u, v]): PatchErrors => {
    const count = (u.breaks.length - 1) * (v.breaks.length - 1);
    return {
      energy: new Float64Array(count),
      areas: new Float64Array(count),
      indicators: [0, 1].map(() => new Float64Array(count)),
      quarters: new Float64Array(4 * count),
    };
  });
  let [energy, stress] = [0, 0];
  for (const [solution, better] of pairs) {
    const totals = { energy: 0, stress: 0, valueError: 0, value: 0 };
    const sums = mesh.map((lines, index) => integrateDifference(solution, better, index, lines, totals));
    const errorEnergy = sums
      .flatMap(({ energy: byDirection }) => byDirection)
      .reduce((sum, parts) => parts.reduce((a, b) => a + b, sum), 0);
    // A constant or a rigid motion has no energy but its rounding, and no error.
    const isNoise = totals.valueError <= ROUND_OFF ** 2 * totals.value && errorEnergy > NOISE * totals.energy;
    if (!(totals.energy > 0) || isNoise) continue;
    const stressScale = solution.physics.pde.isVector ? 1 / totals.stress : 0;
    let stressSquared = 0;
    sums.forEach((sum, index) => {
      const { energy: energies, areas, indicators, quarters } = patches[index];
      for (let k = 0; k < quarters.length; k++) {
        const element = Math.floor(k / 4);
        areas[element] += sum.area[k] / pairs.length;
        for (let d = 0; d < 2; d++) {
          const part = sum.energy[d][k] / totals.energy;
          const stressPart = sum.stress[d][k] * stressScale;
          const indicator = part + stressPart / STRESS_SLACK ** 2;
          energies[element] += part;
          indicators[d][element] += indicator;
          quarters[k] += indicator;
          stressSquared += stressPart;
        }
      }
    });
    energy = Math.max(energy, Math.sqrt(errorEnergy / totals.energy));
    stress = Math.max(stress, Math.sqrt(stressSquared));
  }
  return { energy, stress, patches };
}

/** For each quarter of each element: its area, and the squared errors by the direction in which the difference varies. */
interface QuarterSums {
  readonly area: Float64Array;
  readonly energy: readonly Float64Array[];
  readonly stress: readonly Float64Array[];
}

/** Adds to `totals` the squared norms of the better solution, and that of the values' difference. */
function integrateDifference(
  solution: SolutionField,
  better: SolutionField,
  index: number,
  lines: readonly MeshLine[],
  totals: Record<"energy" | "stress" | "valueError" | "value", number>,
): QuarterSums {
  const tables = better.space.patches[index].knots.map((knots) => quadrature(knots, knots.degree + 1));
  const [coarse, fine] = [solution, better].map(
    (field) => new FieldGrid(field, index, tables[0].points, tables[1].points),
  );
  // For each point, twice its element's number, plus one in the element's second half.
  const [halvesU, halvesV] = lines.map(({ breaks }, d) =>
    Int32Array.from(tables[d].points, (t) => {
      const k = findSpan(breaks, 0, t);
      return 2 * k + Number(2 * t > breaks[k] + breaks[k + 1]);
    }),
  );
  const width = lines[0].breaks.length - 1;
  const zeros = (): Float64Array => new Float64Array(4 * width * (lines[1].breaks.length - 1));
  const sums = { area: zeros(), energy: [zeros(), zeros()], stress: [zeros(), zeros()] };
  const physics = better.physics.patches[index];
  const { x, y, determinant } = fine.geometry;
  const jet = fine.points.jet.map((values) => values.slice());
  const [whole, wholeStress, part, partStress, byU, byV] = Array.from(
    { length: 6 },
    () => new Float64Array(halvesU.length),
  );
  const densities = (entries: readonly Float64Array[], energy: Float64Array, stress: Float64Array): void => {
    const forces = physics.forces({ ...fine.points, jet: entries });
    energy.fill(0);
    stress.fill(0);
    entries.forEach((values, k) => {
      for (let q = 0, force = forces[k]; q < values.length; q++) {
        energy[q] += force[q] * values[q];
        if (k % 3 > 0) stress[q] += force[q] * force[q];
      }
    });
  };
  for (let line = 0; line < halvesV.length; line++) {
    for (const grid of [coarse, fine]) grid.moveTo(line);
    jet.forEach((values, k) => {
      for (let q = 0, a = fine.points.jet[k], b = coarse.points.jet[k]; q < values.length; q++) values[q] = a[q] - b[q];
    });
    densities(fine.points.jet, whole, wholeStress);
    densities(jet, part, partStress);
    const [measure] = physics.measure(fine.points);
    byU.fill(0);
    byV.fill(0);
    for (let c = 0; c < jet.length; c += 3) {
      for (let q = 0, dx = jet[c + 1], dy = jet[c + 2]; q < byU.length; q++) {
        byU[q] += (dx[q] * x.du[q] + dy[q] * y.du[q]) ** 2 / (x.du[q] ** 2 + y.du[q] ** 2);
        byV[q] += (dx[q] * x.dv[q] + dy[q] * y.dv[q]) ** 2 / (x.dv[q] ** 2 + y.dv[q] ** 2);
      }
    }
    for (let q = 0; q < byU.length; q++) {
      const weight = tables[0].weights[q] * tables[1].weights[line] * Math.abs(determinant[q]);
      const share = byU[q] / (byU[q] + byV[q]) || 0;
      const [error, stressError] = [weight * part[q], (weight * partStress[q]) / measure[q]];
      const element = (halvesV[line] >> 1) * width + (halvesU[q] >> 1);
      const quarter = 4 * element + 2 * (halvesV[line] & 1) + (halvesU[q] & 1);
      sums.area[quarter] += weight * measure[q];
      sums.energy[0][quarter] += share * error;
      sums.energy[1][quarter] += (1 - share) * error;
      sums.stress[0][quarter] += share * stressError;
      sums.stress[1][quarter] += (1 - share) * stressError;
      totals.energy += weight * whole[q];
      totals.stress += (weight * wholeStress[q]) / measure[q];
      for (let c = 0; c < jet.length; c += 3) {
        totals.valueError += weight * jet[c][q] ** 2;
        totals.value += weight * fine.points.jet[c][q] ** 2;
      }
    }
  }
  return sums;
}

/** The root mean square of the error's energy density on each element, over that of the solution on the whole model. */
export function errorMapOf({ patches }: Difference, mesh: ElementMesh): ErrorMap {
  const area = patches.reduce((sum, { areas }) => areas.reduce((a, b) => a + b, sum), 0);
  return patches.map(({ energy, areas }, k) => ({
    breaks: mesh[k].map(({ breaks }) => breaks),
    values: energy.map((part, e) => Math.sqrt((part * area) / areas[e]) || 0),
  }));
}
