// Dense matrices as lists of rows. Unlike those of ml-matrix they share buffers and take plain vectors, which counts with thousands of patches.
import { range } from "../../src/base/collections.ts";
import { filled, floats } from "../../src/base/pool.ts";
import { addScaled, dot } from "./vectors.ts";

export type Dense = readonly Float64Array[];

export const zeros = (rows: number, columns: number): Float64Array[] => range(rows).map(() => floats(columns));

/** A x. */
export const times = (matrix: Dense, x: Float64Array): Float64Array => filled(matrix.length, (i) => dot(matrix[i], x));

/** Adds Aᵀ x to `sum`, and returns that. */
export function addTransposed(sum: Float64Array, matrix: Dense, x: Float64Array): Float64Array {
  matrix.forEach((row, i) => addScaled(sum, x[i], row));
  return sum;
}

/**
 * Factorises a symmetric matrix as L Lᵀ, and returns the function that solves with it. It returns nothing if a pivot is
 * not above the part `least` of its diagonal entry.
 */
export function denseCholesky(matrix: Dense, least: number = 0): ((b: Float64Array) => Float64Array) | undefined {
  const factor: Float64Array[] = [];
  for (const [i, given] of matrix.entries()) {
    // Row i of L solves with the rows before it, and has its pivot last.
    const row = forward(factor, given);
    const pivot = given[i] - dot(row, row);
    if (!(pivot > least * given[i])) return undefined;
    factor.push(floats(i + 1));
    factor[i].set(row);
    factor[i][i] = Math.sqrt(pivot);
  }
  return (b) => backward(factor, forward(factor, b));
}

function forward(factor: Dense, b: Float64Array): Float64Array {
  const x = floats(factor.length);
  for (let i = 0; i < x.length; i++) {
    const row = factor[i];
    let sum = b[i];
    for (let k = 0; k < i; k++) sum -= row[k] * x[k];
    x[i] = sum / row[i];
  }
  return x;
}

/** In place. */
function backward(factor: Dense, x: Float64Array): Float64Array {
  for (let i = x.length - 1; i >= 0; i--) {
    const row = factor[i];
    const value = (x[i] /= row[i]);
    for (let k = 0; k < i; k++) x[k] -= row[k] * value;
  }
  return x;
}
