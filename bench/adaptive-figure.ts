// Draws the manual's plot of error against unknowns, for adaptive and for uniform meshes.
import { writeFileSync } from "node:fs";
import { type Panel, plot, type Trace, type XY } from "../report/plot.ts";
import { compare, solve } from "../solver/index.ts";
import { HARD_PROBLEMS } from "./hard-problems.ts";

const panels = (["the L-shape", "a sharp peak"] as const).map((name): Panel => {
  const problem = HARD_PROBLEMS[name];
  const adaptive = solve(problem, { accuracy: 1e-5 }).accuracy!.steps.map(({ unknowns, energy }): XY => [
    unknowns,
    energy,
  ]);
  const uniform = compare(problem, { degree: [2, 4], levels: 5, multipliers: "enhanced" }).series.map(
    ({ degree, levels }, k): Trace => ({
      label: `uniform, p = ${degree}`,
      style: k === 0 ? "second" : "third",
      as: "markers",
      points: levels.map(({ unknowns, relativeErrors }) => [unknowns, relativeErrors.h1]),
    }),
  );
  return {
    title: name.replace(/^./, (c) => c.toUpperCase()),
    x: { label: "unknowns", scale: "log" },
    y: { label: "relative energy error", scale: "log" },
    traces: [{ label: "--accuracy 1e-5", style: "first", as: "markers", points: adaptive }, ...uniform],
  };
});
writeFileSync("docs/figures/adaptive.svg", plot({ title: "Adaptive and uniform meshes", panels, columns: 2 }));
