import { groupBy } from "../src/base/collections.ts";
import { quote } from "../src/base/suggest.ts";
import { formatPoint } from "./box.ts";
import { type Contact, roughLength, segmentsOf } from "./contacts.ts";
import type { Point } from "./curve.ts";
import type { GeometryData } from "./data.ts";
import type { Patch } from "./patch.ts";
import { between, type Segment, type Side, wholeSide } from "./sides.ts";

/** What a geometry file says of its sides. */
export interface Declarations {
  readonly boundary: ReadonlySet<Side>;
  readonly interfaces?: readonly (readonly Side[])[];
}

export function declarations(declared: GeometryData["declared"], findSide: (label: string) => Side): Declarations {
  return {
    boundary: new Set(declared?.boundary?.map(findSide)),
    interfaces: declared?.interfaces?.map((pair) => pair.map(findSide)),
  };
}

const pairName = ({ first, second }: Contact): string => `${first.side.label} and ${second.side.label}`;
export const middleOf = ({ first }: Contact): Point => first.side.curve.point(between(first.range, 0.5));
const pairKey = (sides: readonly Side[]): string => JSON.stringify(sides.map((side) => side.label).toSorted());

/** Tells where a file's declarations and its geometry disagree, and where they make a crack. */
export function declarationWarnings(
  declared: Declarations,
  interfaces: readonly Contact[],
  cracks: readonly Contact[],
): string[] {
  const keyOf = ({ first, second }: Contact): string => pairKey([first.side, second.side]);
  const found = new Set([...interfaces, ...cracks].map(keyOf));
  const listed = new Set(declared.interfaces?.map(pairKey));
  return [
    ...cracks.map((crack) => `${pairName(crack)} touch, but both are declared boundary: they stay apart, as a crack`),
    ...(declared.interfaces ?? [])
      .filter((pair) => !found.has(pairKey(pair)))
      .map(
        (pair) =>
          `the declared interface of ${pair.map((side) => side.label).join(" and ")} is ignored: they do not touch`,
      ),
    ...interfaces
      .filter((contact) => declared.interfaces && !listed.has(keyOf(contact)))
      .map((contact) => `${pairName(contact)} touch and are coupled, though no interface is declared there`),
  ];
}

/** Tells of sides that almost touch. */
export function nearMissWarnings(
  near: readonly Contact[],
  touching: readonly Contact[],
  areas: readonly number[],
  size: number,
  tolerance: number,
): string[] {
  const thickness = (side: Side): number => areas[side.patch] / roughLength(side.curve, wholeSide(side).range);
  const coupled = groupBy(segmentsOf(touching), ({ side }) => side);
  const isFree = ({ side, range }: Segment): boolean =>
    !coupled.get(side)?.some((other) => other.range[0] <= range[0] && other.range[1] >= range[1]);
  // The two faces of a thin patch or layer are near each other too, but as far apart as the material is thick.
  const misses = near.filter(
    ({ first, second, gap, facing }) =>
      facing &&
      isFree(first) &&
      isFree(second) &&
      (gap > 0 || -gap < 0.2 * Math.min(thickness(first.side), thickness(second.side))),
  );
  return misses.map((miss) => {
    const width = Math.abs(miss.gap);
    const how = `${miss.gap > 0 ? "leave a gap of" : "overlap by"} ${width.toExponential(1)} near ${formatPoint(middleOf(miss))}`;
    const remedy = `mend the geometry, or set geometry.tolerance to ${((2 * width) / size).toExponential(0)}`;
    return `${pairName(miss)} ${how}, beyond the tolerance of ${tolerance.toExponential(1)}, and are not coupled there; ${remedy}`;
  });
}

/** For a contact whose patches lie on the same side of it. */
export function describeCover(contact: Contact): string {
  return `${pairName(contact)} coincide near ${formatPoint(middleOf(contact))} with both patches on one side, so the patches cover each other; remove or move one`;
}

export function describeFold({ name }: Patch, point: Point): string {
  return `patch ${quote(name)} is folded: its Jacobian changes sign near ${formatPoint(point)}; move its control points so that its grid lines do not cross`;
}
