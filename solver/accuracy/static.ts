// The accuracy of a solution under loads: of its energy, its probes and its extremes.
import { distance } from "../../geometry/curve.ts";
import { lazyRecord, once } from "../../src/base/collections.ts";
import type { Model } from "../model/model.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { Settings } from "../pipeline/settings.ts";
import { createSolution, type Solution, type SolvedRun } from "../pipeline/solution.ts";
import { discretise, type Run, solveWith } from "../pipeline/solve.ts";
import { Stopwatch } from "../pipeline/stopwatch.ts";
import type { Problem } from "../problem/types.ts";
import { type Extreme, type Extremes, findExtremes } from "../results/extremes.ts";
import { type Probe, probeAt } from "../results/probes.ts";
import type { Convergence } from "../results/summary.ts";
import { SolutionField } from "../space/field.ts";
import { errorMapOf } from "./difference.ts";
import type { Analysis, Estimated } from "./estimator.ts";
import { adapt, adaptedProblem, unreachedWarning } from "./loop.ts";

export interface ExtremeAccuracy {
  /** How far the value is from the reference's. It is null at a singularity. */
  error: number | null;
  /** Where the quantity grows without bound, if it does, with its extreme at least `distance` from all such places. */
  singular?: { point: number[]; away: Extreme & { error: number; distance: number } };
}

export interface Accuracy extends Convergence {
  /** For each probe, the absolute error of each of its keys. */
  probes: Record<string, number | number[] | null>[];
  readonly extremes: Record<string, { min: ExtremeAccuracy; max: ExtremeAccuracy }>;
}

/** A solution. With `estimate` or `accuracy` it also has these. */
export interface AccurateSolution extends Solution {
  accuracy?: Accuracy;
  /** The problem that gives it again with no options. */
  readonly adapted?: () => Problem;
}

/** "Away from a singularity" is this part of the model's size. */
const AWAY = 0.02;
/** A peak counts as lying at a singularity within this part of the model's size. */
const AT = 1e-3;

/** Solves with an estimate of the error, and adapts the mesh if an accuracy is asked for. */
export function solveAccurately(
  model: Model,
  multipliers: Multipliers,
  settings: Settings,
  watch: Stopwatch,
): SolvedRun<AccurateSolution> {
  const headline = model.physics.pde.headline.filter((key) => key !== "u");
  const analysis: Analysis<Trial> = {
    solve(meshing, options) {
      const run = solveWith(discretise(model, meshing, [multipliers], options), multipliers, options);
      return { ...run, extremes: once(() => findExtremes(run.field)) };
    },
    discretisation: (run) => run.discretisation,
    unknowns: (run) => run.matrix.size,
    pairs: (run, better) => [[run.field, better.field]],
    peaks: (run) => headline.map((key) => run.extremes()[key].max.point).map(([x, y]) => [x, y]),
  };
  // Below this accuracy, the usual tolerance of multigrid would show in the estimate.
  const adapted = adapt(model, analysis, { ...settings, toRoundOff: (settings.accuracy ?? 1) < 1e-6 });
  const { result: run, convergence } = adapted;
  const { physics, space, coefficients, companions } = run.field;
  const errorMap = errorMapOf(adapted.difference, adapted.mesh);
  const field = new SolutionField(physics, space, coefficients, { ...companions, errorMap });
  const solved = createSolution({ ...run, field }, settings);
  const solution = solved.result;
  const probes = solution.probes.map((probe, k) => probeErrors(probe, model.probes[k], model, adapted));
  const accuracy: Accuracy = { ...convergence, probes, extremes: extremeErrors(solution, model, adapted) };
  solution.warnings.push(...unreachedWarning(convergence));
  solution.seconds.total = watch.read().total;
  const problem = adaptedProblem(run.discretisation, multipliers, settings);
  return { ...solved, result: Object.assign(solution, { accuracy, adapted: () => problem }) };
}

/** A run whose extremes are searched for at most once. */
type Trial = Run & { readonly extremes: () => Extremes };

function probeErrors(
  probe: Probe,
  { location, point }: Model["probes"][number],
  { layout }: Model,
  { reference, singularities }: Estimated<Trial>,
): Accuracy["probes"][number] {
  const better = new Map<string, unknown>(Object.entries(probeAt(reference.field, location, point)));
  const isSingular = singularities.some((each) => distance(each.point, point) <= layout.tolerance);
  const apart = (a: unknown, b: unknown): number => Math.abs(Number(a) - Number(b));
  const errors: Accuracy["probes"][number] = {};
  for (const [key, value] of Object.entries(probe)) {
    const other = better.get(key);
    if (key === "point" || key === "patch") continue;
    if (value === null || other === null || (isSingular && key !== "value")) errors[key] = null;
    else errors[key] = Array.isArray(other) ? other.map((entry, c) => apart(value[c], entry)) : apart(value, other);
  }
  return errors;
}

function extremeErrors(
  solution: Solution,
  { layout, physics }: Model,
  { result, reference, singularities }: Estimated<Trial>,
): Accuracy["extremes"] {
  const radius = AWAY * layout.size;
  const isNear = (x: number, y: number): boolean =>
    singularities.some(({ point }) => (point[0] - x) ** 2 + (point[1] - y) ** 2 < radius ** 2);
  const away = once(() => [result, reference].map(({ field }) => findExtremes(field, isNear)));
  const judge = (key: string, k: number, end: "min" | "max"): ExtremeAccuracy => {
    const better = reference.extremes()[key][end];
    const [x, y] = better.point;
    const at = singularities.find(
      ({ point, unbounded }) => unbounded[k] && distance(point, [x, y]) <= AT * layout.size,
    );
    // The least of a size is never infinite, even if it lies beside a singularity.
    if (!at || Math.sign(better.value) !== (end === "max" ? 1 : -1))
      return { error: Math.abs(better.value - solution.extremes[key][end].value) };
    const [peak, betterPeak] = away().map((each) => each[key][end]);
    const error = Math.abs(peak.value - betterPeak.value);
    return { error: null, singular: { point: [...at.point], away: { ...peak, error, distance: radius } } };
  };
  return lazyRecord(
    physics.pde.quantities.map(([key]) => key),
    (key, k) => ({ min: judge(key, k, "min"), max: judge(key, k, "max") }),
  );
}
