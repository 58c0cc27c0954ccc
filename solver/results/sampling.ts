import type { Range } from "../../geometry/curve.ts";
import { between } from "../../geometry/sides.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import { FieldGrid, inwardStep, type SolutionField, toMiddle } from "../space/field.ts";
import type { PatchSpace } from "../space/space.ts";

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

/** Derivatives are taken at least this part of a patch away from a cusp. */
const FROM_CUSP = 0.02;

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

/**
 * The ranges of u and v in which a patch's derivatives can be trusted, if it has a cusp. There its width falls with the
 * square of the distance, so the least error in the solution makes the derivative across it grow without bound.
 */
function clearOfCusps({ patch, knots }: PatchSpace): Range[] | undefined {
  let hasCusp = false;
  const ranges = knots.map((vector, d): Range => {
    const { start, end } = vector;
    const across = between([knots[1 - d].start, knots[1 - d].end], 0.5);
    const widthAt = (t: number): number => Math.abs((d === 0 ? patch.at(t, across) : patch.at(across, t)).determinant);
    const clear = (tip: number, far: number): number => {
      // A wedge is a thousandth as wide at a thousandth of the way, and a cusp far less.
      if (widthAt(between([tip, far], 5e-4)) > 1e-4 * widthAt(between([tip, far], 0.5))) return tip;
      hasCusp = true;
      return between([tip, far], Math.max(FROM_CUSP, Math.abs(toMiddle(vector, tip) / (far - tip))));
    };
    return [clear(start, end), clear(end, start)];
  });
  return hasCusp ? ranges : undefined;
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
  const ranges = inset ? clearOfCusps(field.space.patches[index]) : undefined;
  const clamped = (list: number[], [low, high]: Range): number[] => list.map((t) => Math.min(Math.max(t, low), high));
  const clear = ranges && new FieldGrid(field, index, clamped(insideU, ranges[0]), clamped(insideV, ranges[1]));
  const { x, y } = grid.geometry;
  const toMiddleU = insideU.map((u) => toMiddle(knots[0], u));
  const inward = [0, 1].map(() => new Float64Array(us.length));
  const points = { ...grid.points, inward };
  for (let line = 0; line < vs.length; line++) {
    grid.moveTo(line);
    clear?.moveTo(line);
    // A jet holds each component's value, and then its two derivatives.
    clear?.points.jet.forEach((values, k) => k % 3 > 0 && points.jet[k].set(values));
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
