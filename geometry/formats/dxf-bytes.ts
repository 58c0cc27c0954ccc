// From the bytes of a DXF file to its text.
import { InputError } from "../../src/base/errors.ts";
import { decodeAs, decodeWindows1252 } from "./code-pages.ts";

const SENTINEL = "AutoCAD Binary DXF";
/** The code pages of East Asia, by their numbers. */
const DOUBLE_BYTE_PAGES: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5" };

export const isDxf = (text: string): boolean =>
  /^\s*(?:999[ \t]*[\r\n]+[^\r\n]*\s+){0,50}0[ \t]*[\r\n]\s*SECTION/i.test(text.slice(0, 20_000));

const latin1 = (bytes: Uint8Array): string => new TextDecoder("latin1").decode(bytes);

/** The text of a DXF file, binary or in any code page, or nothing if the bytes are something else. */
export function decodeDxf(given: Uint8Array): string | undefined {
  const head = latin1(given.subarray(0, 20_000));
  const isBinary = head.startsWith(SENTINEL);
  if (!isBinary && !isDxf(head)) return undefined;
  const bytes = isBinary ? fromBinary(given) : given;
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const page = /\$DWGCODEPAGE\s+3\s+(\S+)/i.exec(latin1(bytes.subarray(0, 20_000)))?.[1] ?? "ANSI_1252";
    return decodeAs(encodingOf(page.toLowerCase()), bytes) ?? decodeWindows1252(bytes);
  }
}

/** The usual name of what $DWGCODEPAGE calls, say, ansi_1251, dos850, iso8859-2 or big5. */
function encodingOf(page: string): string {
  const [, family, number] = /^(ansi|dos)_?(\d+)$/.exec(page) ?? [];
  if (!family) return page;
  return DOUBLE_BYTE_PAGES[number] ?? (family === "dos" ? `cp${number}` : `windows-${number}`);
}

/** The code pages by the digit n in an escape \M+nXXXX. */
const ESCAPED_PAGES: Record<string, string> = { 1: "932", 2: "950", 3: "949", 5: "936" };

/** Characters outside a file's code page are written as \U+XXXX, or as two bytes of another page in \M+nXXXX. */
export function unescapeDxf(text: string): string {
  if (!text.includes("\\")) return text;
  return text
    .replaceAll(/\\U\+([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)))
    .replaceAll(/\\M\+([1235])([\da-f]{4})/gi, (escape, digit: string, hex: string) => {
      const code = parseInt(hex, 16);
      return decodeAs(DOUBLE_BYTE_PAGES[ESCAPED_PAGES[digit]], Uint8Array.of(code >> 8, code & 255)) ?? escape;
    });
}

/** The ranges of codes whose binary value is a number, by its type. Any other is text that ends in a zero. */
const NUMBERS = [
  {
    size: 8,
    read: "getFloat64",
    ranges: [
      [10, 59],
      [110, 149],
      [210, 239],
      [460, 469],
      [1010, 1059],
    ],
  },
  {
    size: 2,
    read: "getInt16",
    ranges: [
      [60, 79],
      [170, 179],
      [270, 289],
      [370, 389],
      [400, 409],
      [1060, 1070],
    ],
  },
  {
    size: 4,
    read: "getInt32",
    ranges: [
      [90, 99],
      [420, 429],
      [440, 459],
      [1071, 1071],
    ],
  },
  { size: 8, read: "getBigInt64", ranges: [[160, 169]] },
  { size: 1, read: "getUint8", ranges: [[290, 299]] },
] as const;

/** The same pairs as the bytes of a text file. */
function fromBinary(bytes: Uint8Array): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Before R13 a code takes one byte, and 255 announces a longer one.
  const isWide = bytes[23] === 0;
  const lines: string[] = [];
  try {
    for (let at = 22; at < bytes.length && !(lines.at(-1) === "EOF" && lines.at(-2) === "0");) {
      const size = isWide ? 2 : bytes[at] === 255 ? 3 : 1;
      const code = size > 1 ? view.getUint16(at + size - 2, true) : bytes[at];
      at += size;
      const type = NUMBERS.find(({ ranges }) => ranges.some(([low, high]) => code >= low && code <= high));
      const isChunk = (code >= 310 && code <= 319) || code === 1004;
      const end = type ? at + type.size : isChunk ? at + 1 + view.getUint8(at) : bytes.indexOf(0, at) + 1;
      if (end === 0) throw new RangeError("no end");
      const character = (byte: number): string => String.fromCharCode(byte === 10 || byte === 13 ? 32 : byte);
      const asText = (): string => (isChunk ? "" : Array.from(bytes.subarray(at, end - 1), character).join(""));
      lines.push(String(code), type ? String(view[type.read](at, true)) : asText());
      at = end;
    }
  } catch (error) {
    throw error instanceof RangeError ? new InputError("this binary DXF file is damaged or cut short") : error;
  }
  const text = lines.join("\n");
  return new Uint8Array(text.length).map((_, k) => text.charCodeAt(k));
}
