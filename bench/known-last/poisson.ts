// Poisson's equation with known answers.
import { annularSector } from "../../geometry/index.ts";
import { box } from "../hard-problems.ts";
import type { Known } from "../trust.ts";
import { POLAR } from "./expressions.ts";

const { PI, cos, sin } = Math;

/** Defines the Legendre function P½(y / r) as `legendre`, by the arithmetic-geometric mean for K and E. */
function legendreOfOneHalf(): Record<string, string> {
  const steps = [0, 1, 2, 3, 4];
  const means = steps.flatMap((k) => [
    [`a${k + 1}`, `(a${k} + b${k}) / 2`],
    [`b${k + 1}`, `sqrt(a${k} * b${k})`],
  ]);
  const sum = steps.map((k) => `${2 ** k / 2} * (a${k} - b${k})^2`).join(" + ");
  return { a0: "1", b0: "sqrt((1 + y / r) / 2)", ...Object.fromEntries(means), legendre: `(b0^2 - (${sum})) / a5` };
}

/** The zero of P½(cos θ). */
const TAYLOR = 2.281318306840647;

export const POISSON: Record<string, Known> = {
  // The conformal map of a single pile in deep ground, after x is shrunk by √(kyy / kxx).
  "seepage under a sheet pile in layered soil": {
    problem: {
      physics: "poisson",
      geometry: { patches: [box("upstream", -30, -15, 0, 0), box("downstream", 0, -15, 24, 0)] },
      mesh: { subdivisions: 6, patches: { downstream: { subdivisions: 7 } } },
      coupling: { except: { along: "x == 0 and y > -6" } },
      define: {
        X: "x / 12",
        Y: "y / 6",
        s: "1 - X^2 - Y^2",
        q: "hypot(s, 2 * X)",
        across: "s > 0 ? sign(x) * sqrt((q + s) / 2) : X * sqrt(2 / (q - s))",
        down: "-2 * Y / (hypot(X, Y - 1) + hypot(X, Y + 1))",
      },
      material: {
        conductivity: [
          [4e-6, 0],
          [0, 1e-6],
        ],
      },
      exact: "2.25 - 4.5 / pi * atan2(across, down)",
      source: 0,
      boundary: [
        { on: "upstream.v1", value: 4.5 },
        { on: "downstream.v1", value: 0 },
        { on: { where: "x == -30 or x == 24 or y == -15" }, flux: "exact" },
      ],
    },
  },
  "Philip's shear flow over stripes that slip": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ rectangle: [-40e-6, 0, 60e-6, 120e-6] }] },
      coupling: { periodic: [{ from: { where: "x == -40e-6" }, to: { where: "x == 60e-6" } }] },
      define: {
        k: "pi / 100e-6",
        a: "cos(k * x) * cosh(k * y) / cos(k * 25e-6)",
        b: "sign(x) * sin(k * x) * sinh(k * y) / cos(k * 25e-6)",
        s: "a^2 + b^2 - 1",
        q: "hypot(s, 2 * b)",
      },
      material: { conductivity: 1e-3 },
      exact: "100 / k * asinh(s > 0 ? sqrt((q + s) / 2) : b * sqrt(2 / (q - s)))",
      source: 0,
      boundary: [
        { on: { along: "y == 0 and abs(x) > 25e-6" }, value: 0 },
        { on: { where: "y == 120e-6" }, flux: "exact" },
      ],
    },
  },
  // Schmidt's fin, cut off short of its tip. Both faces lose heat, so the absorption is 2 h over the thickness.
  "a cooling fin of concave parabolic profile": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ rectangle: [0.002, 0, 0.05, 0.03] }] },
      mesh: { degree: 2 },
      define: { depth: "0.003 * (x / 0.05)^2", p: "sqrt(0.25 + 2 * 60 * 0.05^2 / (180 * 0.003)) - 0.5" },
      material: { conductivity: 180, thickness: "depth", absorption: "2 * 60 / depth" },
      exact: "75 * (x / 0.05)^p",
      source: 0,
      boundary: [
        { on: { where: "x == 0.05" }, value: 75 },
        { on: { where: "x == 0.002" }, convection: { coefficient: "180 * p / 0.002", ambient: 0 } },
      ],
    },
  },
  "Hasselman and Johnson's fibre with a Kapitza resistance": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [
          { rectangle: [-12e-6, -9e-6, 15e-6, 10e-6], region: "resin" },
          { circle: [0, 0, 4e-6], region: "fibre" },
        ],
      },
      define: {
        r: POLAR.r,
        apparent: "10 / (1 + 10 / (2e5 * 4e-6))",
        b: "(0.2 - apparent) / (0.2 + apparent)",
      },
      material: { conductivity: 0.2, patches: { fibre: { conductivity: 10 } } },
      interfaces: [{ between: ["fibre", "resin"], conductance: 2e5 }],
      exact: "300 + 1e5 * (0.8 * x + 0.6 * y) * (r < 4e-6 ? 0.2 * (1 - b) / 10 : 1 + b * (4e-6 / r)^2)",
      source: 0,
      boundary: [{ on: "rest", value: "exact" }],
    },
  },
  // The potential of Bennett's pinch, as a temperature.
  "a narrow heat source between two cooling holes": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [{ rectangle: [0, 0, 120, 60], fillet: 8 }, { circle: [25, 30, 9] }, { circle: [92, 22, 6] }],
      },
      mesh: { degree: 4 },
      define: { s: "1 + ((x - 61) / 2.5)^2 + ((y - 37) / 2.5)^2" },
      material: { conductivity: 0.05, thickness: 4 },
      exact: "140 - 15 * ln(s)",
      source: "0.05 * 60 / (2.5 * s)^2",
      boundary: [
        { on: { group: "holes" }, convection: { coefficient: 0.004, ambient: "exact" } },
        { on: { group: "outer" }, flux: "exact" },
      ],
    },
  },
  "the Debye-Hückel layer of an unevenly charged colloid": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: {
        patches: [
          annularSector("north", [50e-9, 150e-9], [0.3, PI / 2]),
          annularSector("south", [50e-9, 150e-9], [-PI / 2, 0.3]),
        ],
      },
      mesh: { patches: { south: { subdivisions: 11 } } },
      define: { r: POLAR.r, a: 50e-9, k: "1 / 3e-9" },
      material: { conductivity: 7e-10, absorption: "7e-10 * k^2" },
      exact: "exp(-k * (r - a)) * a / r * (0.02 + 0.012 * y / r * (k + 1 / r) / (k + 1 / a))",
      source: 0,
      boundary: [
        { on: ["north.u0", "south.u0"], flux: "exact" },
        { on: ["north.u1", "south.u1"], value: "exact" },
      ],
    },
  },
  "the field at the tip of Taylor's cone": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: {
        outline: [
          {
            polygon: [
              [0, 0],
              [1e-3 * sin(TAYLOR), 1e-3 * cos(TAYLOR)],
              [2e-3, 1e-3 * cos(TAYLOR)],
              [2e-3, 1.5e-3],
              [0, 1.5e-3],
            ],
          },
        ],
      },
      define: { r: POLAR.r, ...legendreOfOneHalf() },
      material: { conductivity: 8.854e-12 },
      exact: "3000 - 7e4 * sqrt(r) * legendre",
      source: 0,
      boundary: [
        { on: { where: `y == x * cot(${TAYLOR})` }, value: 3000 },
        { on: "rest", value: "exact" },
      ],
    },
  },
};
