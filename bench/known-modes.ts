// Modes with known answers that were written without a look at the estimate's results.
import { annularSector } from "../geometry/index.ts";
import { box } from "./hard-problems.ts";
import type { Known } from "./trust.ts";

const { PI } = Math;
/** The first zeros of the spherical Bessel functions j1 and j2, and of the Bessel function J1. */
const [SPHERICAL_1, SPHERICAL_2, BESSEL_1] = [4.493409457909064, 5.76345919689455, 3.831705970207512];

const lowest = (count: number, values: number[]): number[] => values.toSorted((a, b) => a - b).slice(0, count);

export const MODES: Record<string, Known> = {
  "modes of a half square": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [
          {
            polygon: [
              [0, 0],
              [1, 0],
              [0, 1],
            ],
          },
        ],
      },
      boundary: [{ on: "rest", value: 0 }],
    },
    eigenvalues: [5, 10, 13, 17].map((n) => n * PI ** 2),
  },
  "modes of a half disc with one radius free": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ path: "M -1 0 L 1 0 A 1 1 0 0 1 -1 0 Z" }] },
      boundary: [
        { on: { along: "y == 0 and x > 0" }, value: 0 },
        { on: { where: "x^2 + y^2 == 1" }, value: 0 },
      ],
    },
    eigenvalues: [PI, SPHERICAL_1, SPHERICAL_2, 2 * PI].map((k) => k ** 2),
  },
  "modes of a ball with a pole": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: {
        patches: [annularSector("north", [0, 1], [0, PI / 2]), annularSector("south", [0, 1], [-PI / 2, 0])],
      },
      mesh: { subdivisions: 4, patches: { south: { subdivisions: 5 } } },
      boundary: [{ on: ["north.u1", "south.u1"], value: 0 }],
    },
    eigenvalues: [PI, SPHERICAL_1, SPHERICAL_2, 2 * PI].map((k) => k ** 2),
  },
  "modes of a block in a smooth box": {
    problem: {
      physics: "plane-strain",
      geometry: { patches: [box("a", 0, 0, 0.9, 1), box("b", 0.9, 0, 2, 1)] },
      mesh: { subdivisions: 3, patches: { b: { subdivisions: 4 } } },
      material: { young: 2.5, poisson: 0.25, density: 1 },
      boundary: [{ on: "rest", normal: 0 }],
    },
    // Pressure waves have c² = 3, and shear waves c² = 1.
    eigenvalues: [3 / 4, 1 / 4 + 1, 1 + 1, 3, 3].map((n) => n * PI ** 2),
  },
  "modes of a cylinder in a smooth can": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ rectangle: [0, 0, 1, 2] }] },
      material: { young: 2.5, poisson: 0.25, density: 1 },
      boundary: [{ on: "rest", normal: 0 }],
    },
    eigenvalues: lowest(
      4,
      [1, 2, 3].flatMap((n) => [3 * ((n * PI) / 2) ** 2, BESSEL_1 ** 2 + ((n * PI) / 2) ** 2]),
    ),
  },
};
