import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { lineAt, toNumber, whyNoNumber } from "../../geometry/formats/text.ts";
import { FILE_LIMITS } from "../../geometry/limits.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { matchWord } from "../schema/lenient.ts";

/** A JSON value that knows where its parts stood. */
export interface JsonDocument {
  readonly value: unknown;
  /** The line of the value at a path, or of the nearest one above it that exists. */
  lineOf(path: KeyPath): number;
  /** The text with other JSON in place of some values. Comments stay. A missing key is added if it is at the top. */
  replace(edits: readonly (readonly [path: KeyPath, json: string])[]): string;
}

/** The start of a string or a comment, a bracket, a no-break space, or a bare word. */
const TOKEN = /"|\/[/*]|[[\]{}\u00a0]|[\w.+\u2212-]+/g;
const STRICT_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

/** Reads JSON with comments, trailing commas, and numbers such as `.5`, `+1` and `1D-3`. A repeated key is a mistake. */
export function parseJson(source: string): JsonDocument {
  const text = normalise(source);
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (errors.length > 0) throw syntaxError(text, errors[0]);
  if (!root) throw new InputError("the file holds no JSON value");
  return {
    value: toValue(root, [], text),
    lineOf: (path) => {
      const { node } = descend(root, path);
      return lineAt(text, (node.parent?.type === "property" ? node.parent : node).offset);
    },
    replace(edits) {
      let edited = text;
      for (const { offset, length, json } of edits
        .map((edit) => spliceFor(root, ...edit))
        .toSorted((a, b) => b.offset - a.offset))
        edited = edited.slice(0, offset) + json + edited.slice(offset + length);
      return edited;
    },
  };
}

/** Respells numbers and words as strict JSON has them, and checks the nesting before any recursion meets it. */
function normalise(source: string): string {
  const tokens = new RegExp(TOKEN);
  let [text, copied, depth] = ["", 0, 0];
  for (let match; (match = tokens.exec(source));) {
    const [token] = match;
    if (token === '"' || token[0] === "/") tokens.lastIndex = endOf(token, source, tokens.lastIndex);
    else if (token === "]" || token === "}") depth = Math.max(depth - 1, 0);
    else if (token === "[" || token === "{") depth++;
    else if (!STRICT_NUMBER.test(token)) {
      text += source.slice(copied, match.index) + respell(token);
      copied = tokens.lastIndex;
    }
    if (depth > FILE_LIMITS.nesting) {
      throw new InputError(`values are nested deeper than the limit of ${FILE_LIMITS.nesting}`, {
        line: lineAt(source, match.index),
      });
    }
  }
  return text + source.slice(copied);
}

/** Where a string or a comment ends, given the mark that opened it. */
function endOf(opening: string, source: string, from: number): number {
  if (opening !== '"') {
    const closing = opening === "//" ? "\n" : "*/";
    return source.includes(closing, from) ? source.indexOf(closing, from) + closing.length : source.length;
  }
  let at = from;
  while (at < source.length && source[at] !== '"' && source[at] !== "\n") at += source[at] === "\\" ? 2 : 1;
  return at + 1;
}

function respell(word: string): string {
  if (word === "\u00a0") return " ";
  if (/^(null|true|false)$/i.test(word)) return word.toLowerCase();
  // A leading zero stays a mistake, since it is how a decimal comma shows in a list: [1,05].
  return Number.isNaN(toNumber(word)) || /^0\d/.test(word) ? word : String(toNumber(word));
}

const SYNTAX: Record<string, string> = {
  CommaExpected: "a comma is missing before this line's next value",
  ColonExpected: "a colon should follow the key",
  PropertyNameExpected: "a key in double quotes should stand here",
  ValueExpected: "a value should stand here",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  EndOfFileExpected: "there is text after the closing brace",
  UnexpectedEndOfString: "a closing quote is missing",
  UnexpectedEndOfComment: "a comment is not closed with */",
  InvalidEscapeCharacter: "a backslash in text should be doubled; in paths, use /",
  InvalidUnicode: "a backslash in text should be doubled; in paths, use /",
  InvalidCharacter: "text holds a tab or another control character; write \\t or a space",
};

function syntaxError(text: string, { error, offset, length }: ParseError): InputError {
  const line = lineAt(text, Math.min(offset, text.trimEnd().length));
  const token = text.slice(offset, offset + length);
  if (text.slice(offset + length).trim() === "" && !/[}\]]$/.test(token)) {
    return new InputError("the file ends before its brackets are closed; it may be cut short", { line });
  }
  const before = /-?\d+,0?$/.exec(text.slice(Math.max(0, offset - 30), offset));
  if (before && /^\d/.test(token)) {
    return new InputError(`${before[0]}${token} has a decimal comma; write ${before[0].replace(",", ".")}${token}`, {
      line,
    });
  }
  if (/^-?(nan|inf|infinity)$/i.test(token)) return new InputError(whyNoNumber(token), { line });
  const code = printParseErrorCode(error);
  return new InputError(
    SYNTAX[code] ?? `${quote(token)} is not JSON; keys, text and expressions go in straight double quotes`,
    { line },
  );
}

function toValue(node: Node, path: KeyPath, text: string): unknown {
  const children = node.children ?? [];
  if (node.type === "array")
    return children.map((child, i) => (child.children ? toValue(child, [...path, i], text) : child.value));
  if (node.type !== "object") return node.value;
  const entries = new Map<string, unknown>();
  for (const property of children) {
    const [keyNode, value] = property.children!;
    const key = String(keyNode.value);
    if (entries.has(key)) {
      throw new InputError(`the key ${quote(key)} is given twice; keep one`, {
        line: lineAt(text, property.offset),
        path: [...path, key],
      });
    }
    entries.set(key, toValue(value, [...path, key], text));
  }
  return Object.fromEntries(entries);
}

/** The deepest node along a path, and the keys that it lacks. */
function descend(node: Node, path: KeyPath): { node: Node; missing: KeyPath } {
  const [key, ...rest] = path;
  const children = node.children ?? [];
  let next = typeof key === "number" && node.type === "array" ? children[key] : undefined;
  if (typeof key === "string" && node.type === "object") {
    const keys = children.map((property) => String(property.children![0].value));
    next = children[keys.indexOf(keys.includes(key) ? key : (matchWord(key, keys) ?? key))]?.children![1];
  }
  return next ? descend(next, rest) : { node, missing: path };
}

function spliceFor(root: Node, path: KeyPath, json: string): { offset: number; length: number; json: string } {
  const { node, missing } = descend(root, path);
  if (missing.length === 0) return { offset: node.offset, length: node.length, json };
  const last = root.children!.at(-1)!;
  return { offset: last.offset + last.length, length: 0, json: `,\n  ${JSON.stringify(path[0])}: ${json}` };
}
