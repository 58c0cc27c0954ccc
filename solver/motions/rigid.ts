// The rigid motions of a connected part, and small bases of them.
import { boundingBox, diagonal } from "../../geometry/box.ts";
import { controlPoints, type Point } from "../../geometry/curve.ts";
import { Patch } from "../../geometry/patch.ts";
import type { Pde } from "../physics/pde.ts";
import type { PatchSpace } from "../space/space.ts";

/** The rigid motions at a point of a patch, each by component. */
export type RigidMotions = (patch: number, point: Point) => number[][];

/** The middle and the diagonal of some patches. Motions are taken about the one, in units of the other. */
export interface Frame {
  readonly centre: Point;
  readonly size: number;
}

export function frameOf(patches: readonly Patch[]): Frame {
  const box = boundingBox(patches.flatMap(({ net }) => controlPoints(net)));
  return { centre: [(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2], size: diagonal(box) };
}

export const rigidIn = (pde: Pde, { centre, size }: Frame, [x, y]: Point): number[][] =>
  pde.rigid([(x - centre[0]) / size, (y - centre[1]) / size]);

/** The coefficients of some motions on one patch. A rigid motion is affine, so they are its values at the control points. */
export function coefficientsOf({ patch, knots }: PatchSpace, motionsAt: (point: Point) => number[][]): Float64Array[] {
  const values = controlPoints(patch.refine(knots).net).map(motionsAt);
  return values[0].map((_, m) => Float64Array.from(values.flatMap((motions) => motions[m])));
}
