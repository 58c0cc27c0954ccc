import { XMLParser, XMLValidator } from "fast-xml-parser";
import { InputError, relocating } from "../../src/base/errors.ts";
import { FILE_LIMITS } from "../limits.ts";
import { lineAt } from "./text.ts";

/** An XML element. Tags and the names of attributes are in lower case. */
export interface Element {
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly Element[];
  /** The text directly inside it, as it is written. */
  readonly text: string;
  /** The same with its references to characters replaced, other than in CDATA sections. */
  decodedText(): string;
  /** The line on which it starts. This searches the file, so it is for messages only. */
  line(): number;
  /** Runs `work`, and gives its input errors this element's line unless they have one. */
  blame<T>(work: () => T): T;
}

type Node = Record<string | symbol, unknown>;

const isNode = (value: unknown): value is Node => typeof value === "object" && value !== null;
const nodes = (value: unknown): Node[] => (Array.isArray(value) ? value.filter(isNode) : []);

/** Characters for private use, which stand for &, for < and for an & in a CDATA section while the text is parsed. */
const AMPERSAND = "\uE000";
const LESS = "\uE001";
const LITERAL_AMPERSAND = "\uE002";
const undisguised = (text: string): string =>
  text.replaceAll(/[\uE000-\uE002]/g, (character) => (character === LESS ? "<" : "&"));

const PREDEFINED: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const REFERENCE = /\uE000(amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);/g;

/** Replaces references to characters and the five predefined entities. Any other entity stays as it is written. */
function decoded(text: string): string {
  if (!/[\uE000-\uE002]/.test(text)) return text;
  const replaced = text.replaceAll(REFERENCE, (reference, name: string) => {
    if (!name.startsWith("#")) return PREDEFINED[name];
    const code = name.startsWith("#x") ? parseInt(name.slice(2), 16) : parseInt(name.slice(1), 10);
    return code > 0 && code <= 0x10ffff ? String.fromCodePoint(code) : reference;
  });
  return undisguised(replaced);
}

/** Disguises what looks like markup inside comments and CDATA sections, keeping every offset. */
function withInertSections(source: string): string {
  return source.replaceAll(/<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)/g, (section) => {
    const inside = section.slice(1).replaceAll("&", LITERAL_AMPERSAND).replaceAll("<", LESS);
    return `<${inside}`;
  });
}

/** The top elements of a document. Entities that it declares itself are never expanded. */
export function parseXml(given: string): Element[] {
  const source = withInertSections(given);
  const declaration = source.search(/<!(DOCTYPE|ENTITY)/i);
  if (declaration >= 0) {
    throw new InputError("DOCTYPE and ENTITY declarations are not read; remove them", {
      line: lineAt(source, declaration),
    });
  }
  // G+Smo's own reader takes an XML declaration anywhere, and a bare & or < in a formula. So the first is blanked out
  // and the others are disguised, keeping every offset.
  const text = source
    .replace(/<\?xml\s[^<>]*>/i, (head) => head.replaceAll(/[^\n]/g, " "))
    .replaceAll("&", AMPERSAND)
    .replaceAll(/<(?=[\s\d=.(-])/g, LESS);
  checkSize(text);
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    const unclosed = /^(Invalid '\[|Unclosed tag)/.test(verdict.err.msg);
    const line = unclosed ? lineAt(text, text.trimEnd().length) : verdict.err.line;
    throw new InputError(
      unclosed
        ? "the XML ends before its tags are closed; the file may be cut short"
        : `the XML is malformed: ${verdict.err.msg.slice(0, 200)}`,
      { line },
    );
  }
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: "",
    parseTagValue: false,
    processEntities: false,
    captureMetaData: true,
    ignorePiTags: true,
  });
  let parsed: unknown;
  try {
    parsed = parser.parse(text);
  } catch (error) {
    throw new InputError(
      `the XML is malformed: ${error instanceof Error ? error.message.slice(0, 200) : "unknown cause"}`,
    );
  }
  return toElements(nodes(parsed), text);
}

function checkSize(text: string): void {
  let [depth, elements] = [0, 0];
  for (const match of text.matchAll(/<[^!?/]|<\/|\/>/g)) {
    depth += match[0].includes("/") ? -1 : 1;
    if (!match[0].includes("/") && ++elements > FILE_LIMITS.elements) {
      throw new InputError(`the file has more than the limit of ${FILE_LIMITS.elements} elements`);
    }
    if (depth > FILE_LIMITS.nesting) {
      throw new InputError(`elements are nested deeper than the limit of ${FILE_LIMITS.nesting}`, {
        line: lineAt(text, match.index),
      });
    }
  }
}

function toElements(list: Node[], source: string): Element[] {
  const elements: Element[] = [];
  for (const node of list) {
    const tag = Object.keys(node).find((key) => key !== ":@" && key !== "#text");
    if (tag === undefined) continue;
    const content = nodes(node[tag]);
    const metadata = Object.getOwnPropertySymbols(node)
      .map((key) => node[key])
      .find(isNode);
    const attributes = new Map<string, string>();
    for (const [name, value] of Object.entries(isNode(node[":@"]) ? node[":@"] : {}))
      attributes.set(name.toLowerCase(), decoded(String(value)).trim());
    const text = content
      .map((child) => child["#text"])
      .filter((part) => typeof part === "string")
      .join(" ");
    const line = (): number => lineAt(source, Number(metadata?.startIndex ?? 0));
    elements.push({
      tag: tag.toLowerCase(),
      attributes,
      children: toElements(content, source),
      text: undisguised(text),
      decodedText: () => decoded(text),
      line,
      blame: (work) => relocating((place) => ({ line: place.line ?? line() }), work),
    });
  }
  return elements;
}
