// The forms of values that several keys share.
import * as z from "zod/mini";
import { toNumber, whyNoNumber } from "../../geometry/formats/text.ts";
import type { Expression } from "../expression/types.ts";
import type { Pde } from "../physics/pde.ts";
import { PDES } from "../physics/pdes.ts";
import { integer, number, tidied } from "./lenient.ts";

export const list = <T extends z.ZodMiniType>(item: T, of: string): z.ZodMiniArray<T> =>
  z.array(item, `should be a list of ${of}`);
export const pair = <T extends z.ZodMiniType>(item: T, form: string): z.ZodMiniArray<T> =>
  z.array(item, `should be ${form}`).check(z.length(2, `should be ${form} (decimals take a point, not a comma)`));
export const perDirection = (least: number, most: number): z.ZodMiniType<number | number[]> =>
  z.union(
    [integer(least, most), pair(integer(least, most), "[u, v]")],
    `should be a whole number from ${least} to ${most}, or [u, v]`,
  );

/** Only programs can pass one. As a schema it reports a wrong type, so that unions treat it like their other choices. */
const callback = z.custom<Extract<Expression, Function>>().check(
  z.check((context) => {
    if (typeof context.value !== "function")
      context.issues.push({ code: "invalid_type", expected: "function", input: context.value });
  }),
);
export const expressionForms = [z.number(), z.string(), callback] as const;
export const expression = z.union(expressionForms, "should be a finite number or an expression");

const mostComponents = (pdes: readonly Pde[]): number => Math.max(...pdes.map((pde) => pde.components.length));
/** A list with an item for each component, of any of the PDEs that have several. */
export function perComponent<T extends z.ZodMiniType>(item: T, form: string): z.ZodMiniArray<T> {
  const most = mostComponents(Object.values(PDES));
  return most === 2 ? pair(item, form) : list(item, "components").check(z.minLength(2), z.maxLength(most));
}
export const components = z.union(
  [...expressionForms, perComponent(expression, "[x, y]")],
  "should be an expression, or [x, y] for elasticity",
);
/** The same for a key that displacements do not have. It takes a list only if some PDE has several scalar fields. */
export const perScalar =
  mostComponents(Object.values(PDES).filter(({ isVector }) => !isVector)) > 1 ? components : expression;

/** Text that is no number is kept as an expression, unless it has a decimal comma. */
export const coordinate = tidied(
  (input, complain) => {
    if (typeof input !== "string") return input;
    if (/^[^(]*,|^\s*$/.test(input)) complain(whyNoNumber(input));
    return Number.isNaN(toNumber(input)) ? input : toNumber(input);
  },
  z.union([z.number(), z.string()], "should be a finite number"),
);
export const point = pair(coordinate, "[x, y]");
export const positive = (what: string): z.ZodMiniType<number> =>
  number(z.number(`should be ${what}`).check(z.gt(0, "should be above 0")));

/** The JSON Schema's way to ask for one of some keys. */
export const withKeys = (...keys: string[]): object[] =>
  keys.map((key) => ({ properties: { [key]: true }, required: [key] }));
