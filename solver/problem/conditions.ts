import type { Layout } from "../../geometry/layout.ts";
import { type Segment, wholeSide } from "../../geometry/sides.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import type { BoundaryCondition } from "../assembly/boundary.ts";
import { insetFor } from "../mesh/trace.ts";
import type { Field } from "../physics/field.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "./data.ts";
import type { Scope } from "./expression/scope.ts";
import type { CompiledPhysics } from "./physics.ts";
import { isRest, selector } from "./selection.ts";
import type { BoundaryEntry, Expression } from "./types.ts";

/** Finds each entry's sides and compiles its data. */
export function compileConditions(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
): BoundaryCondition[] {
  const segments = assignSegments(entries, layout, scope);
  const insets = new Map<number, number>();
  for (const { first, second, gap } of layout.cracks)
    for (const { side } of [first, second]) insets.set(side.patch, insetFor(gap, layout.box));
  return entries.map((entry, index) => {
    const path = ["boundary", index];
    const [kind, given] = conditionOf(entry, ["value", ...physics.pde.loads], path);
    const { components, data } = readCondition(kind, given, [...path, kind], physics, scope);
    const fields = new Map<string, Field>();
    const parts = segments[index].map((segment) => {
      const { measure } = physics.forms[segment.side.patch];
      const own = data(segment.side.patch).map((datum) =>
        kind === "value" ? datum : { ...datum, term: scope.terms.product(datum.term, measure) },
      );
      const key = own.map(({ term }) => term.id).join();
      if (!fields.has(key)) fields.set(key, checkedField(own));
      return { ...segment, data: fields.get(key)!, inset: insets.get(segment.side.patch) ?? 0 };
    });
    return { entry: index, kind, components, parts };
  });
}

/** A collapsed side is a point: it can be chosen by name, but is not a part of "rest". */
function assignSegments(entries: readonly BoundaryEntry[], layout: Layout, scope: Scope): Segment[][] {
  const select = selector(layout, scope, {
    segments: [...layout.boundary, ...layout.sides.filter(({ collapsed }) => collapsed).map(wholeSide)],
    noun: "outer side",
    refusal: "is an interface, not an outer side; to keep its patches apart, list it in coupling.except",
  });
  const owners = new Map<Segment, number>();
  const firstRest = entries.findIndex(({ on }) => isRest(on));
  const named = entries.map(({ on }, index) => {
    const path = ["boundary", index, "on"];
    const found = isRest(on) ? undefined : select(on, path);
    if (!found && firstRest < index)
      throw new InputError(`"rest" already stands in boundary[${firstRest}]; keep one`, { path });
    if (found?.length === 0) throw new InputError("should name at least one side", { path });
    for (const segment of found ?? []) {
      if (owners.has(segment)) {
        throw new InputError(
          `${segment.side.label} already has a condition, from boundary[${owners.get(segment)}]; a side takes one`,
          { path },
        );
      }
      owners.set(segment, index);
    }
    return found;
  });
  return named.map((found) => found ?? layout.boundary.filter((segment) => !owners.has(segment)));
}

type Given = Expression | readonly (Expression | null)[];

function conditionOf(
  { on: _on, ...conditions }: BoundaryEntry,
  allowed: string[],
  path: KeyPath,
): [kind: string, given: Given] {
  const given = Object.entries<Given | undefined>(conditions).filter(
    (entry): entry is [string, Given] => entry[1] !== undefined,
  );
  const choices = allowed.join(", ");
  if (given.length !== 1) {
    throw new InputError(
      `should have exactly one of ${choices}, but has ${given.map(([kind]) => kind).join(" and ") || "none"}`,
      { path },
    );
  }
  if (!allowed.includes(given[0][0]))
    throw new InputError(`does not go with this physics; use one of ${choices}`, { path: [...path, given[0][0]] });
  return given[0];
}

const isExact = (given: unknown): boolean => typeof given === "string" && given.trim().toLowerCase() === "exact";

function readCondition(
  kind: string,
  given: Given,
  path: KeyPath,
  physics: CompiledPhysics,
  scope: Scope,
): { components: number[]; data: (patch: number) => Datum[] } {
  const { terms } = scope;
  const { forms, exactJet } = physics;
  const all = Array.from({ length: physics.components }, (_, c) => c);
  const normal = [terms.variable("nx"), terms.variable("ny")];
  const entries = splitComponents<Expression | null>(
    kind !== "pressure" && isExact(given) && all.length > 1 ? all.map(() => "exact") : given,
    kind === "pressure" ? 1 : all.length,
    path,
  );
  if (kind === "pressure") {
    const { term } = readDatum(scope, entries[0][0]!, path, true);
    return {
      components: all,
      data: () => normal.map((n) => ({ term: terms.product(terms.constant(-1), term, n), path })),
    };
  }
  const components = all.filter((c) => entries[c][0] !== null);
  if (components.length === 0)
    throw new InputError("holds no component; give ux or uy a value, or remove this entry", { path });
  const readers = components.map((c): ((patch: number) => Datum) => {
    const [expression, at] = entries[c];
    if (!isExact(expression)) {
      const datum = readDatum(scope, expression!, at, true);
      return () => datum;
    }
    if (!exactJet) throw new InputError('"exact" needs the problem to have an "exact" solution', { path });
    if (kind === "value") return () => ({ term: exactJet[3 * c], path, subject: "the exact solution" });
    return (patch) => {
      const flux = forms[patch].flux(exactJet);
      const term = terms.sum(normal.map((n, i) => terms.product(flux[2 * c + i], n)));
      return { term, path, subject: `the exact ${kind}` };
    };
  });
  return { components, data: (patch) => readers.map((read) => read(patch)) };
}
