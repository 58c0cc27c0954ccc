// What the page and its worker say to each other.
import type { Multipliers } from "../solver/mortar/multipliers.ts";
import type { Physics } from "../solver/physics/physics.ts";
import type { Problem } from "../solver/problem/types.ts";
import type { Comparison } from "../solver/studies/compare.ts";
import type { Display } from "./display.ts";
import type { Handle } from "./handles.ts";
import type { RunData } from "./saved.ts";

export type Request =
  /** With `against`, that kind is solved too, and comes first. With `saved`, nothing is solved. `modes` asks for so many.
   * `accuracy` refines to that error, and 1 only estimates it. */
  | {
      kind: "solve";
      text: string;
      against?: Multipliers;
      study: boolean;
      modes?: number;
      accuracy?: number;
      saved?: readonly RunData[];
    }
  | { kind: "vtk"; problem: Problem; run: RunData };

export interface Result {
  readonly problem: Problem;
  /** The model's size, which is the unit of the displays. */
  readonly size: number;
  readonly patches: { name: string; degree: number[]; subdivisions: number[] }[];
  readonly quantities: Physics["quantities"];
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
