// Schema parts that take values as people write them, and say what would be right when they cannot.
import * as z from "zod/mini";
import { toNumber, whyNoNumber } from "../../geometry/formats/text.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

type Complain = (message: string, path?: string[]) => void;

/** A schema that sees its input only after `tidy` has. */
export function tidied<T extends z.ZodMiniType>(
  tidy: (input: unknown, complain: Complain) => unknown,
  schema: T,
): z.ZodMiniType<z.output<T>> {
  const first = z.transform((input: unknown, context) =>
    tidy(input, (message, path = []) => context.issues.push({ code: "custom", message, path, input })),
  );
  return z.pipe(first, schema);
}

export function described<T extends z.ZodMiniType>(description: string, schema: T): z.ZodMiniOptional<T> {
  const optional = z.optional(schema);
  z.globalRegistry.add(optional, { description });
  return optional;
}

/** Tells the JSON Schema of a rule that the reader checks elsewhere, where it can give a better message. */
export function bounded<T extends z.ZodMiniType>(rule: Record<string, unknown>, schema: T): T {
  z.globalRegistry.add(schema, rule);
  return schema;
}

/** A number, which may stand in quotes. */
export function number(schema: z.ZodMiniType<number> = z.number("should be a finite number")): z.ZodMiniType<number> {
  return tidied((input, complain) => {
    if (typeof input !== "string") return input;
    if (Number.isNaN(toNumber(input))) complain(whyNoNumber(input));
    return toNumber(input);
  }, schema);
}

export function integer(least: number, most: number): z.ZodMiniType<number> {
  const message = `should be a whole number from ${least} to ${most}`;
  return number(z.int(message).check(z.gte(least, message), z.lte(most, message)));
}

/** A name, which may have been written as a number. */
export const name = tidied((input) => (typeof input === "number" ? String(input) : input), z.string("should be text"));

const plain = (word: string): string =>
  word
    .trim()
    .toLowerCase()
    .replaceAll(/[\s_-]/g, "");

/** The known word that a word is, in any letter case and with or without its hyphens. */
export const matchWord = <T extends string>(word: string, known: readonly T[]): T | undefined =>
  known.find((other) => plain(other) === plain(word));

export function keyword<const T extends string>(words: readonly T[]): z.ZodMiniType<T> {
  return tidied(
    (input, complain) => {
      if (typeof input !== "string") return input;
      const word = matchWord(input, words);
      if (!word) complain(`${quote(input)} is not known; ${suggest(input, words)}`);
      return word;
    },
    z.enum(words, `should be one of ${words.join(", ")}`),
  );
}

/** An object with only the given keys, in any letter case. */
export function object<Shape extends z.core.$ZodLooseShape>(
  shape: Shape,
): z.ZodMiniType<z.output<z.ZodMiniObject<Shape>>> {
  const keys = Object.keys(shape);
  return tidied(
    (input, complain) => {
      if (!isRecord(input)) return input;
      const tidy: Record<string, unknown> = {};
      for (const [key, value] of Object.entries(input)) {
        const known = keys.includes(key) ? key : matchWord(key, keys);
        if (!known) complain(`${quote(key)} is not a key here; ${suggest(key, keys)}`, [key]);
        else if (Object.hasOwn(tidy, known)) complain(`the key ${quote(known)} is given twice; keep one`, [key]);
        else tidy[known] = value;
      }
      return tidy;
    },
    z.strictObject(shape, `should be an object with keys among ${keys.join(", ")}`),
  );
}

/** An object whose keys are the user's own names. */
export function named<T extends z.ZodMiniType>(values: T, of: string): z.ZodMiniType<Record<string, z.output<T>>> {
  return tidied(
    (input, complain) => {
      if (isRecord(input) && Object.hasOwn(input, "__proto__"))
        complain('"__proto__" cannot be a name; choose another');
      return input;
    },
    z.record(z.string(), values, `should be an object of ${of}`),
  );
}

/** Checks a value, and throws its first mistake. */
export function parseWith<T>(schema: z.ZodMiniType<T>, input: unknown): T {
  const result = z.safeParse(schema, input, { reportInput: true });
  if (result.success) return result.data;
  throw explain(result.error.issues[0], []);
}

function explain(issue: z.core.$ZodIssue, outer: KeyPath): InputError {
  const path = [...outer, ...issue.path.map((key) => (typeof key === "number" ? key : String(key)))];
  if (issue.code === "invalid_union") {
    // A choice that got past the value's own type knows more than the union does.
    const issues = issue.errors.map(([first]) => first);
    const telling =
      issues.find((inner) => inner.path.length > 0) ??
      issues.find((inner) => inner.code !== "invalid_type" && inner.code !== "invalid_union");
    if (telling) return explain(telling, path);
  }
  if (issue.code === "custom") return new InputError(issue.message, { path });
  const subject = path.length === 0 ? "the problem " : "";
  if (issue.input === undefined) return new InputError(`${subject}is missing; it ${issue.message}`, { path });
  return new InputError(`${subject}${issue.message}, not ${show(issue.input)}`, { path });
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "string") return quote(value);
  return isRecord(value) ? "an object" : typeof value === "function" ? "a function" : String(value);
}
