import type { Overrides } from "../problem/types.ts";

export interface SolveOptions extends Overrides {
  /** Called often during long work, with the phase in words and the part of it that is done, from 0 to 1. */
  onProgress?: (phase: string, fraction: number) => void;
}

/** A user's options, and what a study adds to them. */
export interface Settings extends SolveOptions {
  /** Whether an iteration must go on until round-off, since small errors will be measured. */
  readonly toRoundOff?: boolean;
  /** Forces that are out of balance by less than this part need no correction for round-off. */
  readonly enough?: number;
  /** Whether a substructuring solver keeps its steps, so that they can be shown. */
  readonly keepsIterates?: boolean;
  /** Whether modes are sought, for which parts may be free and loads do not count. */
  readonly isModal?: boolean;
}

/** The same settings, with a label before the name of each phase. */
export const labelled = (settings: Settings, label: string): Settings => ({
  ...settings,
  onProgress: (phase, done) => settings.onProgress?.(label + phase, done),
});
