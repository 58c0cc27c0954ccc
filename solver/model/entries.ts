// What the keys of an entry say, and which of them may share a stretch.
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { PRESCRIBE, SLIDE } from "../conditions/condition.ts";
import { type Kind, Reader, type Statement } from "../conditions/kind.ts";
import { CONDITIONS, kindsFor } from "../conditions/kinds.ts";
import { Scope } from "../expression/scope.ts";
import type { BoundaryEntry } from "../problem/types.ts";
import type { CompiledPhysics } from "./physics.ts";

/** A statement with the entry and the key that it was read from. */
export interface Stated extends Statement {
  readonly entry: number;
  readonly key: string;
  readonly components: readonly number[];
  readonly takesPoints: boolean;
}

/** Reads the keys of an entry of a list, each by its kind. */
export function readKeys(
  kinds: Readonly<Record<string, Kind<unknown>>>,
  keys: object,
  path: readonly [list: string, entry: number],
  physics: CompiledPhysics,
  scope: Scope,
): Stated[] {
  const fitting = kindsFor(kinds, physics.pde);
  const allowed = [...fitting.keys()].join(", ");
  const given = Object.entries(keys).filter(([, value]) => value !== undefined && value !== false);
  const [foreign] = given.find(([key]) => !fitting.has(key)) ?? [];
  if (foreign)
    throw new InputError(`does not go with this physics; use one of ${allowed}`, { path: [...path, foreign] });
  const off = Object.values(keys).includes(false) ? " that is not false" : "";
  if (given.length === 0) throw new InputError(`should have one of ${allowed}, but has none${off}`, { path });
  return given.map(([key, value]) => {
    const kind = fitting.get(key)!;
    if (kind.needs && !given.some(([other, set]) => other === kind.needs && set === true))
      throw new InputError(`goes only with "${kind.needs}": true in the same entry`, { path: [...path, key] });
    const statement = kind.read(value, new Reader(physics, scope, [...path, key], physics.exactSolution));
    const components = statement.components ?? range(physics.components);
    return { ...statement, entry: path[1], key, components, takesPoints: kind.takesPoints ?? false };
  });
}

/** Reads an entry of the boundary list. */
export function readEntry(
  { on: _on, ...keys }: BoundaryEntry,
  entry: number,
  physics: CompiledPhysics,
  scope: Scope,
): Stated[] {
  const path = ["boundary", entry] as const;
  const statements = readKeys(CONDITIONS, keys, path, physics, scope);
  const supports = statements.filter(({ action }) => action.isSupport).map(({ key }) => key);
  if (supports.length > 1)
    throw new InputError(`has ${supports.join(" and ")}; give each its own entry, which gets its own reaction`, {
      path,
    });
  const [a, b] = statements.filter((one) => statements.some((other) => other !== one && clash(one, other)));
  if (a) throw new InputError(`has ${a.key} and ${b.key}, which act in the same direction; keep one`, { path });
  return statements;
}

/** Whether one of two conditions would do nothing, or say a thing twice, if they shared a stretch. */
export function clash(a: Stated, b: Stated): boolean {
  const repeats = a.key === b.key && a.components.some((c) => b.components.includes(c));
  return repeats || overrules(a, b) || overrules(b, a);
}

function overrules(holder: Stated, other: Stated): boolean {
  if (holder.action === SLIDE) return other.isNormal === true;
  return holder.action === PRESCRIBE && other.components.every((c) => holder.components.includes(c));
}
