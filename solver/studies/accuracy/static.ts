// The accuracy of a solution under loads: of its energy, its probes and its extremes.
import { distance, type Point } from "../../../geometry/curve.ts";
import { lazyRecord } from "../../../src/base/collections.ts";
import type { Multipliers } from "../../mortar/multipliers.ts";
import type { Model } from "../../problem/model.ts";
import type { Problem } from "../../problem/types.ts";
import { withErrorMap } from "../../results/error-map.ts";
import { type Extreme, type Extremes, findExtremes } from "../../results/extremes.ts";
import { probeAt } from "../../results/probes.ts";
import { type Run, type Settings, Stopwatch } from "../../run.ts";
import { createSolution, type Solution } from "../../solution.ts";
import { discretise, solveWith } from "../../solve.ts";
import { errorMapOf } from "./difference.ts";
import { adapt, adaptedProblem, type Convergence, unreachedWarning } from "./loop.ts";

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

/** Solves with an estimate of the error, and adapts the mesh if an accuracy is asked for. */
export function solveAccurately(
  model: Model,
  multipliers: Multipliers,
  settings: Settings,
  watch: Stopwatch,
): AccurateSolution {
  const extremesOf = new WeakMap<Run, Extremes>();
  const extremes = (run: Run): Extremes =>
    extremesOf.get(run) ?? extremesOf.set(run, findExtremes(run.field)).get(run)!;
  const { result, reference, mesh, difference, singularities, convergence } = adapt<Run>(
    model,
    {
      solve: (own, options) => solveWith(discretise(own, [multipliers], options), multipliers, options),
      discretisation: (run) => run.discretisation,
      unknowns: (run) => run.matrix.size,
      pairs: (own, better) => [[own.field, better.field]],
      peaks: (run) =>
        model.physics.pde.headline
          .filter((key) => key !== "u")
          .map((key): Point => [extremes(run)[key].max.point[0], extremes(run)[key].max.point[1]]),
    },
    { ...settings, toRoundOff: (settings.accuracy ?? 1) < 1e-6 },
  );
  const solution = createSolution(
    { ...result, field: withErrorMap(result.field, errorMapOf(difference, mesh)) },
    settings,
  );
  const probes = model.probes.map(({ location, point }, k) => {
    const better = new Map<string, unknown>(Object.entries(probeAt(reference.field, location, point)));
    const isSingular = singularities.some((each) => distance(each.point, point) <= model.layout.tolerance);
    const apart = (own: unknown, other: unknown): number => Math.abs(Number(own) - Number(other));
    const errors = Object.entries(solution.probes[k]).flatMap(
      ([key, own]: [string, unknown]): [string, number | number[] | null][] => {
        const other = better.get(key);
        if (key === "point" || key === "patch") return [];
        if (own === null || other === null || (isSingular && key !== "value")) return [[key, null]];
        return [
          [
            key,
            Array.isArray(own) && Array.isArray(other)
              ? own.map((value, c) => apart(value, other[c]))
              : apart(own, other),
          ],
        ];
      },
    );
    return Object.fromEntries(errors);
  });

  const radius = AWAY * model.layout.size;
  const isNear = (x: number, y: number): boolean =>
    singularities.some(({ point }) => (point[0] - x) ** 2 + (point[1] - y) ** 2 < radius ** 2);
  let away: Extremes[] | undefined;
  const judge = (key: string, k: number, end: "min" | "max"): ExtremeAccuracy => {
    const better = extremes(reference)[key][end];
    const [x, y] = better.point;
    const at = singularities.find(
      ({ point, unbounded }) => unbounded[k] && distance(point, [x, y]) <= 1e-3 * model.layout.size,
    );
    // The least of a size is never infinite, even if it lies beside a singularity.
    if (!at || Math.sign(better.value) !== (end === "max" ? 1 : -1))
      return { error: Math.abs(better.value - solution.extremes[key][end].value) };
    away ??= [result, reference].map(({ field }) => findExtremes(field, isNear));
    const [own, other] = away.map((each) => each[key][end]);
    return {
      error: null,
      singular: { point: [...at.point], away: { ...own, error: Math.abs(own.value - other.value), distance: radius } },
    };
  };
  const keys = model.physics.pde.quantities.map(([key]) => key);
  const accuracy: Accuracy = {
    ...convergence,
    probes,
    extremes: lazyRecord(keys, (key, k) => ({ min: judge(key, k, "min"), max: judge(key, k, "max") })),
  };
  solution.warnings.push(...unreachedWarning(convergence));
  solution.seconds.total = watch.read().total;
  const adapted = adaptedProblem(result.discretisation, multipliers, settings);
  return Object.assign(solution, { accuracy, adapted: () => adapted });
}
