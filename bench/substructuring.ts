// The steps and the time of IETI-DP, against the number of patches and on parts made from outlines.
import type { Summary } from "../solver/index.ts";
import { solveFile, solveOnce } from "./measure.ts";
import type { Section, Target } from "./report.ts";
import { type Squares, squares } from "./squares.ts";

const IETI = ["--solver", "ieti", "--slave-side", "softer"];
const solved = (layout: Squares, ...flags: string[]): Summary => solveOnce(squares(layout), ...flags);

export function substructuring(): Section {
  const targets: Target[] = [];
  for (const [name, layout, most] of [
    ["Poisson", {}, 20],
    ["Poisson, contrast 1e6", { contrast: 1e6 }, 20],
    ["plane strain", { isElastic: true }, 35],
  ] as const) {
    const [few, usual, many] = [4, 8, 16].map((count) => solved({ ...layout, count }, ...IETI).solver);
    targets.push(
      [`${name}, 64 patches: steps`, usual.iterations, most],
      [`${name}, 64 patches: condition number`, usual.condition!],
      [`${name}, 16 patches: steps`, few.iterations],
      [`${name}, 16 patches: condition number`, few.condition!],
      [`${name}: condition number, 256 patches / 16`, many.condition! / few.condition!, 1.5],
    );
  }
  for (const [name, layout, slaves] of [
    ["32 elements", { elements: 32 }, "softer"],
    ["degree 5", { degree: 5 }, "softer"],
    ["contrast 1e6, finer slaves", { contrast: 1e6 }, "finer"],
  ] as const) {
    const { iterations, condition } = solved(
      { ...layout, count: 4 },
      "--solver",
      "ieti",
      "--slave-side",
      slaves,
    ).solver;
    targets.push([`${name}: steps`, iterations], [`${name}: condition number`, condition!]);
  }
  for (const part of ["link", "holes", "sink", "notch"])
    targets.push([`${part}: steps`, solveFile(`bench/race/${part}.json`, ...IETI).solver.iterations, 60]);

  const runs = [16, 32, 64].map((count) => [IETI, ["--solver", "direct"]].map((flags) => solved({ count }, ...flags)));
  const perPatch = (run: Summary, phase: "solve" | "total"): number => run.seconds[phase] / run.patches;
  for (const [own, direct] of runs)
    targets.push(
      [`${own.patches} patches: unknowns`, own.unknowns],
      [`${own.patches} patches: steps`, own.solver.iterations],
      [`${own.patches} patches: condition number`, own.solver.condition!],
      [`${own.patches} patches: seconds of ieti`, own.seconds.solve],
      [`${own.patches} patches: seconds of the direct solver`, direct.seconds.solve],
    );
  for (const phase of ["solve", "total"] as const)
    targets.push([
      `${phase} time for each patch, 4,096 patches / 256`,
      perPatch(runs[2][0], phase) / perPatch(runs[0][0], phase),
      1.3,
    ]);
  return { targets };
}
