// Many entries of a nested-dissection factor join a small subdomain S to the separators B around it, and that block,
// L_BS = A_BS L_SS⁻ᵀ, is dense where A_BS is sparse. It is needed for the updates, but not afterwards: substitution
// can solve with L_SS and multiply by A_BS instead. Leaving it out saves a quarter to a third of the factor, for a
// second pass over L_SS.
import type { Front } from "./fronts.ts";

/** A subtree of fronts whose pivots are the positions from `start` up to `end`. */
export interface Subdomain {
  readonly start: number;
  readonly end: number;
  /** Children before parents. */
  readonly fronts: readonly Front[];
  /** The later rows that it reaches. */
  readonly border: Int32Array;
}

/** Subdomains hold at most this part of all unknowns. Larger ones lie more on the model's edge, and save less. */
const LARGEST_SHARE = 1 / 12;

/** Parts fronts, which come children first, into subdomains and the separators above them. */
export function findSubdomains(
  fronts: readonly Front[],
  unknowns: number,
): { subdomains: Subdomain[]; separators: Front[] } {
  // Find the extent of each subtree.
  const extents = new Map<Front, { first: number; start: number; pivots: number }>();
  fronts.forEach((front, index) => {
    const extent = { first: index, start: front.start, pivots: front.pivots };
    for (const child of front.children) {
      const below = extents.get(child)!;
      extent.first = Math.min(extent.first, below.first);
      extent.start = Math.min(extent.start, below.start);
      extent.pivots += below.pivots;
    }
    extents.set(front, extent);
  });
  const subdomains: Subdomain[] = [];
  const separators: Front[] = [];
  // From the root down, take the largest subtrees that are contiguous, small, and larger than their border.
  for (let index = fronts.length - 1; index >= 0; index--) {
    const front = fronts[index];
    const { first, start, pivots } = extents.get(front)!;
    const end = front.start + front.pivots;
    if (end - start === pivots && pivots <= LARGEST_SHARE * unknowns && pivots > front.rows.length) {
      subdomains.push({ start, end, fronts: fronts.slice(first, index + 1), border: front.rows });
      index = first;
    } else separators.push(front);
  }
  return { subdomains, separators: separators.toReversed() };
}
