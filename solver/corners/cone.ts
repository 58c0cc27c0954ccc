// From a fan on an axis of revolution to its cones. They are not turned, since the axis has a direction of its own.
import { range } from "../../src/base/collections.ts";
import type { SideReader } from "../estimate/side-states.ts";
import { type Corner, orthonormal } from "./angular.ts";
import { type EdgeData, misfitOf, NARROWEST } from "./corner.ts";
import { edgeOf } from "./edges.ts";
import { alongRay, type Fan, type Sector } from "./fans.ts";

/** Right at the axis, strains take their limits. So the material is read this part of the way along a sector's rays. */
const CLEAR = 1e-3;

export function coneOf(reader: SideReader, { sectors }: Fan): Corner & EdgeData {
  const materials = sectors.map((sector) => materialIn(reader, sector));
  const ends = [sectors[0], sectors.at(-1)!].map(({ rays, stretches }, k) => edgeOf(reader, rays[k], stretches[k]));
  return {
    wedges: sectors.map(({ angle }, k) => ({ ...materials[k], angle: Math.max(angle, NARROWEST), isIsotropic: false })),
    holds: ends.map(({ holds }) => orthonormal(holds.map(({ direction }) => direction))),
    cone: { start: sectors[0].start },
    misfit: misfitOf(ends, range(reader.field.physics.components).fill(0)),
    dataExponent: Math.min(...ends.map(({ exponent }) => exponent)),
    reach: Math.min(reader.model.layout.size, ...ends.map(({ reach }) => reach)),
  };
}

function materialIn(
  { field, moduliAt }: SideReader,
  { rays }: Sector,
): Pick<Corner["wedges"][number], "moduli" | "hoop"> {
  const [{ patch, from }] = rays;
  const [first, second] = rays.map((ray) => alongRay(field.space.patches[patch].patch, ray, CLEAR));
  const at = field.at(patch, first[0] + second[0] - from[0], first[1] + second[1] - from[1]);
  const moduli = moduliAt(patch, at)[0].matrix;
  if (!field.physics.pde.isVector) return { moduli };
  // A ring that widens by its radius has a hoop strain of 1, and meets the force σθθ dm / x beside any thermal one.
  const [x] = at.x;
  const widened = (by: number): typeof at => ({ ...at, jet: range(6).map((k) => Float64Array.of(k === 0 ? by : 0)) });
  const { linearFlux, forces, measure } = field.physics.patches[patch];
  const inPlane = linearFlux(widened(x)).map(([value]) => value);
  const [loaded, unloaded] = [x, 0].map((by) => forces(widened(by))[0][0]);
  return { moduli, hoop: [...inPlane, ((loaded - unloaded) * x) / measure(at)[0][0]] };
}
