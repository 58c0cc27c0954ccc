import { groupBy } from "../src/base/collections.ts";
import { InputError, within } from "../src/base/errors.ts";
import { quote } from "../src/base/suggest.ts";
import { subdivide } from "../src/spline/table.ts";
import { boundingBox, type Box, diagonal } from "./box.ts";
import { type Contact, findContacts, roughLength, segmentsOf } from "./contacts.ts";
import type { Point } from "./curve.ts";
import type { GeometryData } from "./data.ts";
import {
  declarations,
  declarationWarnings,
  describeCover,
  describeFold,
  middleOf,
  nearMissWarnings,
} from "./layout-warnings.ts";
import { findFold, signedArea } from "./measure.ts";
import { createPatch } from "./patch-data.ts";
import { type Patch, SIDES } from "./patch.ts";
import { patchSides, type Segment, type Side, sideFinder, wholeSide } from "./sides.ts";

/** Wide enough for coordinates that were rounded to six digits. */
const DEFAULT_TOLERANCE = 1e-5;
/** Sides that miss each other by up to this many tolerances get a warning. */
const WARNING_REACH = 100;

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
  /** Folded patches, and patches that cover another. They cannot be solved on, and are among the warnings too. */
  readonly faults: readonly { patch: number; point: Point; message: string }[];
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
  const magnitude = Math.max(...Object.values(box).map(Math.abs));
  const tolerance = Math.max(relative * size, 64 * Number.EPSILON * magnitude);
  // Find the sides, and refuse a patch that is degenerate.
  const signedAreas = patches.map(signedArea);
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
    return four;
  });
  const findSide = sideFinder(sides);
  const groups = new Map(
    Object.entries(data.groups ?? {}).map(([name, labels]) => [
      name,
      within(["groups", name], () => labels.map(findSide)),
    ]),
  );
  const declared = within(["declared"], () => declarations(data.declared, findSide));
  // Find the contacts, and sort them into interfaces, cracks and faults.
  const { touching, near } = findContacts(
    sides,
    tolerance,
    Math.max(tolerance, Math.min(WARNING_REACH * tolerance, 0.02 * size)),
  );
  const facing = touching.filter((contact) => contact.facing);
  const isCrack = ({ first, second }: Contact): boolean =>
    declared.boundary.has(first.side) && declared.boundary.has(second.side);
  const interfaces = facing.filter((contact) => !isCrack(contact));
  const cracks = facing.filter(isCrack);
  const faults = [
    ...patches.flatMap((patch, i) => {
      const point = findFold(patch, signedAreas[i]);
      return point ? [{ patch: i, point, message: describeFold(patch, point) }] : [];
    }),
    ...touching
      .filter((contact) => !contact.facing)
      .map((contact) => ({
        patch: contact.second.side.patch,
        point: middleOf(contact),
        message: describeCover(contact),
      })),
  ];
  const areas = signedAreas.map(Math.abs);
  const warnings = [
    ...faults.map(({ message }) => message),
    ...nearMissWarnings(near, touching, areas, size, tolerance),
    ...declarationWarnings(declared, interfaces, cracks),
  ];
  const boundary = outerSegments(sides, interfaces, tolerance);
  return { patches, areas, box, size, tolerance, sides, groups, interfaces, cracks, boundary, faults, warnings };
}

/** The same layout with some interfaces opened into cracks. */
export function openCracks(layout: Layout, opens: (contact: Contact) => boolean): Layout {
  const interfaces = layout.interfaces.filter((contact) => !opens(contact));
  const cracks = [...layout.cracks, ...layout.interfaces.filter(opens)];
  return { ...layout, interfaces, cracks, boundary: outerSegments(layout.sides, interfaces, layout.tolerance) };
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
    const taken = covered.get(side)?.toSorted((a, b) => a.range[0] - b.range[0]);
    if (!taken) return side.collapsed ? [] : [wholeSide(side)];
    const starts = [side.curve.knots.start, ...taken.map(({ range }) => range[1])];
    const ends = [...taken.map(({ range }) => range[0]), side.curve.knots.end];
    return starts
      .map((start, i): Segment => ({ side, range: [start, ends[i]] }))
      .filter(({ range }) => range[0] < range[1] && roughLength(side.curve, range) > 4 * tolerance);
  });
}
