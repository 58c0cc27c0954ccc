// Which stretches and points each boundary entry chooses.
import { overlapOf, roughLength } from "../../geometry/contacts.ts";
import type { Point, Range } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import type { Layout } from "../../geometry/layout.ts";
import { rangesBetween, type Segment, wholeSide } from "../../geometry/sides.ts";
import { isList } from "../../src/base/collections.ts";
import { formatPath, InputError, within } from "../../src/base/errors.ts";
import { breaksOf, subdivide } from "../../src/spline/table.ts";
import { Scope } from "../expression/scope.ts";
import { locateGiven } from "../problem/coordinates.ts";
import type { BoundaryEntry, Selector } from "../problem/types.ts";
import { isRest, selector } from "./selection.ts";

export interface Places {
  readonly segments: readonly Segment[];
  readonly points: readonly { point: Point; location: Location }[];
}

interface Rules {
  readonly axis: readonly Segment[];
  readonly clash: (a: number, b: number) => boolean;
  /** Whether an entry gives a value to a component that is free on the axis. */
  readonly holdsAxis: (entry: number) => boolean;
  readonly warnings: string[];
}

/** The outer stretches and the collapsed sides on the axis of a body of revolution. */
export function axisSegments({ boundary, sides, box, tolerance }: Layout): Segment[] {
  if (box.minX < -tolerance)
    throw new InputError(
      `x is the radius of a body of revolution, but the model reaches to x = ${Number(box.minX.toPrecision(6))}; draw only the half with x ≥ 0`,
      { path: ["geometry"] },
    );
  // One side of a patch may run along the axis and then leave it.
  return [...boundary, ...sides.filter(({ collapsed }) => collapsed).map(wholeSide)].flatMap(({ side, range }) => {
    const ends = breaksOf(range, side.curve.knots.breakpoints());
    const spans = ends.slice(1).map((end, k): Range => [ends[k], end]);
    const off = spans.filter((span) => subdivide(span, 7).some((t) => side.curve.point(t)[0] > tolerance));
    return rangesBetween(range, off).map((onAxis) => ({ side, range: onAxis }));
  });
}

/** Some segments without the axis, which is no surface of the body. A pole that was chosen stays. */
function offAxis(segments: readonly Segment[], axis: readonly Segment[]): Segment[] {
  return segments.flatMap((segment) => {
    const { side, range } = segment;
    const onAxis = axis.flatMap((each) => (each.side === side && !side.collapsed ? [each.range] : []));
    return onAxis.length === 0 ? [segment] : rangesBetween(range, onAxis).map((left) => ({ side, range: left }));
  });
}

/**
 * A collapsed side is a point: it can be chosen by name, but is not a part of "rest". The `axis` is left out of every
 * choice that has anything else. Two entries may share a stretch unless they `clash`.
 */
export function findPlaces(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  scope: Scope,
  { axis, clash, holdsAxis, warnings }: Rules,
): Places[] {
  const candidates = {
    segments: [...layout.boundary, ...layout.sides.filter(({ collapsed }) => collapsed).map(wholeSide)],
    noun: "outer side",
    refusal: "is an interface, not an outer side; to keep its patches apart, list it in coupling.except",
  };
  const select = selector(layout, scope, candidates, warnings);
  const taken = new Map(layout.sides.map((side) => [side, [] as (Segment & { entry: number })[]]));
  const firstRest = entries.findIndex(({ on }) => isRest(on));
  const named = entries.map(({ on }, entry): Places | undefined => {
    const path = ["boundary", entry, "on"];
    if (isRest(on)) {
      if (firstRest < entry)
        throw new InputError(`"rest" already stands in boundary[${firstRest}]; keep one`, { path });
      return undefined;
    }
    const choices: readonly Selector[] = isList(on) ? on : [on];
    const points = choices.flatMap((choice, i) =>
      isPoint(choice)
        ? [within([...path, ...(isList(on) ? [i] : []), "point"], () => locateGiven(layout, scope, choice.point))]
        : [],
    );
    const chosen = select(points.length > 0 ? choices.filter((choice) => !isPoint(choice)) : on, path);
    const surfaces = offAxis(chosen, axis);
    const segments = surfaces.length > 0 ? surfaces : chosen;
    if (surfaces.length === 0 && chosen.length > 0 && holdsAxis(entry))
      warnings.push(
        `${formatPath(path)} is the axis, a line inside the body; a value there acts less with every refinement, and the axis needs no condition`,
      );
    if (segments.length + points.length === 0) throw new InputError("should name at least one side", { path });
    for (const segment of segments) {
      const { side } = segment;
      const other = taken
        .get(side)!
        .find(
          (each) => (side.collapsed || overlapOf(each, segment) > 2 * layout.tolerance) && clash(each.entry, entry),
        );
      if (other)
        throw new InputError(
          `${side.label} already has a condition, from boundary[${other.entry}]; two can share a stretch only if they act in different ways or directions`,
          { path },
        );
      taken.get(side)!.push({ ...segment, entry });
    }
    return { segments, points };
  });
  const rest = offAxis(layout.boundary, axis)
    .flatMap(({ side, range }) => {
      const chosen = taken.get(side)!.map((each) => each.range);
      return rangesBetween(range, chosen).map((left) => ({ side, range: left }));
    })
    .filter(({ side, range }) => roughLength(side.curve, range) > 2 * layout.tolerance);
  return named.map((found) => found ?? { segments: rest, points: [] });
}

const isPoint = (choice: Selector): choice is Extract<Selector, { point: unknown }> =>
  typeof choice === "object" && "point" in choice;
