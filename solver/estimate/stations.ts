// The points along one direction of a patch at which a residual is sampled: Gauss points on a row of cells. The values at
// a cell's points stand for the polynomial through them, which is what gets differentiated and integrated.
import { SymmetricBand } from "../../src/base/band.ts";
import { memoised } from "../../src/base/collections.ts";
import { filled, floats, integers } from "../../src/base/pool.ts";
import { spanBasis } from "../../src/spline/basis.ts";
import { gaussRule } from "../../src/spline/gauss.ts";
import { findSpan, type KnotVector } from "../../src/spline/knots.ts";
import { splineValues, tabulate } from "../../src/spline/table.ts";

/** On [0, 1]: matrices, by rows, from the values at the Gauss points to the slopes and the integrals there; and the weights that give the two end values. */
interface CellRule {
  readonly slopes: Float64Array;
  readonly integrals: Float64Array;
  readonly ends: readonly (readonly number[])[];
}

const cellRule = memoised((order: number): CellRule => {
  const { points, weights } = gaussRule(order);
  const lagrange = (k: number, t: number, without: number = k): number =>
    points.reduce(
      (product, other, m) => (m === k || m === without ? product : (product * (t - other)) / (points[k] - other)),
      1,
    );
  const slope = (k: number, t: number): number =>
    points.reduce((sum, other, m) => (m === k ? sum : sum + lagrange(k, t, m) / (points[k] - other)), 0);
  const integral = (k: number, t: number): number =>
    points.reduce((sum, point, m) => sum + t * weights[m] * lagrange(k, t * point), 0);
  const matrix = (entry: (k: number, t: number) => number): Float64Array =>
    Float64Array.from(points.flatMap((t) => points.map((_, k) => entry(k, t))));
  return {
    slopes: matrix(slope),
    integrals: matrix(integral),
    ends: [0, 1].map((t) => points.map((_, k) => lagrange(k, t))),
  };
});

/** What a spline misses is a wave with between one and two B-splines to its length, so the reciprocal ℓ of its wave number lies between 1/2π and 1/π of their spacing. */
const WAVE = 1 / 4;

/** At some parameters, the reciprocal ℓ of the wave number of the error. */
export function errorLengths(vector: KnotVector, parameters: ArrayLike<number>): Float64Array {
  const { knots, degree, count } = vector;
  const densities = filled(count, (i) => (degree + 1) / (knots[i + degree + 1] - knots[i]));
  const lengths = splineValues(tabulate(vector, parameters), densities);
  for (let q = 0; q < lengths.length; q++) lengths[q] = WAVE / lengths[q];
  return lengths;
}

/** One direction of a patch. */
export interface Line {
  readonly knots: KnotVector;
  /** The ends of its elements, and those together with the lines that follow peaks of the data in the volume. */
  readonly elements: readonly number[];
  readonly peaks: readonly number[];
  /** The stations of a cell. */
  readonly order: number;
}

type GramSolver = (moments: Float64Array, count: number) => Float64Array;

export class Stations {
  readonly knots: KnotVector;
  /** The ends of the cells, and the points in each. */
  readonly breaks: readonly number[];
  readonly order: number;
  readonly rule: CellRule;
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** `errorLengths`, or less at a narrow peak of the source. */
  readonly lengths: Float64Array;
  /** For each cell, the element that it lies in, or −1 if it is only a margin. */
  readonly elements: Int32Array;
  /** The B-splines of degree p − 1, which span the slopes of the mesh's splines: for each cell the first, and for each point p values. */
  private readonly first: Int32Array;
  private readonly basis: Float64Array;
  private readonly solveGram: GramSolver;

  /** `margins` are the numbers of cells at the two ends that belong to other stations. */
  constructor({ knots, elements, peaks, order }: Line, breaks: readonly number[], margins: readonly number[]) {
    const gauss = gaussRule(order);
    const { degree } = knots;
    const cells = breaks.length - 1;
    const lowest = knots.span(breaks[0]);
    this.knots = knots;
    this.breaks = breaks;
    this.order = order;
    this.rule = cellRule(order);
    this.points = floats(cells * order);
    this.weights = floats(cells * order);
    this.elements = integers(cells);
    this.first = integers(cells);
    this.basis = floats(cells * order * degree);
    for (let cell = 0, i = 0; cell < cells; cell++) {
      const span = knots.span(breaks[cell]);
      const width = breaks[cell + 1] - breaks[cell];
      const isMargin = cell < margins[0] || cell >= cells - margins[1];
      this.elements[cell] = isMargin ? -1 : findSpan(elements, 0, breaks[cell]);
      this.first[cell] = span - lowest;
      for (let g = 0; g < order; g++, i++) {
        this.points[i] = breaks[cell] + width * gauss.points[g];
        this.weights[i] = width * gauss.weights[g];
        const offset = breaks[cell] - knots.knots[span] + width * gauss.points[g];
        spanBasis(knots.knots, degree - 1, span, offset, 0, this.basis, i * degree);
      }
    }
    this.solveGram = this.gramSolver(this.weights);
    this.lengths = errorLengths(knots, this.points).map((length, i) => {
      const k = findSpan(peaks, 0, this.points[i]);
      return Math.min(length, WAVE * (peaks[k + 1] - peaks[k]));
    });
  }

  /** The width of the cell of a point. */
  widthAt(point: number): number {
    const cell = Math.floor(point / this.order);
    return this.breaks[cell + 1] - this.breaks[cell];
  }

  /**
   * Integrates `count` functions, and takes from each integral its best fit by the slope of a spline. In one dimension
   * that turns a residual into exactly the error of the flux. Function r at point i stands at i × count + r.
   * The fit minimises ∫ τ² / m, where m is 1 unless `measures` gives it at each point.
   */
  fluxErrors(residuals: Float64Array, count: number, measures?: Float64Array): Float64Array {
    const errors = this.integrals(residuals, count);
    const { order, first, basis } = this;
    const weights = measures ? this.weights.map((weight, i) => weight / measures[i]) : this.weights;
    const { degree } = this.knots;
    const fit = floats((first[first.length - 1] + degree) * count);
    for (let i = 0; i < weights.length; i++)
      for (let k = 0, row = first[Math.floor(i / order)]; k < degree; k++)
        addRow(fit, row + k, weights[i] * basis[i * degree + k], errors, i, count);
    (measures ? this.gramSolver(weights) : this.solveGram)(fit, count);
    for (let i = 0; i < weights.length; i++)
      for (let k = 0, row = first[Math.floor(i / order)]; k < degree; k++)
        addRow(errors, i, -basis[i * degree + k], fit, row + k, count);
    return errors;
  }

  private gramSolver(weights: Float64Array): GramSolver {
    const { first, order, basis } = this;
    const { degree } = this.knots;
    const gram = new SymmetricBand(first[first.length - 1] + degree, degree - 1);
    weights.forEach((weight, i) => gram.addOuter(first[Math.floor(i / order)], weight, basis, i * degree, degree));
    return gram.solverForMany();
  }

  private integrals(values: Float64Array, count: number): Float64Array {
    const { order, weights, rule } = this;
    const integrals = floats(values.length);
    const before = floats(count);
    for (let start = 0; start < weights.length; start += order) {
      const width = this.widthAt(start);
      for (let g = 0; g < order; g++) {
        integrals.set(before, (start + g) * count);
        for (let k = 0; k < order; k++)
          addRow(integrals, start + g, width * rule.integrals[g * order + k], values, start + k, count);
      }
      for (let k = 0; k < order; k++) addRow(before, 0, weights[start + k], values, start + k, count);
    }
    return integrals;
  }
}

/** Adds a multiple of a row of one array to a row of another. Both have rows of the given length. */
export function addRow(
  to: Float64Array,
  row: number,
  factor: number,
  from: Float64Array,
  other: number,
  length: number,
): void {
  for (let a = row * length, b = other * length, end = a + length; a < end; a++, b++) to[a] += factor * from[b];
}
