import { readFileSync } from "node:fs";

export const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url), "utf8");

const WINDOWS_1252 = { "“": 0x93, "”": 0x94 };

/** One text as different editors and systems save it. */
export const ENCODINGS = {
  "a byte-order mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16 LE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "Windows-1252": (text) => Uint8Array.from(text, (c) => WINDOWS_1252[c] ?? c.charCodeAt(0)),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  tabs: (text) => text.replaceAll(/(?<=\d) (?=\d)|^ +/gm, "\t"),
};

/** One of the problems that stand for a kind of fault. */
export const fault = (name) => JSON.parse(fixture(`faults/${name}.json`));
