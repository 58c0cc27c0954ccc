import { meshRules } from "../solver/mesh/rules.ts";
import type { Multipliers } from "../solver/mortar/multipliers.ts";
import { estimateCosts } from "../solver/problem/cost.ts";
import { buildModel, type Model } from "../solver/problem/model.ts";
import { located, readProblem, type WholeProblem } from "../solver/problem/read.ts";
import type { Problem } from "../solver/problem/types.ts";
import { SolutionField } from "../solver/results/field.ts";
import { writeModesVtk, writeVtk } from "../solver/results/vtk.ts";
import { type SolveOptions, Stopwatch } from "../solver/run.ts";
import { createSolution } from "../solver/solution.ts";
import { discretise, solveWith } from "../solver/solve.ts";
import { modesAccurately } from "../solver/studies/accuracy/modal.ts";
import { solveAccurately } from "../solver/studies/accuracy/static.ts";
import { compareChecked, type Comparison } from "../solver/studies/compare.ts";
import { modalModel, modesOf } from "../solver/studies/shapes.ts";
import { InputError, messageOf } from "../src/base/errors.ts";
import { buildDisplay } from "./display.ts";
import { scaledMesh } from "./edits.ts";
import { findHandles } from "./handles.ts";
import type { Reply, Request, Result } from "./messages.ts";
import { modelFor, modesData, restoreField, type RunData, runData, withMode } from "./saved.ts";

/** Gigabytes that a browser's tab can be trusted with. */
const MEMORY = 2;
/** The most coefficients of any solve in a study of convergence. */
const STUDY_DOFS = 60_000;
const PROGRESS_INTERVAL = 150;

// oxlint-disable-next-line unicorn/require-post-message-target-origin -- a worker's postMessage has no origin
const reply = (message: Reply): void => postMessage(message);

export function listen(): void {
  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    answer(data)
      .catch((error: unknown) => {
        const line = error instanceof InputError ? error.place.line : undefined;
        reply({ kind: "error", message: messageOf(error), line });
      })
      .finally(() => reply({ kind: "done" }));
  });
}

function refuseFile(): never {
  throw new InputError("the page cannot fetch files; open the problem together with its geometry file");
}

async function answer(request: Request): Promise<void> {
  if (request.kind === "vtk") {
    const { problem, run } = request;
    const model = modelFor(problem, run);
    const chunks = run.modes
      ? writeModesVtk(run.modes.map((_, k) => restoreField(model, withMode(run, k))))
      : writeVtk(restoreField(model, run));
    return reply({ kind: "file", blob: new Blob([...chunks]) });
  }
  const started = performance.now();
  let reported = started;
  const onProgress = (phase: string, fraction: number): void => {
    if (performance.now() < reported + PROGRESS_INTERVAL) return;
    reported = performance.now();
    reply({ kind: "progress", phase, fraction });
  };
  const options = { onProgress, maxMemory: MEMORY };
  const problem = await readProblem(request.text, { readFile: refuseFile });
  located(problem, () => {
    const model = request.saved
      ? modelFor(problem, request.saved[0])
      : request.modes
        ? modalModel(problem)
        : buildModel(problem);
    const kinds = [...(request.against ? [request.against] : []), model.multipliers];
    const restored = (data: RunData): Solved => ({ data, field: restoreField(model, data) });
    const { modes, accuracy } = request;
    const settings = { ...options, ...(accuracy && accuracy < 1 && { accuracy }) };
    let adapted: Problem | undefined;
    const solved = (): Solved[] => {
      if (!modes && (!accuracy || kinds.length > 1)) return solveEach(model, kinds, options);
      const found = modes
        ? (accuracy ? modesAccurately : modesOf)(model, [model.multipliers], modes, settings, new Stopwatch())
        : solveAccurately(model, model.multipliers, settings, new Stopwatch());
      if (settings.accuracy) adapted = found.adapted?.();
      return [restored("modes" in found ? modesData(found) : runData(found))];
    };
    const runs = request.saved?.map(restored) ?? solved();
    reply({
      kind: "result",
      result: { ...describe(problem, model, runs), adapted, milliseconds: performance.now() - started },
    });
    if (request.study) reply({ kind: "study", comparison: study(model, kinds, options) });
  });
}

interface Solved {
  readonly data: RunData;
  readonly field: SolutionField;
}

function solveEach(model: Model, kinds: Multipliers[], options: SolveOptions): Solved[] {
  const discretisation = discretise(model, kinds, options);
  return kinds.map((kind) => {
    const run = solveWith(discretisation, kind, options);
    return { data: runData(createSolution(run, options), kinds.length > 1), field: run.field };
  });
}

function describe(problem: WholeProblem, model: Model, runs: readonly Solved[]): Omit<Result, "milliseconds"> {
  const { layout } = model;
  return {
    problem,
    size: layout.size,
    patches: meshRules(model.problem.mesh, layout.patches, {}).map((rules, i) => ({
      name: layout.patches[i].name,
      degree: rules.map(({ degree }) => degree),
      subdivisions: rules.map(({ subdivisions }) => subdivisions),
    })),
    quantities: runs[0].field.physics.quantities,
    runs: runs.map(({ data }) => data),
    displays: runs.map(({ data, field }) => buildDisplay(model, field, data.summary)),
    // Patches that were made from an outline are not in the text, or are too many to be dragged.
    handles: model.geometry.drawing ? [] : findHandles(layout, model.geometry),
  };
}

/** Convergence on up to four meshes around the shown one, as far as that is quick. */
function study(
  { problem, layout, physics }: Model,
  multipliers: Multipliers[],
  options: SolveOptions,
): Comparison | undefined {
  const counts = meshRules(problem.mesh, layout.patches, {}).flatMap((rules) =>
    rules.map(({ subdivisions }) => subdivisions),
  );
  const coarsening =
    [64, 32, 16, 8, 4, 2].find((factor) => counts.every((count) => count % factor === 0 && count >= 3 * factor)) ?? 1;
  const mesh = scaledMesh(problem.mesh, 1 / coarsening);
  const dofs = (refine: number): number =>
    estimateCosts(layout, meshRules(mesh, layout.patches, { refine }), physics.components).dofs;
  const levels = [4, 3, 2].find((count) => dofs(physics.exact ? count - 1 : count) <= STUDY_DOFS);
  return levels === undefined ? undefined : compareChecked({ ...problem, mesh }, { ...options, multipliers, levels });
}
