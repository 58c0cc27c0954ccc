// The elements of an SVG file as they are drawn: each `use` holds its own copy of what it names.
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { FILE_LIMITS } from "../limits.ts";
import { checkEntityCount, tooDeep } from "./drawing-builder.ts";
import { cascadeOf } from "./svg-cascade.ts";
import { linkedNode, linkOf, type SvgDocument, type SvgNode } from "./svg-document.ts";
import { isShape } from "./svg-shapes.ts";
import { type Declared, Style } from "./svg-style.ts";

const GROUPS = new Set(["svg", "g", "a", "switch"]);
/** Things that are seen, and are no curves. */
export const PASSED_OVER: ReadonlySet<string> = new Set(["text", "image", "foreignobject", "flowroot"]);

/** An element in one of the places where it is drawn. */
export interface Instance {
  readonly node: SvgNode;
  /** The group around it, or the `use` that draws it. */
  readonly parent?: Instance;
  readonly children: Instance[];
  readonly style: Style;
  /** False if its `display`, its conditions or a `switch` take it away with all that it holds. */
  readonly isDisplayed: boolean;
  /** Why a `use` holds nothing. That matters only if it is wanted. */
  fault?: () => InputError;
}

export const isInvisible = ({ style }: Instance): boolean =>
  /^(hidden|collapse)$/.test(style.keyword("visibility") ?? "");

const isDrawable = (node: SvgNode): boolean =>
  isShape(node) || GROUPS.has(node.tag) || PASSED_OVER.has(node.tag) || node.tag === "use";

/** No extension is known here, and the language is English, so that a file reads the same on every machine. */
function meetsConditions({ attributes }: SvgNode): boolean {
  const languages = attributes.get("systemlanguage") ?? "en";
  return !attributes.has("requiredextensions") && languages.split(",").some((name) => /^en\b/i.test(name.trim()));
}

/** Whether an instance is a copy of an element, or lies in one. */
function liesIn(instance: Instance | undefined, node: SvgNode): boolean {
  return instance !== undefined && (instance.node === node || liesIn(instance.parent, node));
}

export class SvgTree {
  readonly document: SvgDocument;
  readonly root: Instance;
  private readonly declaredFor: (node: SvgNode) => Declared;
  private count = 0;

  constructor(document: SvgDocument) {
    this.document = document;
    this.declaredFor = cascadeOf(document);
    this.root = this.instantiate(document.root, undefined, true, 0);
  }

  /** A clipPath or a mask with what it holds, for the element that it cuts. */
  definitionFor(node: SvgNode, user: Instance): Instance {
    const instance: Instance = { node, parent: user, children: [], style: this.styleInPlace(node), isDisplayed: true };
    this.addChildren(instance, 0);
    return instance;
  }

  /** A definition inherits from where it stands in the file, not from where it is used. */
  private styleInPlace(node: SvgNode): Style {
    return new Style(this.declaredFor(node), node.attributes, node.parent && this.styleInPlace(node.parent));
  }

  private instantiate(node: SvgNode, parent: Instance | undefined, isSwitchedOn: boolean, depth: number): Instance {
    const declared = node.element.blame(() => {
      checkEntityCount(++this.count);
      return this.declaredFor(node);
    });
    const style = new Style(declared, node.attributes, parent?.style);
    const isDisplayed = isSwitchedOn && meetsConditions(node) && style.keyword("display") !== "none";
    const instance: Instance = { node, parent, children: [], style, isDisplayed };
    if (node.tag === "use") this.addTarget(instance, depth);
    else if (GROUPS.has(node.tag) || node.tag === "symbol") this.addChildren(instance, depth);
    return instance;
  }

  private addChildren(instance: Instance, depth: number): void {
    const isSwitch = instance.node.tag === "switch";
    const children = instance.node.children.filter(isDrawable);
    // A switch draws only the first child whose conditions hold. No browser knows a flowRoot, so it is not that one.
    const first = children.find((child) => meetsConditions(child) && child.tag !== "flowroot");
    for (const child of children)
      instance.children.push(this.instantiate(child, instance, !isSwitch || child === first, depth + 1));
  }

  private addTarget(use: Instance, depth: number): void {
    const link = linkOf(use.node);
    const target = linkedNode(this.document, link);
    if (!target) use.fault = () => new InputError(`this use names ${quote(link)}, which is not in the file`);
    else if (depth >= FILE_LIMITS.nesting || liesIn(use, target)) use.fault = tooDeep;
    else if (isDrawable(target) || target.tag === "symbol")
      use.children.push(this.instantiate(target, use, true, depth + 1));
  }
}
