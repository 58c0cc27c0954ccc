// A DXF file is a list of pairs: a group code, which tells what follows, and a value.
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { FILE_LIMITS } from "../limits.ts";
import { unescapeDxf } from "./dxf-bytes.ts";
import { toNumber, whyNoNumber } from "./text.ts";

/** The pairs from one code 0 to the next. */
export class DxfRecord {
  readonly type: string;
  readonly line: number;
  readonly pairs: [code: number, value: string][] = [];
  /** A polyline's vertices, or a block's entities. */
  readonly children: DxfRecord[] = [];

  constructor(type: string, line: number) {
    this.type = type;
    this.line = line;
  }

  text(code: number): string | undefined {
    const pair = this.pairs.find(([own]) => own === code);
    return pair && unescapeDxf(pair[1]);
  }

  /** A flag or an index, which is read even of what is left out. So one that is no number counts as missing. */
  setting(code: number): number | undefined {
    const value = parseInt(this.text(code) ?? "", 10);
    return Number.isNaN(value) ? undefined : value;
  }

  numbers(code: number): number[] {
    const numbers: number[] = [];
    for (const [own, value] of this.pairs) if (own === code) numbers.push(dxfNumber(value));
    return numbers;
  }

  /** Without a fallback, it must be there. */
  number(code: number, fallback?: number): number {
    const value = this.numbers(code)[0] ?? fallback;
    if (value === undefined) throw new InputError(`this ${this.type} lacks its group ${code}`);
    return value;
  }

  /** The points whose x has this code. */
  points(code: number): [x: number, y: number][] {
    const [xs, ys] = [this.numbers(code), this.numbers(code + 10)];
    if (xs.length !== ys.length)
      throw new InputError(
        `this ${this.type} has ${xs.length} of group ${code}, but ${ys.length} of group ${code + 10}`,
      );
    return xs.map((x, k) => [x, ys[k]]);
  }
}

export function dxfNumber(value: string): number {
  const number = toNumber(value);
  if (Number.isNaN(number)) throw new InputError(whyNoNumber(value));
  return number;
}

export function readRecords(text: string): DxfRecord[] {
  const lines = text.split("\n");
  const records: DxfRecord[] = [];
  for (let k = 0; k + 1 < lines.length && records.at(-1)?.type !== "EOF"; k += 2) {
    // A value may be empty, but a code cannot.
    while (k + 2 < lines.length && lines[k].trim() === "") k++;
    if (!/^\s*-?\d+\s*$/.test(lines[k])) {
      if (lines[k].trim() === "") break;
      throw new InputError(`${quote(lines[k].trim())} stands where a group code should`, { line: k + 1 });
    }
    const [code, value] = [Number(lines[k]), lines[k + 1].trim()];
    if (code !== 0) records.at(-1)?.pairs.push([code, value]);
    else if (records.push(new DxfRecord(value.toUpperCase(), k + 2)) > FILE_LIMITS.elements)
      throw new InputError(`the file has more than the limit of ${FILE_LIMITS.elements} entities`);
  }
  return records;
}
