// Whether a heat problem has the thickness of the part that it heats.
import { formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import { tableRow } from "../../src/spline/table.ts";
import type { Condition } from "../conditions/condition.ts";
import type { Model } from "../model/model.ts";
import { forEachLine } from "../quadrature/blocks.ts";
import type { Level } from "./level.ts";

/** Thicknesses that differ by less than this part are the same. */
const SAME = 1e-9;

/** A heat problem's thickness cancels if it is in one proportion to each part's, unless a total flows through it. */
export function thicknessWarnings({ layout, conditions, problem }: Model, part: Level, heat: Level): string[] {
  const isTotal = ({ key, parts, points }: Condition): boolean =>
    key === "total" &&
    [...parts.map(({ constants }) => constants!), ...points.map(({ values }) => values)].flat().some(Boolean);
  const hasTotal =
    conditions.some(isTotal) || (problem.sources ?? []).some(({ total }) => total !== undefined && total !== 0);
  for (const patches of layout.parts) {
    const samples = extremeRatios(patches, part, heat);
    const [least, greatest] = samples.map(({ ofHeat, ofPart }) => ofHeat / ofPart);
    const differing = samples.findLast(({ ofHeat, ofPart }) => Math.abs(ofHeat - ofPart) > SAME * ofPart);
    if (!differing || (!hasTotal && greatest - least <= SAME * greatest)) continue;
    const [ofHeat, ofPart] = [differing.ofHeat, differing.ofPart].map((thickness) => Number(thickness.toPrecision(6)));
    const effect = hasTotal ? 'its "total" flows through another area' : "its heat spreads otherwise";
    return [
      `the heat problem's thickness differs from the part's at ${formatPoint(differing.point)}, where it is ${ofHeat} against ${ofPart}, so ${effect}; give it the same "thickness" in its ofPart "material"`,
    ];
  }
  return [];
}

/** The thicknesses of the heat problem and of the part at a point. */
interface Sample {
  readonly point: Point;
  readonly ofHeat: number;
  readonly ofPart: number;
}

/** The Gauss points of some patches at which the heat problem is thinnest and thickest beside the part. */
function extremeRatios(patches: readonly number[], part: Level, heat: Level): Sample[] {
  const found: Sample[] = [];
  for (const index of patches) {
    const physics = [part, heat].map((level) => level.physics.patches[index]);
    const blocks = [part, heat].flatMap(({ quadrature }) => quadrature.blocks[index]);
    const isEven = physics.every(({ stiffness }) => stiffness.constant);
    forEachLine(
      part.space.patches[index].drawn,
      isEven ? [[blocks[0][0], tableRow(blocks[0][1], 0)]] : blocks,
      (at) => {
        const [ofPart, ofHeat] = physics.map(({ measure }) => measure(at)[0]);
        for (const [end, sign] of [-1, 1].entries())
          for (let q = 0; q < ofPart.length; q++)
            if (!found[end] || sign * (ofHeat[q] / ofPart[q] - found[end].ofHeat / found[end].ofPart) > 0)
              found[end] = { point: [at.x[q], at.y[q]], ofHeat: ofHeat[q], ofPart: ofPart[q] };
      },
    );
  }
  return found;
}
