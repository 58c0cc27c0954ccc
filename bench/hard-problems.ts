// Problems that uniform meshes solve badly, each with its exact solution. Their energy norm is the H¹ seminorm, unless stated.
import { quadrilateral } from "../geometry/index.ts";
import type { PatchData, Problem } from "../solver/index.ts";
import { example } from "./problems.ts";

export const box = (name: string, x0: number, y0: number, x1: number, y1: number): PatchData =>
  quadrilateral(name, [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);
const halves = { patches: [box("a", 0, 0, 0.45, 1), box("b", 0.45, 0, 1, 1)] };
const exactAllRound = [{ on: "rest", value: "exact" }];
const polar = { r: "hypot(x, y)", a: "atan2(y, x)" };
const plain = { physics: "poisson", mesh: { degree: 2, subdivisions: 3 }, boundary: exactAllRound } as const;

export const HARD_PROBLEMS = {
  "the L-shape": { ...example("l-shape"), mesh: { degree: 2, subdivisions: 2 } },
  "a sharp peak": { ...plain, geometry: halves, exact: "exp(-3000 * ((x - 0.51)^2 + (y - 0.117)^2))" },
  "a circular front": { ...plain, geometry: halves, exact: "atan(50 * (hypot(x + 0.05, y + 0.05) - 0.7))" },
  "a boundary layer": { ...plain, geometry: halves, exact: "(1 - exp(-500 * y)) * cos(x)" },
  "a crack": {
    ...plain,
    geometry: { patches: [box("upper", -1, 0, 1, 1), box("lower", -1, -1, 1, 0)] },
    coupling: { except: { along: "x < 0" } },
    define: polar,
    exact: "sqrt(r) * sin(a / 2)",
    source: 0,
    boundary: [{ on: { along: "y == 0" }, flux: 0 }, ...exactAllRound],
  },
  "a change of condition": {
    ...plain,
    geometry: { patches: [box("one", -0.7, 0, 1, 1)] },
    define: polar,
    exact: "sqrt(r) * sin(a / 2)",
    source: 0,
    boundary: [{ on: { along: "y == 0 and x < 0" }, flux: 0 }, ...exactAllRound],
  },
  // Kellogg's chessboard with the exponent s, for which the conductivities are 1 and cot²(s π / 4).
  "four materials": {
    ...plain,
    geometry: {
      patches: [box("ne", 0, 0, 1, 1), box("nw", -1, 0, 0, 1), box("sw", -1, -1, 0, 0), box("se", 0, -1, 1, 0)],
    },
    define: { r: polar.r, s: 0.3, b: "atan2(abs(y), abs(x)) - pi / 4", k: "cot(s * pi / 4)^2" },
    material: { patches: { ne: { conductivity: "k" }, sw: { conductivity: "k" } } },
    source: 0,
    exact: "r^s * (x * y > 0 ? sign(x) * cos(s * b) / cos(s * pi / 4) : sign(y) * sin(s * b) / sin(s * pi / 4))",
  },
} satisfies Record<string, Problem>;
