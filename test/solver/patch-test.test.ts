import { describe, expect, test } from "vitest";
import { quadrilateral, splitPatch } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { CORRECTED, CURVES, expectPatchTest, on, revolved, rings, ROUND_OFF } from "../support/curves.ts";
import { fault } from "../support/files.ts";
import { expectBetween, expectClose, range } from "../support/numbers.ts";
import {
  clamped,
  example,
  expectOptimalRates,
  LINEAR,
  mapPoints,
  rectangle,
  SMOOTH,
  twoSquares,
} from "../support/problems.ts";

test.each(Object.keys(CURVES))("the patch test on %s is within 3 times of Nitsche's error", (name) => {
  for (const degree of [2, 4]) expectPatchTest(CURVES[name], degree, ["enhanced"]);
});

test("the kinds that are there for comparison stay as published", () => {
  const errorOf = (multipliers) => solve(fault("circle-patch-test"), { multipliers }).errors.h1;
  expectClose([errorOf("approximate"), errorOf("bezier")], [1.8e-3, 2.253e-3], 2e-2);
});

test("a constant stress through a disc is right everywhere", () => {
  const { extremes, errors } = solve(fault("circle-patch-test"));
  // σxx = (λ + 2 μ) εxx + λ εyy.
  const stress = (0.7 + 0.3 * 0.2) / (1.3 * 0.4);
  expectClose([extremes.stress_xx.min.value, extremes.stress_xx.max.value], [stress, stress], 1e-5);
  expect(errors.h1).toBeLessThan(1.5e-7);
});

test("an inclusion has Nitsche's error", () => {
  const [own, nitsche] = ["enhanced", "nitsche"].map((multipliers) =>
    solve(fault("circle-inclusion"), { multipliers }),
  );
  expectClose(own.errors.h1, nitsche.errors.h1, 0.02);
  expect(own.errors.h1).toBeLessThan(1.25e-4);
});

test("a pipe under pressure has Nitsche's error where only its arcs are coupled", () => {
  const patches = {
    bore: { subdivisions: [20, 14] },
    lower: { subdivisions: [20, 5] },
    upper: { subdivisions: [20, 4] },
  };
  const problem = { ...example("thick-cylinder"), mesh: { patches } };
  const [own, nitsche] = ["enhanced", "nitsche"].map((multipliers) => solve(problem, { multipliers }).errors.h1);
  expectClose(own, nitsche, 0.01);
});

test("the patch test in a body of revolution holds to round-off", () => {
  expect(solve(fault("axisym-patch-test")).errors.h1).toBeLessThan(1e-13);
});

test.each(CORRECTED)("a constant force through a tapered sheet stays exact with %s", (multipliers) => {
  const patches = [
    quadrilateral("a", [
      [0, 0],
      [0.8, 0],
      [1.3, 1],
      [0, 1],
    ]),
    quadrilateral("b", [
      [0.8, 0],
      [2, 0],
      [2, 1],
      [1.3, 1],
    ]),
  ];
  const sheet = { physics: "poisson", ...on(patches, [3, 5], { degree: 2 }), source: 0, boundary: clamped };
  const tapered = { ...sheet, material: { thickness: "1 / (1 + x)" }, exact: "x + x^2/2" };
  const compensated = { ...sheet, material: { thickness: "exp(2*y)", conductivity: "exp(-2*y)" }, exact: "x" };
  for (const problem of [tapered, compensated])
    for (const slaveSide of ["finer", "coarser"])
      expect(solve(problem, { multipliers, slaveSide }).errors.h1).toBeLessThan(ROUND_OFF);
});

test("the correction vanishes where the test holds without it", () => {
  const cone = { ...revolved, ...on([rectangle("a", 0, 0, 1, 1), rectangle("b", 0, 1, 1, 2)], [9, 14]) };
  const smooth = { ...cone, exact: ["sin(x) * y", "cos(x + y)"], boundary: clamped };
  const [own, plain] = ["enhanced", "approximate"].map((multipliers) => solve(smooth, { multipliers }));
  expect([own.energy, own.interfaces]).toEqual([plain.energy, plain.interfaces]);
});

describe("on a long arc", () => {
  const long = (n) =>
    on(rings, [
      [2, n],
      [2, 1.5 * n],
    ]);

  test.each(["enhanced", "sharpened", "windowed"])("%s stays sparse", (multipliers) => {
    const [small, large] = [100, 200].map((n) => {
      const solution = solve({ ...LINEAR.poisson, ...long(n), boundary: clamped }, { multipliers, degree: 2 });
      const entries = [...solution.matrixMarket().matrix].join("").split("\n").length;
      return [solution.interfaces[0].nonzeros, entries];
    });
    for (const k of range(2)) expectBetween(Math.log2(large[k] / small[k]), 0.9, 1.1);
  });

  test.each(CORRECTED)("the flux of %s balances the force and the moment on a patch that it holds", (multipliers) => {
    const boundary = [
      { on: "out.u1", value: [0, 0] },
      { on: "in.v0", total: [2, 3] },
    ];
    const problem = { ...LINEAR.elasticity, ...long(20), exact: undefined, boundary, coupling: { slaves: ["in"] } };
    const solution = solve(problem, { multipliers, degree: 2 });
    const { x, y, weights, flux } = solution.profile(0);
    const moment = weights.reduce((sum, weight, q) => sum + weight * (x[q] * flux[1][q] - y[q] * flux[0][q]), 0);
    // The load's middle is at (1.25, 0).
    expectClose([solution.interfaces[0].flux, moment], [-2, -3, -3 * 1.25], 1e-11);
    expectClose(solution.reactions[0].value, [-2, -3], 1e-11);
  });

  test("smooth solutions keep the optimal orders", () => {
    const problem = { ...SMOOTH.elasticity, ...on(rings, [12, 17]), boundary: clamped };
    const cap = 1.1 * solve(problem, { refine: 2, multipliers: "nitsche" }).errors.h1;
    expectOptimalRates(problem, { degree: 3, refine: 1, slaveSide: ["finer", "coarser"], cap });
  });
});

test("a turn strains nothing where rounded coordinates leave two arcs apart", () => {
  const patches = [rings[0], ...mapPoints([rings[1]], (point) => point.map((c) => Number(c.toFixed(3))))];
  for (const counts of [
    [3, 4],
    [14, 19],
  ]) {
    const turned = { ...LINEAR.elasticity, ...on(patches, counts), exact: ["-y", "x"], boundary: clamped };
    const problem = { ...turned, geometry: { patches, tolerance: 1e-3 } };
    expect(solve(problem, { degree: 2 }).errors.h1).toBeLessThan(ROUND_OFF);
  }
});

test("nor where the master was itself fitted to a neighbour", () => {
  const [first, second] = splitPatch(rings[0], "v", 0.5);
  const patches = [first, ...mapPoints([second], ([x, y]) => [x + 3e-4, y - 2e-4]), rings[1]];
  const turned = { ...LINEAR.elasticity, ...on(patches, [2, 2, 7]), exact: ["-y", "x"], boundary: clamped };
  const { errors, interfaces } = solve({ ...turned, geometry: { patches, tolerance: 1e-3 } }, { degree: 2 });
  expect(interfaces.map(({ kind }) => kind)).toContain("glued");
  expect(errors.h1).toBeLessThan(ROUND_OFF);
});

test.each([1, 2])("a slave of %d linear elements is no hinge in elasticity", (subdivisions) => {
  const bar = twoSquares({
    physics: "plane-stress",
    material: { young: 1, poisson: 0 },
    mesh: { degree: 1, subdivisions: 1, patches: { right: { subdivisions } } },
    coupling: { conforming: "mortar", slaves: ["right"] },
    source: [0, 0],
    boundary: [
      { on: "left.u0", value: [0, 0] },
      { on: "right.u1", traction: [1, 0] },
    ],
  });
  expectClose(solve(bar).probe(2, 1).value, [2, 0], 1e-12);
});
