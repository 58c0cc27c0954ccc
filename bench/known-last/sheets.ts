// Plane stress with known answers.
import { annularSector } from "../../geometry/index.ts";
import type { Known } from "../trust.ts";
import {
  conjugate,
  defined,
  FROM_POLAR,
  inverse,
  joukowski,
  named,
  plus,
  POLAR,
  polar,
  real,
  times,
} from "./expressions.ts";

const { PI } = Math;

export const SHEETS: Record<string, Known> = {
  // Muskhelishvili's potentials on z = R (w + m / w), for a tension along y.
  "Inglis's elliptical hole across a tension": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ path: "M 10 0 L 50 0 L 50 60 L 0 60 L 0 2 A 10 2 0 0 0 10 0 Z" }] },
      define: {
        R: 6,
        m: "2 / 3",
        kappa: "2.67 / 1.33",
        c: "100 * 1.33 / 70000",
        ...joukowski("twice", ["x / R", "y / R"], "4 * m"),
        ...defined({
          w: times(real("0.5"), named("twice")),
          v: inverse(named("w")),
          square: times(named("w"), named("w")),
          pole: inverse(plus(named("square"), real("-m"))),
          phi: plus(times(real("R / 4"), named("w")), times(real("-R * (2 + m) / 4"), named("v"))),
          slope: times(plus(times(real("0.25"), named("square")), real("(2 + m) / 4")), named("pole")),
          psi: plus(
            times(real("R / 2"), named("w")),
            times(real("R / (2 * m)"), named("v")),
            times(real("-R * (1 + m^2) * (1 + m) / (2 * m)"), times(named("w"), named("pole"))),
          ),
          u: plus(
            times(real("kappa"), named("phi")),
            times(["-x", "-y"], conjugate(named("slope"))),
            times(real("-1"), conjugate(named("psi"))),
          ),
        }),
      },
      material: { young: 70000, poisson: 0.33, thickness: 2 },
      exact: ["c * uRe", "c * uIm"],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 0 or y == 0" }, normal: 0 },
        { on: { where: "x == 50 or y == 60" }, traction: "exact" },
      ],
    },
  },
  "Lekhnitskii's hole in a carbon sheet pulled along its fibres": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ path: "M 3 0 L 40 0 L 40 18 L 0 18 L 0 3 A 3 3 0 0 0 3 0 Z" }] },
      define: {
        s11: "1 / 181000",
        s22: "1 / 10300",
        s12: "-0.28 * s11",
        half: "(s12 + 0.5 / 7170) / s11",
        b1: "sqrt(half + sqrt(half^2 - s22 / s11))",
        b2: "sqrt(half - sqrt(half^2 - s22 / s11))",
        ...joukowski("w1", ["x / 3", "b1 * y / 3"], "1 - b1^2"),
        ...joukowski("w2", ["x / 3", "b2 * y / 3"], "1 - b2^2"),
        ...defined({
          f1: times(real("3 * (1 + b1) / (b2 - b1)"), inverse(named("w1"))),
          f2: times(real("3 * (1 + b2) / (b1 - b2)"), inverse(named("w2"))),
        }),
      },
      material: { young: [181000, 10300], poisson: 0.28, shear: 7170 },
      exact: [
        "200 * (s11 * x + (s12 - s11 * b1^2) * f1Re + (s12 - s11 * b2^2) * f2Re)",
        "200 * (s12 * y + (s22 / b1 - s12 * b1) * f1Im + (s22 / b2 - s12 * b2) * f2Im)",
      ],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 0 or y == 0" }, normal: 0 },
        { on: { where: "x == 40 or y == 18" }, traction: "exact" },
      ],
    },
  },
  "Golovin's curved bar with a force at its end": {
    problem: {
      physics: "plane-stress",
      geometry: {
        patches: [
          annularSector("inner", [90, 98], [0, 0.9]),
          annularSector("outer", [98, 110], [0, 0.9]),
          annularSector("root", [90, 110], [0.9, PI / 2]),
        ],
      },
      mesh: {
        degree: 2,
        subdivisions: [2, 7],
        patches: { outer: { subdivisions: [2, 9] }, root: { subdivisions: 5 } },
      },
      define: {
        ...POLAR,
        n: "2.1e5 / 50 * (90^2 - 110^2 + (90^2 + 110^2) * ln(110 / 90))",
        a: "r^2 / (2 * n)",
        b: "-(90 * 110 / r)^2 / (2 * n)",
        d: "-(90^2 + 110^2) / n",
        ur: "d * (pi - 2 * t) * cos(t) + (0.7 * d * ln(r / 100) + 0.1 * a + 1.3 * b) * sin(t)",
        ut: "d * (2 * t - pi) * sin(t) + (0.7 * d * ln(r / 100) - 5.3 * a - 1.3 * b + 1.3 * d) * cos(t)",
      },
      material: { young: 2.1e5, poisson: 0.3, thickness: 10 },
      exact: FROM_POLAR,
      source: [0, 0],
      boundary: [
        { on: "root.v1", value: "exact" },
        { on: ["inner.v0", "outer.v0"], traction: "exact" },
      ],
    },
  },
  "a sector of Stodola's hyperbolic turbine disc": {
    problem: {
      physics: "plane-stress",
      geometry: {
        patches: [annularSector("a", [0.04, 0.35], [0, 0.2]), annularSector("b", [0.04, 0.35], [0.2, PI / 6])],
      },
      mesh: { degree: 4, subdivisions: [5, 2], patches: { b: { subdivisions: [7, 3] } } },
      coupling: { periodic: [{ from: "a.v0", to: "b.v1" }] },
      // The thickness goes with r^−0.8. The bore does not move, and the blades pull on the rim with 60 MPa.
      define: {
        r: POLAR.r,
        spin: "7800 * 1000^2",
        c: "-0.91 * spin / (2.1e11 * (8 - 3.3 * 0.8))",
        m1: "0.4 + sqrt(1.4)",
        m2: "0.4 - sqrt(1.4)",
        g1: "(m1 + 0.3) * 8.75^m1",
        g2: "(m2 + 0.3) * 8.75^m2",
        c1: "(0.35 * 6e7 * 0.91 / 2.1e11 - 3.3 * c * 0.35^3 + c * 0.04^3 * g2) / (g1 - g2)",
        ur: "c * r^3 + c1 * (r / 0.04)^m1 - (c1 + c * 0.04^3) * (r / 0.04)^m2",
      },
      material: { young: 2.1e11, poisson: 0.3, thickness: "0.08 * (0.04 / r)^0.8" },
      exact: ["ur * x / r", "ur * y / r"],
      source: ["spin * x", "spin * y"],
      boundary: [
        { on: ["a.u0", "b.u0"], value: [0, 0] },
        { on: ["a.u1", "b.u1"], pressure: -6e7 },
      ],
    },
  },
  "Florence and Goodier's insulated hole in a flow of heat": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ rectangle: [-0.06, -0.04, 0.08, 0.04] }, { circle: [0, 0, 0.01] }] },
      define: { ...POLAR, h: "(0.01 / r)^2", c: "1.2e-5 * 2000", b: "0.01^2 * 1.3 / 4" },
      material: { young: 2e11, poisson: 0.3, expansion: 1.2e-5 },
      temperature: {
        problem: {
          physics: "poisson",
          material: { conductivity: 45 },
          exact: "2000 * x * (1 + 0.01^2 / (x^2 + y^2))",
          source: 0,
          boundary: [{ on: { group: "outer" }, value: "exact" }],
        },
      },
      exact: [
        "c * ((x^2 - y^2) / 2 + b * (2 * ln(r / 0.01) + (1 - h) * cos(2 * t)))",
        "c * (x * y + b * (1 - h) * sin(2 * t))",
      ],
      source: [0, 0],
      boundary: [{ on: { group: "outer" }, value: "exact" }],
    },
  },
  // The first even Papkovich-Fadle function, with sin 2λ + 2λ = 0.
  "a balanced load that fades from the end of a strip": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ rectangle: [0, -1, 24, 1] }] },
      mesh: { degree: 5, subdivisions: 5 },
      define: {
        a: 2.10619611524533,
        b: 1.12536430580093,
        kappa: 2.2,
        ...defined({
          d: ["-kappa / 2 - cos(2 * a) * cosh(2 * b) / 2", "sin(2 * a) * sinh(2 * b) / 2"],
          even: ["cos(a * y) * cosh(b * y)", "-sin(a * y) * sinh(b * y)"],
          odd: ["sin(a * y) * cosh(b * y)", "cos(a * y) * sinh(b * y)"],
          fade: polar("1e-3 * exp(-a * x)", "-b * x"),
          u: times(named("fade"), plus(times(named("d"), named("even")), times(["a * y", "b * y"], named("odd")))),
          v: times(
            named("fade"),
            plus(times(["dRe + kappa", "dIm"], named("odd")), times(["-a * y", "-b * y"], named("even"))),
          ),
        }),
      },
      material: { young: 3000, poisson: 0.25 },
      exact: ["uRe", "vRe"],
      source: [0, 0],
      boundary: [
        { on: { where: "x == 0" }, traction: "exact" },
        { on: { where: "x == 24" }, value: [0, 0] },
      ],
    },
  },
};
