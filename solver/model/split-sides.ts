// Names of sides follow a split by themselves. A rule such as `where` may choose other stretches on the parts than it did on
// the whole patches, and then becomes a group of what it chose there.
import { roughLength, segmentsOf } from "../../geometry/contacts.ts";
import type { Layout } from "../../geometry/layout.ts";
import type { Segment } from "../../geometry/sides.ts";
import type { Split } from "../../geometry/split.ts";
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import type { Scope } from "../expression/scope.ts";
import type { Problem, Selection, Selector } from "../problem/types.ts";
import { buildLayout } from "./model.ts";
import { selector } from "./selection.ts";

const EXCEPT = ["coupling", "except"];

/** A problem on the split geometry, with its patches and interfaces. `layout` is that of its own geometry alone. */
export function onParts(
  problem: Problem,
  layout: Layout,
  scope: Scope,
  { geometry, sidesOn }: Split,
): { parted: Problem } & Pick<Layout, "patches" | "interfaces"> {
  const { except, periodic } = problem.coupling ?? {};
  const { cracks } = except ? buildLayout(problem, scope) : layout;
  const groups = { ...geometry.groups };
  const warnings: string[] = [];
  /** `isNeeded` is told whether the rule gave a warning. */
  const asGroups = (
    selection: Selection,
    path: KeyPath,
    segments: readonly Segment[],
    isNeeded: (hasWarned: boolean) => boolean,
  ): Selection => {
    const one = (choice: Selector): Selector => {
      if (typeof choice === "string" || !("where" in choice || "along" in choice)) return choice;
      const before = warnings.length;
      const found = selector(layout, scope, { segments, noun: "outer side", refusal: "" }, warnings)(choice, path);
      if (!isNeeded(warnings.length > before)) return choice;
      const group = `chosen-${Object.keys(groups).length}`;
      groups[group] = found.flatMap(sidesOn);
      return { group };
    };
    return isList(selection) ? selection.map(one) : one(selection);
  };

  // A `where` leaves out a side on a part of which it holds, with a warning, but would choose the new sides on that part.
  const outer = [...layout.boundary, ...segmentsOf(cracks.filter((crack) => !layout.cracks.includes(crack)))];
  const onOuter = (selection: Selection, ...path: KeyPath): Selection =>
    asGroups(selection, path, outer, (hasWarned) => hasWarned);
  const boundary = problem.boundary?.map((entry, k) => ({ ...entry, on: onOuter(entry.on, "boundary", k, "on") }));
  const periods = periodic?.map((period, k) => ({
    ...period,
    from: onOuter(period.from, "coupling", "periodic", k, "from"),
    to: onOuter(period.to, "coupling", "periodic", k, "to"),
  }));

  // A rule for cracks could open the new cuts too. A group cannot, but neither can it end inside a side.
  const touching = segmentsOf([...layout.interfaces, ...layout.cracks]);
  for (const choice of [except && asGroups(except, EXCEPT, touching, () => true), except]) {
    const noted = warnings.length > 0 && { warnings: [...(geometry.warnings ?? []), ...warnings] };
    const coupling = problem.coupling && { ...problem.coupling, except: choice, periodic: periods };
    const parted = { ...problem, geometry: { ...geometry, groups, ...noted }, boundary, coupling };
    const built = buildLayout(parted, scope);
    const miss = Math.abs(lengthOf(built.cracks) - lengthOf(cracks));
    if (!except || miss <= 1e-3 * lengthOf(cracks)) return { ...built, parted };
  }
  throw new InputError("would also open the cuts that splitting makes; let the rule end where the crack does", {
    path: EXCEPT,
  });
}

const lengthOf = (cracks: Layout["cracks"]): number =>
  cracks.reduce((sum, { first }) => sum + roughLength(first.side.curve, first.range), 0);
