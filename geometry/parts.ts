import { groupBy } from "../src/base/collections.ts";
import { Partition } from "../src/base/partition.ts";
import { quote } from "../src/base/suggest.ts";
import { approaches } from "./approaches.ts";
import { nearPairs } from "./box.ts";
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
  const names = members.slice(0, MOST_NAMED).map((patch) => quote(patches[patch].name));
  const list = names.join(", ") + (members.length > MOST_NAMED ? ", …" : "");
  if (members.length === 1) return `patch ${list}`;
  return `the ${members.length === patches.length ? "model" : "part"} of patches ${list}`;
}

/** The place where two parts are nearest. */
export interface Gap {
  readonly sides: readonly [Side, Side];
  readonly point: Point;
  readonly width: number;
}

/** For each pair of parts that come within `reach` of each other, their narrowest gap. */
export function gapsBetween(
  parts: readonly (readonly number[])[],
  outer: readonly OuterPiece[],
  reach: number,
  tolerance: number,
): Gap[] {
  if (parts.length < 2) return [];
  const partOf = new Map(parts.flatMap((members, part) => members.map((patch) => [patch, part] as const)));
  const narrowest = new Map<string, Gap>();
  for (const [a, b] of nearPairs(
    outer.map(({ piece }) => piece.box),
    reach,
  ).map((pair) => pair.map((k) => outer[k]))) {
    const [own, other] = [a, b].map(({ side }) => partOf.get(side.patch)!);
    if (own === other) continue;
    const key = [Math.min(own, other), Math.max(own, other)].join();
    const known = narrowest.get(key)?.width ?? reach;
    for (const { parameters, distance } of approaches(a.piece, b.piece, known, tolerance)) {
      if (distance < (narrowest.get(key)?.width ?? reach))
        narrowest.set(key, { sides: [a.side, b.side], point: a.side.curve.point(parameters[0]), width: distance });
    }
  }
  return [...narrowest.values()];
}
