// From a problem's expressions to fields that report the key and the point at which they are not finite.
import { formatPoint } from "../../geometry/box.ts";
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import type { Field } from "../physics/field.ts";
import { type Expr, nodesOf } from "./algebra.ts";
import { compileField } from "./evaluate.ts";
import type { Scope } from "./scope.ts";
import type { Coordinate, Expression } from "./types.ts";

/** A term with the key that it came from. */
export interface Datum {
  readonly expr: Expr;
  readonly path: KeyPath;
  /** How a message speaks of it. Default "it". */
  readonly subject?: string;
  /** A demand beyond being finite. */
  readonly rule?: { allows: (value: number) => boolean; range: string };
}

export const usesNormal = (roots: readonly Expr[]): boolean =>
  nodesOf(roots).some(({ op }) => op === "nx" || op === "ny");

export function readDatum(scope: Scope, expression: Expression, path: KeyPath, onBoundary: boolean = false): Datum {
  return within(path, () => {
    const expr = scope.expr(expression);
    if (!onBoundary && usesNormal([expr]))
      throw new InputError("the normal nx, ny is known only in boundary conditions");
    return { expr, path };
  });
}

/** The entries of a value that has one for each component, with their paths. */
export function splitComponents<T>(value: T | readonly T[], components: number, path: KeyPath): [T, KeyPath][] {
  if (!isList(value) && components === 1) return [[value, path]];
  if (isList(value) && value.length === components) return value.map((entry, c) => [entry, [...path, c]]);
  const needs = ["Poisson needs one expression here, not a list", "elasticity needs two components here, as [x, y]"];
  throw new InputError(needs[components - 1] ?? `this physics needs a list of ${components} components here`, { path });
}

/** A field that throws where a datum is not finite or breaks its rule. Constants are checked at once. */
export function checkedField(data: readonly Datum[]): Field {
  for (const datum of data) if (datum.expr.value !== undefined) check(datum, datum.expr.value, "");
  const field = compileField(data.map(({ expr }) => expr));
  const varying = [...data.entries()].filter(([, { expr }]) => expr.value === undefined);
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

/** The value of an expression that must not vary. */
export function constantOf(scope: Scope, expression: Expression): number {
  const value = typeof expression === "number" ? expression : scope.expr(expression).value;
  if (value === undefined) throw new InputError("should be a constant, and so cannot use x, y, nx or ny");
  if (!Number.isFinite(value)) throw new InputError(`is ${value}; it must be finite`);
  return value;
}

export const constantsOf = (scope: Scope, list: readonly Coordinate[]): number[] =>
  list.map((entry, k) => (typeof entry === "number" ? entry : within([k], () => constantOf(scope, entry))));
