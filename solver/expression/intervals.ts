// Interval arithmetic, extended by a bound on what sampling might miss. A function counts as resolved while its
// argument varies little against the function's own scale: its period, or the distance to its nearest singularity.
import type { Range } from "../../geometry/curve.ts";
import { type Bound, BREAKS, type Data } from "../physics/field.ts";
import { type Expr, nodesOf } from "./algebra.ts";

const width = ({ low, high }: Bound): number => high - low || 0;
const magnitude = ({ low, high }: Bound): number => Math.max(-low, high);
const leastMagnitude = ({ low, high }: Bound): number => Math.max(low, -high, 0);
/** A product in which zero beats infinity. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);

function span(low: number, high: number, doubt: number = 0, breaks: Bound["breaks"] = BREAKS.none): Bound {
  const [from, to] = Number.isNaN(low) || Number.isNaN(high) ? [-Infinity, Infinity] : [low, high];
  const kept = Math.min(doubt, to - from || 0);
  return { low: from, high: to, doubt: kept, breaks: kept > 0 ? breaks : BREAKS.none };
}

const worst = (...bounds: Bound[]): Bound["breaks"] => bounds.reduce((a, b) => (a.breaks > b.breaks ? a : b)).breaks;
const point = (value: number): Bound => span(value, value);
const negate = (a: Bound): Bound => span(-a.high, -a.low, a.doubt, a.breaks);
const add = (a: Bound, b: Bound): Bound => span(a.low + b.low, a.high + b.high, a.doubt + b.doubt, worst(a, b));
const subtract = (a: Bound, b: Bound): Bound => add(a, negate(b));

function multiply(a: Bound, b: Bound): Bound {
  const corners = [times(a.low, b.low), times(a.low, b.high), times(a.high, b.low), times(a.high, b.high)];
  const doubt = times(magnitude(a), b.doubt) + times(magnitude(b), a.doubt);
  return span(a === b ? leastMagnitude(a) ** 2 : Math.min(...corners), Math.max(...corners), doubt, worst(a, b));
}

/** A function of `a` with the values `ends` as its extremes. It is resolved if `a` varies by at most `scale`. */
function smooth(a: Bound, ends: readonly number[], scale: number): Bound {
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const share = width(a) <= scale ? a.doubt / width(a) || 0 : 1;
  return span(low, high, times(high - low, share), a.breaks);
}

function monotone(
  f: (a: number) => number,
  scale: (a: Bound) => number,
  [least, most]: Range = [-Infinity, Infinity],
): Rule {
  return (a) => smooth(a, [f(Math.max(a.low, least)), f(Math.min(a.high, most))], scale(a));
}

/** Four Gauss points integrate exp and sin over this width to six digits. */
const WAVE = 3;
const nearZero = (a: Bound): number => 2 * leastMagnitude(a);
const nearOne = (a: Bound): number => 2 * Math.abs(1 - magnitude(a));
const nearI = (a: Bound): number => Math.hypot(1, leastMagnitude(a));

function cosine(a: Bound): Bound {
  const passes = (at: number): boolean =>
    Math.floor((a.high - at) / (2 * Math.PI)) > Math.floor((a.low - at) / (2 * Math.PI));
  const ends = Number.isFinite(width(a)) ? [Math.cos(a.low), Math.cos(a.high)] : [-1, 1];
  return smooth(a, [...ends, ...(passes(0) ? [1] : []), ...(passes(Math.PI) ? [-1] : [])], WAVE);
}

const sine = (a: Bound): Bound => cosine(subtract(a, point(Math.PI / 2)));
const exp = monotone(Math.exp, () => WAVE);
const log = monotone(Math.log, nearZero, [0, Infinity]);
const sqrt = monotone(Math.sqrt, nearZero, [0, Infinity]);

function invert(a: Bound): Bound {
  const ends = a.low < 0 && a.high > 0 ? [-Infinity, Infinity] : [1 / (a.low || 0), 1 / (a.high || -0)];
  return smooth(a, ends, nearZero(a));
}

const divide = (a: Bound, b: Bound): Bound => multiply(a, invert(b));

function power(a: Bound, b: Bound): Bound {
  if (width(b) > 0) return exp(multiply(b, log(a)));
  const bases = [a.low, Math.min(Math.max(0, a.low), a.high), a.high].filter(
    (base) => base >= 0 || Number.isInteger(b.low),
  );
  const ends = bases.map((base) => base ** b.low);
  return smooth(
    a,
    b.low < 0 && a.low < 0 && a.high >= 0 ? [...ends, -Infinity] : ends,
    nearZero(a) / Math.max(1, Math.abs(b.low) / 2),
  );
}

/** A function that may switch. It can do so many times if one of its arguments is not resolved, or does so too. */
function steps(low: number, high: number, ...args: Bound[]): Bound {
  const isTangled = args.some(({ doubt, breaks }) => doubt > 0 && breaks !== BREAKS.few);
  return span(low, high, Infinity, isTangled ? BREAKS.many : BREAKS.few);
}

const stepwise =
  (f: (a: number) => number): Rule =>
  (a) => {
    const [low, high] = [f(a.low), f(a.high)];
    return high - low > 3 ? span(low, high, Infinity, BREAKS.many) : steps(low, high, a);
  };
const verdict = (surely: boolean, possibly: boolean, ...args: Bound[]): Bound =>
  steps(Number(surely), Number(possibly), ...args);
const isTrue = (a: Bound): Bound => verdict(a.low > 0 || a.high < 0, magnitude(a) > 0, a);
const not = (a: Bound): Bound => subtract(point(1), isTrue(a));
const smaller = (a: Bound, b: Bound): Bound => verdict(a.high < b.low, a.low < b.high, a, b);
const either = (a: Bound, b: Bound): Bound => steps(Math.max(a.low, b.low), Math.max(a.high, b.high), a, b);
const floor = stepwise(Math.floor);

function larger(a: Bound, b: Bound): Bound {
  if (a.low >= b.high) return a;
  return b.low >= a.high ? b : either(a, b);
}

/** The angle of (x, y). On the negative x axis, the sign of `side` tells which way it is approached. */
function angle(y: Bound, x: Bound, side: Bound): Bound {
  const crosses = x.low < 0 && side.low < 0 && side.high >= 0;
  if (crosses) return steps(-Math.PI, Math.PI);
  const sideways = (value: number): number => (x.low < 0 ? (side.high < 0 ? -1 : 1) * Math.abs(value) : value);
  const ends = [y.low, y.high].flatMap((value) => [
    Math.atan2(sideways(value), x.low),
    Math.atan2(sideways(value), x.high),
  ]);
  const both = span(0, width(x) + width(y), x.doubt + y.doubt, worst(x, y));
  return smooth(both, ends, 3 * Math.hypot(leastMagnitude(x), leastMagnitude(y)));
}

type Rule = (...args: Bound[]) => Bound;

const RULES: Readonly<Record<string, Rule>> = {
  add,
  subtract,
  multiply,
  divide,
  unaryMinus: negate,
  pow: power,
  sin: sine,
  cos: cosine,
  tan: (a) => divide(sine(a), cosine(a)),
  cot: (a) => divide(cosine(a), sine(a)),
  sec: (a) => invert(cosine(a)),
  csc: (a) => invert(sine(a)),
  asin: monotone(Math.asin, nearOne, [-1, 1]),
  acos: monotone(Math.acos, nearOne, [-1, 1]),
  atan: monotone(Math.atan, nearI),
  sinh: monotone(Math.sinh, () => WAVE),
  cosh: (a) => smooth(a, [Math.cosh(leastMagnitude(a)), Math.cosh(magnitude(a))], WAVE),
  tanh: monotone(Math.tanh, () => WAVE / 2),
  asinh: monotone(Math.asinh, nearI),
  acosh: monotone(Math.acosh, (a) => 2 * (a.low - 1), [1, Infinity]),
  atanh: monotone(Math.atanh, nearOne, [-1, 1]),
  exp,
  expm1: monotone(Math.expm1, () => WAVE),
  log,
  log1p: monotone(Math.log1p, (a) => 2 * (1 + a.low), [-1, Infinity]),
  log2: monotone(Math.log2, nearZero, [0, Infinity]),
  log10: monotone(Math.log10, nearZero, [0, Infinity]),
  sqrt,
  cbrt: monotone(Math.cbrt, nearZero),
  hypot: (a, b) => sqrt(add(multiply(a, a), multiply(b, b))),
  atan2: (y, x) => angle(y, x, y),
  sidedAtan2: angle,
  abs: (a) => (a.low < 0 && a.high > 0 ? steps(0, magnitude(a), a) : larger(a, negate(a))),
  max: larger,
  min: (a, b) => negate(larger(negate(a), negate(b))),
  mod: (a, b) => {
    const whole = floor(divide(a, b));
    return whole.doubt > 0 ? steps(Math.min(0, b.low), Math.max(0, b.high), whole) : subtract(a, multiply(b, whole));
  },
  sign: stepwise(Math.sign),
  floor,
  ceil: stepwise(Math.ceil),
  round: stepwise(Math.round),
  smaller,
  larger: (a, b) => smaller(b, a),
  smallerEq: (a, b) => not(smaller(b, a)),
  largerEq: (a, b) => not(smaller(a, b)),
  unequal: (a, b) => isTrue(subtract(a, b)),
  equal: (a, b) => not(subtract(a, b)),
  not,
  or: (a, b) => either(isTrue(a), isTrue(b)),
  and: (a, b) => not(either(not(a), not(b))),
  select: (condition, a, b) => {
    const { low, high } = isTrue(condition);
    return low === 1 ? a : high === 0 ? b : steps(Math.min(a.low, b.low), Math.max(a.high, b.high), condition);
  },
  atLeast: (a, least) =>
    a.low >= least.high ? span(a.low, Math.min(a.high, 1)) : a.high < least.low ? point(0) : span(0, 1),
};

/** Returns a function that bounds some terms over a box. They must not hold a program's function. */
export function compileBounds(roots: readonly Expr[]): Data["bound"] {
  const terms = nodesOf(roots);
  const position = new Map(terms.map((expr, k) => [expr, k]));
  const program = terms.map((expr) => ({
    expr,
    rule: RULES[expr.op],
    args: expr.args.map((each) => position.get(each)!),
  }));
  const outputs = roots.map((root) => position.get(root)!);
  const bounds = terms.map(({ value = 0 }) => point(value));
  return (box, angles) => {
    const direction = angles && span(...angles);
    for (let k = 0; k < program.length; k++) {
      const { expr, rule, args } = program[k];
      if (args.length > 0) bounds[k] = rule(bounds[args[0]], bounds[args[1]], bounds[args[2]]);
      else if (expr.op === "x") bounds[k] = span(box.minX, box.maxX);
      else if (expr.op === "y") bounds[k] = span(box.minY, box.maxY);
      else if (expr.op === "nx") bounds[k] = direction ? cosine(direction) : point(0);
      else if (expr.op === "ny") bounds[k] = direction ? sine(direction) : point(0);
    }
    return outputs.map((k) => bounds[k]);
  };
}
