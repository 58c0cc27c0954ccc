import type { Command } from "commander";
import { formatPoint } from "../geometry/box.ts";
import type { DrawingOptions } from "../geometry/outline/drawing.ts";
import { drawLayout } from "../report/drawing.ts";
import { drawFault, drawOutline } from "../report/outline-drawing.ts";
import { general, printable, tableCsv } from "../report/table.ts";
import { groupsTable, REPORT_TABLES } from "../report/tables.ts";
import { readAny } from "../solver/problem/read.ts";
import type { Overrides } from "../solver/problem/types.ts";
import { inspect } from "../solver/studies/check.ts";
import { InputError } from "../src/base/errors.ts";
import { type Input, readInput } from "./input.ts";
import { addDrawingOptions, addOverrides, choice, examplesHelp } from "./options.ts";
import { Outputs } from "./output.ts";
import { counted, countedPatches, heading, print, printJson, printWarnings, section } from "./terminal.ts";

interface Flags extends Overrides, DrawingOptions {
  json?: boolean;
  svg?: string;
  csv?: string;
  table: keyof typeof REPORT_TABLES;
}

export function addCheck(program: Command): void {
  const command = program
    .command("check")
    .description("describe a problem or a geometry without solving it")
    .argument("<file>", "a problem, an example's name, or a DXF, SVG, GeoPDEs, G+Smo or JSON geometry");
  addDrawingOptions(addOverrides(command))
    .option("--json", "print one JSON object")
    .option("--svg <file.svg>", "draw the patches and sides with their names")
    .option("--csv <file.csv>", "write a table")
    .addOption(choice("--table <name>", "the table for --csv", ["sides", "patches", "groups", "interfaces"]))
    .addHelpText("after", examplesHelp("check part.dxf --layers outline --svg patches.svg", "check cook-membrane"))
    .action(run);
}

async function run(argument: string, flags: Flags): Promise<void> {
  const { input, outputs, report, layout } = await inspectFile(argument, flags);
  printWarnings(report.warnings);
  await outputs.write({
    "--svg": () => (report.drawing ? drawOutline(layout, report.title ?? input.name) : drawLayout(layout, report)),
    "--csv": () => tableCsv(REPORT_TABLES[flags.table](report)),
  });
  if (flags.json) return printJson(report);
  const { title = input.name, interfaces, area, holes, perimeter, extent, drawing, estimate } = report;
  const corners = [extent.from, extent.to].map(([x, y]) => formatPoint([x, y]));
  const leftOut = Object.entries(drawing?.leftOut ?? {}).map(([kind, count]) => `${count} ${printable(kind)}`);
  const lines = [
    heading(title),
    `${countedPatches(report)}, ${counted(interfaces.length, "interface")}, area ${general(area)}`,
    `${counted(holes, "hole")}, perimeter ${general(perimeter)}`,
    `${extent.to.map((end, d) => general(end - extent.from[d])).join(" × ")}, from ${corners.join(" to ")}${drawing?.units ? `, in units of ${printable(drawing.units)}` : ""}`,
    ...(leftOut.length > 0 ? [`left out: ${leftOut.join(", ")}`] : []),
    ...(estimate ? [`about ${estimate.dofs} coefficients, and ${Math.ceil(estimate.bytes / 1e6)} MB to solve`] : []),
  ];
  // Nobody needs the names of patches that were made from an outline.
  const tables = drawing
    ? [section("Groups", groupsTable(layout), MOST_GROUPS)]
    : Object.entries(REPORT_TABLES).map(([name, table]) =>
        section(
          name.replace(/^./, (c) => c.toUpperCase()),
          table(report),
        ),
      );
  print(lines.join("\n"), ...tables);
}

const MOST_GROUPS = 80;

/** A drawing that is refused is drawn all the same, with its fault marked. */
async function inspectFile(
  argument: string,
  flags: Flags,
): Promise<ReturnType<typeof inspect> & { input: Input<unknown>; outputs: Outputs }> {
  const paths: Input<unknown>["paths"] = [];
  try {
    const input = await readInput(argument, readAny, flags, paths);
    const outputs = new Outputs(paths, { "--svg": flags.svg, "--csv": flags.csv });
    return { input, outputs, ...inspect(input.value, flags) };
  } catch (error) {
    if (error instanceof InputError && error.place.sketch && flags.svg !== undefined) {
      const {
        reason,
        place: { sketch },
      } = error;
      await new Outputs(paths, { "--svg": flags.svg }).write({ "--svg": () => drawFault(sketch, reason) });
    }
    throw error;
  }
}
