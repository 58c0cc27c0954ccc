// Compiling the command takes a tenth of a short run, so the build keeps its bytecode. Any other Node compiles anew.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

const FILES = { source: "main.js", bytecode: "main.bytecode", stamp: "main.stamp" };
/** The script's name in stack traces. The bytecode keeps it, so it must not be the path at which it was built. */
const NAME = "isomortar/dist/cli/main.js";

/**
 * What some bytecode belongs to. V8 checks only its own version and flags and the source's length. It would run the
 * bytecode of an older source, and may crash on that of another build of Node, or on a damaged file.
 */
function stampOf(source: Uint8Array, bytecode: Uint8Array): string {
  const engine = JSON.stringify([process.versions, process.platform, process.config]);
  return createHash("sha1").update(engine).update(source).update(bytecode).digest("hex");
}

/**
 * Most runs are over before V8's optimiser has caught up. It does so sooner if it inlines less and takes only hotter
 * functions, and long runs lose nothing. Only Node 20 has the second flag.
 */
function spareOptimiser(): void {
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=200000");
}

function keptBytecode(folder: URL, source: Uint8Array): Buffer | undefined {
  const [file, stamp] = [FILES.bytecode, FILES.stamp].map((name) => new URL(name, folder));
  if (!existsSync(file) || !existsSync(stamp)) return undefined;
  const bytecode = readFileSync(file);
  return readFileSync(stamp, "utf8") === stampOf(source, bytecode) ? bytecode : undefined;
}

/**
 * Sets this process's V8 flags, under which alone the bytecode is valid, and compiles the bundle in a folder. Running the
 * script gives a function of `require` and of the command's URL.
 */
export function compileCommand(folder: URL): Script {
  spareOptimiser();
  const source = readFileSync(new URL(FILES.source, folder));
  return new Script(source.toString(), { filename: NAME, cachedData: keptBytecode(folder, source) });
}

/** Compiles every function of the bundle in a folder, and writes the bytecode beside it. */
export function keepBytecode(folder: URL): void {
  // V8 compiles a function when it is first called, unless told otherwise. The flag must be back before the bytecode records the flags.
  setFlagsFromString("--no-lazy");
  const script = compileCommand(folder);
  setFlagsFromString("--lazy");
  const bytecode = script.createCachedData();
  writeFileSync(new URL(FILES.bytecode, folder), bytecode);
  writeFileSync(new URL(FILES.stamp, folder), stampOf(readFileSync(new URL(FILES.source, folder)), bytecode));
}
