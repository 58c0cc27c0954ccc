// A fine side that is coupled to a coarse one must follow it. The error then shows on the fine side, but only refining
// the coarse side cures it.
import { roughLength, swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along } from "../../geometry/patch.ts";
import { findSpan } from "../../src/spline/knots.ts";
import type { PatchErrors } from "../estimate/errors.ts";

/** One side counts as coarser if its element is this much longer. */
const COARSER = 1.5;

/** A row of elements that must be divided to match a finer neighbour. */
export interface Match {
  readonly patch: number;
  readonly d: number;
  readonly row: number;
  readonly halvings: number;
}

/** Takes those wishes out that lie on an interface opposite coarser elements, and returns what they ask of these. */
export function passAcross(
  { interfaces }: Layout,
  errors: readonly PatchErrors[],
  wishes: readonly Map<number, number>[],
): Match[] {
  const matches: Match[] = [];
  for (const contact of interfaces.flatMap((each) => [each, swapSides(each)])) {
    const { side, range } = contact.first;
    if (wishes[side.patch].size === 0) continue;
    const own = errors[side.patch];
    const other = contact.second.side;
    const d = along(side.name);
    const theirs = errors[other.patch].breaks[along(other.name)];
    const across = new Correspondence(contact);
    const layer = side.name[1] === "0" ? 0 : own.breaks[1 - d].length - 2;
    own.breaks[d].slice(1).forEach((end, k) => {
      const start = own.breaks[d][k];
      const element = own.elementAt(d, k, layer);
      if (!wishes[side.patch].has(element) || end <= range[0] || start >= range[1]) return;
      const row = findSpan(theirs, 0, across.map((start + end) / 2));
      const ratio = roughLength(other.curve, [theirs[row], theirs[row + 1]]) / roughLength(side.curve, [start, end]);
      if (ratio < COARSER) return;
      wishes[side.patch].delete(element);
      matches.push({ patch: other.patch, d: along(other.name), row, halvings: Math.round(Math.log2(ratio)) });
    });
  }
  return matches;
}
