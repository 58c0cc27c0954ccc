// Each term of the equations on a manufactured solution, with every coupling and both solvers.
import { describe, expect, test } from "vitest";
import { annularSector, splitPatch } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { MULTIPLIERS } from "../../solver/mortar/multipliers.ts";
import { expectClose } from "../support/numbers.ts";
import { clamped, example, expectOptimalRates, meshOf, rectangle, SMOOTH } from "../support/problems.ts";

const { PI } = Math;
const on = (patches, counts = [4, 5, 6]) => ({ geometry: { patches }, mesh: meshOf(patches, counts) });
const ring = on([annularSector("in", [1, 1.5], [0.2, 1.2]), annularSector("out", [1.5, 2], [0.2, 1.2])]);
const solid = on([rectangle("a", 0, 0, 1, 0.4), rectangle("b", 0, 0.4, 1, 1)]);
const cell = on([rectangle("a", 0, 0, 0.4, 1), rectangle("b", 0.4, 0, 1, 0.55), rectangle("c", 0.4, 0.55, 1, 1)]);
const sector = on(splitPatch(annularSector("s", [1, 2], [0.2, 1.2]), "v", 0.45, ["first", "second"]));
const heat = { ...SMOOTH.poisson, ...ring };
const elastic = { ...SMOOTH.elasticity, ...ring };
const loaded = (key, ...others) => [{ on: "in.u0", value: "exact" }, ...others, { on: "rest", [key]: "exact" }];
const withMaterial = (problem, material, load) => ({ ...problem, material, boundary: loaded(load) });
const polar = {
  r: "hypot(x, y)",
  a: "atan2(y, x)",
  ur: "sin(2*r) * cos(2*pi*a) / 9",
  ua: "cos(r) * sin(2*pi*a + 1) / 9",
};
const warm = { young: 2, poisson: 0.3, expansion: "0.5 + x/5" };

const CASES = {
  convection: { ...heat, boundary: [{ on: "rest", convection: { coefficient: "2 + x", ambient: "exact" } }] },
  absorption: { ...heat, material: { absorption: "3 + y" }, boundary: [{ on: "rest", flux: "exact" }] },
  "anisotropic conductivity": withMaterial(
    heat,
    {
      conductivity: [
        ["3 + x", 0.5],
        [0.5, 1],
      ],
      angle: "x*y/3",
    },
    "flux",
  ),
  "a thickness that varies": withMaterial(
    { ...elastic, physics: "plane-stress" },
    { young: 2, poisson: 0.3, thickness: "1 + x*y" },
    "traction",
  ),
  orthotropy: withMaterial(
    { ...elastic, physics: "plane-stress" },
    { young: [5, 2], poisson: 0.3, shear: 1, angle: "atan2(y, x)" },
    "traction",
  ),
  "a general stiffness": withMaterial(
    elastic,
    {
      stiffness: [
        [5, 1, 0.5],
        [1, "3 + x", -0.3],
        [0.5, -0.3, 2],
      ],
    },
    "traction",
  ),
  springs: { ...elastic, boundary: [{ on: "rest", spring: ["1 + x", 2], traction: "exact" }] },
  "curved rollers": {
    ...elastic,
    boundary: [
      { on: ["in.u0", "out.u1", "in.v0", "out.v0"], normal: "exact", traction: "exact" },
      { on: "rest", value: "exact" },
    ],
  },
  "values at points": {
    ...elastic,
    boundary: [
      { on: [{ point: [1, 0.7] }, { point: [1.1, 1.3] }], value: "exact" },
      { on: "rest", traction: "exact" },
    ],
  },
  "a free body": { ...elastic, free: true, boundary: [{ on: "rest", traction: "exact" }] },
  "a pure Neumann problem": { ...heat, free: true, boundary: [{ on: "rest", flux: "exact" }] },
  "a temperature": { ...withMaterial(elastic, warm, "traction"), temperature: "sin(2*x) * y" },
  "a heat problem": {
    ...withMaterial(elastic, warm, "traction"),
    temperature: { problem: { ...SMOOTH.poisson, mesh: meshOf(ring.geometry.patches, [5, 3]), boundary: clamped } },
  },
  "axisymmetric Poisson": {
    physics: "poisson-axisymmetric",
    ...solid,
    exact: "cos(2*x) * exp(y)",
    boundary: [
      { on: "a.v0", value: "exact" },
      { on: "rest", flux: "exact" },
    ],
  },
  "axisymmetric elasticity": {
    ...SMOOTH.elasticity,
    ...solid,
    physics: "axisymmetric",
    material: warm,
    temperature: "x^2 + y",
    exact: ["sin(2*x) * cos(y)", "cos(2*x) * exp(y)"],
    boundary: [
      { on: "a.v0", value: "exact" },
      { on: "rest", traction: "exact" },
    ],
  },
  "a doubly periodic cell": {
    ...SMOOTH.elasticity,
    ...cell,
    free: true,
    exact: ["sin(2*pi*x + 1) * cos(2*pi*y) / 50 + x + y/2", "cos(2*pi*(x - y)) / 50 - y"],
    coupling: {
      periodic: [
        { from: "a.u0", to: { where: "x == 1" }, jump: [1, 0] },
        { from: { where: "y == 0" }, to: { where: "y == 1" }, jump: "exact" },
      ],
    },
  },
  "a turned periodic sector": {
    ...SMOOTH.elasticity,
    ...sector,
    define: polar,
    exact: ["ur * cos(a) - ua * sin(a)", "ur * sin(a) + ua * cos(a)"],
    coupling: { periodic: [{ from: "first.v0", to: "second.v1" }] },
    boundary: [
      { on: ["first.u0", "second.u0"], value: "exact" },
      { on: "rest", traction: "exact" },
    ],
  },
  "a jump that varies, across a turn": {
    ...SMOOTH.elasticity,
    ...sector,
    define: polar,
    exact: ["ur * cos(a) - ua * sin(a) + 1 + 2*y", "ur * sin(a) + ua * cos(a) - 2*x"],
    coupling: { periodic: [{ from: "second.v1", to: "first.v0", jump: "exact" }] },
    boundary: [
      { on: ["first.u0", "second.u0"], value: "exact" },
      { on: "rest", traction: "exact" },
    ],
  },
};

describe.each(Object.entries(CASES))("%s", (_, problem) => {
  test("converges at the optimal orders", () => {
    expectOptimalRates(problem, { degree: 3, refine: 2, cap: 1e-4, above: 0.6 });
  });

  test("gives one answer with every coupling and both solvers", () => {
    const options = { degree: 2, refine: 1 };
    const expected = solve(problem, { ...options, multipliers: "dual", solver: "direct" });
    const forces = ({ reactions, loads }) => [loads, ...reactions.map(({ value }) => value), 1];
    for (const [multipliers, solver] of [
      ...MULTIPLIERS.map((kind) => [kind, "direct"]),
      ["dual", "multigrid"],
      ["nitsche", "multigrid"],
    ]) {
      const solution = solve(problem, { ...options, multipliers, solver });
      const isSame = multipliers === "dual" || multipliers === "standard";
      const slack = isSame ? 1e-7 : multipliers === "bezier" || multipliers === "penalty" ? 0.05 : 2e-3;
      expect(solution.solver.method).toBe(solver);
      expect(solution.imbalance).toBeLessThan(problem.free ? 1e-6 : 1e-9);
      expectClose(solution.energy, expected.energy, slack);
      expectClose(forces(solution), forces(expected), slack);
      expect(solution.errors.h1).toBeLessThan((isSame ? 1.0001 : slack > 0.01 ? 30 : 2) * expected.errors.h1);
    }
  });
});

test.each([1, 2, 5])("rollers on a spline keep the optimal orders at degree %i", (degree) => {
  const patches =
    degree === 1
      ? [rectangle("left", 0, 0, 1, 1)].map((patch) => ({
          ...patch,
          points: [
            [0, 0],
            [1, 0.3],
            [0, 1],
            [0.8, 1],
          ],
        }))
      : example("curved-interface").geometry.patches.slice(0, 1);
  const boundary = [
    { on: ["left.u1", "left.v0"], normal: "exact", traction: "exact" },
    { on: "rest", value: "exact" },
  ];
  expectOptimalRates(
    { ...SMOOTH.elasticity, geometry: { patches }, mesh: { subdivisions: 6 }, boundary },
    { degree, cap: 0.2 * 10 ** (1 - degree) },
  );
});

test("a ring between rollers may turn, and with `free` it does so without stress", () => {
  const patches = [annularSector("ring", [1, 2], [0, 2 * PI])];
  const problem = {
    ...SMOOTH.elasticity,
    exact: undefined,
    geometry: { patches },
    mesh: { degree: 4 },
    boundary: [{ on: "ring.u0", normal: -0.1 }],
  };
  expect(() => solve(problem)).toThrow(/it can rotate about \(0, 0\).*"point".*"free"/);
  // u_r = A r + B / r, with σ_r(2) = 0.
  const a = 0.1 / (1 + 4 / (1 - 2 * 0.3));
  expectClose(solve({ ...problem, free: true }).probe(0, 2).value, [0, 2 * a + (0.1 - a) / 2], 1e-6);
});
