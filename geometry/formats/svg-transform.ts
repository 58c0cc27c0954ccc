// The transform functions of SVG and CSS, and the point that they turn about.
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { type Affine, compose, IDENTITY, scaling, shifting, turning } from "../strokes/arcs.ts";
import { ANGLE_UNITS } from "./colours.ts";
import { NUMBER, type Rectangle, splitUnit, toLength } from "./svg-lengths.ts";
import type { Style } from "./svg-style.ts";

/** The 6 numbers of a map of the plane, or the 16 of a map of space, column by column. */
type Matrix = readonly number[];

/** A length along an axis, an angle, or a plain number. */
type Argument = "x" | "y" | "z" | "angle" | "number";

interface TransformFunction {
  readonly takes: readonly Argument[];
  /** How many arguments it may have, if not just all of them. */
  readonly counts?: readonly number[];
  readonly matrix: (values: number[]) => Matrix;
}

const numbers = (count: number): Argument[] => Array<Argument>(count).fill("number");
const skewing = (x: number, y: number): Affine => [1, Math.tan(y), Math.tan(x), 1, 0, 0];
const shiftingInSpace = (x: number, y: number, z: number): Matrix => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1];
const scalingInSpace = (x: number, y: number, z: number): Matrix => [x, 0, 0, 0, 0, y, 0, 0, 0, 0, z, 0, 0, 0, 0, 1];
const perspective = (depth: number): Matrix => scalingInSpace(1, 1, 1).with(11, -1 / Math.max(1, depth));
const turningAbout = (angle: number, x: number, y: number): Affine =>
  [shifting(x, y), turning(angle), shifting(-x, -y)].reduce(compose);

/** Rodrigues' formula. */
function turningInSpace(axis: readonly number[], angle: number): Matrix {
  const length = Math.hypot(...axis);
  if (length === 0) return IDENTITY;
  const [x, y, z] = axis.map((value) => value / length);
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const rest = 1 - cos;
  return [
    [rest * x * x + cos, rest * x * y + sin * z, rest * x * z - sin * y, 0],
    [rest * x * y - sin * z, rest * y * y + cos, rest * y * z + sin * x, 0],
    [rest * x * z + sin * y, rest * y * z - sin * x, rest * z * z + cos, 0],
    [0, 0, 0, 1],
  ].flat();
}

const FUNCTIONS: Record<string, TransformFunction> = {
  matrix: { takes: numbers(6), matrix: (values) => values },
  matrix3d: { takes: numbers(16), matrix: (values) => values },
  translate: { takes: ["x", "y"], counts: [1, 2], matrix: ([x, y = 0]) => shifting(x, y) },
  translatex: { takes: ["x"], matrix: ([x]) => shifting(x, 0) },
  translatey: { takes: ["y"], matrix: ([y]) => shifting(0, y) },
  translatez: { takes: ["z"], matrix: ([z]) => shiftingInSpace(0, 0, z) },
  translate3d: { takes: ["x", "y", "z"], matrix: ([x, y, z]) => shiftingInSpace(x, y, z) },
  scale: { takes: numbers(2), counts: [1, 2], matrix: ([x, y = x]) => scaling(x, y) },
  scalex: { takes: numbers(1), matrix: ([x]) => scaling(x, 1) },
  scaley: { takes: numbers(1), matrix: ([y]) => scaling(1, y) },
  scalez: { takes: numbers(1), matrix: ([z]) => scalingInSpace(1, 1, z) },
  scale3d: { takes: numbers(3), matrix: ([x, y, z]) => scalingInSpace(x, y, z) },
  rotate: { takes: ["angle", "x", "y"], counts: [1, 3], matrix: ([angle, x = 0, y = 0]) => turningAbout(angle, x, y) },
  rotatex: { takes: ["angle"], matrix: ([angle]) => turningInSpace([1, 0, 0], angle) },
  rotatey: { takes: ["angle"], matrix: ([angle]) => turningInSpace([0, 1, 0], angle) },
  rotatez: { takes: ["angle"], matrix: ([angle]) => turning(angle) },
  rotate3d: { takes: [...numbers(3), "angle"], matrix: ([x, y, z, angle]) => turningInSpace([x, y, z], angle) },
  skew: { takes: ["angle", "angle"], counts: [1, 2], matrix: ([x, y = 0]) => skewing(x, y) },
  skewx: { takes: ["angle"], matrix: ([angle]) => skewing(angle, 0) },
  skewy: { takes: ["angle"], matrix: ([angle]) => skewing(0, angle) },
  perspective: { takes: ["z"], matrix: ([depth]) => perspective(depth) },
};

const QUANTITY = new RegExp(`${NUMBER.source}[a-z%]*`, "gi");

/** What percentages and the units em and rem refer to. */
interface Reference {
  readonly box: () => Rectangle;
  readonly style: Style;
}

/** A length in user units, an angle in radians, or a number. It is NaN if its unit does not fit. */
function valueOf(word: string, kind: Argument, { box, style }: Reference): number {
  const [number, unit] = splitUnit(word);
  if (kind === "angle") return (number * (ANGLE_UNITS.get(unit) ?? NaN) * Math.PI) / 180;
  if (kind === "number") return unit === "%" ? number / 100 : toLength(word, NaN);
  if (unit === "em" || unit === "rem") return number * style.fontSize(unit);
  if (unit !== "%" || kind === "z") return toLength(word, NaN);
  return toLength(word, kind === "x" ? box().width : box().height);
}

/** The function and the arguments of a call that has lost its closing bracket, unless they do not fit each other. */
function parseCall(call: string): { known: TransformFunction; words: string[] } | undefined {
  const [head, inside = "?"] = call.split("(");
  const name = head.trim();
  const hasOnlyQuantities = /^[\s,]*$/.test(inside.replaceAll(QUANTITY, ""));
  if (!Object.hasOwn(FUNCTIONS, name) || !hasOnlyQuantities) return undefined;
  const known = FUNCTIONS[name];
  const words = inside.match(QUANTITY) ?? [];
  return (known.counts ?? [known.takes.length]).includes(words.length) ? { known, words } : undefined;
}

function matrixOf(call: string, reference: Reference): Matrix {
  const parsed = parseCall(call);
  if (parsed) {
    const values = parsed.words.map((word, k) => valueOf(word, parsed.known.takes[k], reference));
    if (!values.some(Number.isNaN)) return parsed.known.matrix(values);
  }
  throw new InputError(`${quote(`${call})`)} is not a transform that can be read`);
}

function lacksUnit(word: string): boolean {
  const [number, unit] = splitUnit(word);
  return unit === "" && number !== 0;
}

/** CSS is stricter than the attribute: it wants commas and units, and takes no centre in a rotate. */
export function isCssTransform(text: string): boolean {
  return callsIn(text).every((call) => {
    const parsed = parseCall(call);
    if (!parsed) return false;
    const { known, words } = parsed;
    if (call.split(",").length !== words.length || (known === FUNCTIONS.rotate && words.length > 1)) return false;
    return words.every((word, k) => known.takes[k] === "number" || !lacksUnit(word));
  });
}

export function isCssOrigin(text: string): boolean {
  return isOrigin(text) && !text.split(/\s+/).some(lacksUnit);
}

function isOrigin(text: string): boolean {
  return text.split(/\s+/).every((word) => SIDES.has(word) || !Number.isNaN(splitUnit(word)[0]));
}

/** The calls in a list of transforms, each without its closing bracket. */
function callsIn(text: string): string[] {
  const calls = text.split(")").map((call) => call.replace(/^[\s,]+/, "").trim());
  return calls.filter((call) => call !== "" && call !== "none");
}

/** The calls that CSS's own properties translate, rotate and scale stand for, in the order in which they apply. */
function separateCalls(style: Style): string[] {
  const calls: string[] = [];
  for (const property of ["translate", "rotate", "scale"]) {
    const text = style.keyword(property) ?? "none";
    if (text === "none") continue;
    const words = text.split(/\s+/);
    const axis = words.find((word) => /^[xyz]$/.test(word));
    const suffix = axis ?? (words.length > 2 ? "3d" : "");
    calls.push(`${property}${suffix}(${words.filter((word) => word !== axis).join(" ")}`);
  }
  return calls;
}

function inSpace(matrix: Matrix): Matrix {
  if (matrix.length === 16) return matrix;
  const [a, b, c, d, e, f] = matrix;
  return [a, b, 0, 0, c, d, 0, 0, 0, 0, 1, 0, e, f, 0, 1];
}

function productInSpace(outer: Matrix, inner: Matrix): Matrix {
  const product = Array<number>(16).fill(0);
  for (let column = 0; column < 4; column++)
    for (let row = 0; row < 4; row++)
      for (let k = 0; k < 4; k++) product[4 * column + row] += outer[4 * k + row] * inner[4 * column + k];
  return product;
}

/** The product of some matrices, as it is seen on the page. */
function flattened(matrices: readonly Matrix[]): Affine {
  if (matrices.every((matrix) => matrix.length === 6)) return matrices.reduce(compose, IDENTITY);
  const product = matrices.map(inSpace).reduce(productInSpace);
  if (product[3] !== 0 || product[7] !== 0 || product[15] !== 1)
    throw new InputError("this transform puts a shape in perspective, which cannot be read");
  return [0, 1, 4, 5, 12, 13].map((k) => product[k]);
}

const SIDES: ReadonlyMap<string, string> = new Map([
  ["left", "0%"],
  ["top", "0%"],
  ["center", "50%"],
  ["right", "100%"],
  ["bottom", "100%"],
]);

function originOf(reference: Reference): [x: number, y: number, z: number] {
  const given = reference.style.keyword("transform-origin") ?? "0 0";
  // A browser passes over an origin that is malformed. A formula is not, and is refused below.
  const text = isOrigin(given) || given.includes("(") ? given : "0 0";
  const [first, second = "center", depth = "0"] = text.split(/\s+/);
  const isSwapped = first === "top" || first === "bottom" || second === "left" || second === "right";
  const [across, down] = isSwapped ? [second, first] : [first, second];
  const x = reference.box().x + valueOf(SIDES.get(across) ?? across, "x", reference);
  const y = reference.box().y + valueOf(SIDES.get(down) ?? down, "y", reference);
  const z = valueOf(depth, "z", reference);
  if (Number.isNaN(x + y + z)) throw new InputError(`${quote(text)} is not a transform-origin that can be read`);
  return [x, y, z];
}

/** An element's transform. `box` gives the rectangle that its origin and percentages refer to. */
export function transformOf(style: Style, box: () => Rectangle): Affine {
  const calls = [...separateCalls(style), ...callsIn(style.keyword("transform") ?? "")];
  if (calls.length === 0) return IDENTITY;
  const matrices = calls.map((call) => matrixOf(call, { box, style }));
  const [x, y, z] = originOf({ box, style });
  if (x === 0 && y === 0 && z === 0) return flattened(matrices);
  return flattened([shiftingInSpace(x, y, z), ...matrices, shiftingInSpace(-x, -y, -z)]);
}
