import { PatchGrid } from "../../geometry/grid.ts";
import { along, sideParameters } from "../../geometry/patch.ts";
import type { Side } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import { filled, floats } from "../../src/base/pool.ts";
import { findSpan, KnotVector } from "../../src/spline/knots.ts";
import { tabulate } from "../../src/spline/table.ts";
import { LineEvaluator, splineAt } from "../../src/spline/tensor.ts";
import type { Points } from "../physics/field.ts";
import type { Physics } from "../physics/physics.ts";
import { jetAt, type Space } from "./space.ts";

/** The map counts as singular where its Jacobian falls below this part of the patch's size squared. */
const SINGULAR = 1e-11;
const ESTIMATE = { key: "estimate", label: "Estimated error" };

/** The change of a parameter to the middle of the element in which it is evaluated. */
export function toMiddle(knots: KnotVector, t: number): number {
  const span = knots.span(t);
  return (knots.knots[span] + knots.knots[span + 1]) / 2 - t;
}

/** A change of a parameter towards an element's middle that moves its point by at most `length`. */
export function inwardStep(toCentre: number, dx: number, dy: number, length: number): number {
  return Math.sign(toCentre) * Math.min(Math.abs(toCentre) / 2, length / Math.sqrt(dx * dx + dy * dy));
}

/** For each patch, the ends of its elements along u and v, and an estimate of the error on each, u running fastest. */
export type ErrorMap = readonly { readonly breaks: readonly (readonly number[])[]; readonly values: Float64Array }[];

/** What may go with a solution. */
export interface Companions {
  /** The solution of the heat problem that gives its temperature. */
  readonly heat?: SolutionField;
  readonly errorMap?: ErrorMap;
}

/** The discrete solution as a function of each patch's parameters. */
export class SolutionField {
  readonly physics: Physics;
  readonly space: Space;
  readonly coefficients: Float64Array;
  readonly companions: Companions;
  /** Those of the physics, and the estimated error if there is a map of it. */
  readonly quantities: Physics["quantities"];
  private readonly numerators: Float64Array[] = [];

  constructor(physics: Physics, space: Space, coefficients: Float64Array, companions: Companions = {}) {
    this.physics = physics;
    this.space = space;
    this.coefficients = coefficients;
    this.companions = companions;
    this.quantities = [...physics.quantities, ...(companions.errorMap ? [ESTIMATE] : [])];
  }

  /** The values of `quantities`, at points of a patch that `at` or a `FieldGrid` has given. */
  quantitiesAt(index: number, points: Points): readonly Float64Array[] {
    const values = this.physics.patches[index].quantities(points);
    return points.estimate ? [...values, points.estimate] : values;
  }

  /** A patch's part of the coefficients. */
  coefficientsOn(index: number): Float64Array {
    const { components } = this.physics;
    const { weights, offset } = this.space.patches[index];
    return this.coefficients.subarray(offset * components, (offset + weights.length) * components);
  }

  /** A patch's coefficients w_i u_i of the numerator. */
  numerator(index: number): Float64Array {
    const { components } = this.physics;
    const { weights, patch } = this.space.patches[index];
    const own = this.coefficientsOn(index);
    return (this.numerators[index] ??= patch.rational
      ? own.map((value, k) => value * weights[Math.floor(k / components)])
      : own);
  }

  /** One point with the solution's jet. Where `regular` is false the map is singular, and derivatives mean nothing. */
  at(index: number, u: number, v: number): Points & { jet: Float64Array[]; regular: boolean } {
    const { patch, knots } = this.space.patches[index];
    const { heat, errorMap } = this.companions;
    const point = patch.at(u, v);
    const { x, y, xu, xv, yu, yv, determinant } = point;
    const n = this.physics.components;
    const spline = splineAt(knots, this.numerator(index), n, u, v);
    const jet: number[] = [];
    for (let c = 0; c < n; c++) jet.push(...jetAt(point, spline[c], spline[n + c], spline[2 * n + c]));
    const alongU = inwardStep(toMiddle(knots[0], u), xu, yu, this.physics.tolerance);
    const alongV = inwardStep(toMiddle(knots[1], v), xv, yv, this.physics.tolerance);
    const inward = [Float64Array.of(alongU * xu + alongV * xv), Float64Array.of(alongU * yu + alongV * yv)];
    const [lengthU, lengthV] = knots.map(({ start, end }) => end - start);
    const stretch = (xu * xu + yu * yu) * (lengthU / lengthV) + (xv * xv + yv * yv) * (lengthV / lengthU);
    const regular = Math.abs(determinant) > SINGULAR * stretch;
    return {
      x: Float64Array.of(x),
      y: Float64Array.of(y),
      jet: jet.map((entry) => Float64Array.of(entry)),
      inward,
      temperature: heat?.at(index, u, v).jet.slice(0, 1),
      estimate: errorMap && errorsOnGrid(errorMap[index], [u], [v]),
      regular,
    };
  }
}

/** The solution on a grid of parameters. `moveTo` overwrites the arrays with one line, which runs along direction d. */
export class FieldGrid {
  readonly geometry: PatchGrid;
  readonly points: Points & { jet: Float64Array[] };
  private readonly evaluators: readonly LineEvaluator[];
  private readonly errorsOn?: (line: number) => Float64Array;
  private readonly heat?: FieldGrid;

  constructor(field: SolutionField, index: number, us: ArrayLike<number>, vs: ArrayLike<number>, d: number = 0) {
    const { patch, knots } = field.space.patches[index];
    const { components } = field.physics;
    const tables = [tabulate(knots[0], us), tabulate(knots[1], vs)];
    this.geometry = new PatchGrid(patch, us, vs, d);
    this.evaluators = range(components).map(
      (c) => new LineEvaluator(tables, knots[0].count, field.numerator(index), components, c, d),
    );
    const jet: Float64Array[] = [];
    for (const { value, du, dv } of this.evaluators) jet.push(value, du, dv);
    const { heat, errorMap } = field.companions;
    this.heat = heat && new FieldGrid(heat, index, us, vs, d);
    this.errorsOn =
      errorMap && ((line) => errorsOnGrid(errorMap[index], d === 0 ? us : [us[line]], d === 0 ? [vs[line]] : vs));
    this.points = {
      estimate: errorMap && floats(this.geometry.determinant.length),
      x: this.geometry.x.value,
      y: this.geometry.y.value,
      jet,
      temperature: this.heat?.points.jet.slice(0, 1),
    };
  }

  moveTo(line: number): void {
    const { geometry } = this;
    const { du: xu, dv: xv } = geometry.x;
    const { du: yu, dv: yv } = geometry.y;
    const { determinant } = geometry;
    geometry.moveTo(line);
    this.points.estimate?.set(this.errorsOn!(line));
    this.heat?.moveTo(line);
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

/** The flux at some parameters of a patch. */
export function fluxAt(field: SolutionField, patch: number, [u, v]: readonly number[]): number[] {
  return field.physics.patches[patch].flux(field.at(patch, u, v)).map(([value]) => value);
}

/** The jet and the temperature of a solution at some parameters of a side. */
export function fieldOnSide(
  field: SolutionField,
  { patch, name }: Side,
  parameters: ArrayLike<number>,
): { jet: Float64Array[]; temperature?: readonly Float64Array[] } {
  const [u, v] = sideParameters(field.space.patches[patch].knots, name, 0);
  const d = along(name);
  const line = new FieldGrid(field, patch, d === 0 ? parameters : [u], d === 0 ? [v] : parameters, d);
  line.moveTo(0);
  return { jet: line.points.jet, temperature: line.points.temperature };
}

function errorsOnGrid(
  { breaks, values }: ErrorMap[number],
  us: ArrayLike<number>,
  vs: ArrayLike<number>,
): Float64Array {
  return filled(us.length * vs.length, (k) => {
    const row = findSpan(breaks[1], 0, vs[Math.floor(k / us.length)]);
    return values[row * (breaks[0].length - 1) + findSpan(breaks[0], 0, us[k % us.length])];
  });
}
