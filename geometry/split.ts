// Cuts every patch into a grid of parts. Part 3 of `left` is `left/3`, and the group `left.u0` holds what was that side.
import { InputError } from "../src/base/errors.ts";
import type { KnotVector } from "../src/spline/knots.ts";
import { subdivide } from "../src/spline/table.ts";
import type { GeometryData } from "./data.ts";
import type { Layout } from "./layout.ts";
import { FILE_LIMITS } from "./limits.ts";
import { patchData } from "./patch-data.ts";
import { namesOf } from "./patch-names.ts";
import { along, Patch, type SideName } from "./patch.ts";
import { type Segment, sideFinder, wholeSide } from "./sides.ts";

export interface Split {
  readonly geometry: GeometryData;
  /** For each new patch, the one that it was cut from. It keeps that one's parameters. */
  readonly origins: readonly number[];
  /** The new sides that some old stretch lies on. */
  readonly sidesOn: (stretch: Segment) => string[];
}

/** A cut moves to a knot within this part of a part's length, where it would leave a sliver of an element. */
const SNAP = 0.2;

/** Halves every patch so many times in both directions. */
export function splitGeometry(data: GeometryData, layout: Layout, times: number): Split {
  const count = layout.patches.length * 4 ** times;
  if (count > FILE_LIMITS.patches)
    throw new InputError(
      `splitting ${times} times would make ${count.toLocaleString("en")} patches, above the limit of ${FILE_LIMITS.patches.toLocaleString("en")}`,
    );
  // No part may get a name that means something else already.
  const taken = layout.patches.flatMap(namesOf);
  const wholes = new Set(layout.patches.map(({ name }) => name));
  let separator = "/";
  while (taken.some((name) => isPartName(name, separator, wholes))) separator += "/";
  const parts = layout.patches.map((patch) => partsOf(patch, 2 ** times, separator));
  const sidesOn = ({ side, range }: Segment): string[] =>
    parts[side.patch]
      .filter((part) => {
        const { start, end } = part.knots[along(side.name)];
        const overlap = Math.min(end, range[1]) - Math.max(start, range[0]);
        return keepsSide(part, layout.patches[side.patch], side.name) && overlap > 1e-6 * (end - start);
      })
      .map(({ name }) => `${name}.${side.name}`);
  const findSide = sideFinder(layout.sides);
  const followed = (labels: readonly string[]): string[] =>
    labels.flatMap((label) => sidesOn(wholeSide(findSide(label))));
  const ofSides = Object.fromEntries(layout.sides.map(({ label }) => [label, [label]]));
  const clash = layout.sides.find(({ label }) => layout.groups.has(label));
  if (clash) throw new InputError(`the group ${clash.label} has the name of a side, which splitting needs; rename it`);
  const groups = Object.entries({ ...ofSides, ...data.groups }).map(([name, labels]) => [name, followed(labels)]);
  const boundary = data.declared?.boundary;
  const geometry = {
    ...data,
    patches: parts.flat().map(patchData),
    groups: Object.fromEntries(groups),
    declared: boundary && { boundary: followed(boundary) },
  };
  return { geometry, origins: parts.flatMap((own, k) => own.map(() => k)), sidesOn };
}

/** Whether a part has a piece of one side of the patch that it was cut from. */
export function keepsSide(part: Patch, whole: Patch, side: SideName): boolean {
  const [d, end] = [1 - along(side), side[1] === "0" ? "start" : "end"] as const;
  return part.knots[d][end] === whole.knots[d][end];
}

function isPartName(name: string, separator: string, wholes: ReadonlySet<string>): boolean {
  const stem = name.replace(/\d+$/, "");
  return stem.endsWith(separator) && wholes.has(stem.slice(0, -separator.length));
}

/** With u running fastest. */
function partsOf(patch: Patch, count: number, separator: string): Patch[] {
  const [us, vs] = patch.knots.map((knots) => cutInto(knots, count));
  return vs
    .flatMap((v) => us.map((u) => patch.refine([u, v])))
    .map(
      ({ knots, net, region }, k) =>
        new Patch(`${patch.name}${separator}${k + 1}`, knots, net, region, [patch.name, ...patch.partOf]),
    );
}

function cutInto(knots: KnotVector, count: number): KnotVector[] {
  const reach = (SNAP * (knots.end - knots.start)) / count;
  const cuts = subdivide([knots.start, knots.end], count).map((t) =>
    Math.abs(knots.nearest(t) - t) < reach ? knots.nearest(t) : t,
  );
  return cuts.slice(1).map((end, k) => knots.restrict(cuts[k], end));
}
