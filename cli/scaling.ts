import type { Command } from "commander";
import type { DrawingOptions } from "../geometry/strokes/options.ts";
import { scalingFigure, scalingTable } from "../report/scaling.ts";
import { tableCsv, tableText } from "../report/table.ts";
import { LIMITS } from "../solver/problem/limits.ts";
import { readProblem } from "../solver/problem/read.ts";
import { isSubstructuring, SOLVERS } from "../solver/studies/catalogue.ts";
import { scaling, type ScalingOptions } from "../solver/studies/scaling.ts";
import { InputError } from "../src/base/errors.ts";
import { readInput } from "./input.ts";
import * as options from "./options.ts";
import { Outputs } from "./output.ts";
import { drawFigure } from "./plots.ts";
import { heading, print, printJson, printWarnings, showProgress } from "./terminal.ts";

const PLOTS = ["residuals", "condition"] as const;

interface Flags extends DrawingOptions, Omit<ScalingOptions, "solver">, Partial<Record<"csv" | "svg", string>> {
  solver?: (typeof SOLVERS)[number][];
  json?: boolean;
  plot?: (typeof PLOTS)[number];
}

const EXAMPLES = options.examplesHelp(
  "scaling checkerboard --svg scaling.svg",
  "scaling cook-membrane --split 1,2,3 --degree 2,3",
  "scaling curved-interface --solver ieti,dirichlet-neumann --refine 0,1,2",
);

export function addScaling(program: Command): void {
  const { commaList, wholeNumber, word } = options;
  const command = program
    .command("scaling")
    .description("count the iterations of a substructuring solver on several decompositions and meshes")
    .argument("<problem>", options.PROBLEM_HELP)
    .option(
      "--split <list>",
      "halve every patch so many times in both directions",
      commaList(wholeNumber(0, LIMITS.split)),
    )
    .option(
      "--refine <list>",
      "halve every element so many times (default, if no list is given: 0,1,2)",
      commaList(wholeNumber(0, 20)),
    )
    .option("--degree <list>", "one degree or several", commaList(options.degree))
    .option("--slave-side <list>", "any of finer, coarser and softer", commaList(options.slaveSide))
    .option("--multipliers <list>", "one kind, several, or all", options.kinds)
    .option(
      "--solver <list>",
      "ieti (default), dirichlet-neumann, or others to compare times",
      commaList(word(SOLVERS)),
    );
  options
    .addMemoryLimit(options.addSet(command))
    .option("--json", "print one JSON object")
    .option("--csv <file.csv>", "write the table")
    .option("--svg <file.svg>", "plot the residuals and the condition number")
    .option("--plot <name>", `only one of the plots: ${PLOTS.join(", ")}`, word(PLOTS))
    .addHelpText("after", EXAMPLES)
    .action(run);
}

async function run(argument: string, flags: Flags): Promise<void> {
  const input = await readInput(argument, readProblem, flags);
  const outputs = new Outputs(input.paths, { "--csv": flags.csv, "--svg": flags.svg });
  if (flags.svg !== undefined && flags.solver?.some(isSubstructuring) === false)
    throw new InputError("--svg plots the steps of ieti or dirichlet-neumann; list one of them in --solver");
  const study = scaling(input.value, { ...flags, onProgress: showProgress });
  printWarnings(study.warnings);
  await outputs.write({
    "--csv": () => tableCsv(scalingTable(study)),
    "--svg": async () => drawFigure(scalingFigure(study, flags.plot)),
  });
  if (flags.json) printJson(study);
  else print(heading(study.title ?? input.name), tableText(scalingTable(study)));
}
