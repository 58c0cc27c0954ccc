// Sides that meet only after a rigid motion.
import { InputError } from "../src/base/errors.ts";
import { gaussRule } from "../src/spline/gauss.ts";
import { breaksOf, subdivide } from "../src/spline/table.ts";
import { type Contact, findContacts, segmentsOf, SHORTEST_CONTACT, swapSides } from "./contacts.ts";
import type { Point, Range } from "./curve.ts";
import { type Motion, moveCurve, movePoint } from "./motion.ts";
import { between, type Segment, type Side } from "./sides.ts";

/** The contacts that join two sets of stretches. Their first sides are those of `to`. */
export function periodicContacts(
  from: readonly Segment[],
  to: readonly Segment[],
  entry: number,
  tolerance: number,
): Contact[] {
  // The motion takes one centroid to the other, and makes the mean normals face each other.
  const [source, target] = [from, to].map(momentsOf);
  const [[ax, ay], [bx, by]] = [source.normal, target.normal];
  const angle = Math.atan2(ay * bx - ax * by, -(ax * bx + ay * by));
  const isShift = Math.abs(angle) * source.length <= tolerance;
  const turn: Motion = { cos: isShift ? 1 : Math.cos(angle), sin: isShift ? 0 : Math.sin(angle), shift: [0, 0] };
  const [x, y] = movePoint(turn, source.centroid);
  const motion: Motion = { ...turn, shift: [target.centroid[0] - x, target.centroid[1] - y] };

  // Search among copies that hold just the chosen stretches, and then put the real sides back.
  const segments = [...to, ...from];
  const copies = segments.map(({ side, range }, patch): Side => {
    const curve = side.curve.refine(side.curve.knots.restrict(...range));
    return { ...side, patch, curve: patch < to.length ? curve : moveCurve(motion, curve) };
  });
  const real = ({ side, range }: Segment): Segment => ({ side: segments[side.patch].side, range });
  const contacts = findContacts(copies, tolerance, tolerance)
    .touching.map((contact) => (contact.first.side.patch < to.length ? contact : swapSides(contact)))
    .filter(({ first, second, facing }) => facing && first.side.patch < to.length && second.side.patch >= to.length)
    .map((contact): Contact => ({
      ...contact,
      first: real(contact.first),
      second: real(contact.second),
      period: { entry, motion, isForward: true },
    }));
  const matched = momentsOf(contacts.map(({ first }) => first)).length;
  const longer = Math.max(source.length, target.length);
  if (longer - matched <= SHORTEST_CONTACT * tolerance * segments.length)
    return contacts.map((contact) => widened(contact, contacts, segments));
  const lengths = [source, target].map(({ length }) => Number(length.toPrecision(6))).join(" and ");
  const areAlike = longer - Math.min(source.length, target.length) < 1e-3 * longer;
  const rounding = areAlike ? ". If they differ only by rounding, raise geometry.tolerance" : "";
  throw new InputError(
    `no shift or turn lays "from" onto "to", which are ${lengths} long; they must have one shape, and each pair of sides its own entry${rounding}`,
  );
}

/**
 * Rounded coordinates give the two sides slightly different lengths. What is left over at an end would be a crack, so
 * the outermost contacts on each stretch reach to its ends.
 */
function widened(contact: Contact, all: readonly Contact[], stretches: readonly Segment[]): Contact {
  const [first, second] = [contact.first, contact.second].map(({ side, range }): Segment => {
    const holds = (stretch: Segment, t: number): boolean => stretch.range[0] <= t && t <= stretch.range[1];
    const stretch = stretches.find((each) => each.side === side && holds(each, between(range, 0.5)))!;
    const middles = segmentsOf(all)
      .flatMap((other) => (other.side === side ? [between(other.range, 0.5)] : []))
      .filter((t) => holds(stretch, t));
    const start = middles.some((t) => t < range[0]) ? range[0] : stretch.range[0];
    const end = middles.some((t) => t > range[1]) ? range[1] : stretch.range[1];
    return { side, range: [start, end] };
  });
  const moved = ([start, end]: Range, old: Segment, wider: Segment): Range => [
    start === old.range[0] ? wider.range[0] : start,
    end === old.range[1] ? wider.range[1] : end,
  ];
  const arcs = contact.arcs.map(
    ([own, other]) => [moved(own, contact.first, first), moved(other, contact.second, second)] as const,
  );
  return { ...contact, first, second, arcs };
}

/** The length of some stretches, their centroid, and the integral of their outward normal. */
export function momentsOf(segments: readonly Segment[]): { length: number; centroid: Point; normal: Point } {
  const { points, weights } = gaussRule(12);
  let [length, sumX, sumY, nx, ny] = [0, 0, 0, 0, 0];
  for (const { side, range } of segments) {
    const breaks = subdivide(breaksOf(range, side.curve.knots.breakpoints()), side.curve.knots.degree > 1 ? 4 : 1);
    breaks.slice(1).forEach((end, e) =>
      points.forEach((s, g) => {
        const { x, y, dx, dy } = side.curve.at(between([breaks[e], end], s));
        const weight = weights[g] * (end - breaks[e]);
        const step = weight * Math.hypot(dx, dy);
        [length, sumX, sumY] = [length + step, sumX + step * x, sumY + step * y];
        [nx, ny] = [nx + side.outward * weight * dy, ny - side.outward * weight * dx];
      }),
    );
  }
  return { length, centroid: [sumX / length, sumY / length], normal: [nx, ny] };
}
