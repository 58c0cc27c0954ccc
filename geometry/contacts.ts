// Finds where sides run along each other. Two polynomial or rational arcs that share a stretch can only part at an
// end of one of them, so it is enough to compare the knot spans in pairs, and to join what lies end to end.
import { groupBy } from "../src/base/collections.ts";
import { KnotVector } from "../src/spline/knots.ts";
import { boundingBox, type Box, contains, nearPairs } from "./box.ts";
import { controlPoints, type Curve, distance, type Point, type Range } from "./curve.ts";
import { inverseMotion, type Motion } from "./motion.ts";
import { between, outwardNormal, type Segment, type Side } from "./sides.ts";

/** Two stretches of sides that run along each other. */
export interface Contact {
  readonly first: Segment;
  readonly second: Segment;
  /** Whether the two parameters run in opposite directions. */
  readonly reversed: boolean;
  /** The greatest distance found between them. It is negative where the patches overlap. */
  readonly gap: number;
  /** Whether the patches lie on opposite sides of the contact, as they should. */
  readonly facing: boolean;
  /** Pairs of ranges on the first and the second side, in each of which neither has a knot. */
  readonly arcs: readonly (readonly [Range, Range])[];
  /** For periodic sides: the entry that pairs them, the motion that lays the second on the first, and whether the first is `to`. */
  readonly period?: { readonly entry: number; readonly motion: Motion; readonly isForward: boolean };
}

/** Where a stretch is probed. The parts are uneven, so that no symmetry hides a difference. */
const PROBES = [0.09, 0.31, 0.52, 0.73, 0.93];
/** Stretches whose ends meet count as near if they part by no more than this part of their length. */
const BULGE = 0.02;

/** A contact shorter than this many tolerances cannot be told from a rounded corner. */
export const SHORTEST_CONTACT = 10;

/** The contacts within `tolerance`, those of them that are too short to couple, and the near misses within `reach`. */
export function findContacts(
  sides: readonly Side[],
  tolerance: number,
  reach: number,
): Record<"touching" | "short" | "near", Contact[]> {
  const spans = sides.flatMap((side) => (side.collapsed ? [] : spansOf(side, reach)));
  const touching: Contact[] = [];
  const near: Contact[] = [];
  for (const [i, j] of nearPairs(
    spans.map(({ box }) => box),
    reach,
  )) {
    // Try the pair as a contact, and then as a near miss.
    const ends = meetingEnds(spans[i], spans[j], tolerance, reach);
    const close = overlap(spans[i], spans[j], ends, tolerance) ?? exactOverlap(spans[i], spans[j], ends, tolerance);
    if (close && Math.abs(close.gap) <= tolerance) touching.push(close);
    else {
      const loose = overlap(spans[i], spans[j], ends, reach);
      if (loose && Math.abs(loose.gap) > tolerance) near.push(loose);
    }
  }
  const joined = joinContacts(touching, tolerance);
  const isLong = (contact: Contact): boolean => contactLength(contact) > SHORTEST_CONTACT * tolerance;
  return {
    touching: joined.filter(isLong),
    short: joined.filter((contact) => !isLong(contact) && contactLength(contact) > 2 * tolerance),
    near: joinContacts(near, reach).filter((contact) => contactLength(contact) > reach),
  };
}

export const contactLength = ({ first }: Contact): number => roughLength(first.side.curve, first.range);

interface Span extends Segment {
  readonly box: Box;
  readonly ends: readonly { t: number; point: Point }[];
}

/** The knot spans of a side. One that closes on itself is halved, so that a point has one parameter in each. */
function spansOf(side: Side, reach: number): Span[] {
  const { curve } = side;
  const { degree, knots } = curve.knots;
  return [...curve.knots.spans].flatMap((span) => {
    const [start, end] = [knots[span], knots[span + 1]];
    const box = boundingBox(controlPoints(curve.net.subarray(3 * (span - degree), 3 * (span + 1))));
    const closed = degree > 2 && distance(curve.point(start), curve.point(end)) <= reach;
    const ranges: Range[] = closed
      ? [
          [start, (start + end) / 2],
          [(start + end) / 2, end],
        ]
      : [[start, end]];
    return ranges.map((range) => ({ side, range, box, ends: range.map((t) => ({ t, point: curve.point(t) })) }));
  });
}

/** An end of one span that lies near the other, with its parameter on both. */
interface Meeting {
  readonly s: number;
  readonly t: number;
  readonly distance: number;
}

function meetingEnds(a: Span, b: Span, tolerance: number, reach: number): Meeting[] {
  const [ofA, ofB] = [
    a.ends.filter(({ point }) => contains(b.box, point, reach)),
    b.ends.filter(({ point }) => contains(a.box, point, reach)),
  ];
  // Most pairs share just one corner, which the boxes can tell.
  const candidates = [...ofA, ...ofB];
  if (candidates.every(({ point }) => distance(point, candidates[0].point) <= tolerance)) return [];
  return [
    ...ofA.map(({ t: s, point }) => ({ s, ...b.side.curve.nearest(point, b.range) })),
    ...ofB.map(({ t, point }) => {
      const found = a.side.curve.nearest(point, a.range);
      return { s: found.t, t, distance: found.distance };
    }),
  ];
}

/** The stretch between the outermost ends that meet within `tolerance`, if the two spans stay close along it. */
function overlap(a: Span, b: Span, meetings: Meeting[], tolerance: number): Contact | undefined {
  const ends = meetings.filter((meeting) => meeting.distance <= tolerance).toSorted((p, q) => p.s - q.s);
  if (ends.length < 2) return undefined;
  const [start, end] = [ends[0], ends.at(-1)!];
  const range: Range = [snap(a, start.s, tolerance), snap(a, end.s, tolerance)];
  const [t0, t1] = [snap(b, start.t, tolerance), snap(b, end.t, tolerance)];
  const length = roughLength(a.side.curve, range);
  if (length <= 4 * Math.max(start.distance, end.distance) || length <= 2 * tolerance || t0 === t1) return undefined;
  // Probe between the ends for the distance, its sign, and the side on which each patch lies.
  let gap = 0;
  let widest = Math.max(start.distance, end.distance);
  let agreement = 0;
  for (const part of PROBES) {
    const s = between(range, part);
    const point = a.side.curve.point(s);
    const found = b.side.curve.nearest(point, b.range);
    if (found.distance > Math.max(tolerance, BULGE * length)) return undefined;
    const [normal, opposite, target] = [
      outwardNormal(a.side, s),
      outwardNormal(b.side, found.t),
      b.side.curve.point(found.t),
    ];
    gap += normal[0] * (target[0] - point[0]) + normal[1] * (target[1] - point[1]);
    agreement += normal[0] * opposite[0] + normal[1] * opposite[1];
    widest = Math.max(widest, found.distance);
  }
  const other: Range = [Math.min(t0, t1), Math.max(t0, t1)];
  return {
    first: { side: a.side, range },
    second: { side: b.side, range: other },
    arcs: [[range, other]],
    reversed: t1 < t0,
    gap: gap < 0 ? -widest : widest,
    facing: agreement < 0,
  };
}

/** A stretch that is hardly longer than the tolerance, as from a junction to a knot beside it, counts if it is exact. */
function exactOverlap(a: Span, b: Span, meetings: Meeting[], tolerance: number): Contact | undefined {
  const contact = overlap(a, b, meetings, 1e-5 * tolerance);
  return contact && contactLength(contact) > tolerance && Math.abs(contact.gap) <= 1e-5 * tolerance
    ? contact
    : undefined;
}

/** The span's nearer end, if that is within the tolerance of parameter t; else t. */
function snap({ side: { curve }, range }: Span, t: number, tolerance: number): number {
  const end = t - range[0] <= range[1] - t ? range[0] : range[1];
  return distance(curve.point(end), curve.point(t)) <= tolerance ? end : t;
}

/** A length that is small only if the stretch is short, even when it ends where it began. */
export function roughLength(curve: Curve, range: Range): number {
  const points = [0, 0.3, 0.6, 1].map((part) => curve.point(between(range, part)));
  return distance(points[0], points[1]) + distance(points[1], points[2]) + distance(points[2], points[3]);
}

/** Joins the contacts of one pair of sides that lie end to end on both. */
function joinContacts(contacts: Contact[], tolerance: number): Contact[] {
  const byPair = groupBy(contacts, ({ first, second }) =>
    [first, second].map(({ side }) => `${side.patch}.${side.name}`).join(" "),
  );
  return [...byPair.values()].flatMap((list) => {
    const joined: Contact[] = [];
    for (const next of list.toSorted((a, b) => a.first.range[0] - b.first.range[0])) {
      const last = joined.at(-1);
      if (last && continues(last, next, tolerance)) joined[joined.length - 1] = union(last, next);
      else joined.push(next);
    }
    return joined;
  });
}

/** Spans that are too short to be matched on their own may lie between the two. */
function continues(last: Contact, next: Contact, tolerance: number): boolean {
  const adjoins = (a: Segment, b: Segment): boolean => {
    const { curve } = a.side;
    const skipped = Math.abs(curve.knots.span(b.range[0]) - curve.knots.span(a.range[1]));
    return roughLength(curve, [a.range[1], b.range[0]]) <= (4 + 2 * Math.min(skipped, 8)) * tolerance;
  };
  if (last.reversed !== next.reversed || !adjoins(last.first, next.first)) return false;
  return last.reversed ? adjoins(next.second, last.second) : adjoins(last.second, next.second);
}

function union(a: Contact, b: Contact): Contact {
  const hull = (p: Segment, q: Segment): Segment => ({
    side: p.side,
    range: [Math.min(p.range[0], q.range[0]), Math.max(p.range[1], q.range[1])],
  });
  const gap = Math.abs(a.gap) > Math.abs(b.gap) ? a.gap : b.gap;
  return { ...a, first: hull(a.first, b.first), second: hull(a.second, b.second), gap, arcs: [...a.arcs, ...b.arcs] };
}

/** The rough length that two stretches share. */
export function overlapOf(a: Segment, b: Segment): number {
  const range: Range = [Math.max(a.range[0], b.range[0]), Math.min(a.range[1], b.range[1])];
  return a.side === b.side && range[0] < range[1] ? roughLength(a.side.curve, range) : 0;
}

/** Both stretches of each contact. */
export function segmentsOf(contacts: readonly Contact[]): Segment[] {
  return contacts.flatMap(({ first, second }) => [first, second]);
}

/** The same contact, seen from its second side. */
export function swapSides(contact: Contact): Contact {
  const arcs = contact.arcs.map(([a, b]) => [b, a] as const);
  const { period } = contact;
  return {
    ...contact,
    ...(period && { period: { ...period, motion: inverseMotion(period.motion), isForward: !period.isForward } }),
    first: contact.second,
    second: contact.first,
    arcs: contact.reversed ? arcs.toReversed() : arcs,
  };
}

/** Whether the two sides of a contact span the same space on these knots: like knots, the same control points, and weights in proportion. */
export function conforms(
  { first, second, reversed, period }: Contact,
  a: KnotVector,
  b: KnotVector,
  tolerance: number,
): boolean {
  if (period || a.degree !== b.degree || a.count !== b.count || a.spans.length !== b.spans.length) return false;
  const mirror = (i: number, count: number): number => (reversed ? count - 1 - i : i);
  const haveSpansWithin = (part: number): boolean =>
    a.spans.every((span) => {
      const other = mirror(span, a.knots.length - 1);
      const own = (a.knots[span + 1] - a.knots[span]) / (a.end - a.start);
      const theirs = (b.knots[other + 1] - b.knots[other]) / (b.end - b.start);
      return Math.abs(own - theirs) <= part * own;
    });
  const areSame = (netA: Float64Array, netB: Float64Array): boolean => {
    const pointsB = controlPoints(netB);
    const ratio = (i: number): number => netA[3 * i + 2] / netB[3 * mirror(i, pointsB.length) + 2];
    return controlPoints(netA).every(
      (point, i) =>
        distance(point, pointsB[mirror(i, pointsB.length)]) <= tolerance && Math.abs(ratio(i) / ratio(0) - 1) <= 1e-5,
    );
  };
  if (!haveSpansWithin(1e-4)) return false;
  const [own, theirs] = [first.side.curve, second.side.curve];
  // Two whole sides that are the same Bézier curve stay the same under knots that are equal up to rounding, so they need not be refined.
  const isBezier = ({ knots }: Curve, { start, end }: KnotVector): boolean =>
    knots.count === own.knots.degree + 1 &&
    knots.degree === own.knots.degree &&
    knots.start === start &&
    knots.end === end;
  if (isBezier(own, a) && isBezier(theirs, b) && haveSpansWithin(1e-12) && areSame(own.net, theirs.net)) return true;
  return areSame(own.refine(a).net, theirs.refine(b).net);
}
