import { type Cell, tableText, threeDecimals } from "../report/table.ts";
import type { Measurement } from "./measure.ts";

/** A figure with the most that it should be. */
export type Target = readonly [what: string, measured: number, most?: number];

export interface Section {
  readonly runs?: readonly (readonly [name: string, run: Measurement])[];
  readonly targets: readonly Target[];
  readonly notes?: readonly string[];
}

const threeDigits = (value: number): string =>
  Math.abs(value) < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(3)));

export function sectionText(title: string, { runs = [], targets, notes = [] }: Section): string {
  const phases = ["assembly", "coupling", "solve", "factorisation", "total"] as const;
  const times = tableText({
    columns: [
      { key: "case" },
      { key: "unknowns" },
      { key: "iterations" },
      ...phases.map((key) => ({ key, format: threeDecimals })),
      ...["peak MB", "factor 1e6", "Gflop"].map((key) => ({ key, format: threeDigits })),
    ],
    rows: runs.map(([name, { unknowns, seconds, memory, factor, solver }]) => [
      name,
      unknowns,
      solver.method === "direct" ? undefined : solver.iterations,
      ...phases.map((phase) => seconds[phase]),
      memory / 1e6,
      factor.nonzeros / 1e6,
      factor.flops / 1e9,
    ]),
  });
  const verdicts = tableText({
    columns: [
      { key: "figure" },
      { key: "measured", format: threeDigits },
      { key: "at most", format: threeDigits },
      { key: "" },
    ],
    rows: targets.map(([what, measured, most]): Cell[] => [
      what,
      measured,
      most,
      most === undefined ? undefined : measured <= most ? "met" : "MISSED",
    ]),
  });
  return [`== ${title}`, runs.length > 0 ? times : "", targets.length > 0 ? verdicts : "", ...notes]
    .filter(Boolean)
    .join("\n\n");
}
