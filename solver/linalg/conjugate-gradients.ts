// Preconditioned conjugate gradients as in a textbook, with the record that a study needs.
import { tridiagonalExtremes } from "./lanczos.ts";
import type { Operator } from "./operator.ts";
import { combine, dot } from "./vectors.ts";

export interface Iteration {
  /** A, the preconditioner M, and b. */
  readonly apply: Operator["apply"];
  readonly precondition: Operator["apply"];
  readonly load: Float64Array;
  /** Whether to stop, from r · M r and from the energy x · A x that has been found. */
  readonly isDone: (product: number, first: number, found: number) => boolean;
  /** Sees x and M r at the start and after each step, with the residuals so far. */
  readonly onStep?: (x: Float64Array, correction: Float64Array, residuals: readonly number[]) => void;
}

export interface History {
  readonly iterations: number;
  /** That of M A, as far as the steps show it. */
  readonly condition: number;
  /** √(r · M r) at the start and after each step, over the first. */
  readonly residuals: number[];
}

export const MOST_STEPS = 1000;

export function conjugateGradients({ apply, precondition, load, isDone, onStep }: Iteration): {
  x: Float64Array;
  history: History;
  isConverged: boolean;
} {
  let x: Float64Array = new Float64Array(load.length);
  let residual = load;
  let correction = precondition(residual);
  let direction = correction;
  let product = dot(residual, correction);
  let found = 0;
  const first = product;
  const residuals = [1];
  const [alphas, betas]: number[][] = [[], []];
  onStep?.(x, correction, residuals);
  while (!isDone(product, first, found) && alphas.length < MOST_STEPS) {
    const image = apply(direction);
    const alpha = product / dot(direction, image);
    if (!(alpha > 0 && alpha < Infinity)) break;
    x = combine(x, alpha, direction);
    residual = combine(residual, -alpha, image);
    correction = precondition(residual);
    found += alpha * product;
    const beta = dot(residual, correction) / product;
    product *= beta;
    direction = combine(correction, beta, direction);
    alphas.push(alpha);
    betas.push(beta);
    residuals.push(Math.sqrt(Math.abs(product / first)));
    onStep?.(x, correction, residuals);
  }
  const history = { iterations: alphas.length, condition: conditionOf(alphas, betas), residuals };
  return { x, history, isConverged: isDone(product, first, found) };
}

/** The steps are those of the Lanczos method, whose tridiagonal matrix soon has the extreme eigenvalues of M A. */
function conditionOf(alphas: readonly number[], betas: readonly number[]): number {
  if (alphas.length === 0) return 1;
  const diagonal = alphas.map((alpha, k) => 1 / alpha + (k > 0 ? betas[k - 1] / alphas[k - 1] : 0));
  const beside = alphas.map((_, k) => (k > 0 ? Math.sqrt(betas[k - 1]) / alphas[k - 1] : 0));
  const [least, greatest] = tridiagonalExtremes(diagonal, beside);
  return Math.max(1, greatest / least);
}
