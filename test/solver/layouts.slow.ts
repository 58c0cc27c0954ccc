import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { annularSector, quadrilateral, splitPatch } from "../../geometry/index.ts";
import { check, compare, solve } from "../../solver/index.ts";
import { LAYOUTS } from "../support/layouts.ts";
import { expectBetween, expectClose, range } from "../support/numbers.ts";
import {
  clamped,
  example,
  expectOptimalRates,
  LINEAR,
  mapPoints,
  meshOf,
  rectangle,
  reorient,
  SMOOTH,
  twoSquares,
} from "../support/problems.ts";

describe.each(Object.entries(LAYOUTS))("%s", (_, { patches, interfaces, counts, polynomial }) => {
  const problem = (physics) => ({
    ...physics,
    geometry: { patches },
    mesh: meshOf(patches, counts),
    boundary: clamped,
  });

  test("has its interfaces, and no warning", () => {
    const report = check(problem(SMOOTH.poisson));
    expect([report.interfaces.length, report.warnings]).toEqual([interfaces, []]);
  });
  test.each(Object.keys(SMOOTH))("keeps the optimal orders, %s", (name) => {
    expectOptimalRates(problem(SMOOTH[name]), { degree: 2, refine: 2, cap: 3e-3 });
    expectOptimalRates(problem(SMOOTH[name]), { degree: 3, refine: 1, cap: 3e-4 });
  });
  if (!polynomial) return;
  test.each(Object.keys(LINEAR))("passes the patch test, %s", (name) => {
    const [first] = check(problem(LINEAR[name])).sides.filter(({ roles }) => roles.join() === "outer");
    const loaded = [
      { on: first.side, value: "exact" },
      { on: "rest", [name === "poisson" ? "flux" : "traction"]: "exact" },
    ];
    for (const boundary of [clamped, loaded]) {
      for (const multipliers of ["enhanced", "dual", "standard"]) {
        for (const slaveSide of ["finer", "coarser"]) {
          expect(
            solve({ ...problem(LINEAR[name]), boundary }, { multipliers, slaveSide, refine: 1 }).errors.h1,
          ).toBeLessThan(1e-10);
        }
      }
    }
  });
});

test("any way of cutting a curved patch, in any orientations, meshes and degrees, passes the patch test", () => {
  const [whole] = example("curved-interface").geometry.patches;
  const cut = fc.tuple(fc.nat(), fc.constantFrom("u", "v"), fc.integer({ min: 2, max: 8 }));
  const look = fc.record({
    code: fc.nat(7),
    degree: fc.integer({ min: 2, max: 4 }),
    subdivisions: fc.integer({ min: 1, max: 5 }),
  });
  fc.assert(
    fc.property(
      fc.array(cut, { minLength: 1, maxLength: 6 }),
      fc.array(look, { minLength: 7, maxLength: 7 }),
      fc.boolean(),
      (cuts, looks, finer) => {
        // One polynomial piece of the curve, so that no coarse knot can come near the end of an interface.
        const parts = [splitPatch(whole, "v", 0.5)[0]];
        for (const [which, direction, tenths] of cuts) {
          const knots = parts[which % parts.length].knots[direction === "u" ? 0 : 1];
          parts.splice(
            which % parts.length,
            1,
            ...splitPatch(parts[which % parts.length], direction, knots[0] + (tenths / 10) * (knots.at(-1) - knots[0])),
          );
        }
        const patches = parts.map((patch, i) => reorient(patch, looks[i].code));
        const mesh = {
          patches: Object.fromEntries(
            patches.map(({ name }, i) => [name, { degree: looks[i].degree, subdivisions: looks[i].subdivisions }]),
          ),
        };
        const solution = solve(
          { ...LINEAR.elasticity, geometry: { patches }, mesh, boundary: clamped },
          { slaveSide: finer ? "finer" : "coarser" },
        );
        expect(solution.warnings).toEqual([]);
        expect(solution.errors.h1).toBeLessThan(1e-10);
      },
    ),
    { numRuns: 100 },
  );
});

test.each(Object.keys(SMOOTH))("all 8 × 8 orientations of a pair give one error, %s", (name) => {
  const pair = example("curved-interface").geometry.patches.map((patch) => ({
    ...patch,
    knots: [patch.knots[0], [0, 0, 0, 0.35, 1, 1, 1]],
  }));
  const errors = range(64).map((code) => {
    const patches = [reorient(pair[0], code & 7), reorient(pair[1], code >> 3)];
    const solution = solve({
      ...SMOOTH[name],
      geometry: { patches },
      mesh: meshOf(patches, [3, 4]),
      boundary: clamped,
    });
    return [solution.errors.l2, solution.errors.h1, solution.interfaces[0].jump];
  });
  expect(errors[0][1]).toBeLessThan(2e-3);
  for (const each of errors) each.forEach((error, k) => expectClose(error, errors[0][k], 1e-8));
});

describe("conforming sides", () => {
  const whole = annularSector("whole", [1, 2], [0, 1.5]);
  const halves = splitPatch(whole, "u", 0.5);
  // Only the arcs are clamped: Dirichlet data on the straight sides would be interpolated where two patches meet.
  const boundary = [
    { on: { where: "abs(hypot(x, y) - 1.5) == 0.5" }, value: "exact" },
    { on: "rest", traction: "exact" },
  ];
  const problem = { ...SMOOTH.elasticity, boundary, mesh: { degree: 3, subdivisions: 4 } };

  test.each(range(8))("are glued, and give the solution of one patch with a C⁰ line, orientation %i", (code) => {
    const lines = [0, 0.5, 1].map((u) =>
      u === 0.5 ? halves[1].points.filter((_, k) => k % 2 === 0) : whole.points.filter((_, k) => k % 2 === u),
    );
    const single = {
      ...whole,
      knots: [[0, 0, 0.5, 1, 1], whole.knots[1]],
      points: range(9).map((k) => lines[k % 3][Math.floor(k / 3)]),
      weights: range(9).map((k) => whole.weights[2 * Math.floor(k / 3)]),
    };
    const scaled = { ...halves[1], weights: halves[1].weights.map((w) => 3 * w) };
    const glued = solve({ ...problem, geometry: { patches: [halves[0], reorient(scaled, code)] } });
    const expected = solve({ ...problem, geometry: { patches: [single] } });
    expect(glued.interfaces).toMatchObject([{ kind: "glued", jump: expect.closeTo(0, 13) }]);
    expect(glued.unknowns).toBe(expected.unknowns);
    expectClose([glued.errors.h1, glued.energy], [expected.errors.h1, expected.energy], 1e-10);
  });

  test("get no extra knot when glued, and take multipliers if asked", () => {
    const matching = { ...example("curved-interface"), mesh: { degree: 3, subdivisions: 4 } };
    expect(solve(matching)).toMatchObject({ dofs: 2 * 7 * 12, interfaces: [{ kind: "glued" }] });
    expect(solve({ ...matching, coupling: { conforming: "mortar" } })).toMatchObject({
      dofs: 7 * 12 + 7 * 13,
      interfaces: [{ kind: "mortar" }],
    });
  });

  test("are not glued once a knot raised for the opposite side has spoilt the match", () => {
    const [left, right] = example("curved-interface").geometry.patches;
    const patches = [...splitPatch(left, "u", 0.5, ["middle", "far"]), right];
    const solution = solve({
      ...LINEAR.poisson,
      geometry: { patches },
      mesh: meshOf(patches, [4, 4, 3]),
      boundary: clamped,
    });
    expect(solution.interfaces.map(({ kind }) => kind)).toEqual(["mortar", "mortar"]);
    expect(solution.errors.h1).toBeLessThan(1e-11);
  });
});

describe("a crack", () => {
  const patches = [
    rectangle("ul", -1, 0, 0, 1),
    rectangle("ur", 0, 0, 1, 1),
    rectangle("ll", -1, -1, 0, 0),
    rectangle("lr", 0, -1, 1, 0),
  ];
  const jumping = "sqrt(hypot(x, y))^7 * sin(3.5 * atan2(y, x))";
  const base = {
    physics: "poisson",
    exact: jumping,
    source: 0,
    mesh: meshOf(patches, [4, 5, 6, 7], { degree: 2 }),
    boundary: clamped,
  };
  const ways = {
    "named by a side": { geometry: { patches }, coupling: { except: "ul.v0" } },
    "named by a rule": { geometry: { patches }, coupling: { except: { where: "y == 0 and x < 0" } } },
    "declared by the geometry": { geometry: { patches, declared: { boundary: ["ul.v0", "ll.v1"] } } },
  };
  test.each(Object.entries(ways))("%s lets the solution jump, at the optimal orders", (_, way) => {
    expect(check({ ...base, ...way }).interfaces).toHaveLength(3);
    expectOptimalRates({ ...base, ...way }, { refine: 1, cap: 5e-3 });
  });

  test("in an elastic body keeps the orders and the patch test", () => {
    const cracked = {
      ...ways["named by a side"],
      mesh: base.mesh,
      boundary: [
        { on: { where: "abs(x) == 1 or abs(y) == 1" }, value: "exact" },
        { on: "rest", traction: "exact" },
      ],
    };
    expectOptimalRates({ ...cracked, ...SMOOTH.elasticity }, { refine: 2, cap: 5e-4 });
    expect(solve({ ...cracked, ...LINEAR.elasticity }).errors.h1).toBeLessThan(1e-11);
  });
});

describe("grading", () => {
  test("restores the order at a re-entrant corner", () => {
    const graded = example("l-shape");
    expectOptimalRates(graded, { refine: 1, cap: 2e-3 / 4 });
    const uniform = { ...graded, mesh: meshOf(graded.geometry.patches, [9, 7, 10], { degree: 2 }) };
    expectBetween(compare(uniform, { levels: 3, multipliers: "enhanced" }).series[0].levels[2].rates.h1, 0.62, 0.71);
  });

  test.each(Object.keys(SMOOTH))(
    "in opposite ways along an interface keeps the orders and the patch test, %s",
    (name) => {
      const mesh = {
        degree: 3,
        patches: {
          left: { subdivisions: 6, grading: { v0: 2, u1: 1.5 } },
          right: { subdivisions: 7, grading: { v0: 1.5, v1: 2.5 } },
        },
      };
      const problem = twoSquares({ source: undefined, mesh, boundary: clamped });
      expectOptimalRates({ ...problem, ...SMOOTH[name] }, { refine: 1, cap: 3e-5 });
      expect(solve({ ...problem, ...LINEAR[name] }).errors.h1).toBeLessThan(1e-11);
    },
  );
});

test("at a pole the value is right, and derivatives are reported as undefined", () => {
  const solution = solve({
    ...example("two-material-disc"),
    probes: [
      [0, 0],
      [1e-4, 0],
    ],
  });
  expect(solution.probes[0]).toMatchObject({
    value: [expect.closeTo(0, 8), expect.closeTo(0, 8)],
    stress: null,
    vonMises: null,
  });
  expect(solution.warnings).toEqual([expect.stringMatching(/probes\[0\] lies on a pole/)]);
  expect(solution.probes[1].vonMises).toBeLessThan(1e-2);
});

describe("geometry as it comes from CAD", () => {
  const { patches, counts } = LAYOUTS["circles whose seams are apart"];
  const problem = (changed, define = { X: "x", Y: "y" }) => ({
    physics: "poisson",
    geometry: { patches: changed },
    mesh: meshOf(changed, counts),
    define,
    exact: "sin(2*X) * cos(Y)",
    boundary: clamped,
  });
  const expected = solve(problem(patches));
  const expectSame = (solution, tolerance) => {
    expect([solution.interfaces.map(({ kind }) => kind), solution.warnings]).toEqual([
      expected.interfaces.map(({ kind }) => kind),
      [],
    ]);
    expectClose(solution.errors.h1, expected.errors.h1, tolerance);
  };

  test.each([1e-9, 1e-6, 1e6, 1e9])("scaled by %d", (scale) => {
    expectSame(
      solve(
        problem(
          mapPoints(patches, ([x, y]) => [scale * x, scale * y]),
          { X: `x / ${scale}`, Y: `y / ${scale}` },
        ),
      ),
      1e-8,
    );
  });
  test("far from the origin", () => {
    expectSame(
      solve(
        problem(
          mapPoints(patches, ([x, y]) => [x + 1e6, y - 3e6]),
          { X: "x - 1e6", Y: "y + 3e6" },
        ),
      ),
      1e-4,
    );
  });
  test("with weights scaled by a constant", () => {
    expectSame(
      solve(problem(patches.map((patch, i) => ({ ...patch, weights: patch.weights.map((w) => w * [1e-7, 300][i]) })))),
      1e-8,
    );
  });
  test("rounded to six digits", () => {
    expectSame(
      solve(
        problem(
          JSON.parse(
            JSON.stringify(patches, (_, value) => (typeof value === "number" ? Number(value.toPrecision(6)) : value)),
          ),
        ),
      ),
      0.02,
    );
  });
  test("with knots that differ by rounding, within a patch and between patches", () => {
    const withKnots = (patch, [a, b, c, d]) => ({
      ...patch,
      knots: [patch.knots[0], [0, 0, 1e-9, a, b, c, d, 1, 1, 1]],
    });
    const [inner, outer] = [annularSector("in", [1, 2], [0, 4]), annularSector("out", [2, 3], [0, 4])];
    const rounded = [
      withKnots(inner, [0.3333333, 0.3333334, 0.666667, 0.6666667]),
      withKnots(outer, [1 / 3, 1 / 3, 2 / 3, 2 / 3]),
    ];
    const [solution, exact] = [rounded, [inner, outer]].map((pair) =>
      solve({ ...problem(pair), mesh: { subdivisions: 5 } }),
    );
    expect(solution).toMatchObject({ dofs: exact.dofs, interfaces: [{ kind: "glued" }] });
    expectClose(solution.errors.h1, exact.errors.h1, 1e-6);
  });
  test("with unclamped knots", () => {
    // Uniform quadratics on 0 … 6 with points at their Greville abscissae give y = t − 2 on [2, 4].
    const points = [-0.5, 0.5, 1.5, 2.5].flatMap((y) => [
      [0, y],
      [1, y],
    ]);
    const pair = [
      { name: "a", degree: [1, 2], knots: [[0, 0, 1, 1], range(7)], points },
      quadrilateral("b", [
        [1, 0],
        [2, 0],
        [2, 2],
        [1, 2],
      ]),
    ];
    const solution = solve({
      ...LINEAR.poisson,
      geometry: { patches: pair },
      mesh: meshOf(pair, [2, 3]),
      boundary: clamped,
    });
    expect(solution).toMatchObject({
      area: expect.closeTo(4, 12),
      interfaces: [{ kind: "mortar" }],
      errors: { h1: expect.closeTo(0, 11) },
    });
  });
});
