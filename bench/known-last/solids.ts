// Plane strain and bodies of revolution with known answers.
import { arc, line, quadrilateral, ruledPatch } from "../../geometry/index.ts";
import { box } from "../hard-problems.ts";
import type { Known } from "../trust.ts";
import { defined, FROM_POLAR, named, plus, POLAR, polar, times } from "./expressions.ts";

const { PI } = Math;

export const SOLIDS: Record<string, Known> = {
  // Westergaard's function Z and its integral W, for a half width of 0.4 and a peak of 1500. The depth is y.
  "Hertz's pressure under a roller": {
    problem: {
      physics: "plane-strain",
      geometry: { outline: [{ rectangle: [0, 0, 5, 4] }] },
      define: {
        c: "1500 * 0.4 * 1.3 / 2.1e5",
        ...defined({
          z: ["x / 0.4", "y / 0.4"],
          s: polar(
            "sqrt(hypot(zRe - 1, zIm) * hypot(zRe + 1, zIm))",
            "(pi - atan2(zRe - 1, zIm) - atan2(zRe + 1, zIm)) / 2",
          ),
          Z: ["zIm - sIm", "sRe - zRe"],
          W: plus(times(["zRe / 2", "zIm / 2"], named("Z")), [
            "atan2(zIm + sIm, zRe + sRe) / 2",
            "-ln(hypot(zRe + sRe, zIm + sIm) / 20) / 2",
          ]),
        }),
      },
      material: { young: 2.1e5, poisson: 0.3 },
      exact: ["c * (0.4 * (WRe - pi / 4) - zIm * ZIm)", "c * (1.4 * WIm - zIm * ZRe)"],
      source: [0, 0],
      boundary: [
        { on: { along: "y == 0 and x < 0.4" }, pressure: "1500 * sqrt(max(0, 1 - (x / 0.4)^2))" },
        { on: { where: "x == 0" }, normal: 0 },
        { on: { where: "x == 5 or y == 4" }, value: "exact" },
      ],
    },
  },
  "Williams's oscillating crack between aluminium and epoxy": {
    problem: {
      physics: "plane-strain",
      geometry: {
        patches: [
          box("metalBehind", -10, 0, 0, 8),
          box("metalAhead", 0, 0, 15, 8),
          box("epoxyBehind", -10, -6, 0, 0),
          box("epoxyAhead", 0, -6, 15, 0),
        ].map((patch, k) => ({ ...patch, region: k < 2 ? "metal" : "epoxy" })),
      },
      mesh: { subdivisions: 5, patches: { epoxy: { subdivisions: 7 } } },
      coupling: { except: { along: "y == 0 and x < 0" } },
      define: {
        ...POLAR,
        mu1: "70000 / 2.66",
        mu2: "3000 / 2.7",
        eps: "ln((1.68 / mu1 + 1 / mu2) / (1.6 / mu2 + 1 / mu1)) / (2 * pi)",
        kappa: "y > 0 ? 1.68 : 1.6",
        c: "5 * sqrt(r) / (y > 0 ? mu1 : mu2)",
        g: "exp(eps * (y > 0 ? t - pi : t + pi))",
        lag: "t / 2 - eps * ln(r)",
        lead: "t / 2 + eps * ln(r)",
      },
      material: { young: 3000, poisson: 0.35, patches: { metal: { young: 70000, poisson: 0.33 } } },
      exact: [
        "c * (kappa * g * cos(lag) - cos(lead) / g + g * sin(t) * (sin(lead) + 2 * eps * cos(lead)))",
        "c * (kappa * g * sin(lag) + sin(lead) / g - g * sin(t) * (cos(lead) - 2 * eps * sin(lead)))",
      ],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 15" }, value: "exact" },
        { on: { where: "x == -10 or y == 8 or y == -6" }, traction: "exact" },
      ],
    },
  },
  // Williams's wedge with one side clamped and one free: κ² + 1 + 2 κ cos πa = 4 a².
  "the corner of a block that is bonded to a rigid base": {
    problem: {
      physics: "plane-strain",
      geometry: {
        patches: [
          quadrilateral("block", [
            [0, 0],
            [3, 0],
            [2, 2.5],
            [0, 2.5],
          ]),
        ],
      },
      mesh: { degree: 2, grading: { u0: 2, v0: 2 } },
      define: {
        ...POLAR,
        kappa: 1.8,
        a: 0.711172932971466,
        g: "-atan2(sin(pi * a), cos(pi * a) + kappa) / 2",
      },
      material: { young: 3e10, poisson: 0.3 },
      exact: [
        "1e-4 * r^a * (-2 * kappa * sin(g) * sin(a * t) + a * (cos(g + a * t) - cos((2 - a) * t - g)))",
        "1e-4 * r^a * (2 * kappa * cos(g) * sin(a * t) - a * (sin(g + a * t) + sin((2 - a) * t - g)))",
      ],
      source: [0, 0],
      boundary: [
        { on: "block.v0", value: [0, 0] },
        { on: ["block.u1", "block.v1"], traction: "exact" },
      ],
    },
  },
  // Westergaard's wavy surface in full contact, without friction.
  "wavy steel pressed on bronze through a soft film": {
    problem: {
      physics: "plane-strain",
      geometry: { patches: [box("steel", 0, 0, 0.8, 1.5), box("bronze", 0, -1.5, 0.8, 0)] },
      mesh: { subdivisions: 5, patches: { bronze: { subdivisions: 7 } } },
      coupling: {
        periodic: [
          { from: "steel.u0", to: "steel.u1" },
          { from: "bronze.u0", to: "bronze.u1" },
        ],
      },
      define: {
        k: "2 * pi / 0.8",
        phase: "k * (x - 0.15)",
        mu1: "2.1e5 / 2.6",
        mu2: "1.1e5 / 2.7",
        mean: "3e-3 / (1.5 * 0.4 / (1.4 * mu1) + 1.5 * 0.3 / (1.3 * mu2) + 1 / 2e6)",
        wave: "4e-4 / (0.7 / (k * mu1) + 0.65 / (k * mu2) + 1 / 2e6)",
        mu: "y > 0 ? mu1 : mu2",
        nu: "y > 0 ? 0.3 : 0.35",
        depth: "y > 0 ? y : -y",
        c: "wave * exp(-k * depth) / (2 * mu * k)",
        even: "mean * (1.5 - depth) * (1 - 2 * nu) / (2 * mu * (1 - nu))",
      },
      material: { young: 2.1e5, poisson: 0.3, patches: { bronze: { young: 1.1e5, poisson: 0.35 } } },
      interfaces: [{ between: ["steel", "bronze"], interference: "3e-3 + 4e-4 * cos(phase)", spring: { normal: 2e6 } }],
      exact: [
        "c * (k * depth - 1 + 2 * nu) * sin(phase)",
        "(y > 0 ? 1 : -1) * (even + c * (k * depth + 2 - 2 * nu) * cos(phase))",
      ],
      source: [0, 0],
      boundary: [{ on: ["steel.v1", "bronze.v0"], value: "exact" }],
    },
  },
  // Michell's terms in 1 and cos 2θ, under far stresses of 1 MPa across and 2 MPa down.
  "a tunnel in clay whose lining acts as springs": {
    problem: {
      physics: "plane-strain",
      geometry: {
        patches: [
          ruledPatch("wall", arc([0, 0], 3, 0, PI / 4), line([30, 0], [30, 30])),
          ruledPatch("roof", arc([0, 0], 3, PI / 4, PI / 2), line([30, 30], [0, 30])),
        ],
      },
      mesh: { patches: { roof: { degree: 4, subdivisions: 5 } } },
      define: {
        ...POLAR,
        mu: "2e8 / 2.9",
        kappa: 1.2,
        n: "1e8 * 3 / (2 * mu)",
        s: "2e7 * 3 / (2 * mu)",
        det: "(4 + n * (kappa + 1)) * (3 + s) + (3 + n) * (s * (kappa - 1) - 2)",
        a: "((1 - n) * (3 + s) + (3 + n) * (1 - s)) / det",
        b: "((4 + n * (kappa + 1)) * (1 - s) - (1 - n) * (s * (kappa - 1) - 2)) / det",
        h: "(3 / r)^2",
        mean: "-1.5e6 * (kappa - 1) / (4 * mu) * (1 + h * (2 / (kappa - 1) - n) / (1 + n))",
        c: "0.5e6 / (2 * mu)",
        ur: "r * (mean + c * (1 + (kappa + 1) * a * h - b * h^2) * cos(2 * t))",
        ut: "-r * c * (1 + (kappa - 1) * a * h + b * h^2) * sin(2 * t)",
      },
      material: { young: 2e8, poisson: 0.45 },
      exact: FROM_POLAR,
      source: [0, 0],
      boundary: [
        { on: ["wall.u0", "roof.u0"], spring: { normal: 1e8, tangential: 2e7 } },
        { on: ["wall.v0", "roof.v1"], normal: 0 },
        { on: ["wall.u1", "roof.u1"], traction: "exact" },
      ],
    },
  },
  // In oblate spheroidal coordinates, for a radius of 20 m.
  "Sneddon's penny crack under the pressure of a fluid": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ rectangle: [0, 0, 70, 60] }] },
      define: {
        X: "x / 20",
        Y: "y / 20",
        s: "(X - 1) * (X + 1) + Y^2",
        q: "hypot(s, 2 * Y)",
        xi: "s > 0 ? sqrt((q + s) / 2) : Y * sqrt(2 / (q - s))",
        eta: "s > 0 ? Y * sqrt(2 / (q + s)) : sqrt((q - s) / 2)",
        angle: "atan2(1, xi)",
        c: "5e6 * 20 / (pi * 1.2e10)",
      },
      material: { young: 3e10, poisson: 0.25 },
      exact: [
        "c * X * ((xi / (1 + xi^2) - angle) / 4 + Y * eta / ((1 + xi^2) * q))",
        "c * (1.5 * (eta - Y * angle) + Y * (angle - xi / q))",
      ],
      source: [0, 0],
      boundary: [
        { on: { along: "y == 0 and x < 20" }, pressure: 5e6 },
        { on: { along: "y == 0 and x > 20" }, normal: 0 },
        { on: { where: "x == 70 or y == 60" }, traction: "exact" },
      ],
    },
  },
  "Southwell and Gough's spherical pore in a pulled bar": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ path: "M 0 -8 L 5 -8 L 5 12 L 0 12 L 0 0.5 A 0.5 0.5 0 0 0 0 -0.5 Z" }] },
      mesh: { degree: 2 },
      define: {
        r: POLAR.r,
        c: "250 * 1.3 / (2 * 2.1e5)",
        h3: "(0.5 / r)^3 / 5.5",
        h5: "(0.5 / r)^5 / 5.5",
        radial: "-0.6 / 1.3 - 4.5 * h3 + 3 * h5 + 15 * (y / r)^2 * (h3 - h5)",
      },
      material: { young: 2.1e5, poisson: 0.3 },
      exact: ["c * x * radial", "c * y * (radial + 2 + 4 * h3 + 6 * h5)"],
      source: [0, 0],
      boundary: [
        { on: { where: "y == -8" }, value: "exact" },
        { on: { where: "x == 5 or y == 12" }, traction: "exact" },
      ],
    },
  },
};
