// The exponents are those of the literature: Williams's equations for one material, and Bogy's and Kellogg's for several.
import { expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { AngularProblem } from "../../solver/corners/angular.ts";
import { notchExponent } from "../../solver/corners/notch.ts";
import { modes, solve } from "../../solver/index.ts";
import { fault } from "../support/files.ts";
import { expectClose } from "../support/numbers.ts";
import { example, rectangle, twoSquares } from "../support/problems.ts";

const steel = { young: 1000, poisson: 0.3 };
const exponentsAt = ({ singularities }, x = 0, y = 0) =>
  singularities.filter(({ point }) => Math.hypot(point[0] - x, point[1] - y) < 1e-9).map(({ exponent }) => exponent);

/** A wedge whose tip is a pole, with an uneven load on its arc. */
const wedge = (degrees, physics, sides, material = steel) => ({
  physics,
  geometry: { patches: [annularSector("w", [0, 1], [0, (degrees * Math.PI) / 180])] },
  material,
  mesh: { subdivisions: 3 },
  boundary: [...sides, { on: "w.u1", value: physics === "poisson" ? "1 + x" : ["x + y^2", "2 * x * y - y + x^3"] }],
});
const clamp = (on) => ({ on, value: [0, 0] });
const zero = { on: ["w.v0", "w.v1"], value: 0 };

test.each([
  ["Poisson, 270° fixed", wedge(270, "poisson", [zero], {}), 2 / 3],
  [
    "the same, anisotropic",
    wedge(270, "poisson", [zero], {
      conductivity: [
        [4, 1],
        [1, 1],
      ],
    }),
    0.6,
  ],
  ["free sides, 225°", wedge(225, "plane-strain", []), 0.673583],
  ["free sides, 270°", wedge(270, "plane-stress", []), 0.544484],
  ["a clamp and a free side, 90°, plane strain", wedge(90, "plane-strain", [clamp("w.v0")]), 0.711173],
  ["the same in plane stress", wedge(90, "plane-stress", [clamp("w.v0")]), 0.758349],
  ["the same at 180°, whose exponent is complex", wedge(180, "plane-strain", [clamp("w.v0")]), 0.5],
  ["clamped, 270°", wedge(270, "plane-stress", [clamp(["w.v0", "w.v1"])]), 0.604044],
  ["two rollers at 120°", wedge(120, "plane-stress", [{ on: ["w.v0", "w.v1"], normal: 0 }]), 0.5],
  ["Kellogg's chessboard", fault("kellogg"), 0.1],
])("%s has its exponent", (_, problem, exponent) => {
  expect(exponentsAt(solve(problem))).toEqual([expect.closeTo(exponent, 4)]);
});

const SCALAR = [
  [3, 0],
  [0, 3],
];
/** Lamé's λ = 4 and μ = 1, on the gradient (ux,x  ux,y  uy,x  uy,y). */
const ELASTIC = [
  [6, 0, 0, 4],
  [0, 1, 1, 0],
  [0, 1, 1, 0],
  [4, 0, 0, 6],
];

test.each([182, 200, 257.4, 270, 315, 359, 360])("a notch of %f° has the exponent of its eigenproblem", (degrees) => {
  for (const moduli of [SCALAR, ELASTIC]) {
    const notch = { wedges: [{ angle: (degrees / 180) * Math.PI, moduli, isIsotropic: true }], holds: [[], []] };
    expect(notchExponent(notch)).toBeCloseTo(new AngularProblem(notch).leastExponent(), 5);
  }
});

test("a clamp that meets a free side at 45° is not singular", () => {
  expect(exponentsAt(solve(wedge(45, "plane-strain", [clamp("w.v0")])))).toEqual([]);
});

test("two bonded wedges, and the corner of an inclusion, have their exponents", () => {
  const bonded = {
    physics: "plane-stress",
    geometry: { patches: [rectangle("a", -1, 0, 0, 1), rectangle("b", 0, 0, 1, 1)] },
    material: { ...steel, patches: { b: { young: 3000 } } },
    boundary: [
      { on: "a.u0", normal: 0 },
      { on: { point: [-1, 0] }, value: [null, 0] },
      { on: "b.u1", traction: [1, 0] },
    ],
  };
  expect(exponentsAt(solve(bonded))).toEqual([expect.closeTo(0.94033, 4)]);
  const inclusion = {
    physics: "plane-strain",
    geometry: { outline: [{ rectangle: [-1, -1, 1, 1] }] },
    material: { young: "x > 0 and y > 0 ? 10 : 1", poisson: 0.3 },
    boundary: [{ on: "rest", value: ["x", "y"] }],
  };
  const whole = { ...inclusion, geometry: { patches: [rectangle("a", -1, -1, 1, 1)] } };
  expect(exponentsAt(solve(whole))).toEqual([expect.closeTo(0.785655, 4)]);
});

test("a corner keeps its exponent when the model is turned, and at the apex of a periodic sector there is none", () => {
  const turned = {
    ...wedge(270, "plane-stress", []),
    geometry: { patches: [annularSector("w", [0, 1], [0.7, 0.7 + 1.5 * Math.PI])] },
  };
  expect(exponentsAt(solve(turned))).toEqual([expect.closeTo(0.544484, 4)]);
  const sector = {
    ...wedge(60, "plane-stress", []),
    boundary: [{ on: "w.u1", value: ["x", "y"] }],
    source: ["x", "y"],
    coupling: { periodic: [{ from: "w.v0", to: "w.v1" }] },
  };
  expect(solve(sector).singularities).toEqual([]);
});

test("both of two mirror images are listed, and a shallow kink too", () => {
  expect(solve(fault("twin-singularity")).singularities.map(({ point }) => point.join())).toEqual(["0,1", "20,1"]);
  const { singularities, accuracy } = solve(fault("link-kink"), { estimate: true });
  expect(singularities.map(({ exponent }) => exponent)).toEqual([expect.closeTo(0.9403, 4), expect.closeTo(0.9403, 4)]);
  expect(accuracy.probes[0]).toMatchObject({
    stress: null,
    vonMises: null,
    value: [expect.any(Number), expect.any(Number)],
  });
});

test.each(["finer", "softer"])(
  "the corners of a checkerboard off its line of symmetry are listed, with %s slaves",
  (slaveSide) => {
    const solution = solve(example("checkerboard"), { slaveSide, set: { contrast: 100 } });
    // Kellogg's exponent is 4 / π times the arc tangent of the root of the contrast.
    for (const [x, y] of [
      [1, 2],
      [2, 1],
      [1, 3],
      [3, 1],
      [2, 3],
      [3, 2],
    ])
      expect(exponentsAt(solution, x, y)).toEqual([expect.closeTo((4 / Math.PI) * Math.atan(0.1), 4)]);
  },
);

test("a corner that the solution leaves unexcited is not listed", () => {
  const lShape = { ...example("l-shape"), mesh: undefined, boundary: [{ on: "rest", value: "exact" }] };
  for (const exact of ["x + 2 * y", "sin(x) * exp(y)"]) expect(solve({ ...lShape, exact }).singularities).toEqual([]);
  for (const name of ["roundoff-singular", "smooth-called-singular"]) {
    const { singularities, accuracy } = solve(fault(name), { estimate: true });
    expect([singularities, accuracy.singularities, accuracy.extremes.vonMises.max.singular]).toEqual([
      [],
      [],
      undefined,
    ]);
  }
  // A crack along the load.
  const cracked = {
    physics: "plane-stress",
    geometry: { patches: [rectangle("a", -1, 0, 1, 1), rectangle("b", -1, -1, 1, 0)] },
    coupling: { except: { along: "x < 0" } },
    material: steel,
    free: true,
  };
  const pulled = (axis) => solve({ ...cracked, boundary: [{ on: { where: `abs(${axis}) == 1` }, pressure: -1 }] });
  expect([exponentsAt(pulled("x")), exponentsAt(pulled("y"))]).toEqual([[], [expect.closeTo(0.5, 4)]]);
});

const halfPlane = (physics, condition) => ({
  physics,
  geometry: { patches: [rectangle("a", -1, -1, 1, 0)] },
  material: physics === "poisson" ? {} : steel,
  boundary: [
    { on: "a.v0", value: physics === "poisson" ? 0 : [0, 0] },
    { on: "a.v1", ...condition },
  ],
});

test.each([
  ["a step of the flux is logarithmic", halfPlane("poisson", { flux: "x < 0 ? 1 : 0" }), [1]],
  ["so is a step of the shear", halfPlane("plane-strain", { traction: ["x < 0 ? 1 : 0", 0] }), [1]],
  ["and a kink of a value", halfPlane("poisson", { value: "abs(x)" }), [1]],
  ["a step of the pressure is bounded", halfPlane("plane-strain", { pressure: "x < 0 ? 1 : 0" }), []],
  ["so is a kink of the flux", halfPlane("poisson", { flux: "abs(x)" }), []],
  ["a step of a value has infinite energy", halfPlane("poisson", { value: "x < 0 ? 1 : 0" }), [0]],
  [
    "a value with a root passes its exponent on",
    halfPlane("poisson", { value: "abs(x)^0.6" }),
    [expect.closeTo(0.6, 2)],
  ],
])("%s", (_, problem, exponents) => expect(exponentsAt(solve(problem))).toEqual(exponents));

test("a step of an interference has infinite energy", () => {
  const fit = (interference) =>
    solve({
      physics: "plane-stress",
      geometry: { patches: [rectangle("a", -1, 0, 1, 1), rectangle("b", -1, -1, 1, 0)] },
      material: steel,
      free: true,
      interfaces: [{ between: ["a", "b"], interference }],
    });
  expect(exponentsAt(fit("x < 0 ? 0.01 : 0.02"))).toEqual([0]);
  expect(fit("0.01 + 0.01 * x^2").singularities).toEqual([]);
});

test("a support on a point is singular only if it carries a force", () => {
  const pinned = (source) => solve(twoSquares({ source, boundary: [{ on: { point: [0.5, 0.5] }, value: 0 }] }));
  expect(pinned("cos(pi * y)").singularities).toEqual([]);
  expect(pinned(1)).toMatchObject({ roughError: 1, singularities: [{ point: [0.5, 0.5], exponent: 0 }] });
});

test("a plain solve marks a peak that is singular, and gives the one away from it", () => {
  const { extremes } = solve({ ...example("l-shape"), mesh: { degree: 4, subdivisions: 40 } });
  expect(extremes.gradient.max).toMatchObject({ singular: true, point: [0, 0] });
  expectClose(extremes.gradient.max.away.value, (2 / 3) * (0.02 * Math.sqrt(8)) ** (-1 / 3), 0.02);
  expect(Object.keys(JSON.parse(JSON.stringify(extremes.u.max)))).toEqual(["value", "point", "patch"]);
});

test("modes list the singular points of any of their shapes", () => {
  const drum = modes({ ...example("l-shape"), boundary: [{ on: "rest", value: 0 }] }, { count: 3 });
  expect(drum.singularities).toEqual([{ point: [0, 0], exponent: expect.closeTo(2 / 3, 5) }]);
});

/** A body of revolution that reaches from the axis below the origin to a cone of some half-angle. */
const cone = (degrees, physics, boundary, material = steel) => ({
  physics,
  geometry: { patches: [annularSector("w", [0, 1], [-Math.PI / 2, ((degrees - 90) * Math.PI) / 180])] },
  material,
  mesh: { subdivisions: 3 },
  boundary,
});

test.each([100, 120, 135, 170])("a grounded cone of %d° has the first zero of Legendre's function", (degrees) => {
  const z = (1 - Math.cos((degrees * Math.PI) / 180)) / 2;
  const legendre = (order) => {
    let sum = 1;
    for (let k = 0, term = 1; k < 20000; k++) sum += term *= (z * (k - order) * (k + order + 1)) / (k + 1) ** 2;
    return sum;
  };
  const boundary = [
    { on: "w.v1", value: 0 },
    { on: "w.u1", flux: 1 },
  ];
  const [exponent] = exponentsAt(solve(cone(degrees, "poisson-axisymmetric", boundary, {})));
  expect(legendre(exponent - 1e-4)).toBeGreaterThan(0);
  expect(legendre(exponent + 1e-4)).toBeLessThan(0);
});

test.each([
  ["free", [{ on: "w.u1", value: ["x", "y^2"] }]],
  ["clamped", [clamp("w.v1"), { on: "w.u1", traction: [0, 1] }]],
])("the stress grows towards the tip of a %s conical hole as its exponent says", (_, boundary) => {
  const problem = cone(140, "axisymmetric", boundary);
  const [exponent] = exponentsAt(solve(problem));
  const knots = [Array.from({ length: 48 }, (_k, k) => 2 ** (k / 2 - 24)), []];
  const { probes } = solve({
    ...problem,
    mesh: { degree: 4, subdivisions: [1, 6], patches: { w: { knots } } },
    probes: [14, 15].map((k) => [2 ** -k, 0]),
  });
  expect(exponent).toBeLessThan(0.95);
  expect(1 - Math.log2(probes[1].vonMises / probes[0].vonMises)).toBeCloseTo(exponent, 2);
});

test("a flat or pointed end on the axis is not singular", () => {
  for (const degrees of [30, 90])
    for (const side of [[], [clamp("w.v1")]])
      expect(
        exponentsAt(solve({ ...cone(degrees, "axisymmetric", [...side, clamp("w.u1")]), source: [0, 1] })),
      ).toEqual([]);
});
