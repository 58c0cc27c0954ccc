import type { Correspondence } from "../../geometry/correspondence.ts";
import { floats } from "../../src/base/pool.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { spanBasis } from "../../src/spline/basis.ts";
import { gaussRule } from "../../src/spline/gauss.ts";
import { findSpan } from "../../src/spline/knots.ts";
import type { Trace } from "../space/trace.ts";

/** Gauss points of an interface: their parameters on the slave and on the master, and their weights for dt. */
export interface InterfaceRule {
  readonly slave: number[];
  readonly master: number[];
  readonly weights: number[];
}

/** The integral over one interval in which neither side has a knot. */
interface Block extends InterfaceRule {
  readonly row: number;
  readonly column: number;
  readonly values: Float64Array;
}

const MOST_POINTS = 64;

/**
 * The matrix that takes the coefficients of `sources`, the master's nodes that reach this stretch, to the moments
 * b_i = ∫ N_i w u_m dt of the slave; and the rule that integrated it. `foreignBreaks` are the master's breakpoints and
 * those of any data, in the slave's parameter, rising.
 */
export function momentMatrix(
  slave: Trace,
  master: Trace,
  toMaster: Correspondence,
  foreignBreaks: readonly number[],
): { moments: SparseMatrix; sources: Int32Array; rule: InterfaceRule } {
  const { start, end, degree, count } = slave.knots;
  const apart = 8 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
  // Integrate between the knots of both sides, so that each integrand is smooth.
  const foreign = foreignBreaks
    .slice(findSpan(foreignBreaks, 0, start), findSpan(foreignBreaks, 0, end) + 2)
    .filter((s) => s > start && s < end && Math.abs(slave.knots.nearest(s) - s) > apart);
  const breaks = [...slave.knots.breakpoints(), ...new Set(foreign)].toSorted((a, b) => a - b);
  const blocks = breaks.slice(1).map((right, e) => {
    const integrate = (points: number): Block => integrateBlock(slave, master, toMaster, breaks[e], right, points);
    const exact = Math.max(degree, master.knots.degree) + 1;
    return toMaster.isPolynomial((breaks[e] + right) / 2) ? integrate(exact) : converge(integrate, exact + 1);
  });
  const width = master.knots.degree + 1;
  const [first, last] = [blocks[0].column, blocks.at(-1)!.column].toSorted((a, b) => a - b);
  const sources = master.nodes.subarray(first, last + width);
  // Each row sums the blocks that its B-spline reaches. They come in order, so one pass finds them.
  let oldest = 0;
  const moments = SparseMatrix.fromRows(count, sources.length, (i, sum) => {
    while (blocks[oldest].row + degree < i) oldest++;
    for (let e = oldest; e < blocks.length && blocks[e].row <= i; e++) {
      const { row, column, values } = blocks[e];
      for (let j = 0; j < width; j++)
        sum.add(column + j - first, values[(i - row) * width + j] * master.weights[column + j]);
    }
  });
  const gather = (key: keyof InterfaceRule): number[] => blocks.flatMap((block) => block[key]);
  return { moments, sources, rule: { slave: gather("slave"), master: gather("master"), weights: gather("weights") } };
}

/** Adds points until the block settles, or until only the rounding in the geometry still moves it. */
function converge(integrate: (points: number) => Block, least: number): Block {
  let block = integrate(least);
  for (let points = least + 3, before = Infinity; points <= MOST_POINTS; points += points >> 1) {
    const { values } = block;
    block = integrate(points);
    const change =
      block.values.reduce((most, value, k) => Math.max(most, Math.abs(value - values[k])), 0) / Math.max(...values);
    if (change < 1e-13 || (change < 1e-8 && change > before / 2)) break;
    before = change;
  }
  return block;
}

function integrateBlock(
  slave: Trace,
  master: Trace,
  toMaster: Correspondence,
  left: number,
  right: number,
  points: number,
): Block {
  const gauss = gaussRule(points);
  const slaveSpan = slave.knots.span(left);
  const masterSpan = master.knots.span(toMaster.map((left + right) / 2));
  const { knots: slaveKnots, degree: p } = slave.knots;
  const { knots: masterKnots, degree: q } = master.knots;
  const slaveBasis = floats(p + 1);
  const masterBasis = floats(q + 1);
  const values = floats(slaveBasis.length * masterBasis.length);
  const block: Block = { row: slaveSpan - p, column: masterSpan - q, values, slave: [], master: [], weights: [] };
  for (let g = 0; g < points; g++) {
    const s = left + (right - left) * gauss.points[g];
    const t = toMaster.map(s);
    const weight = (right - left) * gauss.weights[g];
    spanBasis(slaveKnots, p, slaveSpan, left - slaveKnots[slaveSpan] + (right - left) * gauss.points[g], 0, slaveBasis);
    spanBasis(masterKnots, q, masterSpan, t - masterKnots[masterSpan], 0, masterBasis);
    // The moment is of w u_m, and u_m is the master's numerator over its own weight function.
    const factor = (weight * weightAt(slave, block.row, slaveBasis)) / weightAt(master, block.column, masterBasis);
    for (let i = 0, k = 0; i < slaveBasis.length; i++) {
      for (let j = 0; j < masterBasis.length; j++) values[k++] += factor * slaveBasis[i] * masterBasis[j];
    }
    block.slave.push(s);
    block.master.push(t);
    block.weights.push(weight);
  }
  return block;
}

function weightAt({ weights }: Trace, first: number, basis: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < basis.length; j++) sum += weights[first + j] * basis[j];
  return sum;
}
