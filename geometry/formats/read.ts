import { InputError, relocating } from "../../src/base/errors.ts";
import type { GeometryData } from "../data.ts";
import { readGeopdes } from "./geopdes.ts";
import { type Content, readText } from "./text.ts";

/** The format of a text, by its first character. The file's ending does not matter. */
export function detectFormat(text: string): "json" | "gismo" | "geopdes" {
  const first = /\S/.exec(text)?.[0] ?? "";
  return first === "<" ? "gismo" : "{[/".includes(first) ? "json" : "geopdes";
}

/** Waits for `work`, and names `file` in its input errors unless they name one already. */
export async function inFile<T>(file: string | undefined, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw error instanceof InputError
      ? new InputError(error.reason, { ...error.place, file: error.place.file ?? file })
      : error;
  });
}

/** Reads a GeoPDEs or a G+Smo geometry, which may be gzipped. `file` names it in messages. */
export async function importGeometry(content: Content, file?: string): Promise<GeometryData> {
  const text = await inFile(file, readText(content));
  const format = detectFormat(text);
  if (format === "json")
    throw new InputError("this is JSON, not a GeoPDEs or G+Smo file; read it with readGeometry", { file });
  const read = format === "gismo" ? (await import("./gismo.ts")).readGismo : readGeopdes;
  return relocating(
    (place) => ({ ...place, file }),
    () => read(text),
  );
}

/** A file's name without its ending. The digits of "cylinder-0.4999.json" are no ending. */
export const fileStem = (name: string): string => name.replace(/(\.[a-z]+)?(\.gz)?$/i, "") || "problem";
