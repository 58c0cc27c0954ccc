// What the studies of many solves share.
import { isList } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { PAPER_KINDS } from "../../src/duals/duals.ts";
import { type Multipliers, MULTIPLIERS } from "../mortar/multipliers.ts";
import { parseOverrides } from "../problem/schema.ts";

export type OneOrMore<T> = T | readonly T[];

/** The values of an option, each once. */
export function listOf<T>(name: string, given: OneOrMore<T>): T[] {
  if (isList(given) && given.length === 0) throw new InputError(`${name} should list at least one value`);
  return isList(given) ? [...new Set(given)] : [given];
}

/** The kinds of coupling that a study is asked for, each once. */
export function kindsOf(given: OneOrMore<Multipliers | "all"> = PAPER_KINDS): Multipliers[] {
  const kinds = listOf("multipliers", given).flatMap((multipliers) =>
    multipliers === "all" ? MULTIPLIERS : [parseOverrides({ multipliers }).multipliers!],
  );
  return [...new Set(kinds)];
}

/** Warnings of solves that differ only in their numbers are given once, as the last solve has them. */
export class Warnings {
  private readonly byWords: Map<string, string>;

  constructor(ofModel: readonly string[]) {
    this.byWords = new Map(ofModel.map((warning) => [warning, warning]));
  }

  add(warnings: readonly string[]): void {
    for (const warning of warnings) this.byWords.set(warning.replaceAll(/[-+\d.]/g, ""), warning);
  }

  list(): string[] {
    return [...this.byWords.values()];
  }
}
