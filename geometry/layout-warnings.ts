import { groupBy } from "../src/base/collections.ts";
import { quote } from "../src/base/suggest.ts";
import { formatPoint } from "./box.ts";
import { type Contact, contactLength, roughLength, segmentsOf, SHORTEST_CONTACT } from "./contacts.ts";
import type { Point } from "./curve.ts";
import type { GeometryData } from "./data.ts";
import { findFold } from "./measure.ts";
import { findOverlaps, type OuterPiece } from "./overlaps.ts";
import type { Gap } from "./parts.ts";
import type { Patch } from "./patch.ts";
import { between, type Segment, type Side, wholeSide } from "./sides.ts";

export const MOST_GAPS = 5;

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
const middleOf = ({ first }: Contact): Point => first.side.curve.point(between(first.range, 0.5));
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

/** What the messages below need to know of a layout. */
interface Shape {
  readonly patches: readonly Patch[];
  readonly sides: readonly Side[];
  readonly size: number;
  readonly tolerance: number;
}

/** The contacts between free sides that miss each other by a little more than the tolerance. */
export function nearMisses(
  near: readonly Contact[],
  touching: readonly Contact[],
  areas: readonly number[],
): Contact[] {
  const thickness = (side: Side): number => areas[side.patch] / roughLength(side.curve, wholeSide(side).range);
  const coupled = groupBy(segmentsOf(touching), ({ side }) => side);
  const isFree = ({ side, range }: Segment): boolean =>
    !coupled.get(side)?.some((other) => other.range[0] <= range[0] && other.range[1] >= range[1]);
  // The two faces of a thin patch or layer are near each other too, but as far apart as the material is thick.
  const isShallow = ({ first, second, gap }: Contact): boolean =>
    gap > 0 || -gap < 0.2 * Math.min(thickness(first.side), thickness(second.side));
  return near.filter((miss) => miss.facing && isFree(miss.first) && isFree(miss.second) && isShallow(miss));
}

export function describeMiss(miss: Contact, { size, tolerance }: Shape): string {
  const width = Math.abs(miss.gap);
  const how = `${miss.gap > 0 ? "leave a gap of" : "overlap by"} ${width.toExponential(1)} near ${formatPoint(middleOf(miss))}`;
  const remedy = `mend the geometry, or set geometry.tolerance to ${((2 * width) / size).toExponential(0)}`;
  return `${pairName(miss)} ${how}, beyond the tolerance of ${tolerance.toExponential(1)}, and are not coupled there; ${remedy}`;
}

export function describeShort(contact: Contact, { size }: Shape): string {
  const length = contactLength(contact);
  const enough = (length / (2 * SHORTEST_CONTACT * size)).toExponential(0);
  return `${pairName(contact)} touch along only ${length.toExponential(1)} near ${formatPoint(middleOf(contact))}, a contact too short for the tolerance, and are not coupled; to couple them, set geometry.tolerance to ${enough}`;
}

/** A sheet of lettering has hundreds of parts, so only the narrowest gaps are named. */
export function describeGaps(gaps: readonly Gap[], shape: Shape): string[] {
  const named = gaps.slice(0, MOST_GAPS).map((gap) => describeGap(gap, shape));
  return gaps.length > MOST_GAPS ? [...named, "more parts are near each other, and not connected"] : named;
}

function describeGap({ sides: [a, b], point, width }: Gap, { tolerance }: Shape): string {
  const how = width > tolerance ? `only ${Number(width.toPrecision(2))} apart` : "and touch only in a point";
  return `${a.label} and ${b.label} belong to two parts that are not connected, ${how} near ${formatPoint(point)}; nothing passes between them, so close the gap if they are one body`;
}

/** Something that makes a geometry impossible to solve on. */
export interface Fault {
  readonly patch: number;
  readonly point: Point;
  readonly message: string;
}

/** The folds and overlaps. `suspects` are contacts with both patches on one side, and near misses. */
export function findFaults(
  shape: Shape,
  signedAreas: readonly number[],
  outer: readonly OuterPiece[],
  suspects: readonly Contact[],
): Fault[] {
  const { patches, sides, tolerance } = shape;
  const name = (patch: number): string => quote(patches[patch].name);
  const folds = patches.flatMap((patch, i) => {
    const point = findFold(patch, signedAreas[i]);
    if (!point) return [];
    const message = `patch ${name(i)} is folded: its Jacobian changes sign near ${formatPoint(point)}; move its control points so that its grid lines do not cross`;
    return [{ patch: i, point, message }];
  });
  const covers = suspects.filter(({ facing, gap }) => !facing || gap < 0);
  const alongSides = covers.map((contact) => ({
    patch: contact.second.side.patch,
    point: middleOf(contact),
    message: contact.facing
      ? describeMiss(contact, shape)
      : `${pairName(contact)} coincide near ${formatPoint(middleOf(contact))} with both patches on one side, so the patches cover each other; remove or move one`,
  }));
  if (folds.length + alongSides.length > 0) return [...folds, ...alongSides];
  return findOverlaps(patches, sides, outer, tolerance).map(({ patches: [a, b], point }) => {
    const what = a === b ? `patch ${name(a)} overlaps itself` : `patches ${name(a)} and ${name(b)} overlap`;
    return { patch: b, point, message: `${what} near ${formatPoint(point)}; patches may meet only along their sides` };
  });
}
