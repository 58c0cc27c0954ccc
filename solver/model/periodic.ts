import { overlapOf } from "../../geometry/contacts.ts";
import { type Layout, withInterfaces } from "../../geometry/layout.ts";
import { inverseMotion } from "../../geometry/motion.ts";
import { periodicContacts } from "../../geometry/periodic.ts";
import { InputError, within } from "../../src/base/errors.ts";
import { isExact, NEEDS_EXACT } from "../conditions/kind.ts";
import { checkedField, readDatum, splitComponents } from "../expression/data.ts";
import { Scope } from "../expression/scope.ts";
import { movePoints } from "../mortar/periodic.ts";
import type { Field } from "../physics/field.ts";
import { turnMatrix } from "../physics/pde.ts";
import type { Physics } from "../physics/physics.ts";
import type { Period } from "../problem/types.ts";
import { selector } from "./selection.ts";

const PATH = ["coupling", "periodic"];

/** The layout with each pair of periodic sides as interfaces. */
export function withPeriods(given: Layout, scope: Scope, periods: readonly Period[]): Layout {
  return periods.reduce((layout, period, entry) => {
    const warnings = [...layout.warnings];
    const refusal = "is joined to another side already";
    const select = selector(layout, scope, { segments: layout.boundary, noun: "outer side", refusal }, warnings);
    const [from, to] = (["from", "to"] as const).map((key) => select(period[key], [...PATH, entry, key]));
    const contacts = within([...PATH, entry], () => {
      if (from.length === 0 || to.length === 0) throw new InputError('"from" and "to" should each name a side');
      const both = from.find((own) => to.some((other) => overlapOf(own, other) > layout.tolerance));
      if (both) throw new InputError(`${both.side.label} stands in both "from" and "to"`);
      return periodicContacts(from, to, entry, layout.tolerance);
    });
    return { ...withInterfaces(layout, [...layout.interfaces, ...contacts]), warnings };
  }, given);
}

/** The jump of each pair, at points of its side `to`. */
export function compileJumps(
  periods: readonly Period[],
  layout: Layout,
  physics: Physics,
  scope: Scope,
): (Field | undefined)[] {
  return periods.map(({ jump }, entry): Field | undefined => {
    const { motion } = layout.interfaces.find(({ period }) => period?.entry === entry)!.period!;
    if (physics.pde.axis && (motion.sin !== 0 || motion.cos !== 1 || Math.abs(motion.shift[0]) > layout.tolerance))
      throw new InputError("a body of revolution can repeat only along its axis", { path: [...PATH, entry] });
    const path = [...PATH, entry, "jump"];
    if (jump === undefined || jump === 0) return undefined;
    if (!isExact(jump))
      return checkedField(
        splitComponents(jump, physics.components, path).map(([given, at]) => readDatum(scope, given, at)),
      );
    const { exact } = physics;
    if (!exact) throw new InputError(NEEDS_EXACT, { path });
    return (at) => {
      const there = exact(movePoints(inverseMotion(motion), at)).map((values) => values.slice());
      const here = exact(at);
      return turnMatrix(physics.pde, motion).map((row, c) =>
        here[3 * c].map((value, q) => row.reduce((rest, factor, d) => rest - factor * there[3 * d][q], value)),
      );
    };
  });
}
