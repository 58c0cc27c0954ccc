import { requireInteger } from "../../src/base/errors.ts";
import { integrate } from "../assembly/assemble.ts";
import { FOR_ASSEMBLY, planQuadrature } from "../assembly/blocks.ts";
import { vectorsFor } from "../linalg/eigen.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { PatchPhysics } from "../physics/physics.ts";
import { locate, withSettings } from "../problem/coordinates.ts";
import { LIMITS } from "../problem/limits.ts";
import { checkMemory } from "../problem/memory.ts";
import { buildModel, type Model } from "../problem/model.ts";
import { checkedProblem, located } from "../problem/read.ts";
import { parseOverrides } from "../problem/schema.ts";
import type { Overrides, Problem } from "../problem/types.ts";
import { SolutionField } from "../results/field.ts";
import { type Probe, probeAt } from "../results/probes.ts";
import type { Summary } from "../results/summary.ts";
import { writeModesVtk } from "../results/vtk.ts";
import { type Discretisation, type Settings, type SolveOptions, Stopwatch } from "../run.ts";
import { discretise } from "../solve.ts";
import { type CompareOptions, kindsOf } from "./compare.ts";
import { eigenpairsWith } from "./eigenpairs.ts";

export interface ModesOptions extends Omit<SolveOptions, "multipliers"> {
  /** How many of the lowest modes. Default 6. */
  count?: number;
  /** With several kinds, the result is that of the first, and `spectra` has the eigenvalues of all. */
  multipliers?: CompareOptions["multipliers"];
}

export interface Mode {
  eigenvalue: number;
  /** √eigenvalue / 2π. */
  frequency: number;
  /** The shape at the problem's probes. It has ∫ ρ u² dm = 1, and its largest coefficient is positive. */
  probes: Probe[];
}

/** What `isomortar modes --json` prints. */
export interface ModesSummary extends Pick<
  Summary,
  "title" | "physics" | "multipliers" | "dofs" | "unknowns" | "patches" | "parts" | "solver" | "warnings" | "seconds"
> {
  modes: Mode[];
  spectra?: { multipliers: Multipliers; eigenvalues: number[] }[];
}

export interface Modes extends ModesSummary {
  /** The shape of `modes[index]` at a physical point. */
  readonly probe: (index: number, x: number, y: number) => Probe;
  /** The text of a `.vtu` file with all shapes, in chunks. */
  readonly vtk: () => Iterable<string>;
}

export const DEFAULT_MODES = 6;

const internals = new WeakMap<Modes, { discretisation: Discretisation; fields: SolutionField[] }>();

/** What stands behind some modes. It is for this package's own studies and viewer. */
export const shapesOf = (result: Modes): { discretisation: Discretisation; fields: SolutionField[] } =>
  internals.get(result)!;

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

/** The model of a problem's vibrations, which has no temperature, no source and no error. */
export function modalModel(problem: Problem, set?: Overrides["set"]): Model {
  const model = buildModel({ ...withSettings(problem, set), temperature: undefined });
  const { pde, quantities, patches } = model.physics;
  const count = pde.quantities.length;
  const physics = {
    ...model.physics,
    exact: undefined,
    quantities: quantities.slice(0, count),
    patches: patches.map((patch): PatchPhysics => ({
      ...patch,
      source: undefined,
      data: patch.materialData,
      quantities: (at) => patch.quantities(at).slice(0, count),
    })),
  };
  return { ...model, physics, jumps: [], conditions: model.conditions.filter(({ role }) => role !== "loads") };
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
    return modesOf(
      model,
      multipliers === undefined ? [model.multipliers] : kindsOf(multipliers),
      count,
      settings,
      watch,
    );
  });
}

export function modesOf(
  model: Model,
  kinds: readonly Multipliers[],
  count: number,
  settings: Settings,
  started: Stopwatch = new Stopwatch(),
): Modes {
  const { physics, layout, problem } = model;
  const masses = physics.patches.map((patch) => patch.mass());
  const discretisation = discretise(model, kinds, { ...settings, isModal: true }, started);
  const { space } = discretisation;
  const watch = new Stopwatch(discretisation.seconds);
  const dofs = space.nodes * physics.components;
  checkMemory(
    { dofs, bytes: discretisation.plan.estimate.bytes + 8 * dofs * vectorsFor(count) },
    settings.maxMemory,
    `finding ${count} modes on this mesh`,
  );
  const { matrix: mass } = watch.time("assembly", () =>
    integrate(
      space,
      masses,
      planQuadrature(space, (index) => masses[index].data, FOR_ASSEMBLY, physics.tolerance),
    ),
  );
  const [first, ...others] = kinds.map((kind) => eigenpairsWith(discretisation, mass, kind, count, settings, watch));
  const fields = first.pairs.map(({ vector }) => new SolutionField(physics, space, vector));
  const result: Modes = {
    ...(problem.title !== undefined && { title: problem.title }),
    physics: problem.physics,
    multipliers: kinds[0],
    dofs,
    unknowns: first.unknowns,
    patches: layout.patches.length,
    parts: layout.parts.length,
    modes: first.pairs.map(({ value }, k) => ({
      eigenvalue: value,
      frequency: Math.sqrt(value) / (2 * Math.PI),
      probes: model.probes.map(({ location, point }) => probeAt(fields[k], location, point)),
    })),
    ...(others.length > 0 && {
      spectra: [first, ...others].map(({ pairs }, k) => ({
        multipliers: kinds[k],
        eigenvalues: pairs.map(({ value }) => value),
      })),
    }),
    solver: first.solver,
    warnings: [...model.warnings, ...discretisation.warnings, ...first.warnings],
    seconds: watch.read(),
    probe(index, x, y) {
      requireInteger("the mode's index", index, 0, count - 1);
      return probeAt(fields[index], locate(layout, x, y), [x, y]);
    },
    vtk: () => writeModesVtk(fields),
  };
  internals.set(result, { discretisation, fields });
  return result;
}
