// The forms of values that several keys share.
import * as z from "zod/mini";
import { toNumber, whyNoNumber } from "../../geometry/formats/text.ts";
import { integer, number, tidied } from "./lenient.ts";
import type { Expression } from "./types.ts";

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
export const components = z.union(
  [...expressionForms, pair(expression, "[x, y]")],
  "should be an expression, or [x, y] for elasticity",
);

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
