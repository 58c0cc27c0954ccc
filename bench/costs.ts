import { tableText } from "../report/table.ts";
import { type Problem, solve } from "../solver/index.ts";
import { buildModel } from "../solver/model/model.ts";
import { countWork, SECONDS } from "../solver/pipeline/cost.ts";
import { meshingOf } from "../solver/pipeline/meshing.ts";
import { example } from "./problems.ts";
import type { Section } from "./report.ts";

/** One patch and several, scalar and elastic, each with the refinements that give some 5,000 to 100,000 coefficients. */
const MODELS: [name: string, refinements: number[]][] = [
  ["curved-interface", [3, 4, 5]],
  ["curved-interface-elasticity", [3, 4]],
  ["thick-cylinder", [2, 3, 4]],
  ["bracket", [1, 2, 3]],
];
const DEGREES = [2, 3, 5];
/** Each present weight counts as this many runs, so that one which the runs cannot tell from another stays where it is. */
const PRIOR = 0.5;

/** A run's seconds, and for each weight the seconds that it predicts with its present value. */
interface Sample {
  readonly seconds: number;
  readonly predicted: ReadonlyMap<string, number>;
}

function measure(problem: Problem, degree: number, refine: number, solver: "direct" | "multigrid"): Sample {
  const model = buildModel(problem);
  const work = countWork(model.layout, meshingOf(model, { degree, refine }).rules, model.physics.components);
  const counts = new Map(Object.entries(work));
  const solution = solve(problem, { degree, refine, solver });
  const repeats =
    solver === "direct" ? { factorising: 1, substituting: 1 } : { setup: 1, iteration: solution.solver.iterations };
  const predicted = new Map<string, number>();
  for (const [stage, weights] of Object.entries(SECONDS)) {
    const times = new Map(Object.entries(repeats)).get(stage) ?? 0;
    for (const [key, weight] of Object.entries(weights))
      predicted.set(`${stage}.${key}`, times * weight * counts.get(key)!);
  }
  return { seconds: solution.seconds.solve, predicted };
}

/** Fits the weights of the cost model to this machine, as factors on their present values, by relative least squares. */
export function costs(): Section {
  const samples = MODELS.flatMap(([name, refinements]) => {
    const problem = example(name);
    const meshes = refinements.flatMap((refine) => DEGREES.map((degree) => ({ degree, refine })));
    return meshes.flatMap(({ degree, refine }) =>
      (["direct", "multigrid"] as const).map((solver) => measure(problem, degree, refine, solver)),
    );
  });
  const names = [...samples[0].predicted.keys()];
  const rows = samples.map(({ seconds, predicted }) => names.map((name) => predicted.get(name)! / seconds));
  const ratiosWith = (factors: readonly number[]): number[] =>
    rows.map((row) => row.reduce((sum, part, k) => sum + part * factors[k], 0));
  // Multiplicative updates keep every weight positive.
  let factors = names.map(() => 1);
  for (let step = 0; step < 2000; step++) {
    const ratios = ratiosWith(factors);
    const weighed = (k: number, by: (i: number) => number): number =>
      rows.reduce((sum, row, i) => sum + row[k] * by(i), 0);
    factors = factors.map(
      (factor, k) => (factor * (weighed(k, () => 1) + PRIOR)) / (weighed(k, (i) => ratios[i]) + PRIOR * factor),
    );
  }
  const spread = (ratios: number[]): number => Math.max(...ratios) / Math.min(...ratios);
  const present = Object.values(SECONDS).flatMap((weights) => Object.values(weights));
  const format = (value: number): string => value.toExponential(1);
  const table = tableText({
    columns: [{ key: "weight" }, { key: "present", format }, { key: "fitted", format }],
    rows: names.map((name, k) => [name, present[k], present[k] * factors[k]]),
  });
  return {
    targets: [
      ["predicted over measured seconds: the greatest over the least", spread(ratiosWith(names.map(() => 1)))],
      ["the same with the fitted weights", spread(ratiosWith(factors))],
    ],
    notes: [table],
  };
}
