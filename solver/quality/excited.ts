// Which rough points a solution excites. A uniform stress or a symmetry may leave a corner without its singularity.
import type { Location } from "../../geometry/invert.ts";
import { between } from "../../geometry/sides.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import type { SolutionField } from "../space/field.ts";

/** A singular flux leaves an error at the point of about 1 − λ times its own size. Less than this part of that is none. */
const SEEN = 0.05;
/** A flux at the point counts as at least this part of the mean one, so that rounding excites nothing. */
const FLOOR = 1e-2;
/** A flux that falls to this part of itself across the last elements vanishes at the point, unless the exponent is too weak to show. */
const VANISHING = { part: 0.5, exponent: 0.8 };

export function isExcited(
  { locations, exponent, isForced }: RoughPoint,
  field: SolutionField,
  errors: readonly PatchErrors[],
  meanFlux: number,
): boolean {
  if (isForced) return true;
  let error = 0;
  let near = 0;
  let far = 0;
  for (const location of locations) {
    const own = errors[location.patch];
    for (const element of own.elementsAt(location)) {
      const middle = own.middleOf(element);
      error = Math.max(error, own.flux[element]);
      near = Math.max(near, fluxTowards(field, location, middle, 1e-3));
      far = Math.max(far, fluxTowards(field, location, middle, 1));
    }
  }
  const vanishes = exponent < VANISHING.exponent && near < VANISHING.part * far;
  return !vanishes && error > SEEN * (1 - exponent) * Math.max(near, FLOOR * meanFlux);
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
