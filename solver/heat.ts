// Whether a heat problem has the thickness of the part that it heats.
import { formatPoint } from "../geometry/box.ts";
import { PatchGrid } from "../geometry/grid.ts";
import type { Discretisation } from "./run.ts";

/** Thicknesses that differ by less than this part are the same. */
const SAME = 1e-9;

/** A heat problem's thickness cancels if it is in one proportion to the part's everywhere, unless a total flows through it. */
export function thicknessWarnings(part: Discretisation, heat: Discretisation): string[] {
  const hasTotal = heat.conditions.some(({ kind }) => kind === "total");
  let proportion = hasTotal ? 1 : undefined;
  for (const [index, { drawn }] of part.space.patches.entries()) {
    const physics = [part, heat].map((each) => each.physics.patches[index]);
    const isEven = physics.every(({ stiffness }) => stiffness.constant);
    for (const [u, v] of [part, heat].flatMap(({ assembled }) => assembled.quadrature.blocks[index])) {
      const grid = new PatchGrid(drawn, u.points, v.points);
      const at = { x: grid.x.value, y: grid.y.value };
      for (let line = 0; line < (isEven ? 1 : v.points.length); line++) {
        grid.moveTo(line);
        const [own, heated] = physics.map(({ measure }) => measure(at)[0]);
        const expected = (proportion ??= heated[0] / own[0]);
        if (own.every((value, q) => Math.abs(heated[q] - expected * value) <= SAME * heated[q])) continue;
        const q = own.findIndex((value, k) => Math.abs(heated[k] - value) > SAME * value);
        const effect = hasTotal ? 'its "total" flows through another area' : "its heat spreads otherwise";
        const place =
          q < 0 ? "in places" : `at ${formatPoint([at.x[q], at.y[q]])}, where it is ${heated[q]} against ${own[q]}`;
        return [
          `the heat problem's thickness differs from the part's ${place}, so ${effect}; give it the same "thickness" in its own "material"`,
        ];
      }
    }
  }
  return [];
}
