import { InputError, requireInteger } from "../base/errors.ts";
import { SparseMatrix } from "../base/sparse.ts";
import { basisFunctions } from "../spline/basis.ts";
import { gramBand } from "../spline/gram.ts";
import type { Knot, KnotVector } from "../spline/knots.ts";
import { approximateDualMatrix } from "./approximate.ts";
import { enhancedDualMatrix, type EnhancementOptions } from "./enhanced.ts";
import { sharpenedDualMatrix, windowedDualMatrix } from "./sharpened.ts";

/** The paper's three kinds: the exact duals (Γ⁻¹), the approximate duals (S) and the enhanced ones (S_L). */
export const PAPER_KINDS = ["dual", "approximate", "enhanced"] as const;
export const DUAL_KINDS = [...PAPER_KINDS, "sharpened", "windowed"] as const;
export type DualKind = (typeof DUAL_KINDS)[number];

/** What the kinds from `enhanced` on need beyond the knots. */
export interface DualOptions extends EnhancementOptions {
  /** The interior knots of Θ₀. Without any, the enhanced duals are the approximate ones. */
  readonly coarse?: readonly Knot[];
}

/** Γ⁻¹, which is dense. */
export function exactDualMatrix(knots: KnotVector): SparseMatrix {
  const solve = gramBand(knots).solver();
  return SparseMatrix.fromRows(knots.count, knots.count, (i, sum) => {
    solve(new Float64Array(knots.count).fill(1, i, i + 1)).forEach((value, j) => sum.add(j, value));
  });
}

/**
 * M, that is Γ⁻¹, S, S_L or a sharpening of it. Dual function k is Σ_j M_jk N_j.
 *
 * @example
 * import { dualMatrix, KnotVector } from "isomortar/spline";
 * console.log(dualMatrix(KnotVector.uniform(3, 20), "approximate").bandwidth); // → 3
 */
export function dualMatrix(knots: KnotVector, kind: DualKind, options: DualOptions = {}): SparseMatrix {
  if (kind === "dual") return exactDualMatrix(knots);
  if (kind === "approximate") return approximateDualMatrix(knots);
  if (kind === "enhanced") return enhancedDualMatrix(knots, options.coarse ?? [], options);
  if (kind === "sharpened") return sharpenedDualMatrix(knots, options.coarse ?? [], options);
  if (kind === "windowed") return windowedDualMatrix(knots, options.coarse ?? [], options);
  throw new InputError(`the kind of dual must be one of ${DUAL_KINDS.join(", ")}, not ${JSON.stringify(kind)}`);
}

/** Mᵀ x, in linear time for every kind: Γ⁻¹ is applied by a band solve, and never formed. */
export function applyDual(knots: KnotVector, kind: DualKind, options: DualOptions, x: Float64Array): Float64Array {
  return kind === "dual" ? gramBand(knots).solver()(x) : dualMatrix(knots, kind, options).transpose().apply(x);
}

/** Dual function `index` of the matrix M, at t. */
export function evaluateDual(knots: KnotVector, matrix: SparseMatrix, index: number, t: number): number {
  requireInteger("the index of the dual function", index, 0, knots.count - 1);
  const { first, values } = basisFunctions(knots, t);
  return values[0].reduce((sum, value, j) => sum + value * matrix.get(first + j, index), 0);
}

/** The kernel Φ(y) M Φ(x)ᵀ. It is K(x, y) for M = S, and L(x, y) for M = S_L. */
export function evaluateKernel(knots: KnotVector, matrix: SparseMatrix, x: number, y: number): number {
  const { first, values } = basisFunctions(knots, x);
  return values[0].reduce((sum, value, j) => sum + value * evaluateDual(knots, matrix, first + j, y), 0);
}
