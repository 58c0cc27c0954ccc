import { expect, test } from "vitest";
import { HARD_PROBLEMS } from "../../bench/hard-problems.ts";
import { compare, modes, solve } from "../../solver/index.ts";
import { trueError } from "../support/accuracy.ts";
import { fault } from "../support/files.ts";
import { solveOpenly } from "../support/internals.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";
import { example, rectangle, twoSquares } from "../support/problems.ts";

const lShape = HARD_PROBLEMS["the L-shape"];

test.each([
  ...Object.entries(HARD_PROBLEMS),
  ...["curved-interface", "curved-interface-elasticity", "plate-with-hole", "thick-cylinder", "l-shape"].map((name) => [
    name,
    example(name),
  ]),
])("the estimate for %s is near the true error", (_, problem) => {
  const solution = solveOpenly(problem, { estimate: true });
  expectBetween(solution.accuracy.energy / trueError(solution), 0.7, 1.4);
  expect(solution.accuracy).toMatchObject({ reached: true, steps: [{ unknowns: solution.unknowns }] });
  expect(solution.energy).toBe(solve(problem).energy);
});

test("a peak that is far narrower than the elements, on a smooth solution, is not overlooked", () => {
  const problem = {
    ...HARD_PROBLEMS["a sharp peak"],
    mesh: { degree: 3, subdivisions: 4 },
    exact: "x + y + exp(-1e6 * ((x - 0.61)^2 + (y - 0.33)^2))",
  };
  // The peak's energy is π, and the rest's is 2.
  expectBetween(solve(problem, { estimate: true }).accuracy.energy / Math.sqrt(Math.PI / (Math.PI + 2)), 0.7, 1.4);
  const solution = solve(problem, { accuracy: 1e-2 });
  expectClose(solution.probe(0.61, 0.33).value, 1.94, 1e-2);
});

test("the estimate does not look at the exact solution", () => {
  const given = twoSquares({ source: "2 * sin(x + y)", boundary: [{ on: "rest", value: "sin(x + y)" }] });
  const [blind, misled] = [given, { ...given, exact: "x" }].map(
    (problem) => solve(problem, { estimate: true }).accuracy.energy,
  );
  expect(misled).toBe(blind);
});

test("probes and extremes have errors near their true ones, and the map adds up to the estimate", () => {
  const exact = "sin(3*x) * exp(y)";
  const solution = solve(
    twoSquares({
      source: undefined,
      exact,
      boundary: [
        { on: "left.u0", value: 0 },
        { on: "rest", flux: "exact" },
      ],
      probes: [[0.3, 0.6]],
    }),
    { estimate: true, refine: 1 },
  );
  const { accuracy, probes, extremes } = solution;
  // A bar must cover the truth, so all its slack lies on one side.
  expectBetween(
    accuracy.probes[0].gradient[0] / Math.abs(probes[0].gradient[0] - 3 * Math.cos(0.9) * Math.exp(0.6)),
    1,
    1.3,
  );
  expectBetween(accuracy.extremes.u.max.error / Math.abs(extremes.u.max.value - Math.E), 1, 1.3);
  expect(accuracy.singularities).toEqual([]);
  expectBetween(accuracy.energy, extremes.estimate.min.value, extremes.estimate.max.value);
  expect([...solution.vtk()].join("")).toContain('Name="estimate"');
});

test("from three plain patches, the L-shape reaches 1e-3 with few unknowns, and its file gives the same result", () => {
  const solution = solveOpenly(lShape, { accuracy: 1e-3 });
  expect(solution.accuracy.reached).toBe(true);
  expect(solution.unknowns).toBeLessThanOrEqual(1600);
  expect(trueError(solution)).toBeLessThan(1e-3);
  const again = solve(JSON.parse(JSON.stringify(solution.adapted())));
  expect([again.unknowns, again.energy]).toEqual([solution.unknowns, solution.energy]);
  expect(solution.reactions[0].sides).toEqual(["east.v0", "south.u1"]);
});

test.each([
  ["the problem's own mesh", { refine: 1, accuracy: 1e-2 }],
  ["a mesh of the loop's", { accuracy: 1e-3 }],
  ["a lower degree", { degree: 2, estimate: true }],
])("a low regularity is kept on %s", (_, options) => {
  const solution = solveOpenly(fault("regularity"), options);
  expectBetween(solution.accuracy.energy / trueError(solution), 0.7, 1.4);
  const again = solve(JSON.parse(JSON.stringify(solution.adapted())));
  expect([again.unknowns, again.errors]).toEqual([solution.unknowns, solution.errors]);
  expect(solution.adapted().mesh.patches.a.regularity).toEqual([0, 0]);
});

test("a regularity of one below the degree means full smoothness at any degree", () => {
  const problem = { ...fault("regularity"), mesh: { degree: 2, subdivisions: 4 } };
  const [plain, stated] = [undefined, 1].map((regularity) =>
    solve({ ...problem, mesh: { ...problem.mesh, regularity } }, { accuracy: 1e-3 }),
  );
  expect(stated.accuracy.steps).toEqual(plain.accuracy.steps);
});

test("the adapted problem holds all that options did, also to a heat problem", () => {
  const mesh = { subdivisions: 1, regularity: 1, patches: { right: { subdivisions: [3, 2], grading: { u1: 2 } } } };
  const boundary = [{ on: "left.u0", value: "y^5" }];
  const problem = twoSquares({
    physics: "plane-stress",
    mesh,
    source: undefined,
    material: { young: 1, poisson: 0.3, expansion: 1 },
    temperature: { problem: { physics: "poisson", mesh: twoSquares().mesh, source: "sin(5*y)", boundary } },
    free: true,
    boundary: [],
  });
  const solution = solve(problem, {
    estimate: true,
    degree: 4,
    refine: 1,
    multipliers: "bezier",
    slaveSide: "coarser",
  });
  const again = solve(JSON.parse(JSON.stringify(solution.adapted())));
  expect([again.unknowns, again.energy]).toEqual([solution.unknowns, solution.energy]);
});

test("each component of a probe has its own error", () => {
  const { probes, accuracy } = solve(example("thick-cylinder"), { estimate: true, degree: 2 });
  // Lamé's stresses at the bore.
  const misses = [-100, 500 / 3].map((stress, c) => Math.abs(probes[0].stress[c] - stress));
  for (const c of [0, 1]) expectClose(accuracy.probes[0].stress[c], misses[c], 0.1);
});

test("the peak away from a singularity has an error near its true one", () => {
  const { away } = solve(lShape, { estimate: true }).accuracy.extremes.gradient.max.singular;
  expectClose(away.error, Math.abs(away.value - (2 / 3) * away.distance ** (-1 / 3)), 0.3);
});

test("a re-entrant corner is called singular, with its exponent and the peak away from it", () => {
  const { accuracy } = solve({ ...lShape, probes: [[0, 0]] }, { accuracy: 1e-2 });
  expect(accuracy.singularities).toEqual([{ point: [0, 0], exponent: expect.closeTo(2 / 3, 2) }]);
  const { error, singular } = accuracy.extremes.gradient.max;
  expect([error, singular.point, accuracy.probes[0].gradient]).toEqual([null, [0, 0], null]);
  expectClose(singular.away.value, (2 / 3) * singular.away.distance ** (-1 / 3), 0.03);
  expect(accuracy.extremes.u.max.singular).toBeUndefined();
});

test("a clamped corner is singular, and a fillet or a hole is not", () => {
  const singular = (name) => solve(example(name), { estimate: true }).accuracy.extremes.vonMises.max.singular?.point;
  expect([singular("cook-membrane"), singular("plate-with-hole"), singular("elliptic-membrane")]).toEqual([
    [0, 44],
    undefined,
    undefined,
  ]);
});

test("a point force has infinite energy, which stops the loop", () => {
  const { accuracy, warnings } = solve(
    twoSquares({
      source: 0,
      boundary: [
        { on: "rest", value: 0 },
        { on: { point: [0.4, 0.3] }, total: 1 },
      ],
    }),
    { accuracy: 1e-3 },
  );
  expect(accuracy).toMatchObject({ reached: false, reason: expect.stringMatching(/infinite at \(0.4, 0.3\)/) });
  expect(accuracy.extremes.u.max.singular.point).toEqual([expect.closeTo(0.4), expect.closeTo(0.3)]);
  expect(warnings.at(-1)).toMatch(/accuracy was not reached/);
});

test("the limit on memory, or round-off, gives the best result so far with the reason", () => {
  const { accuracy, unknowns } = solve(lShape, { accuracy: 1e-8, maxMemory: 0.03 });
  expect(accuracy).toMatchObject({ reached: false, reason: expect.stringMatching(/above the limit of 0.03 GB/) });
  expect(accuracy.steps.at(-1)).toEqual({ unknowns, energy: accuracy.energy });
  const smooth = solve(
    { ...HARD_PROBLEMS["a sharp peak"], exact: "exp(x / 9) * cos(y / 9)" },
    { accuracy: 1e-16, maxMemory: 0.2 },
  ).accuracy;
  expect(smooth).toMatchObject({ reached: false, reason: expect.stringMatching(/round-off/) });
  expect(smooth.energy).toBeLessThan(1e-10);
});

test("near ν = 0.5 the probes' errors show the wrong stress, and adapting cures it", () => {
  const cylinder = example("thick-cylinder");
  const problem = {
    ...cylinder,
    exact: undefined,
    material: { young: 210e3, poisson: 0.4999 },
    mesh: { ...cylinder.mesh, degree: 3 },
  };
  const { probes, accuracy } = solve(problem, { estimate: true });
  const wrong = Math.abs(probes[0].stress[0] + 100);
  expect(wrong).toBeGreaterThan(10);
  expectBetween(accuracy.probes[0].stress[0] / wrong, 0.7, 1.4);
  expectClose(solve(problem, { accuracy: 1e-4 }).probes[0].stress[0], -100, 5e-3);
});

test("a solution that the mesh holds exactly, or none at all, has no error", () => {
  for (const value of [0, 5, "x - y"]) {
    const { accuracy } = solve(twoSquares({ source: 0, boundary: [{ on: "rest", value }] }), { accuracy: 1e-9 });
    expect([accuracy.reached, accuracy.steps.length]).toEqual([true, 1]);
  }
});

test("a heat problem is adapted with the problem that it heats", () => {
  const temperature = {
    problem: {
      physics: "poisson",
      mesh: { degree: 1, subdivisions: 3 },
      material: { absorption: 25 },
      boundary: [{ on: "left.u0", value: 1 }],
    },
  };
  const material = { young: 1, poisson: 0, expansion: 1 };
  const boundary = [{ on: { where: "x == 0 or y == 0 or y == 1" }, normal: 0 }];
  const solution = solve(twoSquares({ physics: "plane-stress", source: undefined, material, temperature, boundary }), {
    accuracy: 1e-5,
  });
  expectClose(solution.probe(2, 0.5).value[0], Math.tanh(10) / 5, 1e-6);
  expect(solve(solution.adapted()).energy).toBe(solution.energy);
});

test("modes are adapted too, repeated ones among them", () => {
  const drum = modes({ ...lShape, boundary: [{ on: "rest", value: 0 }] }, { count: 1, accuracy: 3e-3 });
  const error = Math.abs(drum.modes[0].eigenvalue - 9.6397238);
  expectBetween(error / 9.6397238, 0, (1.5 * 3e-3) ** 2);
  // The bar must cover the truth, and counts the estimate twice for that.
  expectBetween(drum.accuracy.modes[0].eigenvalue / error, 1, 3);
  const square = modes(
    {
      physics: "poisson",
      geometry: { patches: [rectangle("a", 0, 0, 1, 1)] },
      mesh: { degree: 2, subdivisions: 3 },
      boundary: [{ on: "rest", value: 0 }],
    },
    { count: 2, accuracy: 1e-4 },
  );
  expect(square.accuracy.reached).toBe(true);
  expectClose(square.modes[1].eigenvalue, 5 * Math.PI ** 2, 2e-8);
});

test("compare gives relative errors and probes for each level", () => {
  const [{ levels }] = compare(example("curved-interface"), { levels: 2, multipliers: "enhanced" }).series;
  const norm = Math.sqrt((0.5 - Math.sin(6) / 12) * (0.5 - Math.sin(4) / 8));
  expectClose(levels[1].relativeErrors.l2, levels[1].errors.l2 / norm, 1e-9);
  expectClose(levels[1].probes[1].value, Math.sin(1.5) * Math.sin(1), 1e-5);
});
