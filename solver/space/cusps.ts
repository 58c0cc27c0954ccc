// At a cusp a patch's width falls with the square of the distance, so the least error in the solution makes the derivative
// across it grow without bound. Derivatives there are extrapolated along a line, from two points that keep some way off.
import { between } from "../../geometry/sides.ts";
import { toMiddle } from "./field.ts";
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

export function cuspsOf({ patch, knots }: PatchSpace): Cusp[] {
  const cusps: Cusp[] = [];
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
