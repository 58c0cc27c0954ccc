import type { BoundaryCondition } from "../assembly/boundary.ts";
import type { Prescribed } from "../mortar/constraints.ts";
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
 * Sums the forces on the prescribed coefficients by entry, so the reactions balance the loads to round-off. Where entries
 * meet in one coefficient, each gets what the solution's gradient gives on its own side, and an equal part of the rest.
 */
export function sumReactions(
  field: SolutionField,
  conditions: readonly BoundaryCondition[],
  prescribed: readonly Prescribed[],
  forces: readonly number[],
): Reaction[] {
  const { components } = field.physics;
  const dirichlet = conditions.filter(({ kind }) => kind === "value");
  const sums = new Map(dirichlet.map(({ entry }) => [entry, Array.from({ length: components }, () => 0)]));
  prescribed.forEach(({ claims }, k) => {
    const component = claims[0].dof % components;
    // Only a coefficient that several entries claim needs estimates.
    const shared = claims.some(({ entry }) => entry !== claims[0].entry);
    const estimates = claims.map(({ trace, index }) => (shared ? endForce(field, trace, index, component) : 0));
    const rest = (forces[k] - estimates.reduce((a, b) => a + b)) / claims.length;
    claims.forEach(({ entry }, i) => (sums.get(entry)![component] += estimates[i] + rest));
  });
  return dirichlet.map(({ entry, parts }) => ({
    entry,
    sides: [...new Set(parts.map(({ side }) => side.label))],
    value: scalarOrList(sums.get(entry)!),
  }));
}
