import type { BoundaryCondition, Prescribed } from "../assembly/boundary.ts";
import type { SolutionField } from "./field.ts";
import { endForce } from "./interfaces.ts";

/** What one Dirichlet entry exerts on the model: ∫ k ∂u/∂n ds, or ∫ σ n ds. */
export interface Reaction {
  /** The entry's position in the problem's `boundary`. */
  entry: number;
  sides: string[];
  value: number | number[];
}

/** A number for one component, and a list for several. */
export const scalarOrList = (values: number[]): number | number[] => (values.length === 1 ? values[0] : values);

/**
 * Sums the forces on the given coefficients by entry, so the reactions balance the loads to round-off. Where entries
 * meet in one coefficient, each gets what the solution's gradient gives on its own side, and an equal part of the rest.
 */
export function sumReactions(
  field: SolutionField,
  conditions: readonly BoundaryCondition[],
  fixed: readonly (readonly Prescribed[])[],
  forces: Float64Array,
): Reaction[] {
  const { components } = field.physics.pde;
  const held = conditions.filter(({ kind }) => kind === "value");
  const sums = new Map(held.map(({ entry }) => [entry, Array.from({ length: components }, () => 0)]));
  fixed.forEach((claims, k) => {
    const component = claims[0].dof % components;
    const shared = claims.some(({ entry }) => entry !== claims[0].entry);
    const estimates = claims.map(({ trace, index }) => (shared ? endForce(field, trace, index, component) : 0));
    const rest = (forces[k] - estimates.reduce((a, b) => a + b)) / claims.length;
    claims.forEach(({ entry }, i) => (sums.get(entry)![component] += estimates[i] + rest));
  });
  return held.map(({ entry, parts }) => ({
    entry,
    sides: [...new Set(parts.map(({ side }) => side.label))],
    value: scalarOrList(sums.get(entry)!),
  }));
}
