import { floats } from "../src/base/pool.ts";
import { tabulate } from "../src/spline/table.ts";
import { LineEvaluator } from "../src/spline/tensor.ts";
import type { Patch } from "./patch.ts";

/** A function and its derivatives by u and v, at the points of one line. */
export interface LineValues {
  readonly value: Float64Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
}

/** A patch's map on a grid of parameters. `moveTo` overwrites the arrays with one line, which runs along direction d. */
export class PatchGrid {
  readonly x: LineValues;
  readonly y: LineValues;
  readonly weight: LineValues;
  readonly determinant: Float64Array;
  readonly rational: boolean;
  private readonly evaluators: LineEvaluator[];

  constructor(patch: Patch, us: ArrayLike<number>, vs: ArrayLike<number>, d: number = 0) {
    const tables = [tabulate(patch.knots[0], us), tabulate(patch.knots[1], vs)];
    this.evaluators = [0, 1, 2].map((c) => new LineEvaluator(tables, patch.knots[0].count, patch.net, 3, c, d));
    [this.x, this.y, this.weight] = this.evaluators;
    this.weight.value.fill(1);
    this.rational = patch.rational;
    this.determinant = floats(this.x.value.length);
  }

  moveTo(line: number): void {
    for (let c = 0; c < (this.rational ? 3 : 2); c++) this.evaluators[c].moveTo(line);
    this.divideByWeight(this.x);
    this.divideByWeight(this.y);
    const { determinant } = this;
    const { du: xu, dv: xv } = this.x;
    const { du: yu, dv: yv } = this.y;
    for (let q = 0; q < determinant.length; q++) determinant[q] = xu[q] * yv[q] - xv[q] * yu[q];
  }

  /** Turns the numerator of a NURBS function on this line into the function. */
  divideByWeight({ value, du, dv }: LineValues): void {
    if (!this.rational) return;
    const { value: w, du: wu, dv: wv } = this.weight;
    for (let q = 0; q < value.length; q++) {
      const inverse = 1 / w[q];
      const quotient = value[q] * inverse;
      value[q] = quotient;
      du[q] = (du[q] - quotient * wu[q]) * inverse;
      dv[q] = (dv[q] - quotient * wv[q]) * inverse;
    }
  }
}
