import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import type { GeometryData } from "../geometry/data.ts";
import type { DrawingOptions } from "../geometry/strokes/options.ts";
import { readAny } from "../solver/problem/read.ts";
import type { Overrides, Problem } from "../solver/problem/types.ts";
import { formatJson } from "../solver/problem/write.ts";
import { study } from "../solver/studies/study.ts";
import { starterProblem } from "../viewer/edits.ts";
import { runData } from "../viewer/saved.ts";
import { type Input, readInput } from "./input.ts";
import { addOverrides, examplesHelp, PROBLEM_HELP } from "./options.ts";
import { Outputs } from "./output.ts";
import { emptyPage, resultPage } from "./page.ts";
import { print, printJson, printNote, printWarnings, showProgress } from "./terminal.ts";

interface Flags extends Overrides, DrawingOptions {
  html?: string;
  open: boolean;
  json?: boolean;
}

/** An opener that still runs after this many milliseconds is taken to be the browser itself. */
const PATIENCE = 1500;

export function addView(program: Command): void {
  addOverrides(
    program
      .command("view")
      .description("open the 3D viewer")
      .argument("[problem]", `${PROBLEM_HELP}, or a drawing or geometry (default: the gallery)`),
  )
    .option("--html <file.html>", "where to write the page (default: a temporary folder)")
    .option("--no-open", "only write the page and print its path")
    .option("--json", "print one JSON object")
    .addHelpText("after", examplesHelp("view", "view connecting-link --refine 1"))
    .action(run);
}

async function run(argument: string | undefined, flags: Flags): Promise<void> {
  const input = argument === undefined ? undefined : asProblem(await readInput(argument, readAny, flags));
  const chosen = flags.html === undefined ? undefined : new Outputs(input?.paths ?? [], { "--html": flags.html });
  const outcome = input && study(input.value, { ...flags, keepsIterates: true }, { onProgress: showProgress })[0];
  printWarnings(outcome?.result.warnings ?? []);
  const path = resolve(
    flags.html ?? join(mkdtempSync(join(tmpdir(), "isomortar-")), `${input?.name || "gallery"}.html`),
  );
  await (chosen ?? new Outputs([], { "--html": path })).write({
    "--html": async () => (outcome ? resultPage(input, flags, [runData(outcome)]) : emptyPage()),
  });
  const opened = flags.open && (await openInBrowser(pathToFileURL(path).href));
  if (flags.open && !opened) printNote("no browser opened; open this file in one:");
  if (flags.json) printJson({ path, opened });
  else print(path);
}

/** A geometry that comes alone gets a problem to start from. */
function asProblem({ value, ...input }: Input<Problem | GeometryData>): Input<Problem> {
  if ("physics" in value) return { ...input, value };
  const problem = starterProblem(input.name, value);
  return { ...input, value: problem, content: new TextEncoder().encode(formatJson(problem)) };
}

/** Uses $BROWSER, or the system's opener. No shell is involved. */
async function openInBrowser(url: string): Promise<boolean> {
  const { spawn } = await import("node:child_process");
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  const openers: Partial<Record<NodeJS.Platform, string[]>> = {
    darwin: ["open"],
    win32: ["rundll32", "url.dll,FileProtocolHandler"],
  };
  const [command, ...flags] = BROWSER
    ? [BROWSER]
    : (openers[process.platform] ?? (DISPLAY || WAYLAND_DISPLAY ? ["xdg-open"] : []));
  if (!command) return false;
  const child = spawn(command, [...flags, url], { stdio: "ignore", detached: true });
  let timer: NodeJS.Timeout | undefined;
  const opened = await new Promise<boolean>((done) => {
    child.on("error", () => done(false)).on("exit", (status) => done(status === 0));
    timer = setTimeout(() => done(true), PATIENCE);
  });
  clearTimeout(timer);
  child.unref();
  return opened;
}
