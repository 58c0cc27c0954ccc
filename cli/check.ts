import type { Command } from "commander";
import { drawLayout } from "../report/drawing.ts";
import { general, tableCsv } from "../report/table.ts";
import { REPORT_TABLES } from "../report/tables.ts";
import { readAny } from "../solver/problem/read.ts";
import type { Overrides } from "../solver/problem/types.ts";
import { inspect } from "../solver/studies/check.ts";
import { readInput } from "./input.ts";
import { addOverrides, choice, examplesHelp } from "./options.ts";
import { Outputs } from "./output.ts";
import { counted, countedPatches, heading, print, printJson, printWarnings, section } from "./terminal.ts";

interface Flags extends Overrides {
  json?: boolean;
  svg?: string;
  csv?: string;
  table: keyof typeof REPORT_TABLES;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("describe a problem or a geometry without solving it")
    .argument("<file>", "a problem, an example's name, or a GeoPDEs, G+Smo or JSON geometry");
  addOverrides(command)
    .option("--json", "print one JSON object")
    .option("--svg <file.svg>", "draw the patches and sides with their names")
    .option("--csv <file.csv>", "write a table")
    .addOption(choice("--table <name>", "the table for --csv", ["sides", "patches", "groups", "interfaces"]))
    .addHelpText("after", examplesHelp("check geometry.txt --svg sides.svg", "check cook-membrane"))
    .action(run);
}

async function run(argument: string, flags: Flags): Promise<void> {
  const input = await readInput(argument, readAny);
  const outputs = new Outputs(input.paths, { "--svg": flags.svg, "--csv": flags.csv });
  const { report, layout } = inspect(input.value, flags);
  printWarnings(report.warnings);
  await outputs.write({
    "--svg": () => drawLayout(layout, report),
    "--csv": () => tableCsv(REPORT_TABLES[flags.table](report)),
  });
  if (flags.json) return printJson(report);
  const { title = input.name, interfaces, area, estimate } = report;
  const size = estimate
    ? `\nabout ${estimate.dofs} coefficients, and ${Math.ceil(estimate.bytes / 1e6)} MB to solve`
    : "";
  print(
    `${heading(title)}\n${countedPatches(report)}, ${counted(interfaces.length, "interface")}, area ${general(area)}${size}`,
    ...Object.entries(REPORT_TABLES).map(([name, table]) =>
      section(
        name.replace(/^./, (c) => c.toUpperCase()),
        table(report),
      ),
    ),
  );
}
