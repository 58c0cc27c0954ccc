// Estimates the error against a reference solution on a finer mesh, and refines until it is small enough.
import { formatPoint } from "../../../geometry/box.ts";
import type { Point } from "../../../geometry/curve.ts";
import { InputError } from "../../../src/base/errors.ts";
import { type MeshRule, sectionOf } from "../../mesh/rules.ts";
import type { Multipliers } from "../../mortar/multipliers.ts";
import type { Model } from "../../problem/model.ts";
import type { Problem } from "../../problem/types.ts";
import { SolutionField } from "../../results/field.ts";
import type { Discretisation, Settings } from "../../run.ts";
import { type Difference, measureDifference, STRESS_SLACK } from "./difference.ts";
import { meshOf, onMesh, type OwnMesh, referenceMesh, type Suspect } from "./meshes.ts";
import { refinedMesh } from "./refine.ts";
import { confirmSingularities, findSuspects, singularCandidates, type Singularity } from "./singular.ts";

/** What the loop needs of a kind of analysis. */
export interface Analysis<T> {
  readonly solve: (model: Model, settings: Settings, isReference: boolean) => T;
  readonly discretisation: (result: T) => Discretisation;
  readonly unknowns: (result: T) => number;
  /** Each field of a result, with the better one that it is measured against. */
  readonly pairs: (own: T, better: T) => [SolutionField, SolutionField][];
  /** The places of peaks that will be reported, and so must be tried for singularities. */
  readonly peaks: (result: T) => Point[];
}

export interface Estimated<T> {
  readonly result: T;
  readonly reference: T;
  readonly mesh: OwnMesh;
  readonly difference: Difference;
  readonly singularities: readonly Singularity[];
}

/** The part of `accuracy` that every analysis has. */
export interface Convergence {
  /** The estimated relative error in the energy norm. */
  energy: number;
  /** Whether it is within the accuracy that was asked for, if one was, and else why not. */
  reached: boolean;
  reason?: string;
  steps: { unknowns: number; energy: number }[];
  /** Where the solution behaves as r to a power below one. */
  singularities: { point: number[]; exponent: number }[];
}

const MOST_STEPS = 30;
/** One step aims at no less than this part of the error, and the last at the next part of the accuracy. */
const [BOLDEST, MARGIN] = [0.05, 0.9];
/** Above this error, some feature may still lie inside one element, so that refining shows no gain for a while. */
const RESOLVED = 0.05;
/** Below this exponent the energy is taken to be infinite. */
const INFINITE = 0.04;

export function adapt<T>(
  model: Model,
  analysis: Analysis<T>,
  given: Settings,
): Estimated<T> & { convergence: Convergence } {
  const { accuracy = Infinity, onProgress } = given;
  const candidates = singularCandidates(model);
  const steps: Convergence["steps"] = [];
  const errorOf = ({ energy, stress }: Difference): number => Math.max(energy, stress / STRESS_SLACK);
  const settingsFor = (what: string, isOwnMesh: boolean): Settings => ({
    ...given,
    ...(!isOwnMesh && { degree: undefined, refine: undefined }),
    onProgress: (phase, done) =>
      onProgress?.(
        `${given.accuracy ? `mesh ${steps.length + 1}${steps.length > 0 ? `, error ${steps.at(-1)!.energy.toExponential(1)}` : ""}, ` : ""}${what}${phase}`,
        done,
      ),
  });
  let suspects: Suspect[] = candidates.filter(({ locations }) =>
    model.conditions.some(({ points }) => points.some(({ location }) => locations.includes(location))),
  );

  /** Once a reference has been graded towards a point, it is known whether that is singular. */
  const tried = new Set(suspects);
  const estimate = (next?: OwnMesh): Estimated<T> => {
    const result = analysis.solve(next ? onMesh(model, next) : model, settingsFor("", !next), false);
    const mesh = meshOf(analysis.discretisation(result));
    const against = (): Estimated<T> => {
      const reference = analysis.solve(
        onMesh(model, referenceMesh(mesh, suspects, analysis.discretisation(result).assembled.quadrature.peaks)),
        { ...settingsFor("reference, ", false), enough: 1e-3 * Math.min(given.accuracy ?? 0, 1e-3) },
        true,
      );
      const pairs = analysis.pairs(result, reference);
      return {
        result,
        reference,
        mesh,
        difference: measureDifference(pairs, mesh),
        singularities: confirmSingularities(
          suspects,
          pairs.map(([, better]) => better),
        ),
      };
    };
    // At a singularity the reference sees only a part of the error, unless it is graded towards it.
    const first = against();
    const isLast = !(errorOf(first.difference) > accuracy);
    const found = findSuspects(
      candidates,
      first.difference,
      mesh,
      isLast ? analysis.peaks(first.reference) : [],
      10 * model.layout.tolerance,
    );
    const fresh = [...found].filter(([suspect]) => !suspects.includes(suspect) && !tried.has(suspect));
    for (const [suspect] of fresh) tried.add(suspect);
    suspects.push(...fresh.map(([suspect]) => suspect));
    const again = fresh.some(([, part]) => part > (isLast ? 0.01 : 0.2));
    const estimated = again ? against() : first;
    suspects = suspects.filter(
      (suspect) =>
        estimated.singularities.some(({ point }) => point === suspect.point) ||
        (!again && fresh.some(([other]) => other === suspect)),
    );
    steps.push({ unknowns: analysis.unknowns(result), energy: estimated.difference.energy });
    return estimated;
  };

  let current = estimate();
  let best = current;
  let reason: string | undefined;
  for (let idle = 0; errorOf(best.difference) > accuracy && !reason;) {
    const error = errorOf(current.difference);
    const infinite = current.singularities.find(({ exponent }) => exponent < INFINITE);
    // Equal steps, so that the last is not a small one.
    const goal =
      error *
      ((MARGIN * accuracy) / error) ** (1 / Math.ceil(Math.log((MARGIN * accuracy) / error) / Math.log(BOLDEST)));
    const next = refinedMesh(model.layout, current, goal / error, goal);
    if (infinite)
      reason = `the energy is infinite at ${formatPoint(infinite.point)}, as it is under a point force or where a value jumps; spread the force, or smooth the jump`;
    else if (!next || idle >= (error < RESOLVED ? 3 : 8))
      reason = "the error has stopped falling, so round-off or the precision of the geometry limits it";
    else if (steps.length >= MOST_STEPS) reason = `${MOST_STEPS} refinements were not enough`;
    else {
      try {
        current = estimate(next);
      } catch (failure) {
        if (!(failure instanceof InputError)) throw failure;
        reason = `a finer mesh or its reference cannot be solved: ${failure.reason}`;
      }
      idle = errorOf(current.difference) < 0.9 * errorOf(best.difference) ? 0 : idle + 1;
      if (errorOf(current.difference) < errorOf(best.difference)) best = current;
    }
  }
  const singularities = best.singularities.map(({ point, exponent }) => ({ point: [...point], exponent }));
  return {
    ...best,
    convergence: {
      energy: best.difference.energy,
      reached: reason === undefined,
      ...(reason !== undefined && { reason }),
      steps,
      singularities,
    },
  };
}

export const unreachedWarning = ({ reason, energy }: Convergence): string[] =>
  reason === undefined
    ? []
    : [`the accuracy was not reached, and the error is about ${energy.toExponential(1)}: ${reason}`];

/** The problem that gives a result again with no options. */
export function adaptedProblem(
  { model, plan, heatRules }: Discretisation,
  multipliers: Multipliers,
  settings: Settings,
): Problem {
  const { problem, geometry, layout } = model;
  const { slaveSide } = settings;
  const coupling = (own: Problem["coupling"], kind?: Multipliers): Problem["coupling"] => ({
    ...own,
    ...(kind && { multipliers: kind }),
    ...(slaveSide && { slaves: undefined, slaveSide }),
  });
  // A mesh that options have changed is written out.
  const meshOfRules = (own: Problem["mesh"], rules: readonly (readonly MeshRule[])[]): Problem["mesh"] =>
    (settings.degree ?? settings.refine) === undefined ? own : sectionOf(rules, layout.patches);
  const heat = typeof problem.temperature === "object" ? problem.temperature.problem : undefined;
  // The knots belong to these very patches, so an outline is not left to be patched again.
  return {
    ...problem,
    geometry,
    mesh: meshOfRules(problem.mesh, plan.rules),
    coupling: coupling(problem.coupling, multipliers),
    ...(typeof heat === "object" && {
      temperature: {
        problem: {
          ...heat,
          ...(heat.geometry && { geometry }),
          mesh: meshOfRules(heat.mesh, heatRules!),
          coupling: coupling(heat.coupling, settings.multipliers),
        },
      },
    }),
  };
}
