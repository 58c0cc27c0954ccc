import { contains, diagonal } from "./box.ts";
import { controlPoints, distance as separation, type Point } from "./curve.ts";
import { type Patch, type SideName, sideParameters, SIDES } from "./patch.ts";

/** Parameters in a patch, and how far their image is from the point sought. */
export interface Preimage {
  readonly u: number;
  readonly v: number;
  readonly distance: number;
}

/** A point of a model. */
export interface Location extends Preimage {
  readonly patch: number;
}

/** The most cells searched in one patch. Only points just outside it use more than a few. */
const MAX_CELLS = 400;

/** Finds the patch that holds a point, or else the nearest one within `tolerance`. On an interface, the first. */
export function locatePoint(
  patches: readonly Patch[],
  [x, y]: readonly number[],
  tolerance: number,
): Location | undefined {
  const point: Point = [x, y];
  let best: Location | undefined;
  for (const [index, patch] of patches.entries()) {
    const found = invertPoint(patch, point, tolerance);
    if (!found) continue;
    if (found.distance <= roundOff(patch, point)) return { ...found, patch: index };
    if (!best || found.distance < best.distance) best = { ...found, patch: index };
  }
  return best;
}

const roundOff = (patch: Patch, point: Point): number => 1e-14 * (diagonal(patch.box()) + Math.hypot(...point));

/**
 * The parameters of a point, or nothing if it is further than `tolerance` from the patch.
 *
 * Newton's method can stall on a distorted patch. It is therefore restarted in ever smaller cells, among those whose
 * control points still surround the point, and last from the nearest points of the sides.
 */
function invertPoint(patch: Patch, point: Point, tolerance: number): Preimage | undefined {
  const exact = roundOff(patch, point);
  if (!contains(patch.box(), point, tolerance + exact)) return undefined;
  let best: Preimage = { u: NaN, v: NaN, distance: Infinity };
  const attempt = (start: Point): boolean => {
    const found = newton(patch, point, start);
    if (found.distance < best.distance) best = found;
    return best.distance <= exact;
  };
  // Start from the middle of ever smaller cells, breadth first.
  const cells = [patch];
  for (let k = 0; k < cells.length && k < MAX_CELLS; k++) {
    const [u, v] = cells[k].knots;
    if (attempt([(u.start + u.end) / 2, (v.start + v.end) / 2])) return best;
    cells.push(...halves(cells[k]).filter((cell) => contains(cell.box(), point, exact)));
  }
  // The point may lie on a side, or just outside it.
  for (const side of SIDES) {
    const curve = patch.side(side);
    const breaks = curve.knots.breakpoints();
    for (let e = 1; e < breaks.length; e++) {
      const { t, distance } = curve.nearest(point, [breaks[e - 1], breaks[e]]);
      if (distance <= tolerance + exact && attempt(sideParameters(patch.knots, side, t))) return best;
    }
  }
  return best.distance <= tolerance ? best : undefined;
}

/** The two halves of a patch, cut across its longer direction; none once the parameters can no longer be halved. */
function halves(patch: Patch): Patch[] {
  const size = (side: SideName): number => {
    const points = controlPoints(patch.side(side).net);
    return points.slice(1).reduce((length, point, i) => length + separation(points[i], point), 0);
  };
  const direction = size("v0") + size("v1") >= size("u0") + size("u1") ? 0 : 1;
  const { start, end } = patch.knots[direction];
  const middle = (start + end) / 2;
  return middle <= start || middle >= end ? [] : patch.split(direction, middle);
}

/** Newton's method, kept inside the patch, with each step halved until it comes closer. */
export function newton(patch: Patch, [x, y]: Point, [u, v]: Point): Preimage {
  const [knotsU, knotsV] = patch.knots;
  let at = patch.at(u, v);
  let distance = Math.hypot(at.x - x, at.y - y);
  for (let iteration = 0, moved = true; moved && distance > 0 && iteration < 80; iteration++) {
    const du = (at.yv * (x - at.x) - at.xv * (y - at.y)) / at.determinant;
    const dv = (at.xu * (y - at.y) - at.yu * (x - at.x)) / at.determinant;
    moved = false;
    for (let length = 1; !moved && length > 1e-3 && Number.isFinite(du + dv); length /= 2) {
      const nextU = Math.min(Math.max(u + length * du, knotsU.start), knotsU.end);
      const nextV = Math.min(Math.max(v + length * dv, knotsV.start), knotsV.end);
      const next = patch.at(nextU, nextV);
      const nextDistance = Math.hypot(next.x - x, next.y - y);
      moved = nextDistance < distance;
      if (moved) [u, v, at, distance] = [nextU, nextV, next, nextDistance];
    }
  }
  return { u, v, distance };
}
