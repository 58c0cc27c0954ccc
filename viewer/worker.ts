import { readProblem } from "../solver/problem/read.ts";
import { DEFAULT_MULTIPLIERS } from "../solver/studies/catalogue.ts";
import { compareAround } from "../solver/studies/compare.ts";
import { restore, vtkOf } from "../solver/studies/stored.ts";
import { study } from "../solver/studies/study.ts";
import { InputError, messageOf } from "../src/base/errors.ts";
import { buildDisplay } from "./display.ts";
import { findHandles } from "./handles.ts";
import type { Reply, Request, Result } from "./messages.ts";
import { runData } from "./saved.ts";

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
  if (request.kind === "vtk") return reply({ kind: "file", blob: new Blob([...vtkOf(request.problem, request.run)]) });
  const started = performance.now();
  let reported = started;
  const onProgress = (phase: string, fraction: number): void => {
    if (performance.now() < reported + PROGRESS_INTERVAL) return;
    reported = performance.now();
    reply({ kind: "progress", phase, fraction });
  };
  const problem = await readProblem(request.text, { readFile: refuseFile });
  const { saved, against, converges } = request;
  const kinds = [...(against ? [against] : []), problem.coupling?.multipliers ?? DEFAULT_MULTIPLIERS];
  const outcomes = saved ? [] : study(problem, { ...request.study, kinds, maxMemory: MEMORY }, { onProgress });
  const runs = saved ?? outcomes.map((outcome) => runData(outcome, outcomes.length > 1));
  const shown = saved ? restore(problem, saved) : outcomes.map((outcome) => outcome.shown());
  const [{ layout, geometry, rules, quantities }] = shown;
  const result: Result = {
    problem,
    size: layout.size,
    patches: rules.map((pair, i) => ({
      name: layout.patches[i].name,
      degree: pair.map(({ degree }) => degree),
      subdivisions: pair.map(({ subdivisions }) => subdivisions),
    })),
    quantities,
    runs,
    displays: shown.map((each, k) => buildDisplay(each, runs[k].interfaces)),
    // Patches that were made from an outline are not in the text, or are too many to be dragged.
    handles: geometry.drawing ? [] : findHandles(layout, geometry),
    adapted: request.study.accuracy ? outcomes[0]?.result.adapted?.() : undefined,
    milliseconds: performance.now() - started,
  };
  reply({ kind: "result", result });
  if (converges)
    reply({ kind: "study", comparison: compareAround(problem, kinds, STUDY_DOFS, { onProgress, maxMemory: MEMORY }) });
}
