// The elements of an SVG file, with their namespaces resolved.
import { InputError } from "../../src/base/errors.ts";
import { lineAt } from "./text.ts";
import { type Element, parseXml } from "./xml.ts";

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const INKSCAPE_NAMESPACE = "http://www.inkscape.org/namespaces/inkscape";

export interface SvgNode {
  readonly element: Element;
  /** In lower case and without a prefix. A tag from another namespace always has a colon. */
  readonly tag: string;
  readonly attributes: ReadonlyMap<string, string>;
  /** Its Inkscape label and its id, as far as it has them. */
  readonly names: readonly string[];
  readonly parent?: SvgNode;
  /** The sibling before it. */
  readonly previous?: SvgNode;
  readonly children: SvgNode[];
}

export interface SvgDocument {
  readonly root: SvgNode;
  /** In the order of the file. */
  readonly nodes: readonly SvgNode[];
  readonly byId: ReadonlyMap<string, SvgNode>;
}

/** Namespaces by their prefixes. The default one has an empty prefix. */
type Namespaces = ReadonlyMap<string, string>;

const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf(":")));
const localNameOf = (name: string): string => name.slice(name.indexOf(":") + 1);

export function parseSvg(text: string): SvgDocument {
  const top = parseXml(withoutDoctype(text)).find(({ tag }) => localNameOf(tag) === "svg");
  if (!top) throw new InputError("the file has no svg element");
  // Files often leave the usual prefixes undeclared, or name the root's namespace by an entity.
  const usual: Namespaces = new Map([
    ["", SVG_NAMESPACE],
    ["svg", SVG_NAMESPACE],
  ]);
  const rootNamespace = namespacesIn(top, usual).get(prefixOf(top.tag));
  const nodes: SvgNode[] = [];
  const byId = new Map<string, SvgNode>();

  const addNode = (element: Element, outer: Namespaces, parent?: SvgNode): SvgNode => {
    const namespaces = namespacesIn(element, outer);
    const namespace = namespaces.get(prefixOf(element.tag));
    const isSvg = namespace === SVG_NAMESPACE || namespace === rootNamespace;
    const id = element.attributes.get("id");
    const label = labelOf(element, namespaces);
    const node: SvgNode = {
      element,
      tag: isSvg ? localNameOf(element.tag) : `other:${element.tag}`,
      attributes: element.attributes,
      names: [label ?? "", id ?? ""].filter((name) => name !== ""),
      parent,
      previous: parent?.children.at(-1),
      children: [],
    };
    nodes.push(node);
    if (id !== undefined && !byId.has(id)) byId.set(id, node);
    for (const child of element.children) node.children.push(addNode(child, namespaces, node));
    return node;
  };
  return { root: addNode(top, usual), nodes, byId };
}

function namespacesIn({ attributes }: Element, outer: Namespaces): Namespaces {
  let own: Map<string, string> | undefined;
  for (const [name, value] of attributes) {
    if (value === "" || (name !== "xmlns" && !name.startsWith("xmlns:"))) continue;
    own ??= new Map(outer);
    own.set(name.slice("xmlns:".length), value);
  }
  return own ?? outer;
}

function labelOf({ attributes }: Element, namespaces: Namespaces): string | undefined {
  for (const [name, value] of attributes)
    if (name.endsWith(":label") && namespaces.get(prefixOf(name)) === INKSCAPE_NAMESPACE) return value;
  return attributes.get("inkscape:label");
}

/** The link of a `use`. A plain href comes before one with a prefix. */
export function linkOf({ attributes }: SvgNode): string {
  return attributes.get("href") ?? [...attributes].find(([name]) => name.endsWith(":href"))?.[1] ?? "";
}

/** The element that a link such as "#hole" names. Other files are never opened. */
export function linkedNode({ byId }: SvgDocument, link: string): SvgNode | undefined {
  if (!link.startsWith("#")) return undefined;
  try {
    return byId.get(link.slice(1)) ?? byId.get(decodeURIComponent(link.slice(1)));
  } catch {
    return undefined;
  }
}

/** Blanks out a DOCTYPE with its inner declarations, so that its entities are never expanded or fetched. */
function withoutDoctype(text: string): string {
  const start = text.search(/<!DOCTYPE/i);
  if (start < 0) return text;
  const tokens = /<!--|-->|["'[\]>]/g;
  tokens.lastIndex = start;
  let [depth, until] = [0, ""];
  for (let match; (match = tokens.exec(text));) {
    const [token] = match;
    if (until) until = token === until ? "" : until;
    else if (token === "<!--" || token === '"' || token === "'") until = token === "<!--" ? "-->" : token;
    else if (token === "[" || token === "]") depth += token === "[" ? 1 : -1;
    else if (depth <= 0)
      return (
        text.slice(0, start) +
        text.slice(start, tokens.lastIndex).replaceAll(/[^\n]/g, " ") +
        text.slice(tokens.lastIndex)
      );
  }
  throw new InputError("the DOCTYPE does not end; the file may be cut short", { line: lineAt(text, start) });
}
