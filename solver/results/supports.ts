// The forces that hold a solution, from its residual K u − f.
import type { CoupledState, Coupling } from "../mortar/coupling.ts";
import { IMPLIED, productOf, type Term } from "../terms/term.ts";
import { ForceSums } from "./balance.ts";

export interface Supports {
  /** The state without the forces of the relations, and what the coupling leaves of its residual. */
  readonly state: CoupledState;
  readonly remainder: Float64Array;
  /** The reactions of relations and terms, by entry. Those of prescribed coefficients are in the remainder. */
  readonly reactions: ReadonlyMap<number, number[]>;
  /** For each entry, the largest force in one of its relations. */
  readonly carried: ReadonlyMap<number, number>;
  /** The reactions, with all else that keeps the loads in balance. */
  readonly sums: ForceSums;
}

export function findSupports(
  coupling: Coupling,
  terms: readonly Term[],
  given: CoupledState,
  u: Float64Array,
): Supports {
  const { components, prescribed, relations, tiedDofs } = coupling.extension.constraints;
  const sums = new ForceSums(components);
  const carried = new Map<number, number>();
  const state = { ...given, residual: given.residual.slice() };
  if (relations.length > 0) {
    coupling.extension.relationForces(coupling.remainder(given)).forEach((force, row) => {
      const { dofs, factors, entry } = relations[row];
      carried.set(entry, Math.max(carried.get(entry) ?? 0, Math.abs(force)));
      dofs.forEach((dof, k) => {
        state.residual[dof] -= force * factors[k];
        sums.add(entry, dof, force * factors[k]);
      });
    });
  }
  for (const term of terms) {
    const { reaction, dofs, preload } = term;
    if (reaction === undefined) continue;
    preload?.forEach((force, k) => sums.add(reaction, dofs?.[k] ?? k, force));
    productOf(term, u)?.forEach((force, k) => sums.add(reaction, dofs?.[k] ?? k, -force));
  }
  const reactions = new Map(Array.from(sums.byEntry, ([entry, force]) => [entry, [...force]]));
  const remainder = coupling.remainder(state);
  for (const { dofs, claims } of prescribed)
    sums.add(
      claims[0].entry,
      dofs[0],
      dofs.reduce((sum, dof) => sum + remainder[dof], 0),
    );
  // A coupling passes forces on unchanged, unless it turns them from one periodic side to the other.
  if ([...coupling.ties.keys()].some(({ motion }) => motion))
    for (const dof of tiedDofs) sums.add(IMPLIED, dof, state.residual[dof] - remainder[dof]);
  return { state, remainder, reactions, carried, sums };
}
