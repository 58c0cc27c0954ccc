// From a problem's expressions to fields that report the key and the point at which they are not finite.
import { formatPoint } from "../../geometry/box.ts";
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import type { Field } from "../physics/field.ts";
import { compileField } from "./expression/evaluate.ts";
import type { Scope } from "./expression/scope.ts";
import { type Term, termsOf } from "./expression/terms.ts";
import type { Expression } from "./types.ts";

/** A term with the key that it came from. */
export interface Datum {
  readonly term: Term;
  readonly path: KeyPath;
  /** How a message speaks of it. Default "it". */
  readonly subject?: string;
  /** A demand beyond being finite. */
  readonly rule?: { allows: (value: number) => boolean; range: string };
}

export function readDatum(scope: Scope, expression: Expression, path: KeyPath, onBoundary: boolean = false): Datum {
  return within(path, () => {
    const term = scope.term(expression);
    if (!onBoundary && termsOf([term]).some(({ op }) => op === "nx" || op === "ny")) {
      throw new InputError("the normal nx, ny is known only in boundary conditions");
    }
    return { term, path };
  });
}

/** The entries of a value that has one for each component, with their paths. */
export function splitComponents<T>(value: T | readonly T[], components: number, path: KeyPath): [T, KeyPath][] {
  if (isList(value) !== components > 1) {
    throw new InputError(
      components > 1
        ? "elasticity needs two components here, as [x, y]"
        : "Poisson needs one expression here, not a list",
      { path },
    );
  }
  return isList(value) ? value.map((entry, c) => [entry, [...path, c]]) : [[value, path]];
}

/** A field that throws where a datum is not finite or breaks its rule. Constants are checked at once. */
export function checkedField(data: readonly Datum[]): Field {
  for (const datum of data) if (datum.term.value !== undefined) check(datum, datum.term.value, "");
  const field = compileField(data.map(({ term }) => term));
  const varying = [...data.entries()].filter(([, { term }]) => term.value === undefined);
  return (at) => {
    const outputs = field(at);
    for (const [k, datum] of varying) {
      const q = firstFault(outputs[k], datum.rule?.allows);
      if (q >= 0) check(datum, outputs[k][q], ` at ${formatPoint([at.x[q], at.y[q]])}`);
    }
    return outputs;
  };
}

function firstFault(values: Float64Array, allows?: (value: number) => boolean): number {
  for (let q = 0; q < values.length; q++) if (!Number.isFinite(values[q]) || (allows && !allows(values[q]))) return q;
  return -1;
}

function check({ path, subject = "it", rule }: Datum, value: number, where: string): void {
  if (!Number.isFinite(value)) {
    throw new InputError(
      `${subject} is ${Number.isNaN(value) ? "not a number" : "infinite"}${where}; it must be finite`,
      { path },
    );
  }
  if (rule && !rule.allows(value))
    throw new InputError(`${subject} must be ${rule.range}, but is ${value}${where}`, { path });
}
