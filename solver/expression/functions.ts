/** An operation of the expression language. */
export interface Operation {
  readonly apply: (a: number, b: number, c: number) => number;
  /** The derivative by each argument, as an expression in the arguments a and b and the result r. */
  readonly slopes: readonly string[];
}

const step = (apply: Operation["apply"], arity: number = 1): Operation => ({
  apply,
  slopes: Array.from({ length: arity }, () => "0"),
});
const test = (holds: (a: number, b: number) => boolean): Operation =>
  step((a, b) => (Number.isNaN(a + b) ? NaN : Number(holds(a, b))), 2);
const unary = (apply: (a: number) => number, slope: string): Operation => ({ apply, slopes: [slope] });

/** The functions that users may call by name. */
export const FUNCTIONS: Readonly<Record<string, Operation>> = {
  sin: unary(Math.sin, "cos(a)"),
  cos: unary(Math.cos, "-sin(a)"),
  tan: unary(Math.tan, "1 + r^2"),
  cot: unary((a) => 1 / Math.tan(a), "-1 - r^2"),
  sec: unary((a) => 1 / Math.cos(a), "r * tan(a)"),
  csc: unary((a) => 1 / Math.sin(a), "-r * cot(a)"),
  asin: unary(Math.asin, "1 / sqrt(1 - a^2)"),
  acos: unary(Math.acos, "-1 / sqrt(1 - a^2)"),
  atan: unary(Math.atan, "1 / (1 + a^2)"),
  sinh: unary(Math.sinh, "cosh(a)"),
  cosh: unary(Math.cosh, "sinh(a)"),
  tanh: unary(Math.tanh, "1 - r^2"),
  asinh: unary(Math.asinh, "1 / sqrt(a^2 + 1)"),
  acosh: unary(Math.acosh, "1 / sqrt(a^2 - 1)"),
  atanh: unary(Math.atanh, "1 / (1 - a^2)"),
  exp: unary(Math.exp, "r"),
  expm1: unary(Math.expm1, "r + 1"),
  log: unary(Math.log, "1 / a"),
  log1p: unary(Math.log1p, "1 / (1 + a)"),
  log2: unary(Math.log2, "1 / (a * log(2))"),
  log10: unary(Math.log10, "1 / (a * log(10))"),
  sqrt: unary(Math.sqrt, "0.5 / r"),
  cbrt: unary(Math.cbrt, "1 / (3 * r^2)"),
  abs: unary(Math.abs, "sign(a)"),
  sign: step(Math.sign),
  floor: step(Math.floor),
  ceil: step(Math.ceil),
  round: step(Math.round),
  atan2: { apply: Math.atan2, slopes: ["b / (a^2 + b^2)", "-a / (a^2 + b^2)"] },
  hypot: { apply: (a, b) => Math.sqrt(a * a + b * b), slopes: ["a / r", "b / r"] },
  pow: { apply: (a, b) => a ** b, slopes: ["b * a^(b - 1)", "r * log(a)"] },
  mod: { apply: (a, b) => a - b * Math.floor(a / b), slopes: ["1", "-floor(a / b)"] },
  min: { apply: (a, b) => Math.min(a, b), slopes: ["a <= b", "a > b"] },
  max: { apply: (a, b) => Math.max(a, b), slopes: ["a >= b", "a < b"] },
};

export const ALIASES: Readonly<Record<string, string>> = {
  ln: "log",
  arcsin: "asin",
  arccos: "acos",
  arctan: "atan",
  arctan2: "atan2",
  power: "pow",
};

/** The operators, by the names that the parser gives them. `select` is c ? a : b, and has its own derivative. */
const OPERATORS: Readonly<Record<string, Operation>> = {
  add: { apply: (a, b) => a + b, slopes: ["1", "1"] },
  subtract: { apply: (a, b) => a - b, slopes: ["1", "-1"] },
  multiply: { apply: (a, b) => a * b, slopes: ["b", "a"] },
  divide: { apply: (a, b) => a / b, slopes: ["1 / b", "-r / b"] },
  unaryMinus: unary((a) => -a, "-1"),
  equal: test((a, b) => a === b),
  unequal: test((a, b) => a !== b),
  smaller: test((a, b) => a < b),
  smallerEq: test((a, b) => a <= b),
  larger: test((a, b) => a > b),
  largerEq: test((a, b) => a >= b),
  and: step((a, b) => Number(Boolean(a) && Boolean(b)), 2),
  or: step((a, b) => Number(Boolean(a) || Boolean(b)), 2),
  not: step((a) => Number(!a)),
  // The next two serve `fromInside`: a cosine a where it is at least b, else 0; and the angle of (b, a),
  // with the sign of c on the negative x axis.
  atLeast: step((a, b) => (a >= b ? Math.min(a, 1) : 0), 2),
  sidedAtan2: step((a, b, c) => Math.atan2(b < 0 ? (c < 0 ? -1 : 1) * Math.abs(a) : a, b), 3),
  select: step((c, a, b) => (Number.isNaN(c) ? NaN : c ? a : b), 3),
};

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(Object.entries({ ...FUNCTIONS, ...OPERATORS }));
