// Settles every patch's knots, and which interfaces are glued and which side of the others is the slave.
import { type Contact, roughLength, segmentsOf, swapSides } from "../../geometry/contacts.ts";
import { controlPoints, distance } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along, type KnotPair } from "../../geometry/patch.ts";
import type { Segment } from "../../geometry/sides.ts";
import type { Knot, KnotVector } from "../../src/spline/knots.ts";
import { meshKnots } from "./knots.ts";
import type { MeshRule } from "./rules.ts";
import { smoothRanges, traceKnots } from "./trace.ts";

export const SLAVE_SIDES = ["finer", "coarser"] as const;
export type SlaveSide = (typeof SLAVE_SIDES)[number];

export interface CouplingRules {
  /** Patches to prefer as slaves, the most preferred first. */
  readonly slaves: readonly number[];
  /** Which side is the slave where `slaves` does not decide. */
  readonly slaveSide: SlaveSide;
  readonly glue: boolean;
}

/** An interface whose first side is the slave. */
export interface PlannedInterface {
  readonly contact: Contact;
  readonly kind: "mortar" | "glued";
}

export interface Plan {
  readonly knots: readonly KnotPair[];
  readonly interfaces: readonly PlannedInterface[];
}

export function planMesh(layout: Layout, meshes: readonly (readonly MeshRule[])[], rules: CouplingRules): Plan {
  const cuts = findCuts(layout);
  const knots = layout.patches.map((patch, i): [KnotVector, KnotVector] => [
    meshKnots(patch.knots[0], meshes[i][0], cuts[i][0]),
    meshKnots(patch.knots[1], meshes[i][1], cuts[i][1]),
  ]);
  const contacts = layout.interfaces.map((contact) =>
    isSlave(contact.second, contact.first, knots, rules) ? swapSides(contact) : contact,
  );
  const glues = (contact: Contact): boolean =>
    rules.glue &&
    conforms(contact, traceKnots(knots, contact.first), traceKnots(knots, contact.second), layout.tolerance);

  // A slave's new knots run through its patch, and may spoil the match on the opposite side, so this repeats.
  const prepared = new Set<Contact>();
  for (let pending; (pending = contacts.filter((contact) => !prepared.has(contact) && !glues(contact))).length > 0;) {
    // Give each slave its coarse knots.
    for (const { first } of pending) {
      const pair = knots[first.side.patch];
      const d = along(first.side.name);
      pair[d] = pair[d].insert(coarseKnots(first, pair[d].degree));
    }
    // Halve a piece of one element, so that the corrections at its two ends do not reach each other's end.
    for (const contact of pending) {
      const { side } = contact.first;
      const single = smoothRanges(contact.first)
        .map((range) => traceKnots(knots, { side, range }))
        .filter(({ spans }) => spans.length === 1);
      const pair = knots[side.patch];
      const d = along(side.name);
      pair[d] = pair[d].insert(single.map(({ start, end }) => ({ knot: (start + end) / 2, multiplicity: 1 })));
      prepared.add(contact);
    }
  }
  return {
    knots,
    interfaces: contacts.map((contact) => ({
      contact,
      kind: prepared.has(contact) && !glues(contact) ? "mortar" : "glued",
    })),
  };
}

/** Θ₀ inside a stretch of the slave. Where its curve is C^r, the flux is C^(r−1), which needs p − r + 1 knots. */
export function coarseKnots({ side, range }: Segment, degree: number): Knot[] {
  return side.curve
    .breaks()
    .filter(({ knot, continuity }) => continuity > 0 && knot > range[0] && knot < range[1])
    .map(({ knot, continuity }) => ({ knot, multiplicity: degree - continuity + 1 }));
}

function isSlave(own: Segment, other: Segment, knots: readonly KnotPair[], rules: CouplingRules): boolean {
  const [ownRank, otherRank] = [own, other].map(({ side }) =>
    rules.slaves.includes(side.patch) ? rules.slaves.indexOf(side.patch) : Infinity,
  );
  if (ownRank !== otherRank) return ownRank < otherRank;
  const surplus = traceKnots(knots, own).count - traceKnots(knots, other).count;
  return rules.slaveSide === "finer" ? surplus > 0 : surplus < 0;
}

/** For each patch and direction, the inner parameters at which a neighbour begins or ends. */
function findCuts(layout: Layout): number[][][] {
  const cuts = layout.patches.map((): number[][] => [[], []]);
  for (const { side, range } of segmentsOf(layout.interfaces)) {
    const { knots } = side.curve;
    const known = cuts[side.patch][along(side.name)];
    const parallel = layout.sides
      .slice(4 * side.patch, 4 * side.patch + 4)
      .filter(({ name }) => name[0] === side.name[0]);
    for (const t of range.filter((end) => end > knots.start && end < knots.end)) {
      const isSame = (other: number): boolean =>
        parallel.every(({ curve }) => roughLength(curve, [t, other]) <= 4 * layout.tolerance);
      const cut = [...known, knots.nearest(t)].find(isSame) ?? t;
      if (cut > knots.start && cut < knots.end && !known.includes(cut)) known.push(cut);
    }
  }
  return cuts;
}

/** Whether two traces span the same space: like knots, the same control points, and weights in proportion. */
function conforms({ first, second, reversed }: Contact, a: KnotVector, b: KnotVector, tolerance: number): boolean {
  if (a.degree !== b.degree || a.count !== b.count || a.spans.length !== b.spans.length) return false;
  const mirror = (i: number, count: number): number => (reversed ? count - 1 - i : i);
  const sameSpans = a.spans.every((span) => {
    const other = mirror(span, a.knots.length - 1);
    const [own, theirs] = [
      (a.knots[span + 1] - a.knots[span]) / (a.end - a.start),
      (b.knots[other + 1] - b.knots[other]) / (b.end - b.start),
    ];
    return Math.abs(own - theirs) <= 1e-4 * own;
  });
  if (!sameSpans) return false;
  const [netA, netB] = [first.side.curve.refine(a).net, second.side.curve.refine(b).net];
  const pointsB = controlPoints(netB);
  const ratio = (i: number): number => netA[3 * i + 2] / netB[3 * mirror(i, a.count) + 2];
  return controlPoints(netA).every(
    (point, i) =>
      distance(point, pointsB[mirror(i, a.count)]) <= tolerance && Math.abs(ratio(i) / ratio(0) - 1) <= 1e-5,
  );
}
