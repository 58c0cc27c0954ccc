// The adaptive loop: solve, estimate, mark, refine. And its rival for one given mesh, a reference solution.
import { formatPoint } from "../../geometry/box.ts";
import { InputError } from "../../src/base/errors.ts";
import { canHalve } from "../mesh/breaks.ts";
import type { Model } from "../model/model.ts";
import { type Meshing, meshingOf } from "../pipeline/meshing.ts";
import { labelled, type Settings } from "../pipeline/settings.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import { relativeError, singularitiesOf, type Verdict } from "../quality/judge.ts";
import type { Convergence } from "../results/summary.ts";
import { type Aim, mark, type Wish } from "./mark.ts";
import { elementsOf, isFiner, meshingFor, referenceMarks, refine } from "./meshes.ts";

/** What the loop needs of a result: a solution under loads, or some modes. */
export interface Solved {
  readonly discretisation: Discretisation;
  readonly unknowns: number;
  /** One for each field. */
  readonly verdicts: () => readonly Verdict[];
}

export interface Analysis<T extends Solved> {
  readonly solve: (meshing: Meshing, settings: Settings) => T;
  /** The energy of the difference between a coarser and a finer field. */
  readonly between: (coarse: Verdict, fine: Verdict) => number;
  /** What must still be refined for any goal beside the energy norm. */
  readonly wishes?: (step: Step<T>) => readonly Wish[];
}

export interface Step<T> {
  readonly result: T;
  /** Those of the result, raised by what the step before showed them to have missed. */
  readonly verdicts: readonly Verdict[];
  readonly calibration: number;
  readonly error: number;
  /** The verdicts of the step before, or those of a reference. */
  readonly previous?: readonly Verdict[];
  readonly reference?: readonly Verdict[];
}

export interface Concluded<T> {
  readonly step: Step<T>;
  readonly convergence: Convergence;
}

const MOST_STEPS = 30;
/** The loop goes on until the estimate is below this part of the accuracy, since an estimate may be low. */
const SAFETY = 0.8;
/** A step aims at this part of that, so that a slight miss costs no further step. */
const OVERSHOOT = Number(process.env.OV ?? 0.6);
/** One step aims at no less than the first part of the error, since a forecast holds only so far, and at no more than the second. */
const [BOLDEST, MEEKEST] = [Number(process.env.BO ?? 0.003), 0.5];
/** The problem's own mesh is taken without a second one to check its estimate, if that is below this part of the accuracy. */
const PLAIN_ENOUGH = 0.1;
/** A step is idle if it leaves more than this part of the least error so far. */
const PROGRESS = 0.9;
/** Above this error, some feature may still lie inside one element, so that more steps may be idle. */
const RESOLVED = 0.05;
const MOST_IDLE = { resolved: 3, unresolved: 8 };
/** Once the energy norm is within the accuracy, so many steps may follow for the error bars. */
const MOST_EXTRA = { goal: 10, loose: 4 };
const UNMET_GOAL =
  "the error bars of the goal do not fall that far, as happens at a weak singularity or through round-off";

/** Refines until the accuracy is reached or cannot be. It returns the finest result. */
export function adapt<T extends Solved>(model: Model, analysis: Analysis<T>, settings: Settings): Concluded<T> {
  const accuracy = settings.accuracy!;
  const hasGoal = (settings.goal ?? "energy") !== "energy";
  const wishesOf = (step: Step<T>): readonly Wish[] => (step.error < 1 ? (analysis.wishes?.(step) ?? []) : []);
  let extraSteps = 0;
  const steps: Convergence["steps"] = [];
  let meshing = meshingOf(model, settings);
  let step: Step<T> | undefined;
  for (;;) {
    const sofar = step ? `, error ${step.error.toExponential(1)}` : "";
    let result: T;
    try {
      result = analysis.solve(meshing, labelled(settings, `mesh ${steps.length + 1}${sofar}, `));
    } catch (failure) {
      if (!step || !(failure instanceof InputError)) throw failure;
      const isMet = step.error <= SAFETY * accuracy && !(hasGoal && wishesOf(step).length > 0);
      return concluded(step, steps, isMet ? undefined : `a finer mesh cannot be solved: ${failure.reason}`);
    }

    step = estimate(result, step, analysis);
    steps.push({ unknowns: result.unknowns, energy: step.error });
    const isWithin = step.error <= (step.previous ? SAFETY : PLAIN_ENOUGH) * accuracy;
    const wishes = isWithin || hasGoal ? wishesOf(step) : [];
    if (isWithin && wishes.length === 0) return concluded(step, steps);

    const mesh = elementsOf(result.discretisation, step.verdicts[0]);
    const marks = mark(mesh, step.verdicts, { ...aimOf(step.error, accuracy, isWithin), wishes });
    const finer = refine(mesh, marks);

    if (!isWithin) {
      const reason = reasonToStop(step, steps, isFiner(finer, mesh));
      if (reason) return concluded(step, steps, reason);
    } else if (!isFiner(finer, mesh) || ++extraSteps > MOST_EXTRA[hasGoal ? "goal" : "loose"])
      return concluded(step, steps, hasGoal ? UNMET_GOAL : undefined);
    meshing = meshingFor(model, finer);
  }
}

/** The difference between two solutions is the error that a step removed. If that was more than estimated, so is what remains. */
function estimate<T extends Solved>(result: T, before: Step<T> | undefined, { between }: Analysis<T>): Step<T> {
  const plain = result.verdicts();
  let calibration = before?.calibration ?? 1;
  if (before) {
    const coarse = before.result.verdicts();
    const relative = (energyOf: (k: number) => number): number =>
      plain.reduce((sum, { norm, energy }, k) => sum + (energy > 0 ? energyOf(k) / norm : 0), 0);
    const [was, is] = [coarse, plain].map((verdicts) => relative((k) => verdicts[k].energy));
    if (is < was / 2) calibration = Math.max(1, relative((k) => between(coarse[k], plain[k])) / (was - is));
  }
  const verdicts = plain.map((verdict) => (calibration > 1 ? scaled(verdict, calibration) : verdict));
  return {
    result,
    verdicts,
    calibration,
    error: Math.max(0, ...verdicts.map(({ error }) => error)),
    previous: before?.verdicts,
  };
}

function scaled(verdict: Verdict, factor: number): Verdict {
  const energy = factor * verdict.energy;
  const patches = verdict.patches.map((errors) => errors.scaled(factor));
  return { ...verdict, patches, energy, error: Math.max(verdict.error, relativeError(energy, verdict.norm)) };
}

/** The first of some equal steps to the accuracy. They are equal so that the last is not a small one. */
function aimOf(error: number, accuracy: number, isWithin: boolean): Omit<Aim, "wishes"> {
  if (isWithin) return { reduction: 1, error: OVERSHOOT * SAFETY * accuracy };
  const whole = Math.min((OVERSHOOT * SAFETY * accuracy) / error, MEEKEST);
  const reduction = whole ** (1 / Math.ceil(Math.log(whole) / Math.log(BOLDEST)));
  return { reduction, error: reduction * error };
}

function reasonToStop(
  { verdicts, error }: Step<unknown>,
  steps: Convergence["steps"],
  canRefine: boolean,
): string | undefined {
  const infinite = verdicts.flatMap(({ excited }) => excited).find(({ exponent }) => exponent === 0);
  if (infinite)
    return `the energy is infinite at ${formatPoint(infinite.point)}, as it is under a point force or where a value jumps; spread the force, or smooth the jump`;
  const patience = error < RESOLVED ? MOST_IDLE.resolved : MOST_IDLE.unresolved;
  const least = (some: Convergence["steps"]): number => Math.min(...some.map(({ energy }) => energy));
  if (!canRefine || least(steps.slice(-patience)) > PROGRESS * least(steps.slice(0, -patience))) {
    const place = tooFineAt(verdicts);
    if (place)
      return `the solution is so singular near ${place} that floating point cannot make the elements small enough`;
    return "the error has stopped falling, so round-off or the precision of the geometry limits it";
  }
  return steps.length >= MOST_STEPS ? `${MOST_STEPS} refinements were not enough` : undefined;
}

/** The place of the element with the most error, if that cannot be halved. */
function tooFineAt(verdicts: readonly Verdict[]): string | undefined {
  const { patches, field } = verdicts.reduce((a, b) => (b.error > a.error ? b : a));
  let worst = { energy: 0, patch: 0, element: 0, d: 0 };
  patches.forEach((errors, patch) =>
    errors.energy.forEach((energies, d) =>
      energies.forEach((energy, element) => energy > worst.energy && (worst = { energy, patch, element, d })),
    ),
  );
  const errors = patches[worst.patch];
  if (canHalve(errors.breaks[worst.d], errors.numberOf(worst.element, worst.d))) return undefined;
  const { x, y } = field.space.patches[worst.patch].patch.at(...errors.middleOf(worst.element));
  return formatPoint([x, y]);
}

function concluded<T>(step: Step<T>, steps: Convergence["steps"], reason?: string): Concluded<T> {
  const singularities = singularitiesOf(step.reference ?? step.verdicts);
  return {
    step,
    convergence: { energy: step.error, reached: !reason, ...(reason && { reason }), steps, singularities },
  };
}

/** Solves on the problem's own mesh. Its error is the difference from a reference, together with the reference's own error. */
export function againstReference<T extends Solved>(
  model: Model,
  analysis: Analysis<T>,
  settings: Settings,
): Concluded<T> {
  const result = analysis.solve(meshingOf(model, settings), settings);
  const plain = result.verdicts();
  const mesh = elementsOf(result.discretisation, plain[0]);
  const finer = refine(mesh, referenceMarks(mesh, plain, result.discretisation.quadrature.peaks));
  const reference = analysis.solve(meshingFor(model, finer), labelled(settings, "reference, ")).verdicts();
  const verdicts = plain.map((verdict, k): Verdict => {
    const better = reference[k];
    if (verdict.energy === 0 || better.error === 1) return verdict;
    const energy = analysis.between(verdict, better) + better.energy;
    return { ...scaled(verdict, energy / verdict.energy), error: Math.sqrt(energy / (better.norm + better.energy)) };
  });
  const error = Math.max(0, ...verdicts.map((verdict) => verdict.error));
  return concluded({ result, verdicts, calibration: 1, error, reference }, [
    { unknowns: result.unknowns, energy: error },
  ]);
}

export function unreachedWarning({ reason, energy }: Convergence): string[] {
  return reason ? [`the accuracy was not reached, and the error is about ${energy.toExponential(1)}: ${reason}`] : [];
}
