// Problems with known answers that were written after the estimate was fixed, without a look at its results.
// oxlint-disable max-lines -- one table of independent problems
import { annularSector, arc, line, quadrilateral, ruledPatch } from "../geometry/index.ts";
import { box } from "./hard-problems.ts";
import type { Known } from "./trust.ts";

const { PI, cos, sin } = Math;

const POLAR = { r: "hypot(x, y)", t: "atan2(y, x)" };
/** The displacement whose polar components are defined as ur and ut. */
const FROM_POLAR = ["ur * cos(t) - ut * sin(t)", "ur * sin(t) + ut * cos(t)"] as const;

/** The real and the imaginary part of an expression. */
type Complex = readonly [string, string];

const real = (a: string): Complex => [a, "0"];
const plus = (...terms: Complex[]): Complex => [
  terms.map(([a]) => `(${a})`).join(" + "),
  terms.map(([, b]) => `(${b})`).join(" + "),
];
const times = ([a, b]: Complex, [c, d]: Complex): Complex => [
  `(${a}) * (${c}) - (${b}) * (${d})`,
  `(${a}) * (${d}) + (${b}) * (${c})`,
];
const conjugate = ([a, b]: Complex): Complex => [a, `-(${b})`];
const inverse = ([a, b]: Complex): Complex => [`(${a}) / ((${a})^2 + (${b})^2)`, `-(${b}) / ((${a})^2 + (${b})^2)`];
const polar = (size: string, angle: string): Complex => [`(${size}) * cos(${angle})`, `(${size}) * sin(${angle})`];
const root = ([a, b]: Complex): Complex => polar(`sqrt(hypot(${a}, ${b}))`, `atan2(${b}, ${a}) / 2`);
const named = (name: string): Complex => [`${name}Re`, `${name}Im`];
const defined = (values: Record<string, Complex>): Record<string, string> =>
  Object.fromEntries(Object.entries(values).flatMap(([name, value]) => named(name).map((key, k) => [key, value[k]])));

/** Defines `name` as z + √(z² − c), on the branch that is cut between the foci. */
const joukowski = (name: string, z: Complex, c: string): Record<string, string> =>
  defined({
    [`${name}Under`]: plus(real("1"), times(real(`-(${c})`), inverse(times(z, z)))),
    [name]: times(z, plus(real("1"), root(named(`${name}Under`)))),
  });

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

export const BLIND: Record<string, Known> = {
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
  "modes of one of Gordon, Webb and Wolpert's drums": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ path: "M 0 0 L 2 0 L 2 2 L 4 2 L 6 4 L 4 4 L 4 6 L 0 2 Z" }] },
      boundary: [{ on: "rest", value: 0 }],
    },
    // Driscoll's values.
    eigenvalues: [2.5379439998, 3.65550971352, 5.17555935622, 6.53755744376],
  },
  "the rates at which an insulated cable cools": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [
          { circle: [0, 0, 0.01], name: "skin", region: "sheath" },
          { circle: [0, 0, 0.004], region: "copper" },
        ],
      },
      material: { conductivity: 0.2, density: 1.8e6, patches: { copper: { conductivity: 400, density: 3.45e6 } } },
      boundary: [{ on: { group: "skin" }, convection: { coefficient: 25, ambient: 0 } }],
    },
    // Roots of the determinant of Bessel functions of the orders 0, 1 and 2.
    eigenvalues: [0.00172896332920174, 0.01152784548627, 0.01152784548627, 0.0169597148754549, 0.0169597148754549],
  },
  "modes in the plane of a steel disc that is clamped at its bore": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ circle: [0, 0, 0.2] }, { circle: [0, 0, 0.05], name: "bore" }] },
      material: { young: 2.1e11, poisson: 0.3, density: 7850, thickness: 0.003 },
      boundary: [{ on: { group: "bore" }, value: [0, 0] }],
    },
    // Roots ω R / c of the determinant of Bessel functions of the orders 0, 1 and 2, where c is the speed of shear waves.
    eigenvalues: [0.766193407279962, 1.6924800950115, 1.6924800950115, 2.74560337931697, 2.74560337931697].map(
      (k) => ((k / 0.2) ** 2 * 2.1e11) / (2.6 * 7850),
    ),
  },
  "Lamb's modes of a free steel ball": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ path: "M 0 -10 A 10 10 0 0 1 0 10 Z" }] },
      material: { young: 2.1e5, poisson: 0.3, density: 7.85e-9 },
      free: true,
    },
    // The shift along the axis, and the roots ω R / c of the spheroidal modes of the orders 2, 1, 3 and 0.
    eigenvalues: [0, 2.64621703487166, 3.52998730063981, 3.93740128886953, 4.99551434044451].map(
      (k) => ((k / 10) ** 2 * 2.1e5) / (2.6 * 7.85e-9),
    ),
  },
};
