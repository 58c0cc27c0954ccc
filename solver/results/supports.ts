// The forces that hold a solution, from its residual K u − f.
import type { Assembled } from "../assembly/assemble.ts";
import { springForces } from "../assembly/springs.ts";
import type { CoupledState, Coupling, Recovered } from "../mortar/coupling.ts";
import { ForceSums } from "./balance.ts";

export interface Supports {
  readonly recovered: Recovered;
  /** The reactions of relations and springs, by entry. Those of prescribed coefficients are in the remainder. */
  readonly reactions: ReadonlyMap<number, number[]>;
  /** For each entry, the largest force in one of its relations. */
  readonly carried: ReadonlyMap<number, number>;
  /** The reactions, with all else that keeps the loads in balance. */
  readonly sums: ForceSums;
}

/** The entry under which forces count that no condition exerts. */
const INNER = -2;

/** `inner` gives the forces of the strains and the added terms on u, where they need not sum to zero. */
export function findSupports(
  coupling: Coupling,
  { springs, thermal }: Assembled,
  state: CoupledState,
  u: Float64Array,
  inner?: Float64Array,
): Supports {
  const { extension } = coupling;
  const { components, prescribed, relations, tiedDofs, isPeriodic } = extension.constraints;
  const sums = new ForceSums(components);
  const carried = new Map<number, number>();
  let recovered = coupling.recover(state);
  const residual = relations.length > 0 ? state.residual.slice() : state.residual;
  if (relations.length > 0) {
    extension.relationForces(recovered.remainder).forEach((force, row) => {
      const { dofs, factors, entry } = relations[row];
      carried.set(entry, Math.max(carried.get(entry) ?? 0, Math.abs(force)));
      dofs.forEach((dof, k) => {
        residual[dof] -= force * factors[k];
        sums.add(entry, dof, force * factors[k]);
      });
    });
    recovered = coupling.recover({ ...state, residual });
  }
  for (const spring of springs) {
    for (const force of springForces(spring, u)) sums.add(spring.entry, spring.component, force);
    for (const pull of spring.load) sums.singles += Math.abs(pull);
  }
  const reactions = new Map(Array.from(sums.byEntry, ([entry, force]) => [entry, [...force]]));
  const { remainder } = recovered;
  for (const { dofs, claims } of prescribed)
    sums.add(
      claims[0].entry,
      dofs[0],
      dofs.reduce((sum, dof) => sum + remainder[dof], 0),
    );
  // Absorption, hoop stresses and turned periodic sides are further supports.
  thermal?.forEach((force, dof) => sums.add(INNER, dof, force));
  inner?.forEach((force, dof) => sums.add(INNER, dof, -force));
  if (isPeriodic)
    for (const dof of tiedDofs)
      sums.add(INNER, dof, residual[dof] - remainder[dof] + (coupling.added?.load?.[dof] ?? 0));
  return { recovered, reactions, carried, sums };
}
