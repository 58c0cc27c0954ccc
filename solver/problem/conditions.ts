import { roughLength, segmentsOf } from "../../geometry/contacts.ts";
import type { Range } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { between, rangesBetween, type Segment, type Side, wholeSide } from "../../geometry/sides.ts";
import { formatPath, InputError, type KeyPath } from "../../src/base/errors.ts";
import type { BoundaryCondition, BoundaryPart } from "../assembly/boundary.ts";
import { describeUnresolved } from "../mesh/cells.ts";
import { sideBreaks } from "../mesh/side-breaks.ts";
import { insetFor, sidePoints } from "../mesh/trace.ts";
import type { Data, Field } from "../physics/field.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "./data.ts";
import { isComparison, withTolerance } from "./expression/calculus.ts";
import { compileField } from "./expression/evaluate.ts";
import type { Scope } from "./expression/scope.ts";
import { compileData, fromInside } from "./expression/switches.ts";
import { type Term, termsOf } from "./expression/terms.ts";
import type { CompiledPhysics } from "./physics.ts";
import { isRest, selector } from "./selection.ts";
import type { BoundaryEntry, Expression } from "./types.ts";

/** Finds each entry's sides and compiles its data. */
export function compileConditions(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
  warnings: string[],
): BoundaryCondition[] {
  const { tolerance } = layout;
  const segments = assignSegments(entries, layout, scope, warnings);
  const crackFaces = new Set(segmentsOf(layout.cracks).map(({ side }) => side));
  const insets = new Map<number, number>();
  for (const { first, second, gap } of layout.cracks)
    for (const { side } of [first, second]) insets.set(side.patch, insetFor(gap, layout.box));
  return entries.map((entry, index) => {
    const path = ["boundary", index];
    const [kind, given] = conditionOf(entry, ["value", ...physics.pde.loads], path);
    const { components, data } = readCondition(kind, given, [...path, kind], physics, scope);
    const compiled = new Map<string, { field: Field; searchable?: Data; literal?: Field }>();
    const parts = segments[index].map((segment): BoundaryPart => {
      const { side } = segment;
      const own = data(side.patch);
      const isLiteral = !crackFaces.has(side) && own.every(({ subject }) => subject === undefined);
      const measure =
        kind === "value" ? scope.terms.constant(1) : fromInside(scope, physics.forms[side.patch].measure, tolerance);
      const key = [isLiteral, measure.id, ...own.map(({ term }) => term.id)].join();
      if (!compiled.has(key)) {
        const read = (how: (term: Term) => Term): Term[] =>
          own.map(({ term }) => scope.terms.product(how(term), measure));
        const terms = read((term) => fromInside(scope, term, tolerance, isLiteral));
        const compares = isLiteral && termsOf(own.map(({ term }) => term)).some(isComparison);
        compiled.set(key, {
          field: checkedField(own.map((datum, c) => ({ ...datum, term: terms[c] }))),
          searchable: compileData(scope, terms),
          literal: compares ? compileField(read((term) => withTolerance(scope, term, tolerance, 0))) : undefined,
        });
      }
      const { field, searchable, literal } = compiled.get(key)!;
      const { all: breaks, unresolved } = sideBreaks(segment, searchable);
      const constants = own.every(({ term }) => term.value !== undefined)
        ? own.map(({ term }) => term.value!)
        : undefined;
      const name = formatPath([...path, kind]);
      if (unresolved) warnings.push(describeUnresolved(name, unresolved));
      if (literal && differAlong(segment, field, literal))
        warnings.push(
          `${name} jumps right along ${side.label}, and is read from inside the patch; to mean that side itself, compare with ==, <= or >=`,
        );
      return { ...segment, data: field, constants, breaks, step: tolerance, inset: insets.get(side.patch) ?? 0 };
    });
    const isZero = (): boolean => data(parts[0].side.patch).every(({ term }) => term.value === 0);
    if (kind !== "value" && parts.length > 0 && parts.every(({ side }) => side.collapsed) && !isZero()) {
      throw new InputError(
        `${parts[0].side.label} is collapsed to a point, where a load per length does nothing; give the whole force or flux as "total"`,
        { path: [...path, kind] },
      );
    }
    return { entry: index, kind, components, parts };
  });
}

/** Whether two fields differ all along a segment. */
function differAlong({ side, range }: Segment, a: Field, b: Field): boolean {
  const at = sidePoints(
    side,
    [0.29, 0.52, 0.73].map((part) => between(range, part)),
  );
  const [own, other] = [a(at), b(at)];
  return at.x.every((_, q) => own.some((values, c) => Math.abs(values[q] - other[c][q]) > 1e-3 * Math.abs(values[q])));
}

/** A collapsed side is a point: it can be chosen by name, but is not a part of "rest". */
function assignSegments(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  scope: Scope,
  warnings: string[],
): Segment[][] {
  const candidates = {
    segments: [...layout.boundary, ...layout.sides.filter(({ collapsed }) => collapsed).map(wholeSide)],
    noun: "outer side",
    refusal: "is an interface, not an outer side; to keep its patches apart, list it in coupling.except",
  };
  const select = selector(layout, scope, candidates, warnings);
  const isLong = (side: Side, [start, end]: Range): boolean =>
    start < end && (side.collapsed || roughLength(side.curve, [start, end]) > 2 * layout.tolerance);
  const taken = new Map(layout.sides.map((side) => [side, [] as { range: Range; entry: number }[]]));
  const firstRest = entries.findIndex(({ on }) => isRest(on));
  const named = entries.map(({ on }, entry) => {
    const path = ["boundary", entry, "on"];
    const found = isRest(on) ? undefined : select(on, path);
    if (!found && firstRest < entry)
      throw new InputError(`"rest" already stands in boundary[${firstRest}]; keep one`, { path });
    if (found?.length === 0) throw new InputError("should name at least one side", { path });
    for (const { side, range } of found ?? []) {
      const other = taken
        .get(side)!
        .find(({ range: [start, end] }) => isLong(side, [Math.max(start, range[0]), Math.min(end, range[1])]));
      if (other)
        throw new InputError(
          `${side.label} already has a condition, from boundary[${other.entry}]; a stretch takes one`,
          { path },
        );
      taken.get(side)!.push({ range, entry });
    }
    return found;
  });
  const rest = layout.boundary.flatMap(({ side, range }) =>
    rangesBetween(
      range,
      taken.get(side)!.map((each) => each.range),
    )
      .filter((left) => isLong(side, left))
      .map((left) => ({ side, range: left })),
  );
  return named.map((found) => found ?? rest);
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
