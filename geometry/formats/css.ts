// The syntax of style sheets: rules, at-rules and declarations. Like a browser, it passes over what it cannot read.

export interface Declaration {
  readonly property: string;
  readonly value: string;
  readonly isImportant: boolean;
}

export interface Rule {
  readonly selectors: string;
  readonly declarations: readonly Declaration[];
  /** The place of its @layer among all layers, or Infinity outside them. */
  readonly layer: number;
}

/** Text up to a semicolon, or up to a block in braces together with that block's inside. */
interface Statement {
  readonly head: string;
  readonly block?: string;
}

/** At-rules inside each other are read to this depth. */
const DEEPEST = 8;
/** An escaped character or a string, in which punctuation means nothing. */
const LITERAL = String.raw`\\[^]|"[^"\\\n]*(?:\\[^][^"\\\n]*)*"?|'[^'\\\n]*(?:\\[^][^'\\\n]*)*'?`;
const LITERAL_OR_COMMENT = new RegExp(String.raw`${LITERAL}|/\*[^]*?(?:\*/|$)|<!--|-->`, "g");
const LITERAL_OR_PUNCTUATION = new RegExp(String.raw`${LITERAL}|[;{}()[\]]`, "g");

function withoutComments(text: string): string {
  return text.replaceAll(LITERAL_OR_COMMENT, (token) => (/^["'\\]/.test(token) ? token : ""));
}

function statementsOf(text: string): Statement[] {
  const statements: Statement[] = [];
  let start = 0;
  let blockStart: number | undefined;
  let depth = 0;
  const endAt = (end: number): void => {
    const head = text.slice(start, blockStart ?? end).trim();
    statements.push({ head, block: blockStart === undefined ? undefined : text.slice(blockStart + 1, end) });
    start = end + 1;
    blockStart = undefined;
  };
  for (const { 0: token, index } of text.matchAll(LITERAL_OR_PUNCTUATION)) {
    if (token === "{" && depth === 0) blockStart = index;
    if (token === "{" || token === "(" || token === "[") depth++;
    if (token === "}" || token === ")" || token === "]") depth = Math.max(0, depth - 1);
    if (depth === 0 && (token === ";" || token === "}")) endAt(index);
  }
  endAt(text.length);
  return statements;
}

/** The declarations of a style attribute, or of a rule. */
export function parseDeclarations(text: string): Declaration[] {
  const declarations: Declaration[] = [];
  for (const { head, block } of statementsOf(withoutComments(text))) {
    const colon = head.indexOf(":");
    if (colon < 0 || block !== undefined) continue;
    const name = head.slice(0, colon).trim();
    const written = head.slice(colon + 1);
    const value = written.replace(/!\s*important$/i, "");
    if (value.trim() === "") continue;
    const property = name.startsWith("--") ? name : name.toLowerCase();
    declarations.push({ property, value: value.trim(), isImportant: value !== written });
  }
  return declarations;
}

/** Whether a list of media queries holds on any screen. One that asks for a size or a theme does not. */
export function isForScreen(queries: string): boolean {
  const holds = (query: string): boolean => /^((only\s+)?(all|screen)|not\s+print|)$/i.test(query.trim());
  return queries.split(",").some(holds);
}

/** The rules of some sheets that hold on a screen, in their order. No other sheet is ever fetched. */
export function parseSheets(sheets: readonly string[]): Rule[] {
  const rules: Rule[] = [];
  const layers = new Map<string, number>();
  const placeOf = (name: string): number => {
    if (!layers.has(name)) layers.set(name, layers.size);
    return layers.get(name)!;
  };
  const addRules = (text: string, layer: number, depth: number): void => {
    if (depth > DEEPEST) return;
    for (const { head, block } of statementsOf(text)) {
      const [, keyword, condition] = /^@([\w-]+)\s*([^]*)/.exec(head.toLowerCase()) ?? [];
      if (block === undefined) {
        if (keyword === "layer") for (const name of condition.split(",")) placeOf(name.trim());
      } else if (keyword === undefined) rules.push({ selectors: head, declarations: parseDeclarations(block), layer });
      else if (keyword === "layer") addRules(block, placeOf(condition || `unnamed ${layers.size}`), depth + 1);
      else if (keyword === "media" && isForScreen(condition)) addRules(block, layer, depth + 1);
      else if (keyword === "supports" && !condition.startsWith("not")) addRules(block, layer, depth + 1);
    }
  };
  for (const sheet of sheets) addRules(withoutComments(sheet), Infinity, 0);
  return rules;
}
