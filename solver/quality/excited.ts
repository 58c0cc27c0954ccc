// Which rough points a solution excites. A uniform stress or a symmetry may leave a corner without its singularity.
import type { Location } from "../../geometry/invert.ts";
import { between } from "../../geometry/sides.ts";
import type { Ray, Sector } from "../corners/fans.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import type { SideReader } from "../estimate/side-states.ts";
import { sideResiduals } from "../estimate/sides.ts";
import { snapped } from "../mesh/breaks.ts";
import { fluxAt, type SolutionField } from "../space/field.ts";

/** A singular flux leaves an error at the point of about 1 − λ times its own size. Less than this part of that is none. */
const SEEN = 0.05;
/** A flux at the point counts as at least this part of the mean one, so that rounding excites nothing. */
const FLOOR = 1e-2;
/**
 * On top of a nearly uniform flux, a faint singularity shows against the flux's change across the last elements instead. It
 * must then be so many times the flux's mean error, above round-off, and owe at most a part of its error to a coupling's gaps.
 */
const FAINT = { change: 0.7, error: 5, least: 1e-4, gaps: 0.25 };
/** A flux that falls to this part of itself across the last elements vanishes at the point, unless the exponent is too weak to show. */
const VANISHING = { part: 0.5, exponent: 0.8 };
/** One that rises by this factor is singular, whatever its residual. */
const GROWING = 2;
/** The residual is read this part of the way across the last element. */
const NEAR = 1e-3;

/** `meshes` has the elements of each patch. The flux and its error are root mean squares over the model. */
export function isExcited(
  { locations, sectors, exponent, isForced }: RoughPoint,
  reader: SideReader,
  meshes: readonly PatchErrors[],
  meanFlux: number,
  meanError: number,
): boolean {
  if (isForced) return true;
  let near = 0;
  let far = 0;
  let change = 0;
  let gaps = 0;
  let energy = 0;
  for (const location of locations) {
    const mesh = meshes[location.patch];
    for (const element of mesh.elementsAt(location)) {
      const [inner, outer] = [NEAR, 1].map((part) => fluxTowards(reader.field, location, mesh.middleOf(element), part));
      near = Math.max(near, Math.hypot(...inner));
      far = Math.max(far, Math.hypot(...outer));
      change = Math.max(change, Math.hypot(...inner.map((value, k) => value - outer[k])));
      gaps += mesh.gaps[element];
      energy += mesh.energyOf(element);
    }
  }
  if (near > GROWING * Math.max(far, FLOOR * meanFlux)) return true;
  // A coupling can hold the flux down at the point, but then it misses its conditions there by more than its size.
  const isVanishing = exponent < VANISHING.exponent && near < VANISHING.part * far;
  const plainly = SEEN * (1 - exponent) * Math.max(near, FLOOR * meanFlux);
  const noise = gaps > FAINT.gaps * energy ? Infinity : Math.max(FAINT.error * meanError, FAINT.least * meanFlux);
  const faintly = Math.max(FAINT.change * (1 - exponent) * change, noise);
  const least = isVanishing ? Math.max(far, meanFlux) : Math.min(plainly, faintly);
  return sectors.some((sector) => residualIn(reader, meshes[sector.rays[0].patch], sector) > least);
}

/** The most by which the flux misses a condition at the start of a sector's rays, or jumps there. */
function residualIn(reader: SideReader, { breaks }: PatchErrors, { rays, stretches }: Sector): number {
  const { field } = reader;
  const { patch } = rays[0];
  /** The parameters just beside the start of a ray: on it, or to one side of it. */
  const beside = ({ from, d, sign }: Ray, side: number): number[] =>
    breaks.map((ends, direction) => {
      const t = snapped(ends, from[direction]);
      const towards = direction === d ? sign : side;
      const end = towards > 0 ? ends.find((other) => other > t) : ends.findLast((other) => other < t);
      return between([t, towards === 0 ? t : (end ?? t)], NEAR);
    });
  const fluxBeside = (ray: Ray, side: number): number[] => fluxAt(field, patch, beside(ray, side));
  const misses = rays.map((ray, k) => {
    const [u, v] = beside(ray, 0);
    if (stretches[k]) return sideResiduals(reader, stretches[k], [ray.d === 0 ? u : v]).residuals[0].errors().flux;
    const { xu, xv, yu, yv } = field.space.patches[patch].patch.at(u, v);
    const [dx, dy] = ray.d === 0 ? [xu, yu] : [xv, yv];
    const [before, after] = [fluxBeside(ray, -1), fluxBeside(ray, 1)];
    const jumps = field.physics.pde.components.map(
      (_, c) => (after[2 * c] - before[2 * c]) * dy - (after[2 * c + 1] - before[2 * c + 1]) * dx,
    );
    return Math.hypot(...jumps) / Math.hypot(dx, dy);
  });
  // At a pole the elements can meet the conditions on both rays, with a flux that depends on the direction.
  const [first, last] = rays.map((ray) => fluxBeside(ray, ray.inward));
  return Math.max(...misses, Math.hypot(...first.map((value, k) => value - last[k])));
}

/** The flux, a part of the way from a location to some other parameters. */
function fluxTowards(
  field: SolutionField,
  { patch, u, v }: Location,
  [toU, toV]: readonly number[],
  part: number,
): number[] {
  return fluxAt(field, patch, [between([u, toU], part), between([v, toV], part)]);
}
