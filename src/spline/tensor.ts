// Tensor-product splines with `dimension` numbers a coefficient, u running fastest.
import { floats } from "../base/pool.ts";
import { spanBasis } from "./basis.ts";
import { type KnotVector, MAX_DEGREE } from "./knots.ts";
import { type BasisTable, functionsOf } from "./table.ts";

const basisU = floats(2 * (MAX_DEGREE + 1));
const basisV = floats(2 * (MAX_DEGREE + 1));

/** The `dimension` values at one point, then their derivatives by u, then by v. */
export function splineAt(
  [knotsU, knotsV]: readonly KnotVector[],
  coefficients: Float64Array,
  dimension: number,
  u: number,
  v: number,
): number[] {
  const [p, q] = [knotsU.degree, knotsV.degree];
  const [spanU, spanV] = [knotsU.span(u), knotsV.span(v)];
  spanBasis(knotsU.knots, p, spanU, u - knotsU.knots[spanU], 1, basisU);
  spanBasis(knotsV.knots, q, spanV, v - knotsV.knots[spanV], 1, basisV);
  const out: number[] = [];
  for (let k = 0; k < 3 * dimension; k++) out.push(0);
  for (let j = 0; j <= q; j++) {
    for (let i = 0; i <= p; i++) {
      const at = ((spanV - q + j) * knotsU.count + spanU - p + i) * dimension;
      for (let c = 0; c < dimension; c++) {
        const coefficient = coefficients[at + c];
        out[c] += basisU[i] * basisV[j] * coefficient;
        out[dimension + c] += basisU[p + 1 + i] * basisV[j] * coefficient;
        out[2 * dimension + c] += basisU[i] * basisV[q + 1 + j] * coefficient;
      }
    }
  }
  return out;
}

/** Evaluates one component of a spline on a grid of points, one line at a time. The lines run along direction d. */
export class LineEvaluator {
  readonly value: Float64Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
  /** The tables along the lines and across them, and the derivatives in the same order. */
  private readonly tables: readonly BasisTable[];
  private readonly slopes: readonly Float64Array[];
  private readonly coefficients: Float64Array;
  /** Where the first coefficient that the points need stands, and the steps to the next one along and across. */
  private readonly layout: readonly [start: number, along: number, across: number];
  private readonly from: number;
  /** The coefficients of the current line's curve, and of its derivative across the line, in turns. */
  private readonly curve: Float64Array;

  constructor(
    tables: readonly BasisTable[],
    countU: number,
    coefficients: Float64Array,
    dimension: number,
    component: number,
    d: number = 0,
  ) {
    const points = tables[d].points.length;
    const [from, to] = functionsOf(tables[d]);
    const steps = [dimension, countU * dimension];
    this.tables = [tables[d], tables[1 - d]];
    this.coefficients = coefficients;
    this.layout = [from * steps[d] + component, steps[d], steps[1 - d]];
    this.from = from;
    this.curve = floats(2 * (to - from));
    this.value = floats(points);
    this.du = floats(points);
    this.dv = floats(points);
    this.slopes = d === 0 ? [this.du, this.dv] : [this.dv, this.du];
  }

  moveTo(line: number): void {
    contractAcross(this.tables[1], line, this.coefficients, this.layout, this.curve);
    contractAlong(this.tables[0], this.from, this.curve, this.value, this.slopes[0], this.slopes[1]);
  }
}

function contractAcross(
  { width, first, basis }: BasisTable,
  line: number,
  coefficients: Float64Array,
  layout: readonly number[],
  curve: Float64Array,
): void {
  const along = layout[1];
  for (let i = 0; i < curve.length; i++) curve[i] = 0;
  for (let j = 0; j < width; j++) {
    const value = basis[2 * width * line + j];
    const slope = basis[2 * width * line + width + j];
    for (let i = 0, at = layout[0] + (first[line] + j) * layout[2]; i < curve.length; i += 2, at += along) {
      curve[i] += value * coefficients[at];
      curve[i + 1] += slope * coefficients[at];
    }
  }
}

function contractAlong(
  { width, first, basis }: BasisTable,
  from: number,
  curve: Float64Array,
  value: Float64Array,
  along: Float64Array,
  across: Float64Array,
): void {
  for (let q = 0; q < value.length; q++) {
    let sum = 0,
      sumAlong = 0,
      sumAcross = 0;
    for (let b = 2 * width * q, k = 2 * (first[q] - from), end = b + width; b < end; b++, k += 2) {
      sum += basis[b] * curve[k];
      sumAlong += basis[b + width] * curve[k];
      sumAcross += basis[b] * curve[k + 1];
    }
    value[q] = sum;
    along[q] = sumAlong;
    across[q] = sumAcross;
  }
}
