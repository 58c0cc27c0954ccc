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
  /** It counts as linearly dependent, and is dropped, if the earlier ones leave less than this part of it. */
  readonly slack: number;
  /** Set if it acts on rigid stretches alone: their entry in the boundary list. */
  readonly within?: number;
}

/**
 * Rigid stretches come first, so that a roller on them acts on their few motions. In the other order, round-off grows
 * from node to node until a dependent relation seems independent, and a pivot locks.
 */
export const RANKS = { rigid: 0, corner: 1, side: 2, point: 3 };
/** The slack of a relation that only rounding keeps from being a repeat. */
export const EXACT = 1e-10;
/** On rigid stretches, relations depend on each other only as exactly as the geometry is straight or round. */
export const ON_RIGID = 1e-4;

/** Some relations as they are imposed: by rank, and each knowing the rigid stretches that it lies within. */
export function inOrder(relations: readonly Relation[], representative: (dof: number) => number): Relation[] {
  const rigid = relations.filter(({ rank }) => rank === RANKS.rigid);
  const entryOf = new Map(rigid.flatMap(({ dofs, entry }) => dofs.map((dof) => [representative(dof), entry])));
  const marked = relations.map((relation) => {
    const entries = relation.dofs.map((dof) => entryOf.get(representative(dof)));
    if (entries.includes(undefined)) return relation;
    return { ...relation, within: entries[0], slack: Math.max(relation.slack, ON_RIGID) };
  });
  return marked.toSorted((a, b) => a.rank - b.rank);
}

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
