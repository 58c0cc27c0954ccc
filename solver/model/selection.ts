import type { Layout } from "../../geometry/layout.ts";
import { rangesBetween, type Segment, type Side, sideFinder, wholeSide } from "../../geometry/sides.ts";
import { groupBy, isList } from "../../src/base/collections.ts";
import { formatPath, InputError, type KeyPath, within } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";
import { readDatum } from "../expression/data.ts";
import type { Scope } from "../expression/scope.ts";
import type { Expression } from "../expression/types.ts";
import type { Selection, Selector } from "../problem/types.ts";
import { matchWord } from "../schema/lenient.ts";
import { SideCondition } from "./stretches.ts";

/** The segments that a selection may choose from. */
export interface Candidates {
  readonly segments: readonly Segment[];
  /** What they are, such as "outer side". */
  readonly noun: string;
  /** Why a side that has no segment among them cannot be named. */
  readonly refusal: string;
}

export const isRest = (selection: Selection): boolean =>
  typeof selection === "string" && selection.trim().toLowerCase() === "rest";

/** Returns a function from a selection to the stretches of the candidates that it names. Every selector must match at least one. */
export function selector(
  layout: Layout,
  scope: Scope,
  { segments, noun, refusal }: Candidates,
  warnings: string[],
): (selection: Selection, path: KeyPath) => Segment[] {
  const findSide = sideFinder(layout.sides);
  const labels = new Set(layout.sides.map(({ label }) => label));
  const bySide = groupBy(segments, ({ side }) => side);

  const lines = segments.filter(({ side }) => !side.collapsed);
  const read = (given: Expression): SideCondition =>
    new SideCondition(scope, readDatum(scope, given, [], true).expr, layout);
  const named = (given: Expression): string => (typeof given === "string" ? quote(given) : "it");
  const hint = '"isomortar check" lists the sides with their ends';

  const where = (given: Expression, path: KeyPath): Segment[] => {
    const condition = read(given);
    const found = new Set(lines.filter((segment) => condition.holdsAlong(segment)));
    const partly = lines.filter((segment) => !found.has(segment) && condition.stretches(segment).length > 0);
    const inPart = (side: Side): string => `holds on only a part of ${side.label}`;
    if (found.size === 0) {
      const cause = partly.length > 0 ? `it ${inPart(partly[0].side)}, which "along" would choose` : hint;
      throw new InputError(`${named(given)} holds along no whole ${noun}; ${cause}`);
    }
    for (const { side } of partly)
      warnings.push(
        `${formatPath(path)}: ${named(given)} ${inPart(side)}, so "where" leaves that side out; "along" would choose that part`,
      );
    return [...found];
  };
  const along = (given: Expression): Segment[] => {
    const condition = read(given);
    const found = lines.flatMap((segment) => condition.stretches(segment));
    if (found.length > 0) return found;
    throw new InputError(
      `${named(given)} holds along no stretch of any ${noun} that is longer than the tolerance; ${hint}`,
    );
  };
  const group = (name: string): Segment[] => {
    const names = [...layout.groups.keys()];
    const sides = layout.groups.get(name) ?? layout.groups.get(matchWord(name, names) ?? name);
    if (!sides) throw new InputError(`the geometry has no group ${quote(name)}; ${suggest(name, names)}`);
    const found = sides.flatMap((side) => bySide.get(side) ?? []);
    if (found.length === 0) throw new InputError(`group ${quote(name)} has no ${noun}`);
    return found;
  };
  const one = (choice: Selector, path: KeyPath): Segment[] => {
    if (typeof choice !== "string") {
      if ("where" in choice) return within(["where"], () => where(choice.where, path));
      if ("along" in choice) return within(["along"], () => along(choice.along));
      if ("point" in choice) throw new InputError("a point can only take a boundary condition; choose sides here");
      return within(["group"], () => group(String(choice.group)));
    }
    if (isRest(choice)) throw new InputError('"rest" can only stand alone, as the "on" of a boundary condition');
    // The side of a patch that was split lives on as a group.
    const label = choice.trim().replace(/\.[UV][01]$/, (end) => end.toLowerCase());
    if (layout.groups.has(label) && /\.[uv][01]$/.test(label) && !labels.has(label)) {
      if (!layout.groups.get(label)!.some((side) => bySide.has(side))) throw new InputError(`${label} ${refusal}`);
      return group(label);
    }
    const side = findSide(choice);
    if (!bySide.has(side)) throw new InputError(`${side.label} ${refusal}`);
    return bySide.get(side)!;
  };
  return (selection, path) =>
    within(path, () =>
      isList(selection)
        ? united(selection.flatMap((choice, i) => within([i], () => one(choice, [...path, i]))))
        : one(selection, path),
    );
}

/** The segments with those of one side that overlap or meet joined. */
function united(segments: readonly Segment[]): Segment[] {
  return [...groupBy(segments, ({ side }) => side)].flatMap(([side, own]) => {
    const { range } = wholeSide(side);
    const chosen = own.map((each) => each.range);
    const gaps = rangesBetween(range, chosen);
    return rangesBetween(range, gaps).map((joined) => ({ side, range: joined }));
  });
}
