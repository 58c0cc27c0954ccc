// How stiff the material is behind a stretch of a side, as one number by which two sides can be compared.
import type { Layout } from "../../geometry/layout.ts";
import { along } from "../../geometry/patch.ts";
import { between, type Segment, unevenPoints } from "../../geometry/sides.ts";
import { moduliReader } from "../physics/moduli.ts";
import type { Physics } from "../physics/physics.ts";

/** A material may jump right at a side, so it is read this part of the way across the patch. */
const INSIDE = 1e-4;

/** The mean of the impedance times the thickness. */
export function stiffnessReader({ patches }: Layout, physics: Physics): (stretch: Segment) => number {
  const moduliAt = moduliReader(physics);
  return ({ side: { patch, name }, range }) => {
    const { start, end } = patches[patch].knots[1 - along(name)];
    const depth = between([start, end], name[1] === "0" ? INSIDE : 1 - INSIDE);
    const points = unevenPoints(range).map((t) =>
      along(name) === 0 ? patches[patch].at(t, depth) : patches[patch].at(depth, t),
    );
    const at = { x: Float64Array.from(points, ({ x }) => x), y: Float64Array.from(points, ({ y }) => y) };
    const moduli = moduliAt(patch, at);
    const [measure] = physics.patches[patch].measure(at);
    return moduli.reduce((sum, { impedance }, q) => sum + impedance * measure[q], 0) / points.length;
  };
}
