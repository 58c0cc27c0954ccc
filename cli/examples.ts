import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { tableText } from "../report/table.ts";
import { geometryOf } from "../solver/problem/coordinates.ts";
import { parseJson } from "../solver/problem/json.ts";
import { readProblem } from "../solver/problem/read.ts";
import { findExample } from "./input.ts";
import { examplesHelp } from "./options.ts";
import { exampleNames } from "./package-files.ts";
import { print, printJson } from "./terminal.ts";

export function addExamples(program: Command): void {
  program
    .command("examples")
    .description("list the examples, or print one to start from")
    .argument("[name]", "the example to print")
    .option("--json", "print one JSON object")
    .addHelpText("after", examplesHelp("examples", "examples plate-with-hole > mine.json"))
    .action(run);
}

const exampleText = (name: string): string => readFileSync(findExample(name), "utf8");

async function run(name: string | undefined, { json }: { json?: boolean }): Promise<void> {
  if (name !== undefined)
    return json ? printJson(parseJson(exampleText(name)).value) : print(exampleText(name).trimEnd());
  const examples = await Promise.all(
    exampleNames().map(async (each) => {
      const problem = await readProblem(exampleText(each));
      const { title, physics } = problem;
      return { name: each, physics, patches: geometryOf(problem).patches.length, title };
    }),
  );
  if (json) printJson({ examples });
  else
    print(
      tableText({
        columns: Object.keys(examples[0]).map((key) => ({ key })),
        rows: examples.map((example) => Object.values(example)),
      }),
    );
}
