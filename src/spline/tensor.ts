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

/** Evaluates one component of a spline on a grid of points, one line of constant v at a time. */
export class LineEvaluator {
  readonly value: Float64Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
  private readonly tables: readonly BasisTable[];
  private readonly coefficients: Float64Array;
  /** Where the first coefficient that the points need stands, and the steps to the next one in u and in v. */
  private readonly layout: readonly [start: number, alongU: number, alongV: number];
  private readonly from: number;
  /** The coefficients of the current line's curve, and of its derivative by v, in turns. */
  private readonly curve: Float64Array;

  constructor(
    tables: readonly BasisTable[],
    countU: number,
    coefficients: Float64Array,
    dimension: number,
    component: number,
  ) {
    const points = tables[0].points.length;
    const [from, to] = functionsOf(tables[0]);
    this.tables = tables;
    this.coefficients = coefficients;
    this.layout = [from * dimension + component, dimension, countU * dimension];
    this.from = from;
    this.curve = floats(2 * (to - from));
    this.value = floats(points);
    this.du = floats(points);
    this.dv = floats(points);
  }

  moveTo(line: number): void {
    contractV(this.tables[1], line, this.coefficients, this.layout, this.curve);
    contractU(this.tables[0], this.from, this.curve, this.value, this.du, this.dv);
  }
}

function contractV(
  { width, first, basis }: BasisTable,
  line: number,
  coefficients: Float64Array,
  [start, alongU, alongV]: readonly number[],
  curve: Float64Array,
): void {
  curve.fill(0);
  for (let j = 0; j < width; j++) {
    const value = basis[2 * width * line + j];
    const slope = basis[2 * width * line + width + j];
    for (let i = 0, at = start + (first[line] + j) * alongV; i < curve.length; i += 2, at += alongU) {
      curve[i] += value * coefficients[at];
      curve[i + 1] += slope * coefficients[at];
    }
  }
}

function contractU(
  { width, first, basis }: BasisTable,
  from: number,
  curve: Float64Array,
  value: Float64Array,
  du: Float64Array,
  dv: Float64Array,
): void {
  for (let q = 0; q < value.length; q++) {
    let sum = 0,
      sumU = 0,
      sumV = 0;
    for (let b = 2 * width * q, k = 2 * (first[q] - from), end = b + width; b < end; b++, k += 2) {
      sum += basis[b] * curve[k];
      sumU += basis[b + width] * curve[k];
      sumV += basis[b] * curve[k + 1];
    }
    value[q] = sum;
    du[q] = sumU;
    dv[q] = sumV;
  }
}
