// A stiff slave must follow every wiggle of a soft master, which slows a substructuring solver.
import { isSubstructuring, type SolverReport, type Substructuring } from "../linalg/solver.ts";
import type { Model } from "../model/model.ts";
import type { Interface } from "../mortar/interface.ts";

/** From this contrast on, a slave counts as stiff. From this condition number on, an iteration is slow. */
const NOTABLE = { contrast: 5, condition: 20 };

/** Names the stiffest slave and what to do about it, if there is one. */
export function stiffSlaveAdvice(
  { coupling: { stiffnessOn } }: Model,
  interfaces: readonly Interface[],
  method: Substructuring,
): string | undefined {
  // For ieti, glued sides are equals.
  const [worst] = interfaces
    .filter(({ kind }) => kind === "mortar" || method !== "ieti")
    .map(({ contact: { first, second } }) => ({ first, second, contrast: stiffnessOn(first) / stiffnessOn(second) }))
    .toSorted((a, b) => b.contrast - a.contrast);
  if (!(worst?.contrast > NOTABLE.contrast)) return undefined;
  const times = Number(worst.contrast.toPrecision(2)).toLocaleString("en");
  return `the slave ${worst.first.side.label} is ${times} times as stiff as its master ${worst.second.side.label}, so try --slave-side softer`;
}

export function slownessWarnings(model: Model, interfaces: readonly Interface[], report: SolverReport): string[] {
  const { method, condition = 1 } = report;
  const advice =
    isSubstructuring(method) && condition > NOTABLE.condition && stiffSlaveAdvice(model, interfaces, method);
  return advice ? [`${method} is slowed by a condition number of ${Number(condition.toPrecision(2))}; ${advice}`] : [];
}
