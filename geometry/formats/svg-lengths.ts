// Lengths, viewBoxes, and the units of the page.
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import type { Affine } from "../strokes/arcs.ts";
import { toNumber } from "./text.ts";

/** The width and height that percentages refer to. They are NaN if the file gives none. */
export type Size = readonly [width: number, height: number];

export interface Rectangle {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** User units in each unit of length. */
const LENGTH_UNITS: ReadonlyMap<string, number> = new Map([
  ["", 1],
  ["px", 1],
  ["in", 96],
  ["cm", 96 / 2.54],
  ["mm", 96 / 25.4],
  ["q", 96 / 101.6],
  ["pt", 4 / 3],
  ["pc", 16],
]);
export const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/gi;

/** The number, which may be NaN, and the unit in lower case. */
export function splitUnit(text: string): [number: number, unit: string] {
  const unit = /[a-z%]{0,4}$/i.exec(text)![0];
  return [toNumber(text.slice(0, text.length - unit.length)), unit.toLowerCase()];
}

/** A length in user units, or NaN. A percentage is one of `whole`. */
export function toLength(text: string, whole: number): number {
  const [number, unit] = splitUnit(text);
  return number * (unit === "%" ? whole / 100 : (LENGTH_UNITS.get(unit) ?? NaN));
}

/** The length that an attribute gives, if it gives one. */
export function lengthOf(text: string | undefined, key: string, [width, height]: Size): number | undefined {
  if (text === undefined || text === "" || text === "auto") return undefined;
  let whole = /x|width/.test(key) ? width : height;
  if (key === "r") whole = Math.hypot(width, height) / Math.SQRT2;
  const length = toLength(text, whole);
  if (!Number.isNaN(length)) return length;
  if (Number.isNaN(toLength(text, 1))) throw new InputError(`${key}=${quote(text)} is not a length`);
  throw new InputError(`${key}=${quote(text)} is a share of a page that has no size; give the svg element a viewBox`);
}

/** An element's viewBox, unless it has none with an area. */
export function viewBoxOf(attributes: ReadonlyMap<string, string>): Rectangle | undefined {
  const text = attributes.get("viewbox") ?? "";
  const rest = text.replaceAll(NUMBER, " ").replaceAll(/px|[\s,]/g, "");
  if (rest) throw new InputError(`${quote(text)} is not a list of numbers`);
  const numbers = (text.match(NUMBER) ?? []).map(Number);
  const [x, y, width, height] = numbers;
  return numbers.length === 4 && width > 0 && height > 0 ? { x, y, width, height } : undefined;
}

/** The scales in x and y that preserveAspectRatio makes of those which would fill the viewport. */
function scalesOf(stretchX: number, stretchY: number, rule: string): [x: number, y: number] {
  if (rule.includes("none")) return [stretchX, stretchY];
  const scale = rule.includes("slice") ? Math.max(stretchX, stretchY) : Math.min(stretchX, stretchY);
  return [scale, scale];
}

/** The share of the spare room that comes before the viewBox. */
function alignmentOf(rule: string, axis: "x" | "Y"): number {
  if (rule.includes(`${axis}Min`)) return 0;
  return rule.includes(`${axis}Max`) ? 1 : 0.5;
}

/** The map of a viewBox into a viewport of some size. */
export function fitted(box: Rectangle, [width, height]: Size, rule: string): Affine {
  const [scaleX, scaleY] = scalesOf(width / box.width, height / box.height, rule);
  const x = alignmentOf(rule, "x") * (width - scaleX * box.width) - scaleX * box.x;
  const y = alignmentOf(rule, "Y") * (height - scaleY * box.height) - scaleY * box.y;
  return [scaleX, 0, 0, scaleY, x, y];
}

/** The rectangle that the root element shows, in its own coordinates. Its sides are NaN if it does not tell. */
export function pageOf(attributes: ReadonlyMap<string, string>): Rectangle {
  const side = (key: string): number => toLength(attributes.get(key) ?? "", NaN);
  return viewBoxOf(attributes) ?? { x: 0, y: 0, width: side("width"), height: side("height") };
}

/** Such as "mm", or "0.2646 mm" where a unit of the viewBox is not a whole one of the page. */
export function unitsOf(attributes: ReadonlyMap<string, string>): { units?: string; warnings: string[] } {
  const page = pageOf(attributes);
  const sides = [attributes.get("width") ?? "", attributes.get("height") ?? ""];
  const stretchX = toLength(sides[0], NaN) / page.width;
  const stretchY = toLength(sides[1], NaN) / page.height;
  // A side that is missing, or a percentage, follows the other one.
  const rule = attributes.get("preserveaspectratio") ?? "";
  const [scaleX, scaleY] = scalesOf(stretchX || stretchY, stretchY || stretchX, rule);
  if (!(scaleX > 0 && scaleY > 0)) return { warnings: [] };

  const unit = sides.map((side) => splitUnit(side)[1]).find((name) => /^(mm|cm|in|pt|pc|q)$/.test(name));
  const factorOf = (scale: number): number => scale / LENGTH_UNITS.get(unit ?? "px")!;
  const written = (scale: number): string => `${Number(factorOf(scale).toPrecision(4))} ${unit ?? "px"}`;
  if (Math.abs(scaleX / scaleY - 1) > 1e-3) {
    const units = `${written(scaleX)} in x, ${written(scaleY)} in y`;
    const warning = `the page stretches its viewBox to units of ${units}; the curves are read without that stretch`;
    return { units: unit && units, warnings: [warning] };
  }
  if (!unit) return { warnings: [] };
  return { units: Math.abs(factorOf(scaleX) - 1) < 1e-4 ? unit : written(scaleX), warnings: [] };
}
