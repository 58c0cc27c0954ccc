import type { Command } from "commander";
import { dualsFigure, projectionFigure } from "../report/figures.ts";
import { tableCsv, tableText } from "../report/table.ts";
import { projectionTable } from "../report/tables.ts";
import { project, projectionSetups, type ProjectOptions } from "../solver/studies/project.ts";
import { relocating } from "../src/base/errors.ts";
import { choice, commaList, degree, examplesHelp, numberList, wholeNumber } from "./options.ts";
import { Outputs } from "./output.ts";
import { drawFigure } from "./plots.ts";
import { heading, print, printJson } from "./terminal.ts";

interface Flags extends ProjectOptions {
  json?: boolean;
  csv?: string;
  svg?: string;
  plot: "convergence" | "duals";
}

const EXAMPLES = examplesHelp(
  "project --svg paper.svg",
  'project --function "abs(t - 0.5) * exp(t)" --degree 3 --coarse 0.5,0.5,0.5',
);

export function addProject(program: Command): void {
  program
    .command("project")
    .description("project a function of one variable with each kind of dual")
    .option("--function <f>", "an expression in t, or the paper's trace or flux (default: both of these)")
    .option("--knots <list>", "the first mesh (default: 8 elements on [0, 1])", numberList)
    .option("--coarse <list>", "the coarse knots, each as often as its multiplicity", numberList)
    .option("--degree <list>", "one degree or several (default: from --knots, else 2,3,4,5)", commaList(degree))
    .option("--levels <N>", "the number of meshes (default: 4)", wholeNumber(1, 20))
    .option("--json", "print one JSON object")
    .option("--csv <file.csv>", "write the table")
    .option("--svg <file.svg>", "write a plot")
    .addOption(choice("--plot <name>", "the plot for --svg", ["convergence", "duals"]))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(flags: Flags): Promise<void> {
  const outputs = new Outputs([], { "--csv": flags.csv, "--svg": flags.svg });
  const result = relocating(
    ({ path }) => ({ path: path && [`--${path[0]}`] }),
    () => project(flags),
  );
  const table = projectionTable(result.cases);
  await outputs.write({
    "--csv": () => tableCsv(table),
    "--svg": async () =>
      drawFigure(flags.plot === "duals" ? dualsFigure(projectionSetups(flags)[0]) : projectionFigure(result.cases)),
  });
  if (flags.json) printJson(result);
  else print(heading("L2 errors of the projections"), tableText(table));
}
