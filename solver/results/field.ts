import { PatchGrid } from "../../geometry/grid.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { tabulate } from "../../src/spline/table.ts";
import { LineEvaluator, splineAt } from "../../src/spline/tensor.ts";
import type { Space } from "../mesh/space.ts";
import type { Points } from "../physics/field.ts";
import type { Given, Physics } from "../physics/physics.ts";

/** The map counts as singular where its Jacobian falls below this part of the patch's size squared. */
const SINGULAR = 1e-11;

/** The change of a parameter to the middle of the element in which it is evaluated. */
export function toMiddle(knots: KnotVector, t: number): number {
  const span = knots.span(t);
  return (knots.knots[span] + knots.knots[span + 1]) / 2 - t;
}

/** A change of a parameter towards an element's middle that moves its point by at most `length`. */
export function inwardStep(toCentre: number, dx: number, dy: number, length: number): number {
  return Math.sign(toCentre) * Math.min(Math.abs(toCentre) / 2, length / Math.sqrt(dx * dx + dy * dy));
}

/** The discrete solution as a function of each patch's parameters. */
export class SolutionField {
  readonly physics: Physics;
  readonly space: Space;
  readonly coefficients: Float64Array;
  private readonly numerators: Float64Array[] = [];

  constructor(physics: Physics, space: Space, coefficients: Float64Array) {
    this.physics = physics;
    this.space = space;
    this.coefficients = coefficients;
  }

  /** A patch's coefficients w_i u_i of the numerator. */
  numerator(index: number): Float64Array {
    const { components } = this.physics;
    const { weights, offset, patch } = this.space.patches[index];
    const own = this.coefficients.subarray(offset * components, (offset + weights.length) * components);
    return (this.numerators[index] ??= patch.rational
      ? own.map((value, k) => value * weights[Math.floor(k / components)])
      : own);
  }

  /** One point with the solution's jet. Where `regular` is false the map is singular, and derivatives mean nothing. */
  at(index: number, u: number, v: number): Points & { jet: Float64Array[]; regular: boolean } {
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
    const n = this.physics.components;
    const spline = splineAt(knots, this.numerator(index), n, u, v);
    const jet = spline.slice(0, n).flatMap((numerator, c) => {
      const value = numerator / w;
      const [du, dv] = [(spline[n + c] - value * wu) / w, (spline[2 * n + c] - value * wv) / w];
      return [value, (yv * du - yu * dv) / determinant, (xu * dv - xv * du) / determinant];
    });
    const [alongU, alongV] = [
      inwardStep(toMiddle(knots[0], u), xu, yu, this.physics.tolerance),
      inwardStep(toMiddle(knots[1], v), xv, yv, this.physics.tolerance),
    ];
    const inward = [Float64Array.of(alongU * xu + alongV * xv), Float64Array.of(alongU * yu + alongV * yv)];
    const [lengthU, lengthV] = knots.map(({ start, end }) => end - start);
    const stretch = (xu * xu + yu * yu) * (lengthU / lengthV) + (xv * xv + yv * yv) * (lengthV / lengthU);
    const regular = Math.abs(determinant) > SINGULAR * stretch;
    return {
      x: Float64Array.of(x),
      y: Float64Array.of(y),
      jet: jet.map((entry) => Float64Array.of(entry)),
      inward,
      temperature: this.physics.heat && [Float64Array.of(this.physics.heat.at(index, u, v))],
      estimate: this.physics.estimate && Float64Array.of(this.physics.estimate.at(index, u, v)),
      regular,
    };
  }
}

/** The solution on a grid of parameters. `moveTo` overwrites the arrays with one line of constant v. */
export class FieldGrid {
  readonly geometry: PatchGrid;
  readonly points: Points & { jet: Float64Array[] };
  private readonly evaluators: readonly LineEvaluator[];
  private readonly estimate?: (line: number) => Float64Array;
  private readonly heat?: (line: number) => Float64Array;

  constructor(field: SolutionField, index: number, us: ArrayLike<number>, vs: ArrayLike<number>) {
    const { patch, knots } = field.space.patches[index];
    const { components } = field.physics;
    const tables = [tabulate(knots[0], us), tabulate(knots[1], vs)];
    this.geometry = new PatchGrid(patch, us, vs);
    this.evaluators = Array.from(
      { length: components },
      (_, c) => new LineEvaluator(tables, knots[0].count, field.numerator(index), components, c),
    );
    const jet = this.evaluators.flatMap(({ value, du, dv }) => [value, du, dv]);
    this.heat = field.physics.heat?.onGrid(index, us, vs);
    this.estimate = field.physics.estimate?.onGrid(index, us, vs);
    this.points = {
      estimate: this.estimate && new Float64Array(us.length),
      x: this.geometry.x.value,
      y: this.geometry.y.value,
      jet,
      temperature: this.heat && [new Float64Array(us.length)],
    };
  }

  moveTo(line: number): void {
    const { geometry } = this;
    const { du: xu, dv: xv } = geometry.x;
    const { du: yu, dv: yv } = geometry.y;
    const { determinant } = geometry;
    geometry.moveTo(line);
    this.points.estimate?.set(this.estimate!(line));
    this.points.temperature?.[0].set(this.heat!(line));
    for (const evaluator of this.evaluators) {
      evaluator.moveTo(line);
      geometry.divideByWeight(evaluator);
      // Turn the derivatives by u and v into those by x and y, in place.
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

/** The solution of a heat problem, as the temperature of another. */
export class HeatField implements Given {
  readonly field: SolutionField;

  constructor(field: SolutionField) {
    this.field = field;
  }

  at(patch: number, u: number, v: number): number {
    return this.field.at(patch, u, v).jet[0][0];
  }

  onGrid(patch: number, us: ArrayLike<number>, vs: ArrayLike<number>): (line: number) => Float64Array {
    const grid = new FieldGrid(this.field, patch, us, vs);
    return (line) => {
      grid.moveTo(line);
      return grid.points.jet[0];
    };
  }
}
