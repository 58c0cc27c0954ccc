import { isRecord } from "../schema/lenient.ts";

const WIDTH = 118;

/** JSON laid out for people: what fits on a line stays on one, and long lists of numbers or points are filled. */
export function formatJson(value: unknown): string {
  return `${layOut(value, "", 0)}\n`;
}

/** The same for a value that stands under a key at the top of a file. */
export const formatSection = (value: unknown): string => layOut(value, "  ", 14);

const entriesOf = (value: Record<string, unknown>): [string, unknown][] =>
  Object.entries(value).filter(([, item]) => item !== undefined);

function oneLine(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(oneLine).join(", ")}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  return `{ ${entriesOf(value)
    .map(([key, item]) => `${JSON.stringify(key)}: ${oneLine(item)}`)
    .join(", ")} }`;
}

function layOut(value: unknown, indent: string, taken: number): string {
  const short = oneLine(value);
  const inner = `${indent}  `;
  if (indent !== "" && indent.length + taken + short.length <= WIDTH) return short;
  if (isRecord(value)) {
    const lines = entriesOf(value).map(
      ([key, item]) => `${inner}${JSON.stringify(key)}: ${layOut(item, inner, key.length + 4)}`,
    );
    return `{\n${lines.join(",\n")}\n${indent}}`;
  }
  if (!Array.isArray(value)) return short;
  const lines: string[] = [];
  for (const item of value) {
    const text = layOut(item, inner, 0);
    const last = lines.at(-1);
    if (last && !isRecord(item) && last.length + text.length + 2 < WIDTH) lines[lines.length - 1] += `, ${text}`;
    else lines.push(inner + text);
  }
  return `[\n${lines.join(",\n")}\n${indent}]`;
}
