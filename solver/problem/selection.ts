import type { Layout } from "../../geometry/layout.ts";
import { between, type Segment, sideFinder } from "../../geometry/sides.ts";
import { groupBy, isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";
import { subdivide } from "../../src/spline/table.ts";
import { sidePoints } from "../mesh/trace.ts";
import { readDatum } from "./data.ts";
import { withTolerance } from "./expression/calculus.ts";
import { compileField } from "./expression/evaluate.ts";
import type { Scope } from "./expression/scope.ts";
import { matchWord } from "./lenient.ts";
import type { Expression, Selection, Selector } from "./types.ts";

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

/** Normals are compared within this many relative tolerances, since a short side magnifies its points' rounding. */
const ANGLE_FACTOR = 10;

/** Returns a function from a selection to the candidates that it names. Every selector must match at least one. */
export function selector(
  layout: Layout,
  scope: Scope,
  { segments, noun, refusal }: Candidates,
): (selection: Selection, path: KeyPath) => Segment[] {
  const findSide = sideFinder(layout.sides);
  const bySide = groupBy(segments, ({ side }) => side);

  const where = (condition: Expression): Segment[] => {
    const { term } = readDatum(scope, condition, [], true);
    const holds = compileField([
      withTolerance(scope, term, layout.tolerance, (ANGLE_FACTOR * layout.tolerance) / layout.size),
    ]);
    const verdicts = segments.map((segment) =>
      segment.side.collapsed ? [false] : Array.from(holds(sidePoints(segment.side, probes(segment)))[0], Boolean),
    );
    const found = segments.filter((_, i) => verdicts[i].every(Boolean));
    if (found.length > 0) return found;
    const partly = segments.find((_, i) => verdicts[i].filter(Boolean).length > 2);
    const hint = partly
      ? `it holds on only a part of ${partly.side.label}, so split that patch`
      : '"isomortar check" lists the sides with their ends';
    throw new InputError(
      `${typeof condition === "string" ? quote(condition) : "it"} holds along no whole ${noun}; ${hint}`,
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
  const one = (choice: Selector): Segment[] => {
    if (typeof choice !== "string") {
      return "where" in choice
        ? within(["where"], () => where(choice.where))
        : within(["group"], () => group(String(choice.group)));
    }
    if (isRest(choice)) throw new InputError('"rest" can only stand alone, as the "on" of a boundary condition');
    const side = findSide(choice);
    if (!bySide.has(side)) throw new InputError(`${side.label} ${refusal}`);
    return bySide.get(side)!;
  };
  return (selection, path) =>
    within(path, () =>
      isList(selection)
        ? [...new Set(selection.flatMap((choice, i) => within([i], () => one(choice))))]
        : one(selection),
    );
}

/** Parameters along a segment. They stop just short of its ends, so that `x < 1` holds on a side that ends at x = 1. */
function probes({ side: { curve }, range }: Segment): number[] {
  const [start, end] = [between(range, 0.002), between(range, 0.998)];
  const breaks = [start, ...curve.knots.breakpoints().filter((t) => t > start && t < end), end];
  return subdivide(breaks, Math.max(2 * curve.knots.degree + 1, Math.ceil(23 / breaks.length)));
}
