import type { Command } from "commander";
import { spectraFigure } from "../report/result-figures.ts";
import { accuracyFacts } from "../report/summary.ts";
import { tableCsv } from "../report/table.ts";
import { modesTable } from "../report/tables.ts";
import { MULTIPLIERS } from "../solver/mortar/multipliers.ts";
import { LIMITS } from "../solver/problem/limits.ts";
import { readProblem } from "../solver/problem/read.ts";
import { formatJson } from "../solver/problem/write.ts";
import { modesChecked, type ModesOptions } from "../solver/studies/modes.ts";
import { DEFAULT_MODES } from "../solver/studies/shapes.ts";
import { modesData } from "../viewer/saved.ts";
import { readInput } from "./input.ts";
import {
  addAccuracyOptions,
  addSizeOptions,
  commaList,
  degree,
  examplesHelp,
  PROBLEM_HELP,
  requireAccuracy,
  slaveSide,
  wholeNumber,
  word,
} from "./options.ts";
import { Outputs } from "./output.ts";
import { resultPage } from "./page.ts";
import { drawFigure } from "./plots.ts";
import {
  countedPatches,
  facts,
  print,
  printJson,
  printWarnings,
  section,
  showProgress,
  solverText,
} from "./terminal.ts";

interface Flags extends ModesOptions, Partial<Record<"vtk" | "html" | "csv" | "svg" | "adapted", string>> {
  json?: boolean;
}

export function addModes(program: Command): void {
  const command = program
    .command("modes")
    .description("find the lowest eigenvalues and their shapes")
    .argument("<problem>", PROBLEM_HELP)
    .option("--count <N>", `how many (default: ${DEFAULT_MODES})`, wholeNumber(1, LIMITS.modes))
    .option("--degree <P>", "the degree of every patch", degree)
    .option(
      "--multipliers <kinds>",
      "one kind of coupling, or a comma list or all to compare their spectra",
      commaList(word([...MULTIPLIERS, "all"])),
    )
    .option("--slave-side <side>", "make the finer or the coarser side of every interface its slave", slaveSide);
  addAccuracyOptions(addSizeOptions(command))
    .option("--json", "print one JSON object")
    .option("--vtk <file.vtu>", "write all shapes for ParaView")
    .option("--html <file.html>", "write the viewer with these modes in it")
    .option("--csv <file.csv>", "write the table")
    .option("--svg <file.svg>", "plot the spectrum")
    .addHelpText(
      "after",
      examplesHelp(
        "modes tapered-membrane --html modes.html",
        "modes curved-interface --count 100 --multipliers dual,enhanced,bezier --svg spectra.svg",
      ),
    )
    .action(run);
}

async function run(argument: string, flags: Flags): Promise<void> {
  requireAccuracy(flags);
  const input = await readInput(argument, readProblem);
  const outputs = new Outputs(input.paths, {
    "--vtk": flags.vtk,
    "--html": flags.html,
    "--csv": flags.csv,
    "--svg": flags.svg,
    "--adapted": flags.adapted,
  });
  const result = modesChecked(input.value, { ...flags, onProgress: showProgress });
  printWarnings(result.warnings);
  await outputs.write({
    "--vtk": result.vtk,
    "--adapted": () => formatJson(result.adapted!()),
    "--html": async () =>
      resultPage(
        input,
        { ...flags, multipliers: result.multipliers, adapted: flags.accuracy ? result.adapted!() : undefined },
        [modesData(result)],
      ),
    "--csv": () => tableCsv(modesTable(result)),
    "--svg": async () => drawFigure(spectraFigure(result)),
  });
  if (flags.json) return printJson(result);
  const { title = input.name, physics, unknowns, dofs, multipliers, solver, seconds } = result;
  print(
    section(title, modesTable(result)),
    facts([
      ...accuracyFacts(result.accuracy),
      ["model", `${physics}, ${countedPatches(result)}`],
      ["unknowns", `${unknowns} (${dofs} coefficients), ${multipliers} multipliers`],
      ["solver", solverText(solver)],
      ["seconds", seconds.total.toFixed(3)],
    ]),
  );
}
