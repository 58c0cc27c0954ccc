// A result as plain data, which a page can hold or a worker can send, and the way back from it.
import type { GeometryData } from "../../geometry/data.ts";
import type { Layout } from "../../geometry/layout.ts";
import { Patch } from "../../geometry/patch.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import type { Iterate } from "../linalg/solver.ts";
import { buildModel, modalModel, type Model } from "../model/model.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import { located } from "../problem/read.ts";
import type { Problem } from "../problem/types.ts";
import type { InterfaceSummary } from "../results/summary.ts";
import { writeModesVtk, writeVtk } from "../results/vtk.ts";
import { type ErrorMap, SolutionField } from "../space/field.ts";
import { createSpace } from "../space/space.ts";
import { show, type Shown } from "./shown.ts";

interface StoredField {
  /** For each patch, along u and v. */
  readonly knots: { degree: number; knots: number[] }[][];
  /** For each patch that was fitted to a neighbour, its net on those knots. */
  readonly nets: (Float64Array | null)[];
  readonly coefficients: Float64Array;
  /** The solution of its heat problem. */
  readonly heat?: StoredField;
  readonly errorMap?: ErrorMap;
}

export interface StoredRun extends StoredField {
  /** The patches of an outline. Another engine rounds its sines otherwise, and might not make the same ones. */
  readonly geometry?: GeometryData;
  readonly interfaces: Pick<InterfaceSummary, "slave" | "kind">[];
  /** All modes, and which of them `coefficients` holds. */
  readonly modes?: readonly { frequency: number; eigenvalue: number; coefficients: Float64Array }[];
  readonly mode?: number;
  /** The solution at some steps of a substructuring solver. */
  readonly iterates?: readonly Iterate[];
}

export function storeRun({ model, interfaces }: Discretisation, field: SolutionField): StoredRun {
  return {
    ...storeField(field),
    geometry: "outline" in model.problem.geometry ? model.geometry : undefined,
    interfaces: interfaces.map(({ slave, kind }) => ({ slave: slave.side.label, kind })),
  };
}

function storeField({ space, coefficients, companions: { heat, errorMap } }: SolutionField): StoredField {
  return {
    knots: space.patches.map(({ knots }) =>
      knots.map((vector) => ({ degree: vector.degree, knots: [...vector.knots] })),
    ),
    nets: space.patches.map(({ patch, drawn }) => (patch === drawn ? null : patch.net)),
    coefficients,
    errorMap,
    heat: heat && storeField(heat),
  };
}

export const withMode = <T extends StoredRun>(run: T, mode: number): T => ({
  ...run,
  mode,
  coefficients: run.modes![mode].coefficients,
});

/** Some runs of one problem, ready to be shown. */
export function restore(problem: Problem, runs: readonly StoredRun[]): Shown[] {
  const model = modelOf(problem, runs[0]);
  return runs.map((run) => show(model, restoreField(model, model.layout, run)));
}

/** The text of a run's `.vtu` file, in chunks. */
export function vtkOf(problem: Problem, run: StoredRun): Iterable<string> {
  const model = modelOf(problem, run);
  const fieldOf = (stored: StoredField): SolutionField => restoreField(model, model.layout, stored);
  return run.modes ? writeModesVtk(run.modes.map((_, k) => fieldOf(withMode(run, k)))) : writeVtk(fieldOf(run));
}

const modelOf = (problem: Problem, { modes, geometry }: StoredRun): Model =>
  located(problem, () => (modes ? modalModel : buildModel)({ ...problem, geometry: geometry ?? problem.geometry }));

function restoreField(model: Model, layout: Layout, stored: StoredField): SolutionField {
  const knots = stored.knots.map(
    ([u, v]) => [new KnotVector(u.degree, u.knots), new KnotVector(v.degree, v.knots)] as const,
  );
  const { patches, nodes } = createSpace(layout.patches, knots);
  const fitted = patches.map((each, k) => {
    const net = stored.nets[k];
    return net ? { ...each, patch: new Patch(each.patch.name, each.knots, net) } : each;
  });
  const heat = stored.heat && restoreField(model.heat!(), layout, stored.heat);
  return new SolutionField(model.physics, { patches: fitted, nodes }, stored.coefficients, {
    heat,
    errorMap: stored.errorMap,
  });
}
