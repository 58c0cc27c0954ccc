// Constant stresses on interfaces where the duals alone do not pass the patch test.
import { expect } from "vitest";
import { annularSector, arc, line, ruledPatch, splitPatch } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { fault } from "./files.ts";
import { LAYOUTS } from "./layouts.ts";
import { clamped, example, LINEAR, mapPoints, meshOf, rectangle } from "./problems.ts";

const { PI } = Math;
export const CORRECTED = ["dual", "standard", "enhanced", "sharpened", "windowed"];
export const ROUND_OFF = 1e-11;

export const on = (patches, counts, general) => ({ geometry: { patches }, mesh: meshOf(patches, counts, general) });
export const rings = [annularSector("in", [1, 1.5], [0, 1.4]), annularSector("out", [1.5, 2], [0, 1.4])];
// Scaling weight j by c^j keeps a rational Bézier curve, and changes its parametrisation.
const reweighted = { ...rings[1], weights: rings[1].weights.map((w, k) => w * 1.6 ** Math.floor(k / 2)) };
const splines = example("curved-interface").geometry.patches;
const bulge = (x) => arc([x - 1, 0], 1, -0.6, 0.6);
const upright = (x) => line([x, -Math.sin(0.6)], [x, Math.sin(0.6)]);
/** A spline that is straight for its first three spans. */
const hook = {
  degree: 2,
  knots: [0, 0, 0, 0.2, 0.4, 0.6, 0.8, 1, 1, 1],
  points: [0, 0.1, 0.3, 0.5, 0.7, 0.9, 1].map((y, k) => [k < 5 ? 1 : 0.6 + k / 10, y]),
};
export const revolved = { physics: "axisymmetric", material: LINEAR.elasticity.material, exact: ["x/2", "1 - y"] };
const tapered = (thickness) => ({ ...LINEAR.elasticity, material: { ...LINEAR.elasticity.material, thickness } });

export const CURVES = {
  "a circle": fault("circle-patch-test"),
  "an ellipse": {
    ...LINEAR.elasticity,
    ...on(
      mapPoints(rings, ([x, y]) => [3 * x + y, y]),
      [4, 7],
    ),
  },
  "an arc with two parametrisations": { ...LINEAR.poisson, ...on([rings[0], reweighted], [5, 7]) },
  "circles whose seams are apart": {
    ...LINEAR.poisson,
    ...on(LAYOUTS["circles whose seams are apart"].patches, [3, 4]),
  },
  "a T-junction on an arc": {
    ...LINEAR.elasticity,
    ...on([rings[0], ...splitPatch(rings[1], "v", 0.3)], [7, 3, 4]),
    boundary: [
      { on: "in.u0", value: "exact" },
      { on: "rest", traction: "exact" },
    ],
  },
  "periodic arcs": {
    ...LINEAR.elasticity,
    ...on([ruledPatch("a", bulge(0), upright(0.5)), ruledPatch("b", upright(0.5), bulge(1))], [4, 7]),
    coupling: { periodic: [{ from: { where: "x < 0.1" }, to: { where: "x > 0.8" }, jump: "exact" }] },
  },
  "a thickness that varies along an arc": { ...tapered("1 + x*y"), ...on(rings, [4, 7]) },
  "a thickness that varies along a line": {
    ...tapered("exp(2*y)"),
    ...on([rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)], [3, 5]),
  },
  "a spline in a body of revolution": { ...revolved, ...on(splines, [3, 4]) },
  "a spline in a body of revolution, for Poisson": fault("axisym-patch-test"),
  "a sphere": {
    ...revolved,
    ...on([annularSector("in", [1, 1.5], [0, PI / 2]), annularSector("out", [1.5, 2], [0, PI / 2])], [4, 7]),
  },
  "a long spline that is straight in part": {
    ...revolved,
    ...on(
      [ruledPatch("a", line([0.5, 0], [0.5, 1]), hook), ruledPatch("b", hook, line([2, 0], [2, 1]))],
      [
        [2, 9],
        [2, 13],
      ],
    ),
  },
  "a long arc that is graded": {
    ...LINEAR.poisson,
    ...on(
      rings,
      [
        [8, 31],
        [8, 45],
      ],
      { grading: { v0: 3 } },
    ),
  },
};

/** Nitsche's method is consistent, so what it leaves is the error of the patches' own quadrature, and the yardstick. */
export function expectPatchTest(given, degree, kinds) {
  const problem = { boundary: clamped, ...given };
  for (const slaveSide of ["finer", "coarser"]) {
    const errorOf = (multipliers) => solve(problem, { multipliers, degree, slaveSide }).errors.h1;
    const bound = Math.max(3 * errorOf("nitsche"), ROUND_OFF);
    for (const kind of kinds) expect(errorOf(kind), `${kind}, ${slaveSide}`).toBeLessThan(bound);
  }
}
