import { detectFormat, fileStem, inFile, isDrawing, readDrawing } from "../../geometry/formats/read.ts";
import { checkFileSize, readText } from "../../geometry/formats/text.ts";
import { readAny } from "../../solver/problem/read.ts";
import { formatJson } from "../../solver/problem/write.ts";
import { InputError } from "../../src/base/errors.ts";
import { starterProblem, withoutFiles } from "../edits.ts";

export interface Opened {
  readonly name: string;
  readonly text: string;
}

/** The drawing that some files are, if they are one, with its layers. */
export async function drawingIn(files: readonly File[]): Promise<(Opened & { layers: readonly string[] }) | undefined> {
  if (files.length !== 1) return undefined;
  const { name, text } = await inFile(files[0].name, textOf(files[0]));
  if (!isDrawing(text)) return undefined;
  return { name, text, layers: (await inFile(name, readDrawing(text))).layers ?? [] };
}

async function textOf(file: File): Promise<Opened> {
  checkFileSize(file.size);
  return { name: file.name, text: await readText(new Uint8Array(await file.arrayBuffer())) };
}

/** One problem's text from some files: a problem, a problem with its geometry file, or a geometry alone. */
export async function openFiles(files: readonly File[]): Promise<Opened> {
  const texts = await Promise.all(files.map(async (file) => inFile(file.name, textOf(file))));
  const isProblem = ({ text }: Opened): boolean => detectFormat(text) === "json" && /"physics"/i.test(text);
  // Of two problems, the one that has a temperature names the other.
  const main =
    texts.find((each) => isProblem(each) && /"temperature"\s*:\s*\{/i.test(each.text)) ??
    texts.find(isProblem) ??
    texts[0];
  const name = fileStem(main.name);
  let imported = false;
  const readFile = (path: string): string => {
    imported = true;
    const wanted = path.split(/[\\/]/).at(-1)!;
    const found = texts.find((other) => other !== main && other.name.toLowerCase() === wanted.toLowerCase());
    if (!found) throw new InputError(`open or drop ${wanted} together with the problem`);
    return found.text;
  };
  try {
    const read = await readAny(main.text, { file: main.name, readFile });
    if (!("physics" in read)) return { name, text: formatJson(starterProblem(main.name, read)) };
    return { name, text: imported ? withoutFiles(main.text, read) : main.text };
  } catch (error) {
    // A problem's own mistake is best seen in the editor, where it can be mended.
    if (isProblem(main) && !imported) return { name, text: main.text };
    throw error;
  }
}
