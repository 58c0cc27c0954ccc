import { Command, CommanderError } from "commander";
import { InputError, messageOf } from "../src/base/errors.ts";
import { addCheck } from "./check.ts";
import { addCompare } from "./compare.ts";
import { addConvert } from "./convert.ts";
import { addDrawingOptions } from "./drawing-options.ts";
import { addExamples } from "./examples.ts";
import { addModes } from "./modes.ts";
import { examplesHelp } from "./options.ts";
import { packageText } from "./package-files.ts";
import { addProject } from "./project.ts";
import { addScaling } from "./scaling.ts";
import { addSolve } from "./solve.ts";
import { endProgress, printError } from "./terminal.ts";
import { addView } from "./view.ts";

const EXAMPLES = examplesHelp(
  "solve plate-with-hole --html plate.html",
  "compare curved-interface --degree 2,3,4 --svg rates.svg",
  "check geometry.xml --svg sides.svg",
  "examples thick-cylinder > mine.json",
);

async function main(): Promise<number> {
  const program = new Command("isomortar")
    .description("Isogeometric analysis on non-matching NURBS patches: 2D Poisson and elasticity with mortar coupling.")
    .version(/"version": "(.*?)"/.exec(packageText("package.json"))![1])
    .addHelpText("after", `${EXAMPLES}\n\nExit status: 0 done, 2 bad input, 1 anything else.`)
    .exitOverride();
  for (const add of [
    addSolve,
    addModes,
    addCompare,
    addScaling,
    addProject,
    addView,
    addCheck,
    addConvert,
    addExamples,
  ])
    add(program);
  for (const command of program.commands)
    if (!["project", "examples"].includes(command.name())) addDrawingOptions(command);
  try {
    await program.parseAsync();
    return 0;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    printError(messageOf(error));
    if (error instanceof InputError) return 2;
    if (process.env.ISOMORTAR_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
    return 1;
  } finally {
    endProgress();
  }
}

// A reader that has seen enough, such as `head`, is no error.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) =>
    process.exit(error.code === "EPIPE" ? (process.exitCode ?? 0) : 1),
  );
}
void main().then((status) => (process.exitCode = status));
