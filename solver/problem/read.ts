import type { GeometryData } from "../../geometry/data.ts";
import { detectFormat, importGeometry, inFile } from "../../geometry/formats/read.ts";
import { type Content, readText } from "../../geometry/formats/text.ts";
import { createPatch } from "../../geometry/patch-data.ts";
import { InputError, type Place, relocating, within } from "../../src/base/errors.ts";
import { type JsonDocument, parseJson } from "./json.ts";
import { isRecord, matchWord } from "./lenient.ts";
import { parseGeometry, parseProblem } from "./schema.ts";
import type { Problem } from "./types.ts";

export interface ReadOptions {
  /** The file's name, for messages. */
  file?: string;
  /** Fetches the file that `geometry.file` names. If it throws an InputError, that key is blamed. */
  readFile?: (path: string) => Content | Promise<Content>;
}

/** A problem whose geometry stands in it. */
export type WholeProblem = Problem & { geometry: GeometryData };

type Locator = (place: Place) => Place;

const locators = new WeakMap<object, Locator>();

/** Runs `work`. If `subject` came from one of the readers here, input errors get its file and their key's line. */
export function located<T>(subject: object, work: () => T): T {
  return relocating(locators.get(subject) ?? ((place) => place), work);
}

/** The problem in its plain spelling, once it has passed the schema. Its mistakes are located like the original's. */
export function checkedProblem(problem: Problem): Problem {
  const parsed = located(problem, () => parseProblem(problem));
  return locators.has(problem) ? remember(parsed, locators.get(problem)!) : parsed;
}

function locator(file: string | undefined, document?: JsonDocument): Locator {
  return (place) =>
    place.file === undefined
      ? { ...place, file, line: place.line ?? (place.path && document?.lineOf(place.path)) }
      : place;
}

/**
 * Reads a problem file, and the geometry file that it may name. Later mistakes in it are reported with their line.
 *
 * @example
 * import { readFileSync } from "node:fs";
 * import { readProblem } from "isomortar";
 * const text = '{ "physics": "Plane Stress", "geometry": { "file": "domain.xml" } }';
 * const problem = await readProblem(text, { readFile: (path) => readFileSync(path) });
 * console.log(problem.physics, problem.geometry.patches.length); // → plane-stress 2
 */
export async function readProblem(content: Content, options: ReadOptions = {}): Promise<WholeProblem> {
  const read = await readAny(content, options);
  if ("physics" in read) return read;
  throw new InputError(
    'this is a geometry, not a problem; a problem has "physics", and can name it as "geometry": { "file": … }',
    { file: options.file },
  );
}

/**
 * Reads a GeoPDEs, G+Smo or JSON geometry, or takes the geometry of a problem.
 *
 * @example
 * import { readFileSync } from "node:fs";
 * import { readGeometry } from "isomortar";
 * const geometry = await readGeometry(readFileSync("domain.xml"), { file: "domain.xml" });
 * console.log(geometry.patches.length); // → 2
 */
export async function readGeometry(content: Content, options: ReadOptions = {}): Promise<GeometryData> {
  const read = await readAny(content, options);
  return "physics" in read ? read.geometry : read;
}

/** Reads a problem or a bare geometry, whichever the file holds. */
export async function readAny(
  content: Content,
  { file, readFile }: ReadOptions = {},
): Promise<WholeProblem | GeometryData> {
  const text = await inFile(file, readText(content));
  if (detectFormat(text) !== "json") return remember(await importGeometry(text, file), locator(file));
  const document = relocating(locator(file), () => parseJson(text));
  const locate = locator(file, document);
  const keys = isRecord(document.value) ? Object.keys(document.value) : [];
  if (matchWord("patches", keys) && !matchWord("physics", keys))
    return remember(
      relocating(locate, () => checkedGeometry(document.value)),
      locate,
    );
  const problem = relocating(locate, () => parseProblem(document.value));
  const { geometry } = problem;
  if (!("file" in geometry)) return remember({ ...problem, geometry }, locate);

  const blame = (reason: string): InputError => new InputError(reason, locate({ path: ["geometry", "file"] }));
  if (!readFile) throw blame("a geometry file cannot be named here; list the patches, or pass readFile");
  const fetched = await (async () => readFile(geometry.file))().catch((error: unknown) => {
    throw error instanceof InputError ? blame(error.message) : error;
  });
  const imported = await readGeometry(fetched, { file: geometry.file });
  const tolerance = geometry.tolerance ?? imported.tolerance;
  return remember({ ...problem, geometry: { ...imported, ...(tolerance !== undefined && { tolerance }) } }, locate);
}

function checkedGeometry(value: unknown): GeometryData {
  const geometry = parseGeometry(value);
  geometry.patches.forEach((patch, i) => within(["patches", i], () => createPatch(patch)));
  return geometry;
}

function remember<T extends object>(subject: T, locate: Locator): T {
  locators.set(subject, locate);
  return subject;
}
