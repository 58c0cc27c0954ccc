import type { Command } from "commander";
import { INTERFACE_FIGURES } from "../report/figures.ts";
import { general, scientific, tableCsv } from "../report/table.ts";
import { SOLUTION_TABLES } from "../report/tables.ts";
import { readProblem } from "../solver/problem/read.ts";
import type { Overrides } from "../solver/problem/types.ts";
import { matrixPartNames } from "../solver/results/matrices.ts";
import type { Solution } from "../solver/solution.ts";
import { solveChecked } from "../solver/solve.ts";
import { runData } from "../viewer/saved.ts";
import { readInput } from "./input.ts";
import { addOverrides, choice, examplesHelp, PROBLEM_HELP, wholeNumber } from "./options.ts";
import { Outputs } from "./output.ts";
import { resultPage } from "./page.ts";
import { chosenDetail, drawFigure, requireInterface } from "./plots.ts";
import {
  counted,
  countedPatches,
  heading,
  print,
  printJson,
  printWarnings,
  section,
  showProgress,
} from "./terminal.ts";

interface Flags extends Overrides, Partial<Record<"vtk" | "html" | "csv" | "svg" | "matrix", string>> {
  json?: boolean;
  table: keyof typeof SOLUTION_TABLES;
  plot: keyof typeof INTERFACE_FIGURES;
  interface?: number;
}

const MOST_ROWS = 40;

export function addSolve(program: Command): void {
  addOverrides(
    program.command("solve").description("solve a problem and print a summary").argument("<problem>", PROBLEM_HELP),
  )
    .option("--json", "print one JSON object")
    .option("--vtk <file.vtu>", "write all fields for ParaView")
    .option("--html <file.html>", "write the viewer with this solution in it")
    .option("--csv <file.csv>", "write a table")
    .addOption(choice("--table <name>", "the table for --csv", Object.keys(SOLUTION_TABLES)))
    .option("--svg <file.svg>", "plot one interface")
    .addOption(choice("--plot <name>", "the plot for --svg", Object.keys(INTERFACE_FIGURES)))
    .option("--interface <N>", "the interface for --svg, from 1 (default: the finest)", wholeNumber(1, 1e6))
    .option("--matrix <folder>", "write the solved system and its parts in Matrix Market form")
    .addHelpText(
      "after",
      examplesHelp("solve plate-with-hole --degree 4 --refine 1", "solve mine.json --vtk mine.vtu --csv probes.csv"),
    )
    .action(run);
}

async function run(argument: string, flags: Flags): Promise<void> {
  const input = await readInput(argument, readProblem);
  const outputs = new Outputs(input.paths, {
    "--vtk": flags.vtk,
    "--html": flags.html,
    "--csv": flags.csv,
    "--svg": flags.svg,
  });
  const solution = solveChecked(input.value, { ...flags, onProgress: showProgress }, (model) => {
    if (flags.svg !== undefined) requireInterface(model, flags.interface);
    if (flags.matrix !== undefined)
      outputs.claimFolder("--matrix", flags.matrix, [
        "A.mtx",
        "b.mtx",
        "x.mtx",
        ...matrixPartNames(model.layout.interfaces.length),
      ]);
  });
  printWarnings(solution.warnings);
  const parts = Object.entries(flags.matrix === undefined ? {} : solution.matrixParts());
  await outputs.write({
    ...Object.fromEntries(parts.map(([name, text]) => [name, () => text])),
    "--vtk": solution.vtk,
    "--html": async () => resultPage(input, flags, [runData(solution)]),
    "--csv": () => tableCsv(SOLUTION_TABLES[flags.table](solution)),
    "--svg": async () => drawFigure(INTERFACE_FIGURES[flags.plot]([chosenDetail(solution, flags.interface)])),
    "A.mtx": () => solution.matrixMarket().matrix,
    "b.mtx": () => solution.matrixMarket().rhs,
    "x.mtx": () => solution.matrixMarket().solution,
  });
  if (flags.json) printJson(solution);
  else printSummary(solution, input.name);
}

function printSummary(solution: Solution, name: string): void {
  const { title = name, physics, multipliers, dofs, unknowns, area, energy, errors, solver, seconds } = solution;
  const phases = (["assembly", "coupling", "solve"] as const).map((phase) => `${phase} ${seconds[phase].toFixed(3)}`);
  const facts = [
    ["model", `${physics}, ${countedPatches(solution)}, area ${general(area)}`],
    ["unknowns", `${unknowns} (${dofs} coefficients), ${multipliers} multipliers`],
    ["solver", solver.method === "direct" ? "direct" : `multigrid, ${counted(solver.iterations, "iteration")}`],
    ["loads", `${[solution.loads].flat().map(general).join(", ")} (imbalance ${solution.imbalance.toExponential(0)})`],
    ["energy", general(energy)],
    ...(errors ? [["errors", `L2 ${scientific(errors.l2)}, H1 ${scientific(errors.h1)}`]] : []),
    ["seconds", `${seconds.total.toFixed(3)} (${phases.join(", ")})`],
  ];
  print(
    [heading(title), ...facts.map(([key, text]) => key.padEnd(10) + text)].join("\n"),
    section("Interfaces", SOLUTION_TABLES.interfaces(solution), MOST_ROWS),
    section("Reactions", SOLUTION_TABLES.reactions(solution), MOST_ROWS),
    section("Probes", SOLUTION_TABLES.probes(solution), MOST_ROWS),
  );
}
