// The adaptive loop: solve, estimate, and refine until the error is small enough.
import { formatPoint } from "../../geometry/box.ts";
import { InputError } from "../../src/base/errors.ts";
import { type MeshRules, sectionOf } from "../mesh/rules.ts";
import type { Model } from "../model/model.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import { type Meshing, meshingOf } from "../pipeline/meshing.ts";
import { labelled, type Settings } from "../pipeline/settings.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import { givenHeat, type HeatProblem, type Problem } from "../problem/types.ts";
import type { Convergence } from "../results/summary.ts";
import { type Analysis, errorOf, type Estimated, Estimator } from "./estimator.ts";
import { meshingFor } from "./meshes.ts";
import { refinedMesh } from "./next-mesh.ts";
import type { Singularity } from "./singular.ts";

const MOST_STEPS = 30;
/** One step aims at no less than this part of the error, since a forecast holds only so far. */
const BOLDEST = 0.05;
/** The last step aims at this part of the accuracy, so that a slight miss costs no further step. */
const MARGIN = 0.9;
/** A step is idle if it leaves more than this part of the least error so far. */
const PROGRESS = 0.9;
/** Above this error, some feature may still lie inside one element, so that more steps may be idle. */
const RESOLVED = 0.05;
const MOST_IDLE = { resolved: 3, unresolved: 8 };
/** Below this exponent the energy is taken to be infinite. */
const INFINITE = 0.04;

/** Solves and estimates the error, and refines for as long as that is above the accuracy. It returns the best result. */
export function adapt<T>(
  model: Model,
  analysis: Analysis<T>,
  settings: Settings,
): Estimated<T> & { convergence: Convergence } {
  const { accuracy = Infinity } = settings;
  const estimator = new Estimator(model, analysis, accuracy);
  const steps: Convergence["steps"] = [];
  const step = (meshing: Meshing): Estimated<T> => {
    const sofar = steps.length > 0 ? `, error ${steps.at(-1)!.energy.toExponential(1)}` : "";
    const label = settings.accuracy ? `mesh ${steps.length + 1}${sofar}, ` : "";
    const result = analysis.solve(meshing, labelled(settings, label), false);
    const estimated = estimator.estimate(result, labelled(settings, `${label}reference, `));
    steps.push({ unknowns: analysis.unknowns(result), energy: estimated.difference.energy });
    return estimated;
  };

  let current = step(meshingOf(model, settings));
  let best = current;
  let reason: string | undefined;
  for (let idle = 0; errorOf(best) > accuracy;) {
    const error = errorOf(current);
    const goal = nextGoal(error, accuracy);
    const next = refinedMesh(model.layout, current, goal / error, goal);
    const isStuck = !next || idle >= (error < RESOLVED ? MOST_IDLE.resolved : MOST_IDLE.unresolved);
    reason = reasonToStop(current.singularities, isStuck, steps.length);
    if (reason) break;
    try {
      current = step(meshingFor(model, next!));
    } catch (failure) {
      if (!(failure instanceof InputError)) throw failure;
      reason = `a finer mesh or its reference cannot be solved: ${failure.reason}`;
      break;
    }
    idle = errorOf(current) < PROGRESS * errorOf(best) ? 0 : idle + 1;
    if (errorOf(current) < errorOf(best)) best = current;
  }
  const singularities = best.singularities.map(({ point, exponent }) => ({ point: [...point], exponent }));
  const { energy } = best.difference;
  return { ...best, convergence: { energy, reached: !reason, ...(reason && { reason }), steps, singularities } };
}

/** The error after the first of some equal steps to the accuracy. They are equal so that the last is not a small one. */
function nextGoal(error: number, accuracy: number): number {
  const reduction = (MARGIN * accuracy) / error;
  return error * reduction ** (1 / Math.ceil(Math.log(reduction) / Math.log(BOLDEST)));
}

function reasonToStop(singularities: readonly Singularity[], isStuck: boolean, steps: number): string | undefined {
  const infinite = singularities.find(({ exponent }) => exponent < INFINITE);
  if (infinite)
    return `the energy is infinite at ${formatPoint(infinite.point)}, as it is under a point force or where a value jumps; spread the force, or smooth the jump`;
  if (isStuck) return "the error has stopped falling, so round-off or the precision of the geometry limits it";
  return steps >= MOST_STEPS ? `${MOST_STEPS} refinements were not enough` : undefined;
}

export function unreachedWarning({ reason, energy }: Convergence): string[] {
  return reason ? [`the accuracy was not reached, and the error is about ${energy.toExponential(1)}: ${reason}`] : [];
}

/** The problem that gives a result again with no options. */
export function adaptedProblem(
  { model, meshing }: Discretisation,
  multipliers: Multipliers,
  settings: Settings,
): Problem {
  const { problem, geometry, layout } = model;
  const { slaveSide } = settings;
  const keysOf = (given: HeatProblem, rules: MeshRules, kind?: Multipliers): Pick<Problem, "mesh" | "coupling"> => ({
    mesh: sectionOf(rules, layout.patches),
    coupling: {
      ...given.coupling,
      ...(kind && { multipliers: kind }),
      ...(slaveSide && { slaves: undefined, slaveSide }),
    },
  });
  // The knots belong to these very patches, so an outline is not left to be patched again.
  const adapted = { ...problem, geometry, ...keysOf(problem, meshing.rules, multipliers) };
  const heat = givenHeat(problem);
  if (!heat) return adapted;
  const heatKeys = keysOf(heat, meshing.heat!, settings.multipliers);
  return { ...adapted, temperature: { problem: { ...heat, ...(heat.geometry && { geometry }), ...heatKeys } } };
}
