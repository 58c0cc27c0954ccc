import type { Point } from "../../geometry/curve.ts";
import { Patch } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import type { Data } from "../physics/field.ts";
import {
  type Demands,
  findCrossings,
  isPlain,
  isTangled,
  leavesOf,
  levelsAt,
  materialJumps,
  mayBreak,
  patchRegion,
  subdivideRegions,
} from "./cells.ts";

const DEMANDS: Demands = {
  needed: [1e-3, 1e-4],
  mostSplits: 10_000,
  wanted: [1e-7, 1e-9],
  cheapSplits: 500,
  singular: false,
};
/** A jump follows a parameter line if it leaves it by less than this slope, as rounded coordinates may make it. */
const SLOPE = 2e-5;
/** Parameters that differ by this part of their range are the same. */
const EXACT = 1e-11;

/** For u and for v, the parameters of the lines along which a patch's material jumps, in whole or in part. */
export function materialCuts(patch: Patch, data: Data | undefined, tolerance: number): number[][] {
  if (!data || isPlain(data, patch.box())) return [[], []];
  const region = patchRegion(patch, data);
  const cells = subdivideRegions([region], DEMANDS)
    .trees[0].flatMap(leavesOf)
    .filter((cell) => mayBreak(cell) && !isTangled(cell));
  return ([0, 1] as const).map((d) => {
    const knots = patch.knots[d];
    const cuts: number[] = [];
    for (const { piece } of cells) {
      const [range, other] = [piece.ranges[d], piece.ranges[1 - d]];
      const point = (t: number, part: number): Point =>
        d === 0 ? [t, between(other, part)] : [between(other, part), t];
      const jumpsNear = (t: number, margin: number, part: number): boolean => {
        const [before, after] = [
          point(Math.max(t - margin, knots.start), part),
          point(Math.min(t + margin, knots.end), part),
        ];
        return levelsAt(region, ...before) !== levelsAt(region, ...after) && materialJumps(region, before, after);
      };
      const perLength = (range[1] - range[0]) / piece.length(d);
      const [exact, loose] = [EXACT * (knots.end - knots.start), SLOPE * piece.length(d === 0 ? 1 : 0) * perLength];
      // Find each jump on the cell's middle line, and see whether it is at the same parameter on two more lines.
      for (const [, t] of findCrossings((s) => levelsAt(region, ...point(s, 0.5)), range, 0)) {
        if (
          ![0.13, 0.91].every((part) => jumpsNear(t, exact, part) || jumpsNear(t, loose, part)) ||
          !jumpsNear(t, exact, 0.5)
        )
          continue;
        // A cut or knot within the tolerance serves, unless it has a jump of its own, as the far face of a thin layer has.
        const serves = (known: number): boolean =>
          Math.abs(known - t) <= 2 * exact ||
          (Math.abs(known - t) <= tolerance * perLength && !jumpsNear(known, exact, 0.5));
        const cut = [knots.nearest(t), ...cuts].find(serves) ?? t;
        if (cut > knots.start && cut < knots.end && !cuts.includes(cut)) cuts.push(cut);
      }
    }
    return cuts.toSorted((a, b) => a - b);
  });
}
