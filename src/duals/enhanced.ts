import { InputError } from "../base/errors.ts";
import type { SparseMatrix } from "../base/sparse.ts";
import type { Knot, KnotVector } from "../spline/knots.ts";
import { approximateDualMatrix, onUnitRange } from "./approximate.ts";
import { collocationMatrix, conditions, defectMatrix } from "./conditions.ts";
import { differenceRows } from "./differences.ts";
import { rightInverse, type RightInverseKind } from "./right-inverse.ts";

/** The choices in the construction of U. The solver uses the defaults. */
export interface EnhancementOptions {
  /** Default `submatrix`. */
  readonly inverse?: RightInverseKind;
  /** `paper` is U = R B. `symmetric`, the default, is R B + (R B)ᵀ − R (B Aᵀ) Rᵀ. */
  readonly form?: "symmetric" | "paper";
}

/** U, a solution of A U = B. */
export function enhancementMatrix(
  knots: KnotVector,
  coarse: readonly Knot[],
  options: EnhancementOptions = {},
): SparseMatrix {
  return enhancement(knots, coarse, options, approximateDualMatrix(knots));
}

/**
 * S_L = S + P_mᵀ U P_m. The enhanced duals reproduce every spline whose interior knots are the coarse ones.
 *
 * @example
 * import { enhancedDualMatrix, KnotVector } from "isomortar/spline";
 * const duals = enhancedDualMatrix(KnotVector.uniform(2, 20), [{ knot: 0.5, multiplicity: 1 }]);
 * console.log(duals.rows, duals.bandwidth); // → 22 4
 */
export function enhancedDualMatrix(
  knots: KnotVector,
  coarse: readonly Knot[],
  options: EnhancementOptions = {},
): SparseMatrix {
  if (conditions(knots, coarse).length === 0) return approximateDualMatrix(knots);
  return onUnitRange(knots, (scaled, unit) => {
    const approximate = approximateDualMatrix(scaled);
    const scaledCoarse = coarse.map((k) => ({ ...k, knot: k.knot / unit }));
    const core = enhancement(scaled, scaledCoarse, options, approximate);
    // Only the rows of P_m that U touches are built.
    const used = new Set<number>();
    core.forEach((i, j) => used.add(i).add(j));
    const differences = differenceRows(scaled, scaled.degree + 1, (k) => used.has(k));
    return approximate.plus(differences.transpose().times(core.times(differences)));
  });
}

function enhancement(
  knots: KnotVector,
  coarse: readonly Knot[],
  { inverse, form = "symmetric" }: EnhancementOptions,
  approximate: SparseMatrix,
): SparseMatrix {
  if (form !== "symmetric" && form !== "paper") {
    throw new InputError(`the form must be "symmetric" or "paper", not ${JSON.stringify(form)}`);
  }
  const right = rightInverse(knots, coarse, inverse);
  const plain = right.times(defectMatrix(knots, coarse, approximate));
  if (form === "paper") return plain;
  const projector = right.times(collocationMatrix(knots, coarse));
  return plain.plus(plain.transpose()).plus(plain.times(projector.transpose()), -1);
}
