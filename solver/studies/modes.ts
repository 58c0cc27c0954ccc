import { requireInteger } from "../../src/base/errors.ts";
import { LIMITS } from "../problem/limits.ts";
import { checkedProblem, located } from "../problem/read.ts";
import { parseOverrides } from "../problem/schema.ts";
import type { Problem } from "../problem/types.ts";
import { type SolveOptions, Stopwatch } from "../run.ts";
import { modesAccurately } from "./accuracy/modal.ts";
import { type CompareOptions, kindsOf } from "./compare.ts";
import { DEFAULT_MODES, modalModel, type Modes, modesOf } from "./shapes.ts";

export interface ModesOptions extends Omit<SolveOptions, "multipliers"> {
  /** How many of the lowest modes. Default 6. */
  count?: number;
  /** With several kinds, the result is that of the first, and `spectra` has the eigenvalues of all. */
  multipliers?: CompareOptions["multipliers"];
}

/**
 * The lowest eigenpairs of a(u, v) = λ ∫ ρ u · v dm. Loads are left out, and every prescribed value counts as zero.
 *
 * @example
 * import { modes } from "isomortar";
 * import { annularSector } from "isomortar/geometry";
 * const geometry = { patches: [annularSector("drum", [0, 1], [0, 2 * Math.PI])] };
 * const drum = modes({ physics: "poisson", geometry, boundary: [{ on: "rest", value: 0 }] }, { count: 3 });
 * console.log(drum.modes.map(({ eigenvalue }) => Math.sqrt(eigenvalue).toFixed(4)).join(" ")); // → 2.4048 3.8317 3.8317
 */
export function modes(problem: Problem, options: ModesOptions = {}): Modes {
  return modesChecked(checkedProblem(problem), options);
}

/** `modes` for a problem that has passed the schema. */
export function modesChecked(
  problem: Problem,
  { count = DEFAULT_MODES, multipliers, onProgress, ...overrides }: ModesOptions,
): Modes {
  requireInteger("count", count, 1, LIMITS.modes);
  const settings = { ...parseOverrides(overrides), onProgress, isModal: true };
  const watch = new Stopwatch();
  return located(problem, () => {
    const model = modalModel(problem, settings.set);
    const kinds = multipliers === undefined ? [model.multipliers] : kindsOf(multipliers);
    return (settings.estimate || settings.accuracy ? modesAccurately : modesOf)(model, kinds, count, settings, watch);
  });
}
