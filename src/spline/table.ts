import { spanBasis } from "./basis.ts";
import { gaussRule } from "./gauss.ts";
import type { KnotVector } from "./knots.ts";

/** The B-splines and their first derivatives at a list of points. */
export interface BasisTable {
  readonly points: Float64Array;
  /** p + 1, the number of B-splines at each point. */
  readonly width: number;
  /** The index of the first B-spline at each point. */
  readonly first: Int32Array;
  /** For each point, `width` values and then `width` derivatives. */
  readonly basis: Float64Array;
}

/** A table at the Gauss points of every element, element by element. */
export interface QuadratureTable extends BasisTable {
  readonly weights: Float64Array;
}

function emptyTable(knots: KnotVector, count: number): BasisTable {
  const width = knots.degree + 1;
  return {
    points: new Float64Array(count),
    width,
    first: new Int32Array(count),
    basis: new Float64Array(2 * width * count),
  };
}

function fillRow(table: BasisTable, row: number, knots: KnotVector, span: number, offset: number): void {
  table.first[row] = span - knots.degree;
  spanBasis(knots.knots, knots.degree, span, offset, 1, table.basis, 2 * table.width * row);
}

/** The basis at the given points. */
export function tabulate(knots: KnotVector, points: ArrayLike<number>): BasisTable {
  const table = emptyTable(knots, points.length);
  table.points.set(points);
  for (let q = 0; q < points.length; q++) {
    const span = knots.span(points[q]);
    fillRow(table, q, knots, span, points[q] - knots.knots[span]);
  }
  return table;
}

/** The basis at `perElement` Gauss points of each element. */
export function quadrature(knots: KnotVector, perElement: number): QuadratureTable {
  const rule = gaussRule(perElement);
  const table = emptyTable(knots, knots.spans.length * perElement);
  const weights = new Float64Array(table.points.length);
  let q = 0;
  for (const span of knots.spans) {
    const length = knots.knots[span + 1] - knots.knots[span];
    for (let g = 0; g < perElement; g++, q++) {
      table.points[q] = knots.knots[span] + length * rule.points[g];
      weights[q] = length * rule.weights[g];
      fillRow(table, q, knots, span, length * rule.points[g]);
    }
  }
  return { ...table, weights };
}

/** Adds ∫ f N_i to `out[i]`, from the values of f at the table's points. */
export function addMoments(table: QuadratureTable, values: ArrayLike<number>, out: Float64Array): Float64Array {
  const { width, first, basis, weights } = table;
  for (let q = 0; q < weights.length; q++) {
    const weighted = weights[q] * values[q];
    const at = first[q];
    for (let j = 0; j < width; j++) out[at + j] += weighted * basis[2 * width * q + j];
  }
  return out;
}

/** The spline with the given coefficients at the table's points. */
export function splineValues(table: BasisTable, coefficients: ArrayLike<number>): Float64Array {
  const { width, first, basis } = table;
  const values = new Float64Array(first.length);
  for (let q = 0; q < first.length; q++) {
    for (let j = 0; j < width; j++) values[q] += basis[2 * width * q + j] * coefficients[first[q] + j];
  }
  return values;
}

/** The breakpoints with `parts` equal steps in each interval between them. */
export function subdivide(breakpoints: readonly number[], parts: number): number[] {
  const points = [breakpoints[0]];
  for (let e = 1; e < breakpoints.length; e++) {
    const [start, end] = [breakpoints[e - 1], breakpoints[e]];
    for (let i = 1; i < parts; i++) points.push(start + ((end - start) * i) / parts);
    points.push(end);
  }
  return points;
}
