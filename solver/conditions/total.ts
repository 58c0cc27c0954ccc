import { momentsOf } from "../../geometry/periodic.ts";
import type { Datum } from "../expression/data.ts";
import type { Components } from "../expression/types.ts";
import { components } from "../schema/parts.ts";
import { LOAD } from "./condition.ts";
import { type Kind, nonzeroComponents, Reader, type Site } from "./kind.ts";

export const total: Kind<Components> = {
  description: "The whole flux or force [x, y], spread evenly.",
  schema: components,
  forms: {
    scalar: [["Total flux", ["Flux"], ([given]) => given]],
    vector: [["Force", ["Force x", "Force y"], (given) => given]],
  },
  takesPoints: true,
  read(given, reader) {
    const totals = reader.split(given).map(([entry, keys]) => reader.constant(entry, ...keys));
    const shared = (among: number): Datum[] => totals.map((whole) => reader.datum(whole / among));
    return { action: LOAD, components: nonzeroComponents(shared(1)), data: (_, site) => shared(sizeOf(site, reader)) };
  },
};

/** The area of a site's stretches, or else the number of its points. */
function sizeOf({ stretches, points, integrate }: Site, reader: Reader): number {
  if (stretches.length === 0) return points;
  if (points > 0) reader.refuse("cannot be spread over both sides and points; use two entries");
  const [area] = integrate(reader.datum(1).expr);
  if (reader.pde.axis && area <= 2 * Math.PI * reader.tolerance * momentsOf(stretches).length)
    reader.refuse("cannot be spread over the axis, which has no area; put it on a point");
  return area;
}
