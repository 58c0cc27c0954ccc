import { buildModel, type Model } from "../problem/model.ts";
import { checkedProblem, located } from "../problem/read.ts";
import { parseOverrides } from "../problem/schema.ts";
import type { Problem } from "../problem/types.ts";
import { type SolveOptions, Stopwatch } from "../run.ts";
import { createSolution } from "../solution.ts";
import { discretise, solveWith } from "../solve.ts";
import { type AccurateSolution, solveAccurately } from "./accuracy/static.ts";

/**
 * Solves a problem. A mistake in it throws an InputError that names the key.
 *
 * @example
 * import { solve } from "isomortar";
 * import { annularSector } from "isomortar/geometry";
 * const disc = solve({
 *   physics: "poisson",
 *   geometry: { patches: [annularSector("disc", [0, 1], [0, 2 * Math.PI])] },
 *   source: 4,
 *   boundary: [{ on: "rest", value: 0 }],
 * });
 * console.log(Number(disc.probe(0.5, 0).value).toFixed(4)); // → 0.7500
 */
export function solve(problem: Problem, options: SolveOptions = {}): AccurateSolution {
  return solveChecked(checkedProblem(problem), options);
}

/** `solve` for a problem that has passed the schema. `onModel` may refuse the model before any work is done. */
export function solveChecked(
  problem: Problem,
  options: SolveOptions,
  onModel?: (model: Model) => void,
): AccurateSolution {
  const settings = { ...parseOverrides(options), onProgress: options.onProgress };
  const watch = new Stopwatch();
  const model = located(problem, () => buildModel(problem, settings.set));
  onModel?.(model);
  return located(problem, () => {
    const multipliers = settings.multipliers ?? model.multipliers;
    if (settings.estimate || settings.accuracy) return solveAccurately(model, multipliers, settings, watch);
    const discretisation = discretise(model, [multipliers], settings, watch);
    return createSolution(solveWith(discretisation, multipliers, settings), settings);
  });
}
