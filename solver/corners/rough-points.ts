// The points at which a model's solution may be rough, and how. That follows from the geometry, the materials and the data.
import { boundingBox, nearPairs } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import type { SideReader } from "../estimate/side-states.ts";
import type { Stretch } from "../model/sides.ts";
import { isOnAxis } from "../physics/physics.ts";
import { AngularProblem, type Corner, orthonormal } from "./angular.ts";
import { coneOf } from "./cone.ts";
import { areSame, cornerOf, type EdgeData, type LoadedCorner, SAME } from "./corner.ts";
import { type Fan, fansOf, locationsOf, type Sector } from "./fans.ts";
import { notchExponent } from "./notch.ts";

export interface RoughPoint {
  readonly point: Point;
  /** Its parameters in every patch that it touches. */
  readonly locations: readonly Location[];
  readonly sectors: readonly Sector[];
  /** The solution behaves as r to this power. */
  readonly exponent: number;
  /** Its energy norm within r goes with this power, which is greater on an axis of revolution. At 0 it is infinite. */
  readonly energyExponent: number;
  /** With the exponent 1, the flux either grows as log r, or only jumps and so `isBounded`. */
  readonly isBounded: boolean;
  /** Whether a force on the point makes the value itself infinite. */
  readonly isConcentrated?: boolean;
  /** The least `Edge.reach` of the edges that end there. */
  readonly reach: number;
  /** Whether data that disagree force it. If not, whether it is excited must be measured. */
  readonly isForced: boolean;
}

/** The sizes of a solution, against which small data are neglected. */
export interface Scales {
  readonly value: number;
  /** The root mean square of the flux. */
  readonly flux: number;
}

/** A weaker singularity, as at a kink of 1°, raises the flux by only 2 % for each tenfold refinement. */
const WEAKEST = 0.99;
/** Data that disagree by less than this part of the solution's scale are smooth. */
const NEGLIGIBLE = 1e-3;

/** The solution is read only for what springs, a temperature and hoop strains put on the edges. */
export function roughPointsOf(
  reader: SideReader,
  stretches: readonly (readonly Stretch[])[],
  scales: Scales,
): RoughPoint[] {
  const { layout, physics } = reader.model;
  const exponents = new Map<string, number>();
  const points: RoughPoint[] = [];
  for (const fan of fansOf(reader.model, stretches)) {
    const isCone = isOnAxis(physics, fan.point[0]);
    if (!isCone && isPlain(reader, fan)) continue;
    const roughness = isCone
      ? roughnessOfCone(coneOf(reader, fan), scales, exponents)
      : roughnessOf(cornerOf(reader, fan), scales, exponents);
    if (!roughness) continue;
    const energyExponent = roughness.exponent + (isCone ? 0.5 : 0);
    points.push({ point: fan.point, locations: locationsOf(fan), sectors: fan.sectors, energyExponent, ...roughness });
  }
  return merged(points, 2 * layout.tolerance);
}

/** Whether a fan is one constant material without data, all round or at a free corner that is convex. Most fans are. */
function isPlain({ model: { physics } }: SideReader, { sectors, isClosed }: Fan): boolean {
  const { stiffness } = physics.patches[sectors[0].rays[0].patch];
  const hasData = (stretch?: Stretch): boolean =>
    stretch !== undefined &&
    (stretch.acting.length > 0 || Boolean(stretch.neighbour?.law ?? stretch.neighbour?.contact.period));
  const angle = sectors.reduce((sum, sector) => sum + sector.angle, 0);
  return (
    stiffness.constant &&
    (isClosed || angle < Math.PI + SMOOTH_JOINT) &&
    sectors.every(
      ({ rays, stretches }) => physics.patches[rays[0].patch].stiffness === stiffness && !stretches.some(hasData),
    )
  );
}

type Roughness = Omit<RoughPoint, "point" | "locations" | "sectors" | "energyExponent">;

function roughnessOf(corner: LoadedCorner, scales: Scales, exponents: Map<string, number>): Roughness | undefined {
  const { reach } = corner;
  if (corner.misfit > NEGLIGIBLE * scales.value) return { exponent: 0, isBounded: false, isForced: true, reach };
  const exponent = Math.min(isRegular(corner) ? 1 : exponentOf(corner, exponents), corner.dataExponent);
  if (exponent < WEAKEST) return { exponent: Math.max(exponent, 0), isBounded: false, isForced: false, reach };
  const isBounded = jumpsBoundedly(corner, scales);
  return isBounded === undefined ? undefined : { exponent: 1, isBounded, isForced: true, reach };
}

function roughnessOfCone(
  cone: Corner & EdgeData,
  scales: Scales,
  exponents: Map<string, number>,
): Roughness | undefined {
  const { reach } = cone;
  if (cone.misfit > NEGLIGIBLE * scales.value) return { exponent: 0, isBounded: false, isForced: true, reach };
  const exponent = Math.max(0, Math.min(exponentOf(cone, exponents), cone.dataExponent));
  return exponent < WEAKEST ? { exponent, isBounded: false, isForced: false, reach } : undefined;
}

function exponentOf(corner: Corner, known: Map<string, number>): number {
  const key = keyOf(corner);
  if (!known.has(key)) known.set(key, notchExponent(corner) ?? new AngularProblem(corner).leastExponent());
  return known.get(key)!;
}

/**
 * The common corners that are known to have no exponent below 1. They are of one material, and lie inside it, on a
 * straight side, between two free or two clamped sides that are convex, or at a right angle to a line of symmetry.
 */
function isRegular(corner: Corner): boolean {
  const { wedges, holds, closure } = corner;
  const [{ angle, moduli, isIsotropic }] = wedges;
  if (wedges.length > 1) return false;
  if (closure) return angle === 2 * Math.PI;
  const [first, last] = holds.map(({ length }) => length);
  if (first === last && (first === 0 || first === moduli.length / 2)) return angle <= Math.PI;
  if (angle === Math.PI) return isStraight(corner);
  const isMirror = (end: number): boolean =>
    holds[end].length === 1 && Math.abs(holds[end][0][1 - end] ?? 1) > 1 - SAME;
  return (
    isIsotropic &&
    Math.abs(angle - Math.PI / 2) < SAME &&
    holds.every((held, end) => held.length === 0 || isMirror(end))
  );
}

/** Whether it is a point of a straight side of one material, with the same holds on both hands. */
function isStraight({ wedges, holds: [first, last] }: Corner): boolean {
  return (
    wedges.length === 1 &&
    wedges[0].angle === Math.PI &&
    first.length === last.length &&
    orthonormal([...first, ...last]).length === first.length
  );
}

/** Corners that agree to about five digits share a key. */
function keyOf({ wedges, holds, closure, cone }: Corner): string {
  const rounded = (values: readonly number[], scale: number = 1): number[] =>
    values.map((value) => Math.round((1e5 * value) / scale));
  const sizes = wedges.map(({ moduli }) => Math.hypot(...moduli.flat()));
  const projections = holds.map(
    (held) =>
      held[0]?.flatMap((_, c) => held[0].map((_entry, d) => held.reduce((sum, axis) => sum + axis[c] * axis[d], 0))) ??
      [],
  );
  return JSON.stringify([
    wedges.map(({ angle, moduli, hoop = [] }, k) => [
      rounded([angle, Math.log(sizes[k] / sizes[0])]),
      rounded([...moduli.flat(), ...hoop], sizes[k]),
    ]),
    projections.map((entries) => rounded(entries)),
    Boolean(closure),
    cone && rounded([cone.start]),
  ]);
}

/** A flux that varies round the point by more than this part of its size jumps there. */
const JUMP = 0.02;
/** Data that differ by less than this part are continuous. */
const SMOOTH = 2e-3;

/**
 * Whether the flux is bounded, if no uniform one meets the data. The data are made to grow as r^ε. A flux that grows as
 * log r then shows as one of the size 1 / ε.
 */
function jumpsBoundedly(corner: LoadedCorner, scales: Scales): boolean | undefined {
  if (![...corner.loads, ...corner.slopes].flat().some(Boolean)) return undefined;
  // On a straight side the two edges have one normal, and run in opposite directions.
  if (
    isStraight(corner) &&
    areSame(corner.loads[0], corner.loads[1], SMOOTH) &&
    areSame(
      corner.slopes[0],
      corner.slopes[1].map((slope) => -slope),
      SMOOTH,
    )
  )
    return undefined;
  const problem = new AngularProblem(corner);
  const largest = (fluxes: number[][]): number => Math.max(...fluxes.map((flux) => Math.hypot(...flux)));
  const [near, nearer] = [1e-2, 1e-3].map((excess) => problem.fluxesUnder(corner, 1 + excess));
  const size = largest(nearer.flat());
  if (size > 3 * largest(near.flat())) return 1e-3 * size > NEGLIGIBLE * scales.flux ? false : undefined;
  const spread = Math.max(
    ...nearer.map((fluxes) => largest(fluxes.map((flux) => flux.map((value, k) => value - fluxes[0][k])))),
  );
  return spread > JUMP * size && spread > NEGLIGIBLE * scales.flux ? true : undefined;
}

/** Fans that share a point, as on the two sides of a spring, are one rough point of the worst kind among them. */
export function merged(points: readonly RoughPoint[], reach: number): RoughPoint[] {
  const same = new Partition();
  for (const [i, j] of nearPairs(
    points.map(({ point }) => boundingBox([point])),
    reach,
  ))
    same.join(i, j);
  return Array.from(groupBy(points.keys(), (k) => same.find(k)).values(), (members) => {
    const group = members.map((k) => points[k]);
    const [worst] = group.toSorted(
      (a, b) => a.energyExponent - b.energyExponent || Number(a.isBounded) - Number(b.isBounded),
    );
    return {
      ...worst,
      reach: Math.min(...group.map((each) => each.reach)),
      locations: group.flatMap(({ locations }) => locations),
      sectors: group.flatMap(({ sectors }) => sectors),
    };
  });
}
