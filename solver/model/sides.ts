// Each side in stretches, on each of which the same conditions act and the same neighbour lies.
import { type Contact, roughLength, SHORTEST_CONTACT, swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Range } from "../../geometry/curve.ts";
import { along } from "../../geometry/patch.ts";
import { between, type Segment, type Side } from "../../geometry/sides.ts";
import { groupBy, once } from "../../src/base/collections.ts";
import { breaksOf } from "../../src/spline/table.ts";
import type { Condition, Demand } from "../conditions/condition.ts";
import type { InterfaceLaw } from "../mortar/interface.ts";
import type { Points } from "../physics/field.ts";
import type { SideData } from "../quadrature/side-data.ts";
import type { Model } from "./model.ts";

export interface Stretch extends Segment {
  readonly acting: readonly { readonly condition: Condition; readonly part: SideData }[];
  /** Where any of its data must be integrated in parts, and where one of them jumps or has a kink. */
  readonly breaks: readonly number[];
  readonly switches: readonly number[];
  /** See `sidePoints`. */
  readonly inset: number;
  /** The interface that it lies on, with this side as the first. */
  readonly neighbour?: {
    readonly contact: Contact;
    readonly across: () => Correspondence;
    readonly law?: InterfaceLaw;
  };
}

/** For each side of the layout, its stretches by rising parameter. A collapsed side has none. */
export function stretchesOf({ layout, conditions, laws, cuts }: Model): Stretch[][] {
  const acting = conditions.flatMap((condition) => condition.parts.map((part) => ({ condition, part })));
  const actingOn = groupBy(acting, ({ part }) => part.side);
  const neighbours = layout.interfaces
    .flatMap((contact) => [contact, swapSides(contact)])
    .map((contact) => ({ contact, across: once(() => new Correspondence(contact)), law: laws.get(contact.first) }));
  const neighboursOf = groupBy(neighbours, ({ contact }) => contact.first.side);

  const stretchOf = (side: Side, range: Range): Stretch => {
    const middle = between(range, 0.5);
    const covers = ({ range: [start, end] }: Segment): boolean => start < middle && middle < end;
    const here = (actingOn.get(side) ?? []).filter(({ part }) => covers(part));
    const neighbour = neighboursOf.get(side)?.find(({ contact }) => covers(contact.first));
    const data = [
      ...here.map(({ part }) => part),
      neighbour?.law?.stiffness ?? [],
      neighbour?.law?.overlap ?? [],
    ].flat();
    const inside = (parameters: number[]): number[] => breaksOf(range, parameters).slice(1, -1);
    // A switch within the tolerance of an end, or of another switch, is the same point.
    const switches: number[] = [];
    const isClear = (from: number, to: number): boolean =>
      roughLength(side.curve, [from, to]) > SHORTEST_CONTACT * layout.tolerance;
    for (const t of inside(data.flatMap((each) => each.switches)))
      if (isClear(switches.at(-1) ?? range[0], t) && isClear(t, range[1])) switches.push(t);
    return {
      side,
      range,
      acting: here,
      neighbour,
      breaks: inside(data.flatMap(({ breaks }) => breaks)),
      switches,
      inset: data[0]?.inset ?? 0,
    };
  };
  return layout.sides.map((side) => {
    if (side.collapsed) return [];
    const { start, end } = side.curve.knots;
    // There is a cut wherever a condition or an interface begins or ends.
    const ends = breaksOf([start, end], cuts.cuts[side.patch][along(side.name)]);
    return ends.slice(1).map((to, k) => stretchOf(side, [ends[k], to]));
  });
}

/** What the conditions of a stretch ask at some of its points, for a PDE of `count` components. */
export function demandsOn({ acting }: Stretch, at: Points, count: number): Demand[] {
  return acting.flatMap(({ condition, part }) => {
    const data = part.data(at).map((values) => values.slice());
    return condition.action.demands?.(condition, data, count) ?? [];
  });
}
