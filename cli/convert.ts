import type { Command } from "commander";
import { writeGeopdes } from "../geometry/formats/geopdes-writer.ts";
import type { DrawingOptions } from "../geometry/strokes/options.ts";
import { readAny } from "../solver/problem/read.ts";
import type { Overrides } from "../solver/problem/types.ts";
import { formatJson } from "../solver/problem/write.ts";
import { plainGeometry } from "../solver/studies/check.ts";
import { InputError } from "../src/base/errors.ts";
import { readInput } from "./input.ts";
import { addSet, examplesHelp, word } from "./options.ts";
import { Outputs } from "./output.ts";
import { print, printWarnings } from "./terminal.ts";

type Format = "json" | "geopdes";

export function addConvert(program: Command): void {
  addSet(program.command("convert"))
    .description("write a geometry as JSON or as GeoPDEs v2.1")
    .argument("<input>", "a DXF, SVG, GeoPDEs, G+Smo or JSON geometry, a problem, or an example's name")
    .argument("[output]", "a .json or a .txt file (default: standard output)")
    .option(
      "--to <format>",
      "json or geopdes (default: by the output's ending, else json)",
      word<Format>(["json", "geopdes"]),
    )
    .addHelpText("after", examplesHelp("convert domain.xml.gz domain.json", "convert plate-with-hole plate.txt"))
    .action(run);
}

function formatOf(path: string | undefined): Format {
  if (path === undefined || /\.jsonc?$/i.test(path)) return "json";
  if (/\.txt$/i.test(path)) return "geopdes";
  throw new InputError(`${path}: the ending should be .json or .txt, or --to should name the format`);
}

async function run(
  argument: string,
  given: string | undefined,
  flags: DrawingOptions & { to?: Format; set?: Overrides["set"] },
): Promise<void> {
  const path = given === "-" ? undefined : given;
  const format = flags.to ?? formatOf(path);
  const { value, paths } = await readInput(argument, readAny, flags);
  const outputs = new Outputs(paths, { output: path });
  const { geometry, layout } = plainGeometry(value, flags.set);
  const { text, warnings } =
    format === "geopdes"
      ? writeGeopdes(layout)
      : { text: formatJson({ ...geometry, warnings: undefined }), warnings: [] };
  printWarnings([...layout.warnings, ...warnings]);
  if (path === undefined) print(text.trimEnd());
  else await outputs.write({ output: () => text });
}
