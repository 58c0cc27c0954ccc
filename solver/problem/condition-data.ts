// What each key of a boundary entry says.
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import type { BoundaryCondition } from "../assembly/boundary.ts";
import { NOT_NEGATIVE } from "../physics/pde.ts";
import { constantOf } from "./coordinates.ts";
import { type Datum, readDatum, splitComponents } from "./data.ts";
import { Scope } from "./expression/scope.ts";
import type { Term } from "./expression/terms.ts";
import type { CompiledPhysics } from "./physics.ts";
import type { BoundaryEntry, Components, Expression } from "./types.ts";
import type { State } from "./weak-form.ts";

export const isExact = (given: unknown): boolean => typeof given === "string" && given.trim().toLowerCase() === "exact";
export const NEEDS_EXACT = '"exact" needs the problem to have an "exact" solution';

/** One key of an entry, before it has sides. */
export interface Statement extends Pick<BoundaryCondition, "entry" | "kind" | "role" | "components"> {
  /** One datum for each of its components. Springs have their stiffnesses, and then what they pull with at u = 0. */
  readonly data: (patch: number) => Datum[];
  /** Whether it is the load of the exact solution. */
  readonly isExactLoad?: boolean;
}

const ROLES: Record<string, BoundaryCondition["role"]> = {
  value: "prescribes",
  normal: "slides",
  spring: "resists",
  convection: "resists",
};

export function readEntry(
  { on: _on, ...keys }: BoundaryEntry,
  entry: number,
  physics: CompiledPhysics,
  scope: Scope,
): Statement[] {
  const allowed = ["value", ...physics.pde.conditions, "total"];
  const path = ["boundary", entry];
  const kinds = Object.entries(keys).flatMap(([kind, given]) => (given === undefined ? [] : [kind]));
  const foreign = kinds.find((kind) => !allowed.includes(kind));
  if (foreign)
    throw new InputError(`does not go with this physics; use one of ${allowed.join(", ")}`, {
      path: [...path, foreign],
    });
  if (kinds.length === 0) throw new InputError(`should have one of ${allowed.join(", ")}, but has none`, { path });
  const supports = kinds.filter((kind) => kind in ROLES);
  if (supports.length > 1)
    throw new InputError(`has ${supports.join(" and ")}; give each its own entry, which gets its own reaction`, {
      path,
    });
  return kinds.map((kind) => ({
    entry,
    kind,
    role: ROLES[kind] ?? "loads",
    ...readCondition(kind, keys, [...path, kind], physics, scope),
  }));
}

type Given = Expression | readonly (Expression | null)[];

function readCondition(
  kind: string,
  { convection, ...keys }: Omit<BoundaryEntry, "on">,
  path: KeyPath,
  { forms, exactState, components: count }: CompiledPhysics,
  scope: Scope,
): Pick<Statement, "components" | "data" | "isExactLoad"> {
  const { terms } = scope;
  const all = Array.from({ length: count }, (_, c) => c);
  const normal = [terms.variable("nx"), terms.variable("ny")];
  const alongNormal = (vector: readonly Term[]): Term => terms.sum(normal.map((n, i) => terms.product(vector[i], n)));
  const read = (given: Expression, at: KeyPath = path): Datum => readDatum(scope, given, at, true);
  const exact = (): State => {
    if (!exactState) throw new InputError(NEEDS_EXACT, { path });
    return exactState;
  };
  const exactFlux = (patch: number, c: number): Term => alongNormal(forms[patch].flux(exact()).slice(2 * c));
  const fixed = (data: Datum[]): Pick<Statement, "components" | "data"> => ({ components: all, data: () => data });

  if (kind === "pressure") {
    const { term } = read(keys.pressure!);
    return fixed(normal.map((n) => ({ term: terms.product(terms.constant(-1), term, n), path })));
  }
  if (kind === "normal")
    return fixed([
      isExact(keys.normal)
        ? { term: alongNormal([exact().jet[0], exact().jet[3]]), path, subject: "the exact solution" }
        : read(keys.normal!),
    ]);
  if (kind === "spring") {
    const given: Components = keys.spring!;
    const stiffnesses = all.map((c) => ({
      ...(isList(given) ? read(given[c], [...path, c]) : read(given)),
      rule: NOT_NEGATIVE,
    }));
    return fixed([...stiffnesses, ...all.map(() => read(0))]);
  }
  if (kind === "convection") {
    const { coefficient, ambient = 0 } = convection!;
    const transfer = { ...read(coefficient, [...path, "coefficient"]), rule: NOT_NEGATIVE };
    const at = [...path, "ambient"];
    if (!isExact(ambient))
      return fixed([transfer, { term: terms.product(transfer.term, read(ambient, at).term), path: at }]);
    const pull = terms.product(transfer.term, exact().jet[0]);
    return {
      components: all,
      data: (patch) => [
        transfer,
        { term: terms.sum([pull, exactFlux(patch, 0)]), path: at, subject: "the exact ambient" },
      ],
    };
  }

  const given = new Map<string, Given | undefined>(Object.entries(keys)).get(kind)!;
  const entries = splitComponents<Expression | null>(
    isExact(given) && count > 1 ? all.map(() => "exact") : given,
    count,
    path,
  );
  if (kind === "total")
    return fixed(
      entries.map(([total, at]) =>
        read(
          within(at, () => constantOf(scope, total!)),
          at,
        ),
      ),
    );
  const components = all.filter((c) => entries[c][0] !== null);
  if (components.length === 0)
    throw new InputError("holds no component; give ux or uy a value, or remove this entry", { path });
  const readers = components.map((c): ((patch: number) => Datum) => {
    const [expression, at] = entries[c];
    if (isExact(expression) && kind !== "value")
      return (patch) => ({ term: exactFlux(patch, c), path, subject: `the exact ${kind}` });
    const datum = isExact(expression)
      ? { term: exact().jet[3 * c], path, subject: "the exact solution" }
      : read(expression!, at);
    return () => datum;
  });
  return {
    components,
    data: (patch) => readers.map((each) => each(patch)),
    isExactLoad: kind !== "value" && isExact(given),
  };
}

/** Whether one of two conditions would do nothing, or say a thing twice, if they shared a stretch. */
export function clash(a: Statement, b: Statement, count: number): boolean {
  const acting = ({ role, components, data }: Statement): readonly number[] => {
    const nonzero =
      role === "prescribes" || role === "slides" ? [] : components.filter((c) => data(0)[c].term.value !== 0);
    return nonzero.length > 0 ? nonzero : components;
  };
  const swallows = (holder: Statement, other: Statement): boolean =>
    (holder.role === "prescribes" &&
      (holder.components.length === count || acting(other).every((c) => holder.components.includes(c)))) ||
    (holder.role === "slides" && other.kind === "pressure");
  return swallows(a, b) || swallows(b, a) || (a.kind === b.kind && acting(a).some((c) => acting(b).includes(c)));
}
