import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import {
  type Affine,
  type Arc,
  compose,
  ellipticArcs,
  IDENTITY,
  polynomialArc,
  scaling,
  shifting,
  turning,
} from "../outline/arcs.ts";
import type { Drawing } from "../outline/drawing.ts";
import { pathArcs } from "../outline/path.ts";
import { DrawingBuilder } from "./drawing-builder.ts";
import { lineAt, toNumber } from "./text.ts";
import { type Element, parseXml } from "./xml.ts";

/** User units for each unit of length. */
const LENGTHS: Record<string, number> = { "": 1, px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, pt: 4 / 3, pc: 16 };
const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/gi;
const GROUPS = ["svg", "g", "a", "switch"];
/** Things that are seen, and are no curves. */
const PASSED_OVER = ["text", "image", "foreignobject", "flowroot"];

/** What an element has from those around it. */
interface Context {
  readonly map: Affine;
  readonly names: readonly string[];
  /** The names of an element that hides it, if one does. */
  readonly hiddenBy?: readonly string[];
  readonly isInvisible: boolean;
  /** The width and height that percentages refer to. */
  readonly viewport: readonly number[];
  readonly depth: number;
}

const tagOf = ({ tag }: Element): string => tag.replace(/^svg:/, "");

/** The curves of an SVG file, in the units of its viewBox, with y negated. */
export function readSvg(text: string, layers?: readonly string[]): Drawing {
  const root = parseXml(withoutDoctype(text)).find((element) => tagOf(element) === "svg");
  if (!root) throw new InputError("the file has no svg element");
  const all = [root];
  for (const element of all) for (const child of element.children) all.push(child);
  const byId = new Map(all.toReversed().map((element) => [element.attributes.get("id"), element]));
  const styleOf = styles(all);
  const builder = new DrawingBuilder(layers);
  const draw = (element: Element, outer: Context, user?: Element): void =>
    element.blame(() => {
      builder.visit(outer.depth);
      const [tag, { attributes }] = [tagOf(element), element];
      const own = element === root ? [] : ["inkscape:label", "id"].flatMap((key) => attributes.get(key) || []);
      const visibility = styleOf(element, "visibility") ?? "inherit";
      const length = (key: string, source: Element = element): number | undefined =>
        lengthOf(source.attributes.get(key), key, outer.viewport);
      let map = compose(outer.map, transformOf(styleOf(element, "transform") ?? ""));
      let { viewport } = outer;
      if (tag === "use" || (tag === "svg" && element !== root))
        map = compose(map, shifting(length("x") ?? 0, length("y") ?? 0));
      const box = numbersIn(attributes.get("viewbox") ?? "");
      if (element === root)
        viewport = box.length === 4 ? box.slice(2) : ["width", "height"].map((key) => length(key) ?? NaN);
      else if (box.length === 4 && (tag === "svg" || tag === "symbol")) {
        const size = ["width", "height"].map(
          (key, d) => (user && length(key, user)) ?? length(key) ?? outer.viewport[d],
        );
        [map, viewport] = [compose(map, fitted(box, size, attributes.get("preserveaspectratio") ?? "")), box.slice(2)];
      }
      const context: Context = {
        map,
        viewport,
        names: own.length > 0 ? [...new Set([...outer.names, ...own])] : outer.names,
        hiddenBy: styleOf(element, "display") === "none" ? own : outer.hiddenBy,
        isInvisible: visibility === "inherit" ? outer.isInvisible : visibility !== "visible",
        depth: outer.depth + 1,
      };
      if (tag === "use") {
        const link = [...attributes].find(([key]) => /(^|:)href$/.test(key))?.[1] ?? "";
        const target = link.startsWith("#") ? byId.get(link.slice(1)) : undefined;
        if (!target) throw new InputError(`this use names ${quote(link)}, which is not in the file`);
        draw(target, context, element);
      } else if (GROUPS.includes(tag) || (tag === "symbol" && user))
        for (const child of element.children) draw(child, context);
      else if (PASSED_OVER.includes(tag)) builder.leaveOut(tag);
      else if (Object.hasOwn(FIGURES, tag)) {
        const hiddenBy = context.isInvisible ? [] : context.hiddenBy;
        builder.add(() => FIGURES[tag](length, attributes), map, context.names, hiddenBy);
      }
    });
  draw(root, { map: scaling(1, -1), names: [], isInvisible: false, viewport: [NaN, NaN], depth: 0 });
  return builder.finish(unitsOf(root));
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

/** Returns a function that finds a property in an element's style, in a sheet's rule for its id, class or tag, or among its attributes. */
function styles(all: readonly Element[]): (element: Element, property: string) => string | undefined {
  const rules = new Map<string, string>();
  for (const { text } of all.filter((element) => tagOf(element) === "style")) {
    for (const [selectors, body] of text.split("}").map((rule) => rule.split("{")))
      for (const selector of selectors.split(","))
        rules.set(selector.trim(), `${rules.get(selector.trim()) ?? ""};${body}`);
  }
  return (element, property) => {
    const { attributes } = element;
    const selectors = [
      tagOf(element),
      ...(attributes.get("class") ?? "").split(/\s+/).map((name) => `.${name}`),
      `#${attributes.get("id")}`,
    ];
    const declarations = [...selectors.map((selector) => rules.get(selector) ?? ""), attributes.get("style") ?? ""]
      .join(";")
      .split(";");
    const found = declarations
      .map((each) => each.split(":"))
      .findLast(([key]) => key.trim().toLowerCase() === property);
    return (found?.[1] ?? attributes.get(property))?.replace("!important", "").trim().toLowerCase();
  };
}

function numbersIn(text: string): number[] {
  const rest = text.replaceAll(NUMBER, " ").replaceAll(/px|deg|[\s,]/g, "");
  if (rest) throw new InputError(`${quote(text)} is not a list of numbers`);
  return (text.match(NUMBER) ?? []).map(Number);
}

function lengthOf(text: string | undefined, key: string, [width, height]: readonly number[]): number | undefined {
  if (text === undefined || text === "" || text === "auto") return undefined;
  const unit = /[a-z%]{0,3}$/i.exec(text)![0].toLowerCase();
  const whole = key === "r" ? Math.hypot(width, height) / Math.SQRT2 : /x|width/.test(key) ? width : height;
  const [number, factor] = [
    toNumber(text.slice(0, text.length - unit.length)),
    unit === "%" ? whole / 100 : LENGTHS[unit],
  ];
  if (Number.isNaN(number) || typeof factor !== "number") throw new InputError(`${key}=${quote(text)} is not a length`);
  return number * factor;
}

function transformOf(text: string): Affine {
  return text
    .split(")")
    .filter((part) => !/^[\s,]*(none)?$/.test(part))
    .reduce((map, part) => {
      const [name, inside = "?"] = part.split("(").map((word) => word.replace(/^[\s,]+/, "").trim());
      const numbers = numbersIn(inside);
      const [a, b, c = 0] = numbers;
      const angle = (a * Math.PI) / 180;
      const kinds = new Map<string, [counts: number[], map: Affine]>([
        ["matrix", [[6], numbers]],
        ["translate", [[1, 2], shifting(a, b ?? 0)]],
        ["scale", [[1, 2], scaling(a, b ?? a)]],
        ["rotate", [[1, 3], [shifting(b ?? 0, c), turning(angle), shifting(-(b ?? 0), -c)].reduce(compose)]],
        ["skewx", [[1], [1, 0, Math.tan(angle), 1, 0, 0]]],
        ["skewy", [[1], [1, Math.tan(angle), 0, 1, 0, 0]]],
      ]);
      const [counts, own] = kinds.get(name) ?? [[], IDENTITY];
      if (!counts.includes(numbers.length)) throw new InputError(`${quote(`${part.trim()})`)} is not a transform`);
      return compose(map, own);
    }, IDENTITY);
}

/** The map of a viewBox into a viewport of some size. */
function fitted([x, y, width, height]: readonly number[], size: readonly number[], rule: string): Affine {
  const stretches = [size[0] / width, size[1] / height];
  const [sx, sy] = rule.includes("none")
    ? stretches
    : stretches.map(() => (rule.includes("slice") ? Math.max : Math.min)(...stretches));
  const [px, py] = ["x", "Y"].map((axis) => (rule.includes(`${axis}Min`) ? 0 : rule.includes(`${axis}Max`) ? 1 : 0.5));
  return [sx, 0, 0, sy, px * (size[0] - sx * width) - sx * x, py * (size[1] - sy * height) - sy * y];
}

/** Such as "mm", or "0.2646 mm" where a unit of the viewBox is not a whole one of the page. */
function unitsOf({ attributes }: Element): string | undefined {
  const [, width, unit] = /^([\d.]+)\s*(mm|cm|in|pt|pc)$/.exec(attributes.get("width") ?? "") ?? [];
  if (!unit) return undefined;
  const factor = Number(width) / (numbersIn(attributes.get("viewbox") ?? "")[2] ?? Number(width) * LENGTHS[unit]);
  return Math.abs(factor - 1) < 1e-4 ? unit : `${Number(factor.toPrecision(4))} ${unit}`;
}

type Figure = (length: (key: string) => number | undefined, attributes: ReadonlyMap<string, string>) => Arc[];

const oval: Figure = (length) => {
  const [a, b] = [length("r") ?? length("rx") ?? length("ry") ?? 0, length("r") ?? length("ry") ?? length("rx") ?? 0];
  return a > 0 && b > 0 ? ellipticArcs([a, 0, 0, b, length("cx") ?? 0, length("cy") ?? 0], 0, 2 * Math.PI) : [];
};

const FIGURES: Record<string, Figure> = {
  path: (_, attributes) => pathArcs(attributes.get("d") ?? ""),
  line: (length) => [polynomialArc([length("x1") ?? 0, length("y1") ?? 0], [length("x2") ?? 0, length("y2") ?? 0])],
  polyline: (_, attributes) => (attributes.get("points") ? pathArcs(`M${attributes.get("points")}`) : []),
  polygon: (_, attributes) => (attributes.get("points") ? pathArcs(`M${attributes.get("points")}Z`) : []),
  circle: oval,
  ellipse: oval,
  rect(length) {
    const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => length(key) ?? 0);
    if (width <= 0 || height <= 0) return [];
    const [a, b] = [
      Math.min(length("rx") ?? length("ry") ?? 0, width / 2),
      Math.min(length("ry") ?? length("rx") ?? 0, height / 2),
    ];
    const [rx, ry] = a > 0 && b > 0 ? [a, b] : [0, 0];
    const centres = [
      [x + width - rx, y + height - ry],
      [x + rx, y + height - ry],
      [x + rx, y + ry],
      [x + width - rx, y + ry],
    ];
    const corners = centres.map(
      (centre, k) => ellipticArcs([rx, 0, 0, ry, ...centre], (k * Math.PI) / 2, Math.PI / 2)[0],
    );
    return corners.flatMap((arc, k) => [...(rx > 0 ? [arc] : []), [arc[2], corners[(k + 1) % 4][0]]]);
  },
};
