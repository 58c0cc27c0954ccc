// The modes of a model on one mesh.
import { requireInteger } from "../../src/base/errors.ts";
import { integrate } from "../assembly/assemble.ts";
import { FOR_ASSEMBLY, planQuadrature } from "../assembly/blocks.ts";
import { vectorsFor } from "../linalg/eigen.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { PatchPhysics } from "../physics/physics.ts";
import { locate, withSettings } from "../problem/coordinates.ts";
import { checkMemory } from "../problem/memory.ts";
import { buildModel, type Model } from "../problem/model.ts";
import type { Overrides, Problem } from "../problem/types.ts";
import { SolutionField } from "../results/field.ts";
import { type Probe, probeAt } from "../results/probes.ts";
import type { Summary } from "../results/summary.ts";
import { writeModesVtk } from "../results/vtk.ts";
import { type Discretisation, type Settings, Stopwatch } from "../run.ts";
import { discretise } from "../solve.ts";
import type { Convergence } from "./accuracy/loop.ts";
import { eigenpairsWith } from "./eigenpairs.ts";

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
  /** With `estimate` or `accuracy`. Its energy error is that of the worst mode, and `modes` has each eigenvalue's absolute error. */
  accuracy?: Convergence & { modes: { eigenvalue: number }[] };
  spectra?: { multipliers: Multipliers; eigenvalues: number[] }[];
}

export interface Modes extends ModesSummary {
  /** The shape of `modes[index]` at a physical point. */
  readonly probe: (index: number, x: number, y: number) => Probe;
  /** The text of a `.vtu` file with all shapes, in chunks. */
  readonly vtk: () => Iterable<string>;
  readonly adapted?: () => Problem;
}

export const DEFAULT_MODES = 6;

const internals = new WeakMap<Modes, { discretisation: Discretisation; fields: SolutionField[] }>();

/** What stands behind some modes. It is for this package's own studies and viewer. */
export const shapesOf = (result: Modes): { discretisation: Discretisation; fields: SolutionField[] } =>
  internals.get(result)!;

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
