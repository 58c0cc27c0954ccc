import { gaussRule } from "../src/spline/gauss.ts";
import { subdivide } from "../src/spline/table.ts";
import { controlPoints, type Curve, type Point } from "./curve.ts";
import { PatchGrid } from "./grid.ts";
import { type Patch, type SideName, SIDES } from "./patch.ts";

/** +1 where turning a side's tangent clockwise points out of a right-handed patch, else −1. */
export const sideSign = (side: SideName): 1 | -1 => (side === "u1" || side === "v0" ? 1 : -1);

/** The area inside a patch's boundary, by Green's theorem. It is negative for a left-handed patch. */
export function signedArea(patch: Patch): number {
  const [origin] = controlPoints(patch.net.subarray(0, 3));
  return SIDES.reduce((area, side) => area + sideSign(side) * sweptArea(patch.side(side), origin), 0);
}

/** The signed area that the line from a point to a curve sweeps. */
export function sweptArea(curve: Curve, [x0, y0]: Point): number {
  const { points, weights } = gaussRule(curve.knots.degree + 8);
  const rule = (a: number, b: number): number =>
    points.reduce((sum, s, g) => {
      const { x, y, dx, dy } = curve.at(a + s * (b - a));
      return sum + (weights[g] * (b - a) * ((x - x0) * dy - (y - y0) * dx)) / 2;
    }, 0);
  const adapt = (a: number, b: number, whole: number, depth: number): number => {
    const middle = (a + b) / 2;
    const [left, right] = [rule(a, middle), rule(middle, b)];
    if (depth === 0 || Math.abs(left + right - whole) <= 1e-9 * Math.abs(whole)) return left + right;
    return adapt(a, middle, left, depth - 1) + adapt(middle, b, right, depth - 1);
  };
  const polynomial = curve.net.every((value, i) => i % 3 !== 2 || value === curve.net[2]);
  const breaks = curve.knots.breakpoints();
  return breaks
    .slice(1)
    .reduce((sum, b, e) => sum + (polynomial ? rule(breaks[e], b) : adapt(breaks[e], b, rule(breaks[e], b), 8)), 0);
}

/** A Jacobian against the patch's handedness counts from this part of its mean; less is rounding at a singular corner. */
const FOLD_TOLERANCE = 1e-4;

/** A point at which the Jacobian has the wrong sign. It samples every span, then closes in on the worst sample. */
export function findFold(patch: Patch, area: number): Point | undefined {
  const [u, v] = patch.knots;
  const mean = area / ((u.end - u.start) * (v.end - v.start));
  let lines = patch.knots.map((knots) => subdivide(knots.breakpoints(), 3 * knots.degree));
  for (let zoom = 0; zoom < 4; zoom++) {
    const grid = new PatchGrid(patch, lines[0], lines[1]);
    // Find the least Jacobian on this grid, relative to the mean.
    let worst = { ratio: Infinity, at: [0, 0] };
    for (let j = 0; j < lines[1].length; j++) {
      grid.moveTo(j);
      for (let i = 0; i < lines[0].length; i++) {
        if (grid.determinant[i] / mean < worst.ratio) worst = { ratio: grid.determinant[i] / mean, at: [i, j] };
      }
    }
    if (worst.ratio < -FOLD_TOLERANCE) {
      const { x, y } = patch.at(lines[0][worst.at[0]], lines[1][worst.at[1]]);
      return [x, y];
    }
    if (worst.ratio > 0.5) break;
    // Zoom in on the cells around it.
    lines = lines.map((line, d) => subdivide(line.slice(Math.max(worst.at[d] - 1, 0), worst.at[d] + 2), 4));
  }
  return undefined;
}
