// Solves a few sparse conditions C x = h for some of their unknowns, by Gaussian elimination: x = Z y + x₀.
import { SparseMatrix } from "../../src/base/sparse.ts";

/** One condition. It is solved for one of the `preferred` unknowns, unless their factors are small. */
export interface Condition {
  readonly factors: Map<number, number>;
  value: number;
  readonly preferred: readonly number[];
  /** The size of factor below which it only repeats earlier conditions. */
  readonly negligible: number;
}

export interface Elimination {
  /** The unknowns y that stay, Z and x₀. */
  readonly kept: number[];
  readonly basis: SparseMatrix;
  readonly particular: Float64Array;
  /** By how much each condition is missed. Only one that contradicts earlier ones is. */
  readonly misses: number[];
  /** The μ for which Cᵀ μ is a given force. */
  multipliers(force: Float64Array): Float64Array;
}

/** Along a roller, an unknown's influence dies away exponentially. It is cut off at this size, which keeps Z sparse. */
const CUT_OFF = 1e-15;
const PIVOT_THRESHOLD = 0.05;

/** The conditions are used up. */
export function eliminate(conditions: readonly Condition[], size: number): Elimination {
  const pivots: number[] = conditions.map(() => -1);
  const rowOf = new Map<number, number>();
  /** What was subtracted from each row, and what it was then divided by. */
  const steps = conditions.map(() => ({ subtracted: [] as [row: number, factor: number][], divisor: 1 }));
  const substitute = (target: Condition, row: number): number => {
    const factor = target.factors.get(pivots[row])!;
    for (const [column, value] of conditions[row].factors)
      target.factors.set(column, (target.factors.get(column) ?? 0) - factor * value);
    target.factors.delete(pivots[row]);
    target.value -= factor * conditions[row].value;
    return factor;
  };
  const solvedIn = ({ factors }: Condition): number[] =>
    [...factors.keys()].flatMap((column) => rowOf.get(column) ?? []);

  conditions.forEach((condition, row) => {
    // An earlier row may bring in the pivots of later ones, so the earliest goes first.
    for (let earlier; (earlier = solvedIn(condition)).length > 0;) {
      const next = Math.min(...earlier);
      steps[row].subtracted.push([next, substitute(condition, next)]);
    }
    const { factors, preferred, negligible } = condition;
    const sizeOf = (column: number): number => Math.abs(factors.get(column) ?? 0);
    const largest = (columns: Iterable<number>): number =>
      [...columns].reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a), -1);
    const [best, wished] = [largest(factors.keys()), largest(preferred)];
    if (sizeOf(best) <= negligible) return;
    pivots[row] = sizeOf(wished) >= PIVOT_THRESHOLD * sizeOf(best) ? wished : best;
    steps[row].divisor = factors.get(pivots[row])!;
    scaleRow(condition, steps[row].divisor);
    rowOf.set(pivots[row], row);
  });
  const triangular = conditions.map(({ factors }) => [...factors]);
  const solved = [...rowOf.values()];
  for (const row of solved.toReversed()) {
    for (const later of solvedIn(conditions[row])) if (later !== row) substitute(conditions[row], later);
    scaleRow(conditions[row], 1);
  }

  const kept = [...Array(size).keys()].filter((unknown) => !rowOf.has(unknown));
  const position = new Map(kept.map((unknown, k) => [unknown, k]));
  const particular = new Float64Array(size);
  const basis = SparseMatrix.fromRows(size, kept.length, (unknown, sum) => {
    if (!rowOf.has(unknown)) return sum.add(position.get(unknown)!, 1);
    const { factors, value } = conditions[rowOf.get(unknown)!];
    particular[unknown] = value;
    for (const [column, factor] of factors) if (column !== unknown) sum.add(position.get(column)!, -factor);
  });
  return {
    kept,
    basis,
    particular,
    misses: conditions.map(({ value }, row) => (pivots[row] < 0 ? value : 0)),
    multipliers(force) {
      // Solve with the transposes of both triangular factors.
      const [rest, mu] = [force.slice(), new Float64Array(conditions.length)];
      for (const row of solved) {
        mu[row] = rest[pivots[row]];
        for (const [column, factor] of triangular[row]) rest[column] -= factor * mu[row];
      }
      for (const row of solved.toReversed()) {
        mu[row] /= steps[row].divisor;
        for (const [earlier, factor] of steps[row].subtracted) mu[earlier] -= factor * mu[row];
      }
      return mu;
    },
  };
}

function scaleRow(condition: Condition, divisor: number): void {
  for (const [column, value] of condition.factors) {
    if (Math.abs(value / divisor) > CUT_OFF) condition.factors.set(column, value / divisor);
    else condition.factors.delete(column);
  }
  condition.value /= divisor;
}
