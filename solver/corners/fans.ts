// The points at which a solution can be singular, each with the sectors of patches that lie round it.
import { distance, type Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along, type Patch, sideParameters, SIDES } from "../../geometry/patch.ts";
import { between, type Side } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Model } from "../model/model.ts";
import type { Stretch } from "../model/sides.ts";

/** Half of a line of a patch's parameters, with the side of it that is meant. */
export interface Ray {
  readonly patch: number;
  readonly from: Point;
  /** It runs along direction d, with `sign`. The sector lies on the side `inward` of the other direction. */
  readonly d: number;
  readonly sign: number;
  readonly inward: number;
}

/** A part of a patch between two rays, anticlockwise. Angles are in the plane. */
export interface Sector {
  readonly rays: readonly [Ray, Ray];
  /** The stretch along each ray, if that lies on a side. */
  readonly stretches: readonly (Stretch | undefined)[];
  readonly start: number;
  readonly angle: number;
}

/** Sectors that are bonded to each other, anticlockwise. */
export interface Fan {
  readonly point: Point;
  readonly sectors: readonly Sector[];
  /** Whether the last is bonded to the first. */
  readonly isClosed: boolean;
}

export const locationsOf = ({ sectors }: Fan): Location[] =>
  Array.from(
    new Map(sectors.flatMap(({ rays }) => rays).map((ray) => [`${ray.patch} ${ray.from.join()}`, ray])).values(),
    ({ patch, from: [u, v] }) => ({ patch, u, v, distance: 0 }),
  );

/** The fans at the corners of patches, at kinks, where conditions or their data change, and where seams of the material cross. */
export function fansOf({ layout, cuts }: Model, stretches: readonly (readonly Stretch[])[]): Fan[] {
  const walker = new Walker(layout, stretches);
  const starts: Ray[] = [];
  for (const side of layout.sides) {
    const { knots } = layout.patches[side.patch];
    const parameters = walker.marksOn(side);
    for (const t of parameters) {
      const ray = {
        patch: side.patch,
        from: sideParameters(knots, side.name, t),
        d: along(side.name),
        inward: side.name[1] === "0" ? 1 : -1,
      };
      if (t < parameters.at(-1)!) starts.push({ ...ray, sign: 1 });
      if (t > parameters[0]) starts.push({ ...ray, sign: -1 });
    }
  }
  cuts.seams.forEach(([us, vs], patch) => {
    for (const u of us)
      for (const v of vs)
        starts.push(...[1, -1].map((inward) => ({ patch, from: [u, v] as const, d: 0, sign: 1, inward })));
  });
  return starts.flatMap((ray) => walker.fanFrom(ray) ?? []);
}

/** More sectors than these round one point mean that rounding has kept a fan from closing. */
const MOST_SECTORS = 400;
/** Where the map stands still, a direction is taken over this part of the parameter's range. */
const SECANT = 1e-5;

class Walker {
  private readonly layout: Layout;
  private readonly stretches: readonly (readonly Stretch[])[];
  private readonly seen = new Set<string>();
  private readonly marks = new Map<Side, number[]>();
  private readonly handedness: readonly number[];

  constructor(layout: Layout, stretches: readonly (readonly Stretch[])[]) {
    this.layout = layout;
    this.stretches = stretches;
    this.handedness = layout.patches.map((_, k) => layout.sides[4 * k + 1].outward);
  }

  /** The parameters of a side at which a fan lies, rising. */
  marksOn(side: Side): number[] {
    if (!this.marks.has(side)) {
      const own = this.stretchesOn(side);
      const kinks = own.length === 0 ? [] : side.curve.breaks().filter(({ continuity }) => continuity === 0);
      const all = [...own.flatMap(({ range, switches }) => [...range, ...switches]), ...kinks.map(({ knot }) => knot)];
      this.marks.set(
        side,
        [...new Set(all)].toSorted((a, b) => a - b),
      );
    }
    return this.marks.get(side)!;
  }

  /** The fan that a ray belongs to, unless it has been given before. */
  fanFrom(given: Ray): Fan | undefined {
    const origin = this.isAnticlockwise(given) ? given : this.partner(given);
    if (this.seen.has(keyOf(origin))) return undefined;
    // Go back to where the fan begins, if it does anywhere.
    let first = origin;
    let isClosed = false;
    for (let count = 0; count < MOST_SECTORS && !isClosed; count++) {
      const before = this.beyond(first);
      if (!before) break;
      first = this.partner(before);
      isClosed = keyOf(first) === keyOf(origin);
    }
    const sectors: Sector[] = [];
    for (
      let ray: Ray | undefined = first;
      ray && !this.seen.has(keyOf(ray));
      ray = this.beyond(sectors.at(-1)!.rays[1])
    ) {
      this.seen.add(keyOf(ray));
      sectors.push(this.sectorFrom(ray));
    }
    if (sectors.length === 0) return undefined;
    const { x, y } = this.layout.patches[first.patch].at(...first.from);
    const tidied = (coordinate: number): number => (Math.abs(coordinate) < 1e-14 * this.layout.size ? 0 : coordinate);
    return { point: [tidied(x), tidied(y)], sectors, isClosed };
  }

  private sectorFrom(first: Ray): Sector {
    const last = this.partner(first);
    const patch = this.layout.patches[first.patch];
    const start = directionOf(patch, first);
    // A collapsed side may span any angle, so that is summed in steps.
    const steps = last.d === first.d ? subdivide([first.from[1 - first.d], last.from[1 - first.d]], 16).slice(1) : [];
    const rays =
      steps.length === 0 ? [last] : steps.map((t) => ({ ...last, from: withEntry(last.from, 1 - last.d, t) }));
    let angle = 0;
    for (const ray of rays) {
      const turn = directionOf(patch, ray) - start - angle;
      // A corner of a patch has from 0 to 180°.
      angle += turn - 2 * Math.PI * Math.round((turn - Math.PI / 2) / (2 * Math.PI));
    }
    return { rays: [first, last], stretches: [this.stretchOf(first), this.stretchOf(last)], start, angle };
  }

  private isAnticlockwise({ patch, d, sign, inward }: Ray): boolean {
    return this.handedness[patch] * sign * inward * (d === 0 ? 1 : -1) > 0;
  }

  /** The other ray of the same sector. */
  private partner(ray: Ray): Ray {
    const other = { ...ray, d: 1 - ray.d, sign: ray.inward, inward: ray.sign };
    if (!this.sideOf(other)?.collapsed) return other;
    const { start, end } = this.layout.patches[ray.patch].knots[other.d];
    return { ...ray, from: withEntry(ray.from, other.d, other.sign > 0 ? end : start), inward: -ray.inward };
  }

  /** The same ray as the sector on its other side has it, if that one is bonded to this. */
  private beyond(ray: Ray): Ray | undefined {
    if (!this.sideOf(ray)) return { ...ray, inward: -ray.inward };
    const neighbour = this.stretchOf(ray)?.neighbour;
    if (!neighbour || neighbour.law?.stiffness) return undefined;
    const { side } = neighbour.contact.second;
    const mapped = neighbour.across().map(ray.from[ray.d]);
    const marks = this.marksOn(side);
    const nearest = marks.reduce((a, b) => (Math.abs(b - mapped) < Math.abs(a - mapped) ? b : a));
    const isMark =
      nearest === mapped || distance(side.curve.point(nearest), side.curve.point(mapped)) <= 4 * this.layout.tolerance;
    return {
      patch: side.patch,
      from: sideParameters(this.layout.patches[side.patch].knots, side.name, isMark ? nearest : mapped),
      d: along(side.name),
      sign: neighbour.contact.reversed ? -ray.sign : ray.sign,
      inward: side.name[1] === "0" ? 1 : -1,
    };
  }

  private sideOf({ patch, from, d }: Ray): Side | undefined {
    const { start, end } = this.layout.patches[patch].knots[1 - d];
    const which = [start, end].indexOf(from[1 - d]);
    return which < 0 ? undefined : this.layout.sides[4 * patch + 2 * (1 - d) + which];
  }

  private stretchOf(ray: Ray): Stretch | undefined {
    const side = this.sideOf(ray);
    const t = ray.from[ray.d];
    const holds = ({ range: [start, end] }: Stretch): boolean =>
      ray.sign > 0 ? start <= t && t < end : start < t && t <= end;
    return side && this.stretchesOn(side).find(holds);
  }

  private stretchesOn({ patch, name }: Side): readonly Stretch[] {
    return this.stretches[4 * patch + SIDES.indexOf(name)];
  }
}

const keyOf = ({ patch, from, d, sign, inward }: Ray): string =>
  `${patch} ${from[0]} ${from[1]} ${d} ${sign} ${inward}`;

const withEntry = ([u, v]: Point, d: number, t: number): Point => (d === 0 ? [t, v] : [u, t]);

/** The parameters a part of the way from the start of a ray to the end of its patch. */
export function alongRay({ knots }: Patch, { from, d, sign }: Ray, part: number): Point {
  return withEntry(from, d, between([from[d], sign > 0 ? knots[d].end : knots[d].start], part));
}

/** The angle of a ray in the plane. It is read just beyond the ray's start, where a kink has been passed. */
function directionOf(patch: Patch, ray: Ray): number {
  const near = patch.at(...alongRay(patch, ray, 1e-9));
  const far = patch.at(...alongRay(patch, ray, SECANT));
  const [dx, dy, farX, farY] = ray.d === 0 ? [near.xu, near.yu, far.xu, far.yu] : [near.xv, near.yv, far.xv, far.yv];
  const standsStill = Math.hypot(dx, dy) < 0.1 * Math.hypot(farX, farY);
  return standsStill ? Math.atan2(ray.sign * farY, ray.sign * farX) : Math.atan2(ray.sign * dy, ray.sign * dx);
}
