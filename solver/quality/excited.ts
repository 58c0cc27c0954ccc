// Which rough points a solution excites. A uniform stress or a symmetry may leave a corner without its singularity.
import type { Location } from "../../geometry/invert.ts";
import { between } from "../../geometry/sides.ts";
import type { Ray } from "../corners/fans.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import type { SideReader } from "../estimate/side-states.ts";
import { sideResiduals } from "../estimate/sides.ts";
import { snapped } from "../mesh/breaks.ts";
import type { Stretch } from "../model/sides.ts";
import type { SolutionField } from "../space/field.ts";

/** A singular flux leaves an error at the point of about 1 − λ times its own size. Less than this part of that is none. */
const SEEN = 0.05;
/** A flux at the point counts as at least this part of the mean one, so that rounding excites nothing. */
const FLOOR = 1e-2;
/** A flux that falls to this part of itself across the last elements vanishes at the point, unless the exponent is too weak to show. */
const VANISHING = { part: 0.5, exponent: 0.8 };
/** One that rises by this factor is singular, whatever its residual. */
const GROWING = 2;
/** The residual is read this part of the way across the last element. */
const NEAR = 1e-3;

/** `meshes` has the elements of each patch. */
export function isExcited(
  { locations, sectors, exponent, isForced }: RoughPoint,
  reader: SideReader,
  meshes: readonly PatchErrors[],
  meanFlux: number,
): boolean {
  if (isForced) return true;
  let near = 0;
  let far = 0;
  for (const location of locations) {
    const mesh = meshes[location.patch];
    for (const element of mesh.elementsAt(location)) {
      near = Math.max(near, fluxTowards(reader.field, location, mesh.middleOf(element), NEAR));
      far = Math.max(far, fluxTowards(reader.field, location, mesh.middleOf(element), 1));
    }
  }
  if (exponent < VANISHING.exponent && near < VANISHING.part * far) return false;
  if (near > GROWING * Math.max(far, FLOOR * meanFlux)) return true;
  const least = SEEN * (1 - exponent) * Math.max(near, FLOOR * meanFlux);
  return sectors.some(({ rays, stretches }) =>
    rays.some((ray, k) => residualOn(reader, meshes[ray.patch], ray, stretches[k]) > least),
  );
}

/** By how much the flux misses its condition at the start of a ray. On an inner line of a patch, that is by its jump. */
function residualOn(
  reader: SideReader,
  { breaks }: PatchErrors,
  { patch, from, d, sign }: Ray,
  stretch?: Stretch,
): number {
  const beside = (direction: number, towards: number): number => {
    const t = snapped(breaks[direction], from[direction]);
    const end =
      towards > 0 ? breaks[direction].find((other) => other > t) : breaks[direction].findLast((other) => other < t);
    return between([t, end ?? t], NEAR);
  };
  if (stretch) return sideResiduals(reader, stretch, [beside(d, sign)]).residuals[0].errors().flux;
  const { field } = reader;
  const [before, after] = [-1, 1].map((side) => {
    const [u, v] = d === 0 ? [beside(0, sign), beside(1, side)] : [beside(0, side), beside(1, sign)];
    const { xu, xv, yu, yv } = field.space.patches[patch].patch.at(u, v);
    const [dx, dy] = d === 0 ? [xu, yu] : [xv, yv];
    const flux = field.physics.patches[patch].flux(field.at(patch, u, v));
    return field.physics.pde.components.map(
      (_, c) => (flux[2 * c][0] * dy - flux[2 * c + 1][0] * dx) / Math.hypot(dx, dy),
    );
  });
  return Math.hypot(...before.map((value, c) => value - after[c]));
}

/** The size of the flux, a part of the way from a location to some other parameters. */
function fluxTowards(
  field: SolutionField,
  { patch, u, v }: Location,
  [toU, toV]: readonly number[],
  part: number,
): number {
  const at = field.at(patch, between([u, toU], part), between([v, toV], part));
  return Math.hypot(...field.physics.patches[patch].flux(at).map(([value]) => value));
}
