import { groupBy } from "../src/base/collections.ts";
import { Partition } from "../src/base/partition.ts";
import { listed, quote } from "../src/base/suggest.ts";
import { nearestApproach } from "./approaches.ts";
import { boxDistance, nearPairs } from "./box.ts";
import type { Contact } from "./contacts.ts";
import type { Point } from "./curve.ts";
import type { OuterPiece } from "./overlaps.ts";
import { Patch } from "./patch.ts";
import type { Side } from "./sides.ts";

const MOST_NAMED = 6;

/** The patches of each connected part. */
export function connectedParts(patches: number, contacts: readonly Contact[]): number[][] {
  const connected = new Partition();
  for (const { first, second } of contacts) connected.join(first.side.patch, second.side.patch);
  return [...groupBy(Array(patches).keys(), (patch) => connected.find(patch)).values()];
}

/** How messages speak of a part. */
export function nameOfPart(patches: readonly Patch[], members: readonly number[]): string {
  const list = listed(
    members.map((patch) => quote(patches[patch].name)),
    MOST_NAMED,
  );
  if (members.length === 1) return `patch ${list}`;
  return `the ${members.length === patches.length ? "model" : "part"} of patches ${list}`;
}

/** The place where two parts are nearest. */
export interface Gap {
  readonly sides: readonly [Side, Side];
  readonly point: Point;
  readonly width: number;
}

/** The narrowest gaps below `reach` between pairs of parts: all of them, or at least the first `count`. */
export function narrowestGaps(
  parts: readonly (readonly number[])[],
  outer: readonly OuterPiece[],
  reach: number,
  tolerance: number,
  count: number,
): Gap[] {
  if (parts.length < 2) return [];
  // The cost grows with the square of the reach, and many parts have enough gaps within a short one.
  for (const share of parts.length > count ? [1 / 64, 1 / 16, 1 / 4] : []) {
    const gaps = gapsBetween(parts, outer, share * reach, tolerance);
    if (gaps.length >= count) return gaps;
  }
  return gapsBetween(parts, outer, reach, tolerance);
}

/** For each pair of parts that come within `reach` of each other, their narrowest gap. The narrowest comes first. */
function gapsBetween(
  parts: readonly (readonly number[])[],
  outer: readonly OuterPiece[],
  reach: number,
  tolerance: number,
): Gap[] {
  const partOf = new Map(parts.flatMap((members, part) => members.map((patch) => [patch, part] as const)));
  const parted = outer.map(({ side }) => partOf.get(side.patch)!);
  const boxes = outer.map(({ piece }) => piece.box);
  const pairs = nearPairs(boxes, reach, (i, j) => parted[i] !== parted[j]);
  const byParts = groupBy(
    pairs,
    ([i, j]) => Math.min(parted[i], parted[j]) * parts.length + Math.max(parted[i], parted[j]),
  );
  const gaps: Gap[] = [];
  for (const candidates of byParts.values()) {
    const bounded = candidates.map(([i, j]) => ({ a: outer[i], b: outer[j], least: boxDistance(boxes[i], boxes[j]) }));
    let narrowest: Gap | undefined;
    for (const { a, b, least } of bounded.toSorted((p, q) => p.least - q.least)) {
      if (least >= (narrowest?.width ?? reach)) break;
      const found = nearestApproach(a.piece, b.piece, narrowest?.width ?? reach, tolerance);
      if (found)
        narrowest = { sides: [a.side, b.side], point: a.side.curve.point(found.parameters[0]), width: found.distance };
    }
    if (narrowest) gaps.push(narrowest);
  }
  return gaps.toSorted((a, b) => a.width - b.width);
}
