// Problems with known answers on which the estimate's constants were chosen.
import { annularSector } from "../geometry/index.ts";
import { HARD_PROBLEMS } from "./hard-problems.ts";
import { example } from "./problems.ts";
import type { Known } from "./trust.ts";

const EXAMPLES = [
  "cad-interface",
  "curved-interface",
  "curved-interface-elasticity",
  "l-shape",
  "plate-with-hole",
  "thick-cylinder",
  "two-material-disc",
];

const rollers = { on: { where: "x == 0 or y == 0" }, normal: 0 };

export const FIRST: Record<string, Known> = {
  ...Object.fromEntries(Object.entries(HARD_PROBLEMS).map(([name, problem]) => [name, { problem }])),
  ...Object.fromEntries(EXAMPLES.map((name) => [name, { problem: example(name) }])),
  "a pinhole under pressure": {
    problem: {
      physics: "plane-stress",
      geometry: { patches: [annularSector("ring", [1, 100], [0, Math.PI / 2])] },
      material: { young: 1000, poisson: 0.3 },
      define: { w: "(0.7 + 1.3e4 / (x^2 + y^2)) / 9999 / 1000" },
      exact: ["w * x", "w * y"],
      source: [0, 0],
      boundary: [rollers, { on: "ring.u0", pressure: 1 }],
    },
  },
  "a spinning disc with a small bore": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ rectangle: [0.001, 0, 1, 0.1] }] },
      material: { young: 1000, poisson: 0 },
      exact: ["(3 * (1.000001 * x + 1e-6 / x) - x^3) / 8000", 0],
      source: ["x", 0],
      boundary: [{ on: { where: "y == 0" }, normal: 0 }],
    },
  },
  "a slender beam under its weight": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ rectangle: [0, -0.5, 20, 0.5] }] },
      mesh: { degree: 2 },
      material: { young: 1000, poisson: 0 },
      exact: ["-4 * x^3 * y + 8 * x * y^3 - 6 * x * y", "x^4 - 2 * y^4 + 3 * y^2"],
      boundary: [
        { on: { where: "x == 0" }, value: "exact" },
        { on: "rest", traction: "exact" },
      ],
    },
  },
  "the first mode of the L-shape": {
    problem: { ...HARD_PROBLEMS["the L-shape"], boundary: [{ on: "rest", value: 0 }] },
    eigenvalues: [9.63972384402],
  },
};
