// Compiling the command takes a tenth of a short run, so the build keeps its bytecode. Any other Node compiles anew.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const FILES = { source: "main.js", bytecode: "main.bytecode", engine: "main.engine" };
/** V8 itself checks only its version and flags, and may crash on the bytecode of another build. */
const ENGINE = JSON.stringify([process.versions, process.platform, process.config]);

/**
 * Most runs are over before V8's optimiser has caught up. It does so sooner if it inlines less and takes only hotter
 * functions, and long runs lose nothing. Only Node 20 has the second flag.
 */
function spareOptimiser(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=200000");
}

/** The bundle in a folder. Running it gives a function of `require` and of the command's URL. */
export function compileCommand(folder: URL): Script {
  const pathOf = (file: string): string => fileURLToPath(new URL(file, folder));
  // The bytecode is valid only under the flags that it was made with.
  spareOptimiser();
  const kept = [FILES.bytecode, FILES.engine].every((file) => existsSync(pathOf(file)));
  const fits = kept && readFileSync(pathOf(FILES.engine), "utf8") === ENGINE;
  return new Script(readFileSync(pathOf(FILES.source), "utf8"), {
    filename: pathOf(FILES.source),
    cachedData: fits ? readFileSync(pathOf(FILES.bytecode)) : undefined,
  });
}

/** Compiles every function of the bundle in a folder, and writes the bytecode beside it. */
export function keepBytecode(folder: URL): void {
  setFlagsFromString("--no-lazy");
  const script = compileCommand(folder);
  setFlagsFromString("--lazy");
  writeFileSync(new URL(FILES.bytecode, folder), script.createCachedData());
  writeFileSync(new URL(FILES.engine, folder), ENGINE);
}
