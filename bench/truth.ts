// What is true of a problem with an exact solution: the error of a result, and the peak.
import type { Range } from "../geometry/curve.ts";
import type { Layout } from "../geometry/layout.ts";
import { locate } from "../solver/problem/coordinates.ts";
import type { Disc } from "../solver/results/scan.ts";
import { FieldGrid, type SolutionField } from "../solver/space/field.ts";
import { range } from "../src/base/collections.ts";
import { InputError } from "../src/base/errors.ts";
import type { KnotVector } from "../src/spline/knots.ts";
import { quadrature, type QuadratureTable, subdivide } from "../src/spline/table.ts";

/** Gauss points on at least 40 cells, which are graded deeply towards every cut and corner. */
function finePoints(knots: KnotVector): QuadratureTable {
  const breaks = knots.breakpoints();
  const graded = breaks.flatMap((t, k) => {
    const ends = knots.multiplicity(t) < knots.degree ? [] : [breaks[k - 1] ?? t, breaks[k + 1] ?? t];
    return ends.flatMap((end) => range(8).map((level) => t + (end - t) / 4 ** (level + 1)));
  });
  const all = [...new Set([...breaks, ...graded, ...subdivide([knots.start, knots.end], 40)])].toSorted(
    (a, b) => a - b,
  );
  return quadrature(
    knots,
    knots.degree + 2,
    all.filter((t, k) => k === 0 || t - all[k - 1] > 1e-14 * t || breaks.includes(t)),
  );
}

/** The relative error in the energy norm. */
export function trueErrorOf(field: SolutionField): number {
  let error = 0;
  let norm = 0;
  field.space.patches.forEach(({ knots }, index) => {
    const [us, vs] = knots.map(finePoints);
    const grid = new FieldGrid(field, index, us.points, vs.points);
    const energyOf = (jet: readonly Float64Array[]): number => {
      let sum = 0;
      field.physics.patches[index].forces({ ...grid.points, jet }).forEach((forces, k) => {
        for (let q = 0; q < forces.length; q++)
          sum += forces[q] * jet[k][q] * us.weights[q] * Math.abs(grid.geometry.determinant[q]);
      });
      return sum;
    };
    vs.weights.forEach((weight, line) => {
      grid.moveTo(line);
      const exact = field.physics.exact!(grid.points);
      norm += weight * energyOf(exact);
      error += weight * energyOf(exact.map((values, k) => values.map((value, q) => value - grid.points.jet[k][q])));
    });
  });
  return Math.sqrt(error / norm);
}

/** The greatest value of the exact solution's quantity k outside some discs, by zooming in on each patch's best sample. */
export function truePeakOf(field: SolutionField, k: number, discs: readonly Disc[]): number {
  let peak = -Infinity;
  field.space.patches.forEach(({ knots }, index) => {
    const whole = knots.map(({ start, end }): Range => [start + 1e-12 * (end - start), end - 1e-12 * (end - start)]);
    let window = whole;
    for (let zoom = 0; zoom < 8; zoom++) {
      const steps = zoom === 0 ? 160 : 24;
      const [us, vs] = window.map((ends) => subdivide(ends, steps));
      const grid = new FieldGrid(field, index, us, vs);
      let best = { value: -Infinity, at: [us[0], vs[0]] };
      vs.forEach((v, line) => {
        grid.moveTo(line);
        const { x, y } = grid.points;
        const values = field.quantitiesAt(index, { ...grid.points, jet: field.physics.exact!(grid.points) })[k];
        const isKept = (q: number): boolean =>
          discs.every(({ point, radius }) => Math.hypot(x[q] - point[0], y[q] - point[1]) >= radius);
        values.forEach((value, q) => value > best.value && isKept(q) && (best = { value, at: [us[q], v] }));
      });
      peak = Math.max(peak, best.value);
      window = window.map(([from, to], d): Range => {
        const reach = (3 * (to - from)) / steps;
        return [Math.max(best.at[d] - reach, whole[d][0]), Math.min(best.at[d] + reach, whole[d][1])];
      });
    }
  });
  return peak;
}

/** The same on the edge of one of those discs, along which a grid cannot zoom. */
export function truePeakOnEdge(field: SolutionField, layout: Layout, k: number, { point, radius }: Disc): number {
  const valueAt = (angle: number): number => {
    try {
      const { patch, u, v, distance } = locate(
        layout,
        point[0] + radius * Math.cos(angle),
        point[1] + radius * Math.sin(angle),
      );
      const at = field.at(patch, u, v);
      return distance > 1e-9 * radius
        ? -Infinity
        : field.quantitiesAt(patch, { ...at, inward: undefined, jet: field.physics.exact!(at) })[k][0];
    } catch (error) {
      if (error instanceof InputError) return -Infinity;
      throw error;
    }
  };
  let best = { value: -Infinity, angle: 0.001 };
  for (let reach = Math.PI; reach > 1e-6; reach /= 30)
    for (const angle of subdivide([best.angle - reach, best.angle + reach], 90)) {
      const value = valueAt(angle);
      if (value > best.value) best = { value, angle };
    }
  return best.value;
}
