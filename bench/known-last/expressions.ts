// Polar coordinates and complex numbers, in the expressions of a problem file.

export const POLAR = { r: "hypot(x, y)", t: "atan2(y, x)" };
/** The displacement whose polar components are defined as ur and ut. */
export const FROM_POLAR = ["ur * cos(t) - ut * sin(t)", "ur * sin(t) + ut * cos(t)"] as const;

/** The real and the imaginary part of an expression. */
type Complex = readonly [string, string];

export const real = (a: string): Complex => [a, "0"];
export const plus = (...terms: Complex[]): Complex => [
  terms.map(([a]) => `(${a})`).join(" + "),
  terms.map(([, b]) => `(${b})`).join(" + "),
];
export const times = ([a, b]: Complex, [c, d]: Complex): Complex => [
  `(${a}) * (${c}) - (${b}) * (${d})`,
  `(${a}) * (${d}) + (${b}) * (${c})`,
];
export const conjugate = ([a, b]: Complex): Complex => [a, `-(${b})`];
export const inverse = ([a, b]: Complex): Complex => [
  `(${a}) / ((${a})^2 + (${b})^2)`,
  `-(${b}) / ((${a})^2 + (${b})^2)`,
];
export const polar = (size: string, angle: string): Complex => [
  `(${size}) * cos(${angle})`,
  `(${size}) * sin(${angle})`,
];
const root = ([a, b]: Complex): Complex => polar(`sqrt(hypot(${a}, ${b}))`, `atan2(${b}, ${a}) / 2`);
export const named = (name: string): Complex => [`${name}Re`, `${name}Im`];
export const defined = (values: Record<string, Complex>): Record<string, string> =>
  Object.fromEntries(Object.entries(values).flatMap(([name, value]) => named(name).map((key, k) => [key, value[k]])));

/** Defines `name` as z + √(z² − c), on the branch that is cut between the foci. */
export const joukowski = (name: string, z: Complex, c: string): Record<string, string> =>
  defined({
    [`${name}Under`]: plus(real("1"), times(real(`-(${c})`), inverse(times(z, z)))),
    [name]: times(z, plus(real("1"), root(named(`${name}Under`)))),
  });
