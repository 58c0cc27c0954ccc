import type { Location } from "../../geometry/invert.ts";
import { basisJets, type Space } from "../space/space.ts";

/** A condition that ties several coefficients together: Σ factors_k u[dofs_k] = value. */
export interface Relation {
  readonly dofs: readonly number[];
  readonly factors: readonly number[];
  readonly value: number;
  /** The entry of the boundary list that it comes from. */
  readonly entry: number;
  /** The node for which it is best solved. */
  readonly lead?: number;
  /** Relations are imposed by rising rank, so that an earlier one overrules a later one. */
  readonly rank: number;
  /** It counts as a repeat if the earlier ones leave less than this part of it. */
  readonly slack: number;
}

export const RANKS = { corner: 0, side: 1, rigid: 2, point: 3 };
/** The slack of a relation that only rounding keeps from being a repeat. */
export const EXACT = 1e-10;

/** That one of `count` components has a value at a point. */
export function valueAtPoint(
  space: Space,
  count: number,
  { patch, u, v }: Location,
  component: number,
  value: number,
): Omit<Relation, "entry"> {
  const { nodes, jet } = basisJets(space.patches[patch], u, v);
  const dofs = nodes.filter((_, i) => jet[0][i] !== 0).map((node) => node * count + component);
  return { dofs, factors: jet[0].filter(Boolean), value, slack: EXACT, rank: RANKS.point };
}
