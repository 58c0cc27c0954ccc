// Which declarations of the style sheets and the style attribute win for each element.
import { compile, type Options } from "css-select";
import { AttributeAction, parse, type Selector, SelectorType } from "css-what";
import { groupBy, memoised } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { type Declaration, isForScreen, parseDeclarations, parseSheets, type Rule } from "./css.ts";
import type { SvgDocument, SvgNode } from "./svg-document.ts";
import type { Declared } from "./svg-style.ts";
import { isCssOrigin, isCssTransform } from "./svg-transform.ts";

/** A rule with one of its selectors. */
interface Matcher {
  readonly rule: Rule;
  readonly order: number;
  readonly specificity: number;
  /** Something that an element must have to match: "#id", ".class", a tag, or else "*". */
  readonly key: string;
  readonly matches: (node: SvgNode) => boolean;
}

type Selecting = Options<SvgNode, SvgNode>;

/** The library may try every way to match a long selector, and there can be more ways than there is time for. */
const MOST_STEPS = 50_000_000;

/** How the library finds its way through the elements of one file. */
function selecting(): Selecting {
  let steps = 0;
  const stepTo = (node: SvgNode | undefined): SvgNode | null => {
    if (++steps > MOST_STEPS)
      throw new InputError("the selectors of the style sheet take too long to match; simplify them");
    return node ?? null;
  };
  return {
    xmlMode: true,
    lowerCaseTags: true,
    lowerCaseAttributeNames: true,
    relativeSelector: false,
    adapter: {
      isTag: (_node): _node is SvgNode => true,
      getName: (node) => node.tag,
      getAttributeValue: (node, name) => node.attributes.get(name),
      hasAttrib: (node, name) => node.attributes.has(name),
      getParent: (node) => stepTo(node.parent),
      getChildren: (node) => node.children,
      getSiblings: (node) => stepTo(node.parent)?.children ?? [node],
      prevElementSibling: (node) => stepTo(node.previous),
      getText: (node) => node.element.text,
      removeSubsets: (nodes) => nodes,
    },
  };
}

/** Returns a function that gives what CSS declares for an element. Its other attributes are not looked at. */
export function cascadeOf({ nodes }: SvgDocument): (node: SvgNode) => Declared {
  const sheets = nodes.filter(isSheet).map(({ element }) => element.decodedText());
  const options = selecting();
  const matchers = parseSheets(sheets).flatMap((rule, order) => matchersOf(rule, order, options));
  // Programs write a rule for each of thousands of classes, so an element tries only those that may be its own.
  const byKey = groupBy(matchers, ({ key }) => key);
  const withoutRules = memoised((style: string) => winners([], parseDeclarations(style)));
  return memoised((node: SvgNode) => {
    const style = node.attributes.get("style") ?? "";
    if (matchers.length === 0) return withoutRules(style);
    const matching: Matcher[] = [];
    for (const key of keysOf(node))
      for (const matcher of byKey.get(key) ?? []) if (matcher.matches(node)) matching.push(matcher);
    return matching.length === 0 ? withoutRules(style) : winners(matching, parseDeclarations(style));
  });
}

function isSheet({ tag, attributes }: SvgNode): boolean {
  if (tag !== "style") return false;
  const type = attributes.get("type") || "text/css";
  return type.toLowerCase() === "text/css" && isForScreen(attributes.get("media") ?? "");
}

function keysOf({ tag, attributes }: SvgNode): string[] {
  const classes = (attributes.get("class") ?? "").split(/\s+/);
  return ["*", tag, `#${attributes.get("id") ?? ""}`, ...classes.map((name) => `.${name}`)];
}

/** How to tell a valid value, for the properties that decide whether and where a shape is drawn. */
const VALIDATORS: ReadonlyMap<string, (value: string) => boolean> = new Map([
  ["display", (value) => /^(none|contents|inline|block|flex|grid|flow|table|list-item|ruby)\b/.test(value)],
  ["visibility", (value) => /^(visible|hidden|collapse)$/.test(value)],
  ["transform", isCssTransform],
  ["transform-origin", isCssOrigin],
]);
/** Words that suit every property, and functions whose values are not known yet. */
const ALWAYS_VALID = /^(inherit|initial|unset|revert)$|\b(var|calc|min|max|clamp)\(/i;

/** A browser drops a declaration that is not valid, so that a weaker one holds. */
function isValid(property: string, value: string): boolean {
  const validator = VALIDATORS.get(property);
  return !validator || ALWAYS_VALID.test(value) || validator(value.toLowerCase());
}

/** Sets the declarations from the weakest to the strongest. */
function winners(matching: readonly Matcher[], inline: readonly Declaration[]): Declared {
  const declared = new Map<string, string>();
  for (const important of [false, true]) {
    // A later layer is stronger, except among important declarations.
    const byLayer = (a: Matcher, b: Matcher): number => (important ? -1 : 1) * (a.rule.layer - b.rule.layer);
    const sorted = matching.toSorted((a, b) => byLayer(a, b) || a.specificity - b.specificity || a.order - b.order);
    for (const declarations of [...sorted.map(({ rule }) => rule.declarations), inline])
      for (const { property, value, isImportant } of declarations)
        if (isImportant === important && isValid(property, value)) declared.set(property, value);
  }
  return declared;
}

/** The libraries throw on a selector that is malformed, or is about no element of a file at rest, such as :focus. */
function unlessUnreadable<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function matchersOf(rule: Rule, order: number, options: Selecting): Matcher[] {
  const matchers: Matcher[] = [];
  for (const selector of unlessUnreadable(() => parse(rule.selectors)) ?? []) {
    const matches = unlessUnreadable(() => compile([selector.map(withoutNamespace)], options));
    if (matches) matchers.push({ rule, order, specificity: specificityOf(selector), key: keyOf(selector), matches });
  }
  return matchers;
}

/** Our tags have lost their prefixes, and our attributes have them as a part of their names. */
function withoutNamespace(part: Selector): Selector {
  if (!("namespace" in part) || part.namespace === null) return part;
  if (part.type !== SelectorType.Attribute || part.namespace === "*") return { ...part, namespace: null };
  return { ...part, name: `${part.namespace}:${part.name}`, namespace: null };
}

/** "#id" or ".class" for such a part of a selector. The parser marks them, and not [id=…], with "quirks". */
function shorthandOf(part: Selector): string | undefined {
  if (part.type !== SelectorType.Attribute || part.ignoreCase !== "quirks") return undefined;
  return (part.action === AttributeAction.Element ? "." : "#") + part.value;
}

const COMBINATORS = [SelectorType.Descendant, SelectorType.Child, SelectorType.Adjacent, SelectorType.Sibling];

function keyOf(selector: readonly Selector[]): string {
  const lastCombinator = selector.findLastIndex(({ type }) => COMBINATORS.includes(type));
  const subject = selector.slice(lastCombinator + 1);
  const tag = subject.find((part) => part.type === SelectorType.Tag)?.name.toLowerCase();
  return subject.map(shorthandOf).find(Boolean) ?? tag ?? "*";
}

/** Ids count before classes, attributes and pseudo-classes, and those before tags. */
function specificityOf(selector: readonly Selector[]): number {
  let sum = 0;
  for (const part of selector) {
    if (part.type === SelectorType.Tag) sum += 1;
    else if (part.type === SelectorType.Attribute) sum += shorthandOf(part)?.startsWith("#") ? 1e6 : 1e3;
    else if (part.type === SelectorType.Pseudo && part.name !== "where") {
      // The likes of :not and :is count as the strongest selector in them.
      const inner = Array.isArray(part.data) ? part.data.map(specificityOf) : [1e3];
      sum += inner.reduce((a, b) => Math.max(a, b), 0);
    }
  }
  return sum;
}
