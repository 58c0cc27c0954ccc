// Problems with known answers that were written without a look at the estimate's results.
import { annularSector, quadrilateral } from "../geometry/index.ts";
import { box } from "./hard-problems.ts";
import type { Known } from "./trust.ts";

const { PI } = Math;

/** Polar coordinates for y ≥ 0, with the cut of the angle pointing down. */
const UPPER = { r: "hypot(x, y)", t: "pi / 2 - atan2(x, y)" };
const POLAR = { r: "hypot(x, y)", t: "atan2(y, x)" };

export const LATER: Record<string, Known> = {
  "a twisted shaft with a round keyway": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [
          {
            path: "M 0.02 -0.198997487421324 A 1 1 0 1 1 0.02 0.198997487421324 A 0.2 0.2 0 0 0 0.02 -0.198997487421324 Z",
          },
        ],
      },
      exact: "(x^2 + y^2 - 0.04) * (2 * x / (x^2 + y^2) - 1) / 2",
      source: 2,
      boundary: [{ on: "rest", value: 0 }],
    },
  },
  "a charged wire near the wall of its sheath": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ circle: [0, 0, 1] }, { circle: [0.78125, 0, 0.09375], name: "wire" }] },
      exact: "ln(0.8 * hypot(x - 1.25, y) / hypot(x - 0.8, y))",
      source: 0,
      boundary: [
        { on: { group: "wire" }, rigid: true, total: 2 * PI },
        { on: "rest", value: 0 },
      ],
    },
  },
  "an electrode that ends on a straight side": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ rectangle: [-0.7, 0, 1.5, 1] }] },
      define: UPPER,
      exact: "sqrt(r) * sin(t / 2)",
      source: 0,
      boundary: [
        { on: { along: "y == 0 and x > 0" }, value: 0 },
        { on: "rest", flux: "exact" },
      ],
    },
  },
  "the corner of a good conductor in a poor one": {
    problem: {
      physics: "poisson",
      geometry: {
        patches: [
          box("good", 0, 0, 1, 1),
          box("left", -1, 0, 0, 1),
          box("across", -1, -1, 0, 0),
          box("below", 0, -1, 1, 0),
        ],
      },
      mesh: { subdivisions: 4, patches: { good: { subdivisions: 5 }, across: { subdivisions: 3 } } },
      define: { a: 0.75, r: "hypot(x, y)", b: "cos(a * pi / 4) / cos(3 * a * pi / 4)" },
      material: { patches: { good: { conductivity: "-tan(3 * a * pi / 4) / tan(a * pi / 4)" } } },
      exact: "r^a * (x > 0 and y > 0 ? cos(a * atan2(y - x, x + y)) : b * cos(a * atan2(x - y, -x - y)))",
      source: 0,
      boundary: [{ on: "rest", value: "exact" }],
    },
  },
  "a well in tilted layers": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ rectangle: [-3, -2, 4, 2] }, { circle: [0, 0, 0.25] }] },
      define: { along: "x * cos(0.5) + y * sin(0.5)", across: "y * cos(0.5) - x * sin(0.5)" },
      material: {
        conductivity: [
          [20, 0],
          [0, 1],
        ],
        angle: 0.5,
      },
      exact: "ln(along^2 / 20 + across^2)",
      source: 0,
      boundary: [
        { on: { group: "holes" }, flux: "exact" },
        { on: "rest", value: "exact" },
      ],
    },
  },
  "a thin skin in an absorbing slab": {
    problem: {
      physics: "poisson",
      geometry: { patches: [box("a", 0, 0, 1, 0.4), box("b", 0, 0.4, 1, 1)] },
      mesh: { subdivisions: 4, patches: { b: { subdivisions: 5 } } },
      material: { absorption: "3600 - pi^2" },
      exact: "exp(-60 * x) * cos(pi * y)",
      source: 0,
      boundary: [{ on: { where: "x == 0 or x == 1" }, value: "exact" }],
    },
  },
  "a periodic wave that fades with depth": {
    problem: {
      physics: "poisson",
      geometry: { patches: [box("a", 0, 0, 0.35, 1), box("b", 0.35, 0, 1, 1)] },
      mesh: { subdivisions: 3, patches: { b: { subdivisions: 5 } } },
      coupling: { periodic: [{ from: "a.u0", to: "b.u1" }] },
      exact: "sin(2 * pi * x + 0.4) * cosh(2 * pi * (1 - y)) / cosh(2 * pi)",
      source: 0,
      boundary: [{ on: { where: "y == 0" }, value: "exact" }],
    },
  },
  "a lagged pipe with a contact resistance": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: { patches: [box("pipe", 0.01, 0, 0.015, 0.05), box("lagging", 0.015, 0, 0.12, 0.05)] },
      mesh: { subdivisions: 2, patches: { lagging: { subdivisions: 3 } } },
      define: { q: "130 / (ln(1.5) / 50 + 1 / (200 * 0.015) + ln(8) / 0.05 + 1 / (10 * 0.12))" },
      material: { conductivity: 50, patches: { lagging: { conductivity: 0.05 } } },
      interfaces: [{ between: ["pipe", "lagging"], conductance: 200 }],
      exact: "x < 0.015 ? 423 - q * ln(x / 0.01) / 50 : 293 + q / 1.2 + q * ln(0.12 / x) / 0.05",
      source: 0,
      boundary: [
        { on: "pipe.u0", value: 423 },
        { on: "lagging.u1", convection: { coefficient: 10, ambient: 293 } },
      ],
    },
  },
  "a disc electrode on a half space": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: { outline: [{ rectangle: [0, 0, 3, 2] }] },
      define: { s: "(x - 1) * (x + 1) + y^2", q: "hypot(s, 2 * y)" },
      exact: "atan(s > 0 ? sqrt((q + s) / 2) : y * sqrt(2 / (q - s)))",
      source: 0,
      boundary: [
        { on: { along: "y == 0 and x < 1" }, value: 0 },
        { on: { where: "x == 3 or y == 2" }, value: "exact" },
      ],
    },
  },
  "a conducting ball in a uniform field": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: { patches: [annularSector("ball", [0, 1], [0, PI / 2]), annularSector("around", [1, 5], [0, PI / 2])] },
      mesh: { subdivisions: 3, patches: { around: { subdivisions: 4 } } },
      define: POLAR,
      material: { patches: { ball: { conductivity: 10 } } },
      exact: "r < 1 ? y / 4 : y * (1 - 0.75 / r^3)",
      source: 0,
      boundary: [
        { on: { where: "y == 0" }, value: 0 },
        { on: "around.u1", flux: "exact" },
      ],
    },
  },
  "a point source just above a cylinder": {
    problem: {
      physics: "poisson-axisymmetric",
      geometry: { outline: [{ rectangle: [0, 0, 1, 1] }] },
      exact: "1 / hypot(x, y - 1.08)",
      source: 0,
      boundary: [
        { on: { where: "y == 0" }, value: "exact" },
        { on: "rest", flux: "exact" },
      ],
    },
  },
  "a small hole in a free sheet under shear": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ rectangle: [-0.2, -0.1, 0.3, 0.15] }, { circle: [0, 0, 0.005] }] },
      define: {
        ...POLAR,
        kappa: "2.7 / 1.3",
        c: "5e7 * 1.3 / 2.1e11",
        h: "(0.005 / r)^2",
        ur: "c * r * (1 + (kappa + 1) * h - h^2) * cos(2 * t)",
        ut: "-c * r * (1 + (kappa - 1) * h + h^2) * sin(2 * t)",
      },
      material: { young: 2.1e11, poisson: 0.3, thickness: 0.002 },
      exact: ["ur * cos(t) - ut * sin(t)", "ur * sin(t) + ut * cos(t)"],
      source: [0, 0],
      free: true,
      boundary: [{ on: { group: "outer" }, traction: "exact" }],
    },
  },
  "a bonded pin pulled through a sheet": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ circle: [0.5, 0.3, 3] }, { circle: [0, 0, 0.4], name: "pin" }] },
      define: { ...POLAR, kappa: 2.2, h: "1 - (0.4 / r)^2" },
      material: { young: 2.5, poisson: 0.25 },
      exact: ["h * cos(2 * t) - 2 * kappa * ln(r / 3)", "h * sin(2 * t)"],
      source: [0, 0],
      boundary: [
        { on: { group: "pin" }, rigid: true, total: [4 * PI * 3.2, 0] },
        { on: "rest", value: "exact" },
      ],
    },
  },
  "a free disc with a hot middle": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ circle: [0, 0, 1] }] },
      define: { g: "1 / (1 + 25 * (x^2 + y^2))", c: "1e-3 * (1.3 * g + 0.7 / 26) / 2" },
      material: { young: 2e5, poisson: 0.3, expansion: 1e-5 },
      temperature: "100 * g^2",
      exact: ["c * x", "c * y"],
      source: [0, 0],
      free: true,
    },
  },
  "a sliding crack between unlike meshes": {
    problem: {
      physics: "plane-stress",
      geometry: { patches: [box("above", -1, 0, 1, 1), box("below", -1, -1, 1, 0)] },
      mesh: { subdivisions: 5, patches: { below: { subdivisions: 4 } } },
      coupling: { except: { along: "y == 0 and x < 0" } },
      define: { ...POLAR, kappa: 2.2 },
      material: { young: 1, poisson: 0.25 },
      exact: ["sqrt(r) * sin(t / 2) * (kappa + 2 + cos(t))", "-sqrt(r) * cos(t / 2) * (kappa - 2 + cos(t))"],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 1" }, value: "exact" },
        { on: { where: "x == -1 or abs(y) == 1" }, traction: "exact" },
      ],
    },
  },
  "a wave in a sheet of slanted fibres": {
    problem: {
      physics: "plane-stress",
      geometry: {
        patches: [
          quadrilateral("a", [
            [0, 0],
            [1.2, 0],
            [0.8, 1],
            [0, 1],
          ]),
          quadrilateral("b", [
            [1.2, 0],
            [2, 0],
            [2, 1],
            [0.8, 1],
          ]),
        ],
      },
      mesh: { subdivisions: 3, patches: { b: { subdivisions: 4 } } },
      material: { young: [140, 10], poisson: 0.3, shear: 5, angle: 0.6 },
      exact: ["sin(3 * x + y) * exp(-y)", "cos(2 * x) * sin(4 * y)"],
      boundary: [
        { on: "a.u0", value: "exact" },
        { on: "rest", traction: "exact" },
      ],
    },
  },
  "the end of a pressure on the ground": {
    problem: {
      physics: "plane-strain",
      geometry: { outline: [{ rectangle: [-1, 0, 1.6, 1.2] }] },
      define: {
        ...UPPER,
        kappa: 1.8,
        ur: "-r * ((kappa - 1) * t + sin(2 * t))",
        ut: "r * ((kappa + 1) * ln(r) - cos(2 * t))",
      },
      material: { young: 1.3, poisson: 0.3 },
      exact: ["ur * cos(t) - ut * sin(t)", "ur * sin(t) + ut * cos(t)"],
      source: [0, 0],
      boundary: [
        { on: { along: "y == 0 and x < 0" }, pressure: 2 * PI },
        { on: { where: "y == 1.2" }, value: "exact" },
        { on: { where: "x == -1 or x == 1.6" }, traction: "exact" },
      ],
    },
  },
  "a right-angled notch that opens": {
    problem: {
      physics: "plane-strain",
      geometry: {
        outline: [
          {
            polygon: [
              [0, 0],
              [-1, -1],
              [0, -2],
              [2, 0],
              [0, 2],
              [-1, 1],
            ],
          },
        ],
      },
      define: { ...POLAR, a: 0.544483736782464, q: 0.543075578836737, kappa: 1.8 },
      material: { young: 1, poisson: 0.3 },
      exact: [
        "r^a * ((kappa - q * (a + 1)) * cos(a * t) - a * cos((a - 2) * t))",
        "r^a * ((kappa + q * (a + 1)) * sin(a * t) + a * sin((a - 2) * t))",
      ],
      source: [0, 0],
      free: true,
      boundary: [{ on: { where: "x + abs(y) == 2 or abs(y) - x == 2" }, traction: "exact" }],
    },
  },
  "a rubber tube in a yielding sleeve": {
    problem: {
      physics: "plane-strain",
      geometry: { patches: [annularSector("a", [1, 4], [0, 0.6]), annularSector("b", [1, 4], [0.6, PI / 2])] },
      mesh: { subdivisions: 4, patches: { b: { subdivisions: 5 } } },
      // With μ = 1 and λ = 499, u = c r + 1 / r has σrr = 1000 c − 2 / r².
      define: { c: "(1 / 8 - 3 / 4) / (1000 + 12)" },
      material: { young: 2.998, poisson: 0.499 },
      exact: ["x * (c + 1 / (x^2 + y^2))", "y * (c + 1 / (x^2 + y^2))"],
      source: [0, 0],
      boundary: [
        { on: ["a.u0", "b.u0"], pressure: "2 - 1000 * c" },
        { on: ["a.u1", "b.u1"], spring: { normal: 3 } },
        { on: ["a.v0", "b.v1"], normal: 0 },
      ],
    },
  },
  "a hub shrunk on a solid shaft": {
    problem: {
      physics: "plane-strain",
      geometry: {
        patches: [annularSector("shaft", [0, 10], [0, PI / 2]), annularSector("hub", [10, 40], [0, PI / 2])],
      },
      mesh: { subdivisions: 3, patches: { hub: { subdivisions: 4 } } },
      define: {
        s: "x^2 + y^2",
        b: "0.02 * 10 / 1.4",
        c: "s < 100 ? 0.4 * b * (1 / 1600 - 1 / 100) : b * (0.4 / 1600 + 1 / s)",
      },
      material: { young: 2.1e5, poisson: 0.3 },
      interfaces: [{ between: ["shaft", "hub"], interference: 0.02 }],
      exact: ["c * x", "c * y"],
      source: [0, 0],
      boundary: [{ on: { where: "x == 0 or y == 0" }, normal: 0 }],
    },
  },
  "a point load on a half space, with its surroundings cut out": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ path: "M 0.2 0 L 2 0 L 2 2 L 0 2 L 0 0.2 A 0.2 0.2 0 0 0 0.2 0 Z" }] },
      define: POLAR,
      material: { young: 1, poisson: 0.3 },
      exact: ["x * y / r^3 - 0.4 * x / (r * (r + y))", "y^2 / r^3 + 1.4 / r"],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 2 or y == 2" }, value: "exact" },
        { on: { where: "r == 0.2" }, traction: "exact" },
      ],
    },
  },
  "a gas bubble in a steel block": {
    problem: {
      physics: "axisymmetric",
      geometry: {
        outline: [{ path: "M 0.002 0 L 0.03 0 L 0.03 0.02 L 0 0.02 L 0 0.002 A 0.002 0.002 0 0 0 0.002 0 Z" }],
      },
      define: { ...POLAR, c: "1e8 * 1.3 / (2 * 2.1e11) * (0.002 / r)^3" },
      material: { young: 2.1e11, poisson: 0.3 },
      exact: ["c * x", "c * y"],
      source: [0, 0],
      boundary: [
        { on: { where: "r == 0.002" }, pressure: 1e8 },
        { on: { where: "y == 0" }, normal: 0 },
        { on: { where: "x == 0.03 or y == 0.02" }, traction: "exact" },
      ],
    },
  },
  "a hot tube between smooth walls": {
    problem: {
      physics: "axisymmetric",
      geometry: { patches: [box("a", 1, 0, 5, 1), box("b", 1, 1, 5, 3)] },
      mesh: { subdivisions: 3, patches: { b: { subdivisions: 4 } } },
      // The integral of r T from the bore is 100 (r − 1).
      define: { m: "1e-5 * 1.3 / 0.7", b: "m * 400 / 24" },
      material: { young: 2e5, poisson: 0.3, expansion: 1e-5 },
      temperature: "100 / x",
      exact: ["m * 100 * (x - 1) / x + 0.4 * b * x + b / x", 0],
      source: [0, 0],
      boundary: [{ on: { where: "y == 0 or y == 3" }, normal: 0 }],
    },
  },
};
