// A grid meets the edge of a disc at only a few points, so a climb on grids can stall on it. This goes on by the angle.
import { distance, type Point } from "../../geometry/curve.ts";
import { newton } from "../../geometry/invert.ts";
import type { Patch } from "../../geometry/patch.ts";
import type { GridReader, Mask, Peak } from "./scan.ts";

/** A peak within this part of the radius from an edge may belong to it. */
const NEAR = 0.1;
/** The search keeps this part of the radius outside the disc, and leaves out places that are as far outside the patch. */
const CLEAR = 1e-9;
/** The first and the last step, in radians. */
const TURNS = { first: 0.1, last: 1e-4 };

/** The top of a target along the edge on which a peak lies, as far as its patch goes. It is the peak itself if that is higher. */
export function climbEdge(read: GridReader, peak: Peak, target: number, patch: Patch, mask: Mask): Peak {
  const { x, y } = patch.at(...peak.at);
  const disc = mask.find(({ point, radius }) => distance(point, [x, y]) < (1 + NEAR) * radius);
  if (!disc) return peak;
  const [centreX, centreY] = disc.point;
  const radius = (1 + 2 * CLEAR) * disc.radius;
  const sampleAt = (angle: number, from: Point): { angle: number; at: Point; height: number } => {
    const found = newton(patch, [centreX + radius * Math.cos(angle), centreY + radius * Math.sin(angle)], from);
    let height = NaN;
    if (found.distance <= CLEAR * radius)
      read(
        [found.u],
        [found.v],
        (_, quantities) => (height = (target % 2 === 0 ? -1 : 1) * quantities[target >> 1][0]),
      );
    return { angle, at: [found.u, found.v], height: Number.isFinite(height) ? height : -Infinity };
  };

  let top = sampleAt(Math.atan2(y - centreY, x - centreX), peak.at);
  for (let turn = TURNS.first; turn > TURNS.last;) {
    const [before, after] = [sampleAt(top.angle - turn, top.at), sampleAt(top.angle + turn, top.at)];
    const higher = before.height > after.height ? before : after;
    if (higher.height > top.height) top = higher;
    else turn /= 3;
  }
  return top.height > peak.height ? { ...peak, at: top.at, height: top.height } : peak;
}
