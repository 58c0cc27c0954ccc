import { PatchGrid } from "../../geometry/grid.ts";
import { tabulate } from "../../src/spline/table.ts";
import { LineEvaluator, splineAt } from "../../src/spline/tensor.ts";
import type { Space } from "../mesh/space.ts";
import { fluxOf, type Physics, type Points, type State } from "../physics/pde.ts";

/** The map counts as singular where its Jacobian falls below this part of the patch's size squared. */
const SINGULAR = 1e-11;

/** The discrete solution as a function of each patch's parameters. */
export class SolutionField {
  readonly physics: Physics;
  readonly space: Space;
  readonly coefficients: Float64Array;
  /** For each patch, the coefficients w_i u_i of the numerator. */
  readonly numerators: readonly Float64Array[];

  constructor(physics: Physics, space: Space, coefficients: Float64Array) {
    const { components } = physics.pde;
    this.physics = physics;
    this.space = space;
    this.coefficients = coefficients;
    this.numerators = space.patches.map(({ weights, offset }) => {
      const numerator = coefficients.slice(offset * components, (offset + weights.length) * components);
      for (let k = 0; k < numerator.length; k++) numerator[k] *= weights[Math.floor(k / components)];
      return numerator;
    });
  }

  /** The solution at one point. Where `regular` is false the map is singular, and derivatives mean nothing. */
  at(index: number, u: number, v: number): State & { x: number; y: number; regular: boolean } {
    const { pde, patches } = this.physics;
    const { patch, knots } = this.space.patches[index];
    const {
      x,
      y,
      xu,
      xv,
      yu,
      yv,
      determinant,
      weight: [w, wu, wv],
    } = patch.at(u, v);
    const n = pde.components;
    const spline = splineAt(knots, this.numerators[index], n, u, v);
    const value = spline.slice(0, n).map((numerator) => numerator / w);
    const gradient = value.flatMap((own, c) => {
      const [du, dv] = [(spline[n + c] - own * wu) / w, (spline[2 * n + c] - own * wv) / w];
      return [(yv * du - yu * dv) / determinant, (xu * dv - xv * du) / determinant];
    });
    const material = patches[index]
      .material({ x: Float64Array.of(x), y: Float64Array.of(y) })
      .map((values) => values[0]);
    const [lengthU, lengthV] = knots.map(({ start, end }) => end - start);
    const stretch = (xu * xu + yu * yu) * (lengthU / lengthV) + (xv * xv + yv * yv) * (lengthV / lengthU);
    const regular = Math.abs(determinant) > SINGULAR * stretch;
    return { x, y, value, gradient, material, flux: fluxOf(pde, material, gradient, []), regular };
  }
}

/** The solution on a grid of parameters. `moveTo` overwrites the arrays with one line of constant v. */
export class FieldGrid {
  readonly geometry: PatchGrid;
  readonly points: Points;
  /** The components, followed by the x and the y derivative of each. */
  readonly values: readonly Float64Array[];
  private readonly evaluators: readonly LineEvaluator[];

  constructor(field: SolutionField, index: number, us: ArrayLike<number>, vs: ArrayLike<number>) {
    const { patch, knots } = field.space.patches[index];
    const { components } = field.physics.pde;
    const tables = [tabulate(knots[0], us), tabulate(knots[1], vs)];
    this.geometry = new PatchGrid(patch, us, vs);
    this.points = { x: this.geometry.x.value, y: this.geometry.y.value };
    this.evaluators = Array.from(
      { length: components },
      (_, c) => new LineEvaluator(tables, knots[0].count, field.numerators[index], components, c),
    );
    this.values = [...this.evaluators.map(({ value }) => value), ...this.evaluators.flatMap(({ du, dv }) => [du, dv])];
  }

  moveTo(line: number): void {
    const { geometry } = this;
    const { du: xu, dv: xv } = geometry.x;
    const { du: yu, dv: yv } = geometry.y;
    const { determinant } = geometry;
    geometry.moveTo(line);
    for (const evaluator of this.evaluators) {
      evaluator.moveTo(line);
      geometry.divideByWeight(evaluator);
      const { du, dv } = evaluator;
      for (let q = 0; q < du.length; q++) {
        const inverse = 1 / determinant[q];
        const dx = (yv[q] * du[q] - yu[q] * dv[q]) * inverse;
        dv[q] = (xu[q] * dv[q] - xv[q] * du[q]) * inverse;
        du[q] = dx;
      }
    }
  }
}
