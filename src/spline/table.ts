import { floats, integers } from "../base/pool.ts";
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
    points: floats(count),
    width,
    first: integers(count),
    basis: floats(2 * width * count),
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

/** The basis at `perElement` Gauss points of each element, or of each interval between some breaks that hold no knot. */
export function quadrature(
  knots: KnotVector,
  perElement: number,
  breaks: readonly number[] = knots.breakpoints(),
): QuadratureTable {
  const rule = gaussRule(perElement);
  const table = emptyTable(knots, (breaks.length - 1) * perElement);
  const weights = floats(table.points.length);
  for (let e = 0, q = 0; e + 1 < breaks.length; e++) {
    const [span, length] = [knots.span(breaks[e]), breaks[e + 1] - breaks[e]];
    for (let g = 0; g < perElement; g++, q++) {
      table.points[q] = breaks[e] + length * rule.points[g];
      weights[q] = length * rule.weights[g];
      fillRow(table, q, knots, span, breaks[e] - knots.knots[span] + length * rule.points[g]);
    }
  }
  return { ...table, weights };
}

/** The ends of a range with those of some parameters that lie inside it, rising and each once. */
export function breaksOf([start, end]: readonly [number, number], inner: readonly number[]): number[] {
  return [start, ...[...new Set(inner)].filter((t) => t > start && t < end).toSorted((a, b) => a - b), end];
}

/** The table of one of a table's points. */
export function tableRow({ points, width, first, basis, weights }: QuadratureTable, q: number): QuadratureTable {
  const [own, row] = [
    [q, q + 1],
    [2 * width * q, 2 * width * (q + 1)],
  ];
  return {
    points: points.subarray(...own),
    width,
    first: first.subarray(...own),
    basis: basis.subarray(...row),
    weights: weights.subarray(...own),
  };
}

/** The first B-spline that reaches a table's points, and the one after the last. The points rise or fall. */
export function functionsOf({ first, width }: BasisTable): [from: number, to: number] {
  return [Math.min(first[0], first.at(-1)!), Math.max(first[0], first.at(-1)!) + width];
}

/** Adds ∫ f N_i to `out[i − from]`, from the values of f at the table's points. With `derivative` 1 it is ∫ f N_i′. */
export function addMoments(
  table: QuadratureTable,
  values: ArrayLike<number>,
  out: Float64Array,
  derivative: 0 | 1 = 0,
  from: number = 0,
): Float64Array {
  const { width, first, basis, weights } = table;
  for (let q = 0; q < weights.length; q++) {
    const weighted = weights[q] * values[q];
    const at = first[q] - from;
    const row = width * (2 * q + derivative);
    for (let j = 0; j < width; j++) out[at + j] += weighted * basis[row + j];
  }
  return out;
}

/** The spline with the given coefficients at the table's points. */
export function splineValues(table: BasisTable, coefficients: ArrayLike<number>): Float64Array {
  const { width, first, basis } = table;
  const values = floats(first.length);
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
