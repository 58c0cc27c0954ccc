import { groupBy } from "../src/base/collections.ts";
import { InputError, within } from "../src/base/errors.ts";
import { quote } from "../src/base/suggest.ts";
import { subdivide } from "../src/spline/table.ts";
import { boundingBox, type Box, diagonal, magnitudeOf } from "./box.ts";
import { type Contact, findContacts, roughLength, segmentsOf, SHORTEST_CONTACT } from "./contacts.ts";
import { restrictContact } from "./correspondence.ts";
import type { Point, Range } from "./curve.ts";
import type { GeometryData } from "./data.ts";
import {
  declarations,
  declarationWarnings,
  describeGaps,
  describeMiss,
  describeShort,
  type Fault,
  findFaults,
  MOST_GAPS,
  nearMisses,
} from "./layout-warnings.ts";
import { signedArea } from "./measure.ts";
import { outerPieces } from "./overlaps.ts";
import { connectedParts, narrowestGaps } from "./parts.ts";
import { createPatch } from "./patch-data.ts";
import { type Patch, SIDES } from "./patch.ts";
import { patchSides, rangesBetween, type Segment, type Side, sideFinder, wholeSide } from "./sides.ts";

/** Wide enough for coordinates that were rounded to six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** Sides that miss each other by up to this many tolerances get a warning. */
const WARNING_REACH = 100;
/** The default tolerance stays below this part of the thinnest patch, but above the next part of the model's size. */
const PART_OF_THINNEST = 0.05;
const LEAST_TOLERANCE = 1e-10;
/** Parts that are nearer than this part of the model's size get a warning. */
const NEAR_PARTS = 0.02;

/** Patches with what their geometry says of them: which sides meet, and which are outer. */
export interface Layout {
  readonly patches: readonly Patch[];
  readonly areas: readonly number[];
  readonly box: Box;
  /** The diagonal of the box. */
  readonly size: number;
  /** The distance within which points are the same. */
  readonly tolerance: number;
  /** Four for each patch: u0, u1, v0, v1. */
  readonly sides: readonly Side[];
  readonly groups: ReadonlyMap<string, readonly Side[]>;
  readonly interfaces: readonly Contact[];
  /** Contacts that stay apart. */
  readonly cracks: readonly Contact[];
  /** The stretches of sides that are in no interface, without the collapsed sides. */
  readonly boundary: readonly Segment[];
  /** The patches of each connected part. */
  readonly parts: readonly (readonly number[])[];
  /** Folded patches, and patches that overlap. They cannot be solved on, and are among the warnings too. */
  readonly faults: readonly Fault[];
  readonly warnings: readonly string[];
}

/**
 * Builds the patches, and finds their interfaces from the geometry alone.
 *
 * @example
 * import { analyseGeometry, annularSector } from "isomortar/geometry";
 * const [seam] = analyseGeometry({ patches: [annularSector("ring", [1, 2], [0, 2 * Math.PI])] }).interfaces;
 * console.log(seam.first.side.label, seam.second.side.label); // → ring.v0 ring.v1
 */
export function analyseGeometry(data: GeometryData): Layout {
  const patches = createPatches(data);
  const box = boundingBox(patches.flatMap(outline));
  const size = diagonal(box);
  const relative = data.tolerance ?? DEFAULT_TOLERANCE;
  if (!(relative > 0 && relative <= 0.01)) {
    throw new InputError(`the tolerance is relative to the model's size, above 0 and at most 0.01, not ${relative}`, {
      path: ["tolerance"],
    });
  }
  const signedAreas = patches.map(signedArea);
  const areas = signedAreas.map(Math.abs);
  const thicknesses = patches.map((patch, i) => areas[i] / longestSide(patch));
  const thinnest = thicknesses.reduce((a, b) => Math.min(a, b));
  const fitting = Math.min(relative * size, Math.max(PART_OF_THINNEST * thinnest, LEAST_TOLERANCE * size));
  const tolerance = Math.max(
    data.tolerance === undefined ? fitting : relative * size,
    64 * Number.EPSILON * magnitudeOf(box),
  );
  // Find the sides, and refuse a patch that is degenerate.
  const sides = patches.flatMap((patch, i) => {
    if (!(Math.abs(signedAreas[i]) > 1e-12 * diagonal(patch.box()) ** 2)) {
      throw new InputError(
        `patch ${quote(patch.name)} has no area; list its points row by row with u running fastest, not around it`,
        { path: ["patches", i, "points"] },
      );
    }
    const four = patchSides(patch, i, Math.sign(signedAreas[i]), tolerance);
    if (diagonal(patch.box()) <= 10 * tolerance || (four[0].collapsed && four[1].collapsed && four[2].collapsed)) {
      throw new InputError(
        `patch ${quote(patch.name)} is hardly larger than the tolerance; check the points, or lower the tolerance`,
        { path: ["patches", i, "points"] },
      );
    }
    if (thicknesses[i] <= tolerance) {
      throw new InputError(
        `patch ${quote(patch.name)} is ${thicknesses[i].toExponential(1)} thick, which is within the tolerance of ${tolerance.toExponential(1)}; lower geometry.tolerance`,
        { path: ["patches", i, "points"] },
      );
    }
    return four;
  });
  const findSide = sideFinder(sides);
  const groups = new Map<string, Side[]>();
  for (const [name, labels] of Object.entries(data.groups ?? {})) {
    const members = within(["groups", name], () => labels.map(findSide));
    groups.set(name, members);
  }
  const declared = within(["declared"], () => declarations(data.declared, findSide));
  // Find the contacts, and sort them into interfaces, cracks and faults.
  const reach = Math.max(tolerance, Math.min(WARNING_REACH * relative * size, 0.02 * size));
  const { touching, short, near } = findContacts(sides, tolerance, reach);
  const facing = touching.filter((contact) => contact.facing);
  const isCrack = ({ first, second }: Contact): boolean =>
    declared.boundary.has(first.side) && declared.boundary.has(second.side);
  const interfaces = facing.filter((contact) => !isCrack(contact));
  const cracks = facing.filter(isCrack);
  const boundary = outerSegments(sides, interfaces, tolerance);
  const parts = connectedParts(patches.length, interfaces);
  const shape = { patches, areas, box, size, tolerance, sides, groups, interfaces, cracks, boundary, parts };

  const misses = nearMisses(near, touching, areas);
  const outer = outerPieces(boundary);
  const faults = findFaults(shape, signedAreas, outer, [...touching.filter((contact) => !contact.facing), ...misses]);
  // Parts that a crack, a near miss or a short contact keeps apart are spoken of already.
  const explained = connectedParts(patches.length, [...touching, ...misses, ...short]);
  const warnings = [
    ...faults.map(({ message }) => message),
    ...(data.warnings ?? []),
    ...misses.filter(({ gap }) => gap > 0).map((miss) => describeMiss(miss, shape)),
    ...short.filter((contact) => contact.facing).map((contact) => describeShort(contact, shape)),
    ...describeGaps(
      faults.length > 0 ? [] : narrowestGaps(explained, outer, NEAR_PARTS * size, tolerance, MOST_GAPS + 1),
      shape,
    ),
    ...declarationWarnings(declared, interfaces, cracks),
  ];
  return { ...shape, faults, warnings };
}

/** The same layout with some stretches of its interfaces opened into cracks, as ranges of each one's first side. */
export function openCracks(layout: Layout, opened: (contact: Contact) => readonly Range[]): Layout {
  const { tolerance } = layout;
  const [interfaces, cracks] = [[] as Contact[], [...layout.cracks]];
  for (const contact of layout.interfaces) {
    const { side, range } = contact.first;
    const kept = rangesBetween(range, opened(contact)).filter(
      (stretch) => roughLength(side.curve, stretch) > SHORTEST_CONTACT * tolerance,
    );
    const over = (stretch: Range): Contact =>
      stretch[0] === range[0] && stretch[1] === range[1] ? contact : restrictContact(contact, stretch);
    interfaces.push(...kept.map(over));
    cracks.push(...rangesBetween(range, kept).map(over));
  }
  return { ...withInterfaces(layout, interfaces), cracks };
}

/** The same layout with other interfaces, and the boundary and the parts that follow from them. */
export function withInterfaces(layout: Layout, interfaces: readonly Contact[]): Layout {
  const boundary = outerSegments(layout.sides, interfaces, layout.tolerance);
  return { ...layout, interfaces, boundary, parts: connectedParts(layout.patches.length, interfaces) };
}

function longestSide(patch: Patch): number {
  const curves = SIDES.map((side) => patch.side(side));
  return Math.max(...curves.map((curve) => roughLength(curve, [curve.knots.start, curve.knots.end])));
}

function createPatches(data: GeometryData): Patch[] {
  if (data.patches.length === 0) throw new InputError("at least one patch is needed", { path: ["patches"] });
  const names = new Set<string>();
  return data.patches.map((patchData, i) => {
    const patch = within(["patches", i], () => createPatch(patchData, String(i + 1)));
    if (names.has(patch.name)) {
      throw new InputError(`two patches are named ${quote(patch.name)}; each needs its own name`, {
        path: ["patches", i, "name"],
      });
    }
    names.add(patch.name);
    return patch;
  });
}

function outline(patch: Patch): Point[] {
  return SIDES.flatMap((side) => {
    const curve = patch.side(side);
    return subdivide(curve.knots.breakpoints(), 4 * curve.knots.degree - 3).map((t) => curve.point(t));
  });
}

/** The stretches of sides that lie in no interface. */
function outerSegments(sides: readonly Side[], interfaces: readonly Contact[], tolerance: number): Segment[] {
  const covered = groupBy(segmentsOf(interfaces), ({ side }) => side);
  return sides.flatMap((side) => {
    const taken = covered.get(side)?.map(({ range }) => range);
    if (!taken) return side.collapsed ? [] : [wholeSide(side)];
    return rangesBetween(wholeSide(side).range, taken)
      .filter((range) => roughLength(side.curve, range) > 4 * tolerance)
      .map((range) => ({ side, range }));
  });
}
