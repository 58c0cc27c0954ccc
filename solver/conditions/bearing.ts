import { boundingBox, nearPairs } from "../../geometry/box.ts";
import { distance } from "../../geometry/curve.ts";
import { momentsOf } from "../../geometry/periodic.ts";
import { outwardNormal, type Segment, unevenPoints } from "../../geometry/sides.ts";
import { Partition } from "../../src/base/partition.ts";
import type { Expr } from "../expression/algebra.ts";
import type { Datum } from "../expression/data.ts";
import type { Expression } from "../expression/types.ts";
import { expression, pair } from "../schema/parts.ts";
import { LOAD } from "./condition.ts";
import { type Kind, Reader, type Site } from "./kind.ts";

export const bearing: Kind<readonly Expression[]> = {
  description: "A pin's whole force [x, y], as a cosine pressure on the half of a hole that it pushes on.",
  schema: pair(expression, "[Fx, Fy]"),
  forms: { vector: [["Bearing", ["Force x", "Force y"], (force) => force]] },
  read(given, reader) {
    const force = given.map((entry, c) => reader.constant(entry, c));
    if (reader.pde.axis && force[0] !== 0)
      reader.refuse("should be [0, Fy] in a body of revolution, where a pin can push only along the axis");
    const data = (_: number, site: Site): Datum[] =>
      reader.padded(force.some(Boolean) ? tractionOf(peakFor(force, site, reader), reader) : []);
    return { action: LOAD, data, isNormal: true };
  },
};

/** The pressure is max(0, −n · a), so a is its peak, and points the way in which it pushes most. */
const tractionOf = ([ax, ay]: readonly number[], reader: Reader): Datum[] =>
  ["nx", "ny"].map((n) => reader.formula(`-${n} * max(0, -(nx * ax + ny * ay))`, { ax, ay }));

/** A resultant that is off the force's direction by less than this angle has that direction. */
const ALIGNED = 1e-9;
/** Newton's method settles in three or four steps on ellipses and slots. */
const MOST_STEPS = 20;

/** On a round hole of even thickness, a lies along the force. On any other it is turned until the resultant does. */
function peakFor([fx, fy]: readonly number[], { stretches, integrate, warn }: Site, reader: Reader): number[] {
  if (stretches.every(isStraight))
    reader.refuse('needs a rounded hole or another curved side; on straight ones use "total" or "pressure"');
  if (countChains(stretches, 10 * reader.tolerance) > 1)
    warn("lies on several holes or stretches, which all get the same peak pressure; give each hole its own entry");
  const isClosed = Math.hypot(...momentsOf(stretches).normal) <= 10 * reader.tolerance;
  let [ax, ay] = [fx, fy];
  for (let step = 0; ; step++) {
    const [rx, ry] = integrate(...tractionOf([ax, ay], reader).map(({ expr }) => expr));
    const along = (rx * fx + ry * fy) / (fx * fx + fy * fy);
    if (!(along > 0)) reader.refuse("pushes on none of these sides, since they all face away from the force");
    // Around a body of revolution, the radial parts cancel.
    const aside = reader.pde.axis ? 0 : Math.abs(rx * fy - ry * fx) / (rx * fx + ry * fy);
    if (aside <= ALIGNED || !isClosed || step === MOST_STEPS) {
      if (aside > 1e3 * ALIGNED)
        warn(
          `acts on only a part of a hole, so its pressure also pushes sideways, with ${Number(aside.toPrecision(2))} of the force`,
        );
      return [ax / along, ay / along];
    }
    // The resultant is ∫ n nᵀ ds over the contact, times a.
    const inContact = (text: string): Expr => reader.formula(`nx * ax + ny * ay < 0 ? ${text} : 0`, { ax, ay }).expr;
    const [xx, xy, yy] = integrate(...["nx^2", "nx * ny", "ny^2"].map(inContact));
    [ax, ay] = [yy * fx - xy * fy, xx * fy - xy * fx].map((entry) => entry / (xx * yy - xy * xy));
  }
}

function isStraight({ side, range }: Segment): boolean {
  const [first, ...others] = unevenPoints(range).map((t) => outwardNormal(side, t));
  return others.every((normal) => distance(normal, first) < 1e-6);
}

/** How many connected curves some stretches form. */
function countChains(stretches: readonly Segment[], gap: number): number {
  const ends = stretches.flatMap(({ side, range }) => range.map((t) => boundingBox([side.curve.point(t)])));
  const chains = new Partition();
  for (const [i, j] of nearPairs(ends, gap)) chains.join(Math.floor(i / 2), Math.floor(j / 2));
  return new Set(stretches.map((_, k) => chains.find(k))).size;
}
