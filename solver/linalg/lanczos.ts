import type { Operator } from "./operator.ts";
import { combine, dot } from "./vectors.ts";

const MOST_STEPS = 600;
/** The iteration ends when ten more steps change the eigenvalue by less than this part. */
const SETTLED = 1e-7;

/** A vector that has a part of every eigenvector, and is the same on every run. */
export function scrambled(size: number, seed: number = 1): Float64Array {
  const x = new Float64Array(size);
  for (let i = 0, state = Math.imul(seed, 0x9e3779b9) | 1; i < size; i++) {
    // Marsaglia's xorshift.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    x[i] = state / 2 ** 31;
  }
  return x;
}

/**
 * The largest magnitude of an operator's eigenvalues, by the Lanczos method. The operator must be symmetric in the
 * inner product xᵀ W y, where `weight` multiplies by W.
 */
export function spectralRadius(apply: Operator["apply"], size: number, weight: Operator["apply"] = (x) => x): number {
  const [diagonal, beside]: number[][] = [[], []];
  let [previous, next]: Float64Array[] = [new Float64Array(size), scrambled(size)];
  let radius = 0;
  for (let step = 1; step <= MOST_STEPS; step++) {
    const weighted = weight(next);
    const length = Math.sqrt(dot(next, weighted));
    if (!(length > 1e-12 * Math.abs(diagonal.at(-1) ?? 0))) break;
    const current = next.map((value) => value / length);
    const image = apply(current);
    beside.push(step === 1 ? 0 : length);
    diagonal.push(dot(image, weighted) / length);
    [previous, next] = [current, combine(combine(image, -diagonal.at(-1)!, current), -beside.at(-1)!, previous)];
    if (step % 10 !== 0) continue;
    const before = radius;
    radius = tridiagonalRadius(diagonal, beside);
    if (radius - before <= SETTLED * radius) break;
  }
  return tridiagonalRadius(diagonal, beside);
}

/** The same for a symmetric tridiagonal matrix, by bisection on whether r I ± T is positive definite. */
export function tridiagonalRadius(diagonal: readonly number[], beside: readonly number[]): number {
  const bounds = (radius: number, sign: number): boolean => {
    let pivot = 1;
    return diagonal.every((entry, k) => (pivot = radius + sign * entry - beside[k] ** 2 / pivot) > 0);
  };
  let [low, high] = [0, Math.max(0, ...diagonal.map(Math.abs)) + 2 * Math.max(0, ...beside)];
  for (let step = 0; step < 55; step++) {
    const middle = (low + high) / 2;
    if (bounds(middle, 1) && bounds(middle, -1)) high = middle;
    else low = middle;
  }
  return high;
}

/** The least and the greatest eigenvalue of such a matrix that is positive definite. */
export function tridiagonalExtremes(diagonal: readonly number[], beside: readonly number[]): [number, number] {
  const greatest = tridiagonalRadius(diagonal, beside);
  const mirrored = diagonal.map((entry) => greatest - entry);
  return [Math.max(greatest - tridiagonalRadius(mirrored, beside), Number.EPSILON * greatest), greatest];
}
