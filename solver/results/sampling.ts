import { between } from "../../geometry/sides.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import { cuspMender } from "../space/cusps.ts";
import { FieldGrid, inwardStep, type SolutionField, toMiddle } from "../space/field.ts";

/** One patch's solution on a grid of points, u running fastest. */
export interface PatchSamples {
  readonly us: number[];
  readonly vs: number[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The solution's components. */
  readonly value: Float64Array[];
  /** In the order of `SolutionField.quantities`. */
  readonly quantities: Float64Array[];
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
  return field.space.patches.map(({ knots, drawn }, index) => {
    // A thin patch cannot be thinned across, so it is thinned the more along.
    const fewest = Math.min(...knots.map(({ spans }) => spans.length));
    const [us, vs] = knots.map((vector, d) =>
      sampleParameters(vector, drawn.knots[d], density * Math.min(1, density * fewest)),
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

/** Visits the lines of a grid of parameters. With `inset`, its points stay inside the patch. */
export function sampleLines(
  field: SolutionField,
  index: number,
  us: number[],
  vs: number[],
  inset: boolean,
  visit: (line: number, points: FieldGrid["points"]) => void,
): void {
  const { tolerance } = field.physics;
  const { knots } = field.space.patches[index];
  const [insideU, insideV] = knots.map(({ knots: all, spans, start, end }, d) => {
    const [low, high] = [between([start, all[spans[0] + 1]], INSET), between([end, all[spans.at(-1)!]], INSET)];
    return [us, vs][d].map((t) => (inset ? Math.min(Math.max(t, low), high) : t));
  });
  const grid = new FieldGrid(field, index, insideU, insideV);
  const atCusps = inset ? cuspMender(field, index, [insideU, insideV]) : undefined;
  const { x, y } = grid.geometry;
  const toMiddleU = insideU.map((u) => toMiddle(knots[0], u));
  const inward = [0, 1].map(() => new Float64Array(us.length));
  const points = { ...grid.points, inward };
  for (let line = 0; line < vs.length; line++) {
    grid.moveTo(line);
    atCusps?.(line, points.jet);
    // A material that jumps at a knot line must be read from the element whose strains it meets.
    const toMiddleV = toMiddle(knots[1], insideV[line]);
    for (let q = 0; q < us.length; q++) {
      const alongU = inwardStep(toMiddleU[q], x.du[q], y.du[q], tolerance);
      const alongV = inwardStep(toMiddleV, x.dv[q], y.dv[q], tolerance);
      inward[0][q] = alongU * x.du[q] + alongV * x.dv[q];
      inward[1][q] = alongU * y.du[q] + alongV * y.dv[q];
    }
    visit(line, points);
  }
}

/** Samples one patch on a given grid of parameters. */
export function samplePatch(field: SolutionField, index: number, us: number[], vs: number[]): PatchSamples {
  const { components } = field.physics;
  const array = (): Float64Array => new Float64Array(us.length * vs.length);
  const samples = {
    us,
    vs,
    x: array(),
    y: array(),
    value: Array.from({ length: components }, array),
    quantities: field.quantities.map(array),
  };
  sampleLines(field, index, us, vs, true, (line, points) => {
    const row = line * us.length;
    samples.x.set(points.x, row);
    samples.y.set(points.y, row);
    samples.value.forEach((values, c) => values.set(points.jet[3 * c], row));
    field.quantitiesAt(index, points).forEach((values, k) => {
      const out = samples.quantities[k];
      for (let q = 0; q < values.length; q++) out[row + q] = Number.isFinite(values[q]) ? values[q] : 0;
    });
  });
  return samples;
}
