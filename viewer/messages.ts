// What the page and its worker say to each other.
import type { Problem } from "../solver/problem/types.ts";
import type { Multipliers } from "../solver/studies/catalogue.ts";
import type { Comparison } from "../solver/studies/compare.ts";
import type { Shown } from "../solver/studies/shown.ts";
import type { StudyRequest } from "../solver/studies/study.ts";
import type { Display } from "./display.ts";
import type { Handle } from "./handles.ts";
import type { RunData } from "./saved.ts";

export type Request =
  | {
      kind: "solve";
      text: string;
      study: StudyRequest;
      /** A kind that is solved too, and comes first. */
      against?: Multipliers;
      /** Whether a study of convergence follows. */
      converges: boolean;
      /** With these, nothing is solved. */
      saved?: readonly RunData[];
    }
  | { kind: "vtk"; problem: Problem; run: RunData };

export interface Result {
  readonly problem: Problem;
  /** The model's size, which is the unit of the displays. */
  readonly size: number;
  readonly patches: { name: string; degree: number[]; subdivisions: number[] }[];
  readonly quantities: Shown["quantities"];
  readonly runs: readonly RunData[];
  readonly displays: readonly Display[];
  /** The problem with the mesh that an accuracy led to. */
  readonly adapted?: Problem;
  readonly handles: readonly Handle[];
  /** The worker's time, from the text to the displays. */
  readonly milliseconds: number;
}

export type Reply =
  | { kind: "progress"; phase: string; fraction: number }
  | { kind: "result"; result: Result }
  /** Without a comparison, the model was too large for a study. */
  | { kind: "study"; comparison?: Comparison }
  | { kind: "file"; blob: Blob }
  | { kind: "error"; message: string; line?: number }
  /** The last reply to every request. */
  | { kind: "done" };
