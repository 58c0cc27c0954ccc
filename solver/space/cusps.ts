// At a cusp a patch's width falls with the square of the distance, so the least error in the solution makes the derivative
// across it grow without bound. Derivatives there are extrapolated along a line, from two points that keep some way off.
import { distance, type Point } from "../../geometry/curve.ts";
import { between } from "../../geometry/sides.ts";
import { FieldGrid, type SolutionField, toMiddle } from "./field.ts";
import type { PatchSpace } from "./space.ts";

/** The nearer point keeps half an element from the tip, and between these parts of the patch. */
const STEP = { least: 0.01, most: 0.25 };

export interface Cusp {
  /** The direction that leads away from the tip. */
  readonly d: number;
  /** The parameter at the tip, and the signed step from there to the nearer point, and on to the farther. */
  readonly tip: number;
  readonly step: number;
}

/** A quick test that rules most patches out: a side can be collapsed only if its ends are one point. */
function hasEqualCorners({ net, knots: [u] }: PatchSpace["patch"]): boolean {
  const last = net.length / 3 - 1;
  const corners = [0, u.count - 1, last, last - u.count + 1].map((k): Point => [
    net[3 * k] / net[3 * k + 2],
    net[3 * k + 1] / net[3 * k + 2],
  ]);
  const sides = corners.map((corner, k) => distance(corner, corners[(k + 1) % 4]));
  return Math.min(...sides) <= 1e-6 * Math.max(...sides);
}

export function cuspsOf({ patch, knots }: PatchSpace): Cusp[] {
  const cusps: Cusp[] = [];
  if (!hasEqualCorners(patch)) return cusps;
  for (const [d, vector] of knots.entries()) {
    const across = between([knots[1 - d].start, knots[1 - d].end], 0.5);
    const widthAt = (t: number): number => Math.abs((d === 0 ? patch.at(t, across) : patch.at(across, t)).determinant);
    for (const [tip, far] of [
      [vector.start, vector.end],
      [vector.end, vector.start],
    ]) {
      // A wedge is a thousandth as wide at a thousandth of the way, and a cusp far less.
      if (widthAt(between([tip, far], 5e-4)) > 1e-4 * widthAt(between([tip, far], 0.5))) continue;
      const part = Math.min(Math.max(toMiddle(vector, tip) / (far - tip), STEP.least), STEP.most);
      cusps.push({ d, tip, step: part * (far - tip) });
    }
  }
  return cusps;
}

/** How far a parameter lies from the nearer point towards the tip: 1 at the tip, and 0 or less from that point on. */
export const depthIn = ({ tip, step }: Cusp, t: number): number => 1 - (t - tip) / step;

/**
 * If a patch has a cusp, a function that replaces the derivatives in the jet of one line of a grid, where they lie too
 * near it. The lines run along direction d, as those of a `FieldGrid` do.
 */
export function cuspMender(
  field: SolutionField,
  index: number,
  grid: readonly ArrayLike<number>[],
  d: number = 0,
): ((line: number, jet: Float64Array[]) => void) | undefined {
  const menders = cuspsOf(field.space.patches[index]).map((cusp) => {
    const [near, far] = [1, 2].map((steps) => {
      const [us, vs] = grid.with(cusp.d, new Float64Array(grid[cusp.d].length).fill(cusp.tip + steps * cusp.step));
      return new FieldGrid(field, index, us, vs, d);
    });
    return { cusp, near, far };
  });
  if (menders.length === 0) return undefined;
  return (line, jet) => {
    for (const { cusp, near, far } of menders) {
      near.moveTo(line);
      far.moveTo(line);
      for (let q = 0; q < grid[d].length; q++) {
        const depth = depthIn(cusp, grid[cusp.d][cusp.d === d ? q : line]);
        if (depth <= 0) continue;
        // A jet holds each component's value, and then its two derivatives.
        for (let k = 0; k < jet.length; k++)
          if (k % 3 > 0) jet[k][q] = between([near.points.jet[k][q], far.points.jet[k][q]], -depth);
      }
    }
  };
}
