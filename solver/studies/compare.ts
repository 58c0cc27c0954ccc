import { isList } from "../../src/base/collections.ts";
import { InputError, requireInteger } from "../../src/base/errors.ts";
import { PAPER_KINDS } from "../../src/duals/duals.ts";
import { countNonzeros } from "../linalg/operator.ts";
import type { SlaveSide } from "../mesh/plan.ts";
import { meshRules } from "../mesh/rules.ts";
import { type Multipliers, MULTIPLIERS } from "../mortar/multipliers.ts";
import { costsOf, estimateMemory } from "../problem/cost.ts";
import { checkMemory } from "../problem/memory.ts";
import { buildModel, type Model } from "../problem/model.ts";
import { checkedProblem, located } from "../problem/read.ts";
import { parseOverrides } from "../problem/schema.ts";
import type { Overrides, Problem } from "../problem/types.ts";
import type { SolutionField } from "../results/field.ts";
import { measureErrors, type Norms } from "../results/norms.ts";
import type { Probe } from "../results/probes.ts";
import type { Summary } from "../results/summary.ts";
import type { Settings, SolveOptions } from "../run.ts";
import { createSolution, internalsOf, type Solution } from "../solution.ts";
import { discretise, solveWith } from "../solve.ts";
import { observedRate } from "./rates.ts";
import { measureStability, type Stability } from "./stability.ts";

type OneOrMore<T> = T | readonly T[];

export interface CompareOptions extends Pick<SolveOptions, "set" | "refine" | "solver" | "maxMemory" | "onProgress"> {
  /** The number of meshes, each with half the element size of the one before. Default 4. */
  levels?: number;
  /** Default: dual, approximate and enhanced. */
  multipliers?: OneOrMore<Multipliers | "all">;
  /** Whether to measure each level's `projectionNorm` and `condition`. */
  stability?: boolean;
  degree?: OneOrMore<number>;
  slaveSide?: OneOrMore<SlaveSide>;
  /** Receives each solution, which is otherwise dropped once it has been measured. Levels count from 0. */
  onSolution?: (solution: Solution, series: number, level: number) => void;
}

export interface Level extends Partial<Stability> {
  dofs: number;
  unknowns: number;
  /** Of all interfaces' coupling matrices. */
  nonzeros: number;
  /** Of the solved system, in both triangles. */
  systemNonzeros: number;
  errors: Norms;
  /** The errors over the norms of the solution. */
  relativeErrors: Norms;
  probes: Probe[];
  /** Null on the first level. */
  rates: { l2: number | null; h1: number | null };
  /** L² norms over all interfaces. The flux error needs an exact solution. */
  jump: number;
  fluxError?: number;
  /** Whether round-off, and no longer the mesh, limits the error. */
  roundOff: boolean;
  solver: Summary["solver"];
  factor: Summary["factor"];
  /** Assembly is done once for all multipliers of a level, and counted in each. */
  seconds: Summary["seconds"];
}

export interface Series {
  multipliers: Multipliers;
  /** The lowest degree in the mesh. */
  degree: number;
  slaveSide?: SlaveSide;
  /** The rates that this degree allows for a smooth solution. */
  optimal: Norms;
  levels: Level[];
}

/** What `isomortar compare --json` prints. */
export interface Comparison {
  title?: string;
  /** `finer` is a solution with one more refinement and one more degree than the last level. */
  reference: "exact" | "finer";
  series: Series[];
  warnings: string[];
}

export const DEFAULT_LEVELS = 4;
const MOST_LEVELS = 12;
const HIGHEST_REFERENCE_DEGREE = 9;

/**
 * Solves a problem on a sequence of meshes with each kind of multiplier, and measures the rates of convergence.
 *
 * @example
 * import { compare } from "isomortar";
 * import { annularSector } from "isomortar/geometry";
 * const patches = [annularSector("in", [1, 2], [0, 1]), annularSector("out", [2, 3], [0.2, 1])];
 * const { series } = compare(
 *   { physics: "poisson", geometry: { patches }, exact: "sin(x + y)", boundary: [{ on: "rest", value: "exact" }] },
 *   { degree: 2, levels: 3, multipliers: "enhanced" },
 * );
 * console.log(series[0].levels[2].rates.h1?.toFixed(0)); // → 2
 */
export function compare(problem: Problem, options: CompareOptions = {}): Comparison {
  return compareChecked(checkedProblem(problem), options);
}

/** `compare` for a problem that has passed the schema. `onModel` may refuse the model before any work is done. */
export function compareChecked(
  problem: Problem,
  options: CompareOptions,
  onModel?: (model: Model) => void,
): Comparison {
  const { levels = DEFAULT_LEVELS, refine = 0, solver, maxMemory, onProgress, onSolution } = options;
  requireInteger("levels", levels, 1, MOST_LEVELS);
  const kinds = kindsOf(options.multipliers);
  const variants = listOf("degree", options.degree).flatMap((degree) =>
    listOf("slaveSide", options.slaveSide).map((slaveSide) =>
      parseOverrides({ degree, slaveSide, refine, solver, maxMemory }),
    ),
  );
  const model = located(problem, () => buildModel(problem, parseOverrides({ set: options.set }).set));
  onModel?.(model);
  return located(problem, () => {
    const finest = variants.map((variant) => finestMesh(model, { ...variant, refine: refine + levels - 1 }));
    const series: Series[] = [];
    const warnings = new Map(model.warnings.map((warning) => [warning, warning]));
    variants.forEach((variant, v) => {
      const labelled =
        (label: string): SolveOptions["onProgress"] =>
        (phase, done) =>
          onProgress?.(`${label}, ${phase}`, done);
      const reference = model.physics.exact
        ? undefined
        : solveReference(model, { ...finest[v], toRoundOff: true, onProgress: labelled("reference") });
      const degree = Math.min(...degreesOf(model, variant));
      const own = kinds.map((multipliers): Series => {
        const { slaveSide } = variant;
        return {
          multipliers,
          degree,
          ...(slaveSide && { slaveSide }),
          optimal: { l2: degree + 1, h1: degree },
          levels: [],
        };
      });
      for (let level = 0; level < levels; level++) {
        const settings = {
          ...variant,
          refine: refine + level,
          toRoundOff: true,
          onProgress: labelled(`degree ${degree}, level ${level + 1} of ${levels}`),
        };
        // One mesh and one K serve all kinds.
        const discretisation = discretise(model, kinds, settings);
        own.forEach((each, k) => {
          let stability: Stability | undefined;
          const run = solveWith(discretisation, each.multipliers, settings, (system, coupling) => {
            if (options.stability) stability = measureStability(discretisation, coupling, system);
          });
          const solution = createSolution(run, settings);
          each.levels.push({ ...measureLevel(solution, reference, each), ...stability });
          // Warnings that differ only in their numbers are given once, as the last mesh has them.
          for (const warning of [...discretisation.warnings, ...run.solution.warnings])
            warnings.set(warning.replaceAll(/[-+\d.]/g, ""), warning);
          onSolution?.(solution, series.length + k, level);
        });
      }
      series.push(...own);
    });
    const { title } = model.problem;
    const uncoupled =
      model.layout.interfaces.length === 0
        ? ["the model has no interface, so all multipliers give the same solution"]
        : [];
    return {
      ...(title !== undefined && { title }),
      reference: model.physics.exact ? "exact" : "finer",
      series,
      warnings: [...warnings.values(), ...uncoupled],
    };
  });
}

/** The kinds of coupling that a comparison is asked for, each once. */
export function kindsOf(given: CompareOptions["multipliers"] = PAPER_KINDS): Multipliers[] {
  const kinds = listOf("multipliers", given).flatMap((multipliers) =>
    multipliers === "all" ? MULTIPLIERS : [parseOverrides({ multipliers }).multipliers!],
  );
  return [...new Set(kinds)];
}

function listOf<T>(name: string, given: OneOrMore<T>): T[] {
  if (isList(given) && given.length === 0) throw new InputError(`${name} should list at least one value`);
  return isList(given) ? [...new Set(given)] : [given];
}

function degreesOf({ problem, layout }: Model, overrides: Overrides): Set<number> {
  return new Set(
    meshRules(problem.mesh, layout.patches, overrides).flatMap((rules) => rules.map(({ degree }) => degree)),
  );
}

/** The largest mesh that a variant needs. Its memory is checked before any work is done. */
function finestMesh(model: Model, last: Overrides & { refine: number }): Overrides {
  const { physics } = model;
  const highest = Math.max(...degreesOf(model, last));
  const finest = physics.exact
    ? last
    : { ...last, refine: last.refine + 1, degree: highest < HIGHEST_REFERENCE_DEGREE ? highest + 1 : highest };
  const estimate = estimateMemory(costsOf(model, finest), finest);
  checkMemory(
    estimate,
    last.maxMemory,
    physics.exact ? "the last of the levels" : "the reference solution beyond the last of the levels",
  );
  return finest;
}

function solveReference(model: Model, options: Settings): SolutionField {
  return solveWith(discretise(model, ["enhanced"], options), "enhanced", options).field;
}

function measureLevel(solution: Solution, reference: SolutionField | undefined, { levels, optimal }: Series): Level {
  const { run, measured } = internalsOf(solution);
  const { errors, scale } = measured ?? measureErrors(run.field, reference!);
  const { dofs, unknowns, interfaces, solver, factor, seconds } = solution;
  const before = levels.at(-1);
  const rates = { l2: observedRate(before?.errors.l2, errors.l2), h1: observedRate(before?.errors.h1, errors.h1) };
  const norm = (values: number[]): number => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0));
  // No solve is more exact than `floor`. An ill-conditioned one levels off higher, up to `ceiling`, and shows that by
  // a rate that falls well short of both the optimal one and the one before.
  const floor = Number.EPSILON * scale.l2 * (30 + Math.sqrt(dofs) / 2);
  const ceiling = Number.EPSILON * scale.l2 * 1000 * dofs;
  const stalls =
    before !== undefined && (before.roundOff || (rates.l2 ?? 0) < Math.min(optimal.l2, before.rates.l2 ?? 2) - 1);
  return {
    dofs,
    unknowns,
    nonzeros: interfaces.reduce((sum, { nonzeros }) => sum + nonzeros, 0),
    systemNonzeros: countNonzeros(run.matrix),
    errors,
    relativeErrors: { l2: errors.l2 / scale.l2 || 0, h1: errors.h1 / scale.h1 || 0 },
    probes: solution.probes,
    rates,
    jump: norm(interfaces.map(({ jump }) => jump)),
    ...(measured && { fluxError: norm(interfaces.map(({ fluxError = 0 }) => fluxError)) }),
    roundOff: errors.l2 <= floor || (errors.l2 <= ceiling && stalls),
    solver,
    factor,
    seconds,
  };
}
