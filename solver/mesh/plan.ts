// Settles every patch's knots, and which interfaces are glued and which side of the others is the slave.
import { conforms, type Contact, roughLength, swapSides } from "../../geometry/contacts.ts";
import type { Range } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along, type KnotPair } from "../../geometry/patch.ts";
import type { Segment } from "../../geometry/sides.ts";
import type { Knot, KnotVector } from "../../src/spline/knots.ts";
import type { Cuts } from "./cuts.ts";
import { endKnots, meshKnots } from "./knots.ts";
import type { MeshRules } from "./rules.ts";
import { smoothRanges, traceKnots } from "./segments.ts";

export const SLAVE_SIDES = ["finer", "coarser", "softer"] as const;
export type SlaveSide = (typeof SLAVE_SIDES)[number];

export interface CouplingRules {
  /** Patches to prefer as slaves, the most preferred first. */
  readonly slaves: readonly number[];
  /** Which side is the slave where `slaves` does not decide. */
  readonly slaveSide: SlaveSide;
  /** Whether an interface must pass on a moment, as in elasticity. */
  readonly carriesMoments: boolean;
  /** The stiffness of the material behind a stretch, times its thickness. */
  readonly stiffnessOn: (stretch: Segment) => number;
  /** Whether an interface with this stretch is glued if its two sides match. */
  readonly mayGlue: (stretch: Segment) => boolean;
}

/** An interface whose first side is the slave. */
export interface PlannedInterface {
  readonly contact: Contact;
  readonly kind: "mortar" | "glued";
  /** The slave's pieces. They end at its kinks, and where a material jumps. */
  readonly ranges: readonly Range[];
}

/** All that the pipeline needs to know of a mesh. */
export interface Mesh {
  readonly knots: readonly KnotPair[];
  readonly interfaces: readonly PlannedInterface[];
  /** A coarsened mesh serves only as a preconditioner, and need not hold the geometry exactly. */
  readonly isCoarsened?: boolean;
}

export function planMesh(layout: Layout, meshes: MeshRules, rules: CouplingRules, { cuts, seams }: Cuts): Mesh {
  const knots = layout.patches.map((patch, i): [KnotVector, KnotVector] => [
    meshKnots(patch.knots[0], meshes[i][0], cuts[i][0]),
    meshKnots(patch.knots[1], meshes[i][1], cuts[i][1]),
  ]);
  const contacts = layout.interfaces.map((contact) =>
    isSlave(contact.second, contact.first, knots, rules) ? swapSides(contact) : contact,
  );
  const rangesOf = ({ first }: Contact): Range[] => {
    const { side, range } = first;
    const isInner = (t: number): boolean =>
      range.every((end) => roughLength(side.curve, [t, end]) > 4 * layout.tolerance);
    return smoothRanges(first, seams[side.patch][along(side.name)].filter(isInner));
  };
  const glues = gluingOn(knots, rules, layout.tolerance);

  // A slave's new knots run through its patch, and may spoil the match on the opposite side, so this repeats.
  const prepared = new Set<Contact>();
  for (let pending; (pending = contacts.filter((contact) => !prepared.has(contact) && !glues(contact))).length > 0;) {
    // Give each slave its coarse knots.
    for (const { first } of pending) {
      const pair = knots[first.side.patch];
      const d = along(first.side.name);
      pair[d] = pair[d].insert(coarseKnots(first, pair[d].degree));
    }
    for (const contact of pending) {
      const { side } = contact.first;
      const pair = knots[side.patch];
      const d = along(side.name);
      for (const range of rangesOf(contact)) {
        const coarse = coarseKnots({ side, range }, pair[d].degree);
        pair[d] = pair[d].insert(endKnots(traceKnots(knots, { side, range }), coarse, rules.carriesMoments));
      }
      prepared.add(contact);
    }
  }
  return {
    knots,
    interfaces: contacts.map((contact) => ({
      contact,
      kind: prepared.has(contact) && !glues(contact) ? "mortar" : "glued",
      ranges: rangesOf(contact),
    })),
  };
}

/** Tells whether an interface is glued on some knots, which may change. It is compared again only if its own did. */
function gluingOn(knots: readonly KnotPair[], rules: CouplingRules, tolerance: number): (contact: Contact) => boolean {
  const known = new Map<Contact, { vectors: KnotVector[]; glues: boolean }>();
  return (contact) => {
    const { first, second } = contact;
    const vectors = [first, second].map(({ side }) => knots[side.patch][along(side.name)]);
    if (!known.get(contact)?.vectors.every((vector, k) => vector === vectors[k])) {
      const glues =
        rules.mayGlue(first) && conforms(contact, traceKnots(knots, first), traceKnots(knots, second), tolerance);
      known.set(contact, { vectors, glues });
    }
    return known.get(contact)!.glues;
  };
}

/** Θ₀ inside a stretch of the slave. Where its curve is C^r, the flux is C^(r−1), which needs p − r + 1 knots. */
export function coarseKnots({ side, range }: Segment, degree: number): Knot[] {
  return side.curve
    .breaks()
    .filter(({ knot, continuity }) => continuity > 0 && knot > range[0] && knot < range[1])
    .map(({ knot, continuity }) => ({ knot, multiplicity: degree - continuity + 1 }));
}

/** Materials that differ by less than this part are equal. */
const SAME_MATERIAL = 0.01;

function isSlave(own: Segment, other: Segment, knots: readonly KnotPair[], rules: CouplingRules): boolean {
  const [ownRank, otherRank] = [own, other].map(({ side }) =>
    rules.slaves.includes(side.patch) ? rules.slaves.indexOf(side.patch) : Infinity,
  );
  if (ownRank !== otherRank) return ownRank < otherRank;
  const contrast = rules.slaveSide === "softer" ? rules.stiffnessOn(other) / rules.stiffnessOn(own) : 1;
  if (Math.abs(Math.log(contrast)) > SAME_MATERIAL) return contrast > 1;
  const surplus = traceKnots(knots, own).count - traceKnots(knots, other).count;
  return rules.slaveSide === "coarser" ? surplus < 0 : surplus > 0;
}
