import { createReadStream, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileStem, inFile } from "../geometry/formats/read.ts";
import { checkFileSize } from "../geometry/formats/text.ts";
import { drawingOptionsOf, hasFaceOptions } from "../geometry/strokes/options.ts";
import type { ReadOptions } from "../solver/problem/read.ts";
import { InputError } from "../src/base/errors.ts";
import { quote, suggest } from "../src/base/suggest.ts";
import { exampleNames, packagePath } from "./package-files.ts";

/** What a command read. */
export interface Input<T> {
  readonly value: T;
  readonly content: Uint8Array;
  /** The file's name without its folder and ending. */
  readonly name: string;
  /** Whether the problem is other than its text says, by a file that it names or an option for its drawing. */
  readonly isAmended: boolean;
  /** Every file that was read, which no output may replace. */
  readonly paths: (string | number)[];
}

/** The path of a shipped example. */
export function findExample(name: string, orFile: boolean = false): string {
  const names = exampleNames();
  const wanted = name.toLowerCase().replace(/\.json$/, "");
  if (names.includes(wanted)) return packagePath(`examples/${wanted}.json`);
  throw new InputError(`there is no ${orFile ? "file or " : ""}example ${quote(name)}; ${suggest(wanted, names)}`);
}

/** Reads a path, `-` for standard input, or the name of an example. A file wins over an example of its name. */
export async function readInput<T>(
  argument: string,
  read: (content: Uint8Array, options: ReadOptions) => Promise<T>,
  options: ReadOptions = {},
  paths: Input<T>["paths"] = [],
): Promise<Input<T>> {
  const piped = argument === "-";
  const isExample = !piped && !/[\\/.]/.test(argument) && (!existsSync(argument) || statSync(argument).isDirectory());
  const path = isExample ? findExample(argument, true) : argument;
  const file = piped ? "standard input" : argument;
  const content = await inFile(file, piped ? readStream(process.stdin) : readBytes(path));
  paths.push(piped ? 0 : path);
  const readFile = async (relative: string): Promise<Uint8Array> => {
    const written = resolve(piped ? "." : dirname(path), relative);
    const geometry = existsSync(written) ? written : written.replaceAll("\\", "/");
    paths.push(geometry);
    return inFile(relative, readBytes(geometry));
  };
  const value = await read(content, { ...drawingOptionsOf(options), file, readFile });
  return {
    value,
    isAmended: paths.length > 1 || hasFaceOptions(options),
    content,
    name: piped ? "problem" : fileStem(basename(path)),
    paths,
  };
}

async function readBytes(path: string): Promise<Uint8Array> {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new InputError("this is a folder, not a file");
    checkFileSize(stats.size);
    return stats.isFile() ? readFileSync(path) : await readStream(createReadStream(path));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      existsSync(path) ? `the file cannot be read (${errorCode(error)})` : `there is no such file${nearbyFile(path)}`,
    );
  }
}

export const errorCode = (error: unknown): string =>
  error instanceof Error && "code" in error ? String(error.code) : "unknown cause";

function nearbyFile(path: string): string {
  try {
    const examples = dirname(path) === "." ? exampleNames() : [];
    const hint = suggest(basename(path), [...readdirSync(dirname(path)), ...examples]);
    return hint.startsWith("did you mean") ? `; ${hint}` : "";
  } catch {
    return "";
  }
}

async function readStream(stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of stream) {
    checkFileSize((size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
