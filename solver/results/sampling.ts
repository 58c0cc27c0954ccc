import { between } from "../../geometry/sides.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import { fluxOf, type Physics, type Quantity, type State } from "../physics/pde.ts";
import { FieldGrid, type SolutionField } from "./field.ts";

/** One patch's solution on a grid of points, u running fastest. */
export interface PatchSamples {
  readonly us: number[];
  readonly vs: number[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The solution's components. */
  readonly value: Float64Array[];
  /** In the order of `quantitiesOf`. */
  readonly quantities: Float64Array[];
}

/** A state that may also know the exact solution. */
export type ComparedState = State & { exact: number[] };

/** The PDE's quantities, and the size of the error if there is an exact solution. */
export function quantitiesOf({
  pde,
  exact,
}: Physics): (Omit<Quantity, "of"> & { of: (state: ComparedState) => number })[] {
  const error = ({ value, exact: expected }: ComparedState): number =>
    Math.sqrt(value.reduce((sum, own, c) => sum + (own - expected[c]) ** 2, 0));
  return [...pde.quantities, ...(exact ? [{ key: "error", label: "Error |u − exact|", of: error }] : [])];
}

/** Samples stay this part of an element inside a patch, where derivatives exist even at a pole or a crack. */
const INSET = 1e-7;

/**
 * Samples every patch at its knot lines and at equal steps between them, with about `budget` points in all and at
 * most `steps` steps an element. If the elements alone pass the budget, only some knot lines are used.
 */
export function sampleField(field: SolutionField, budget: number, steps: number): PatchSamples[] {
  const elements = field.space.patches.reduce((sum, { knots: [u, v] }) => sum + u.spans.length * v.spans.length, 0);
  const density = Math.min(steps, Math.sqrt(budget / elements));
  return field.space.patches.map(({ knots, patch }, index) => {
    // A thin patch cannot be thinned across, so it is thinned the more along.
    const fewest = Math.min(...knots.map(({ spans }) => spans.length));
    const [us, vs] = knots.map((vector, d) =>
      sampleParameters(vector, patch.knots[d], density * Math.min(1, density * fewest)),
    );
    return samplePatch(field, index, us, vs);
  });
}

/** Thinning keeps the lines at which the geometry may have a corner. */
function sampleParameters(knots: KnotVector, geometry: KnotVector, density: number): number[] {
  if (density >= 1) return subdivide(knots.breakpoints(), Math.floor(density));
  const stride = Math.ceil(1 / density);
  return knots
    .breakpoints()
    .filter((t, e) => e % stride === 0 || t === knots.end || geometry.multiplicity(t) >= geometry.degree);
}

/** Samples one patch on a given grid of parameters. */
export function samplePatch(field: SolutionField, index: number, us: number[], vs: number[]): PatchSamples {
  const { pde, patches, exact } = field.physics;
  const n = pde.components;
  const [insideU, insideV] = field.space.patches[index].knots.map((knots, d) => {
    const breaks = knots.breakpoints();
    const [low, high] = [between([breaks[0], breaks[1]], INSET), between([knots.end, breaks.at(-2)!], INSET)];
    return [us, vs][d].map((t) => Math.min(Math.max(t, low), high));
  });
  const grid = new FieldGrid(field, index, insideU, insideV);
  const wanted = quantitiesOf(field.physics);
  const array = (): Float64Array => new Float64Array(us.length * vs.length);
  const samples = {
    us,
    vs,
    x: array(),
    y: array(),
    value: Array.from({ length: n }, array),
    quantities: wanted.map(array),
  };
  const state: ComparedState = { value: [], gradient: [], flux: [], material: [], exact: [] };
  for (let line = 0; line < vs.length; line++) {
    grid.moveTo(line);
    const row = line * us.length;
    const material = patches[index].material(grid.points);
    const expected = exact?.value(grid.points) ?? [];
    samples.x.set(grid.points.x, row);
    samples.y.set(grid.points.y, row);
    samples.value.forEach((values, c) => values.set(grid.values[c], row));
    for (let q = 0; q < us.length; q++) {
      for (let c = 0; c < n; c++) state.value[c] = grid.values[c][q];
      for (let k = 0; k < 2 * n; k++) state.gradient[k] = grid.values[n + k][q];
      for (let k = 0; k < material.length; k++) state.material[k] = material[k][q];
      for (let c = 0; c < expected.length; c++) state.exact[c] = expected[c][q];
      fluxOf(pde, state.material, state.gradient, state.flux);
      for (let k = 0; k < wanted.length; k++) {
        const value = wanted[k].of(state);
        samples.quantities[k][row + q] = Number.isFinite(value) ? value : 0;
      }
    }
  }
  return samples;
}
