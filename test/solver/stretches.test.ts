// Conditions on parts of sides.
import { describe, expect, test } from "vitest";
import { annularSector, arc, line, ruledPatch } from "../../geometry/index.ts";
import { check, solve } from "../../solver/index.ts";
import { fault } from "../support/files.ts";
import { expectClose } from "../support/numbers.ts";
import { clamped, expectOptimalRates, LINEAR, meshOf, rectangle, SMOOTH, twoSquares } from "../support/problems.ts";

test("where-in-part", () => {
  const problem = fault("where-in-part");
  const partly = solve(problem);
  expectClose(partly.reactions[0].value, [0, 1], 1e-12);
  expect(partly.warnings).toEqual([expect.stringMatching(/boundary\[1\].on: .*only a part of b.v1.*"along"/)]);
  const [support, { on, traction }] = problem.boundary;
  const exactly = solve({ ...problem, boundary: [support, { on: { along: on.where }, traction }] });
  expectClose(exactly.reactions[0].value, [0, 1.5], 1e-12);
  expect(exactly.warnings).toEqual([]);
});

describe("along chooses exactly", () => {
  const lengthOf = (patches, along) =>
    solve({
      physics: "poisson",
      geometry: { patches },
      boundary: [
        { on: { along }, flux: 1 },
        { on: "rest", value: 0 },
      ],
    }).loads;
  const ring = [annularSector("a", [1, 2], [0, 3])];
  // The side v0 of b is tangent to that of a, and curves away from it.
  const fillet = [rectangle("a", -1, 1, 0, 2), ruledPatch("b", arc([0, 0], 1, Math.PI / 2, 0.5), line([0, 2], [2, 1]))];
  test.each([
    [ring, "x^2 + y^2 == 4 and 0.3 < atan2(y, x) < 2.1", 3.6],
    [ring, "y == 0 and abs(x - 1.37) <= 1e-3", 2e-3],
    [ring, "ny > sin(1.2) and hypot(x, y) > 1.9", 2 * (Math.PI - 2.4)],
    [ring, "x > 1.5", 0.5 + 2 * Math.acos(0.75)],
    [ring, (x, y) => x > 1.5 && y > -1, 0.5 + 2 * Math.acos(0.75)],
    [ring, "y == 0 and mod(x, 0.2) < 0.05", 0.25],
    [fillet, "y == 1", 1],
    [fillet, "ny == -1 and x > -0.4", 0.4],
  ])("case %#", (patches, along, length) => expectClose(lengthOf(patches, along), length, 1e-9));
});

describe.each(Object.keys(LINEAR))("values and loads that share sides, %s", (name) => {
  const load = name === "poisson" ? "flux" : "traction";
  const boundary = [
    { on: [{ along: "y == 0 and 0.23 < x < 1.41" }, { along: "x == 2 and y > 0.77" }], value: "exact" },
    { on: { along: "y == 0 and x >= 1.41" }, [load]: "exact" },
    { on: "rest", [load]: "exact" },
  ];
  const problem = (physics) => twoSquares({ ...physics, source: undefined, boundary });
  test("pass the patch test", () => expect(solve(problem(LINEAR[name])).errors.h1).toBeLessThan(1e-11));
  test("keep the orders", () => expectOptimalRates(problem(SMOOTH[name]), { degree: 2, refine: 3, cap: 1e-3 }));
});

test("a crack along a part of an interface gives the solution of split patches", () => {
  const base = { physics: "poisson", exact: "hypot(x, y)^3.5 * sin(3.5 * atan2(y, x))", source: 0, boundary: clamped };
  const patches = [rectangle("up", -0.7, 0, 1, 1), rectangle("down", -0.7, -1, 1, 0)];
  const cracked = {
    ...base,
    geometry: { patches },
    mesh: meshOf(patches, [7, 9], { degree: 2 }),
    coupling: { except: { along: "x < 0" } },
  };
  expect(check(cracked).interfaces).toMatchObject([{ from: [expect.closeTo(0, 12), 0], to: [1, 0] }]);
  expectOptimalRates(cracked, { refine: 1, cap: 5e-3 });
  const inner = { ...cracked, ...LINEAR.poisson, coupling: { except: { along: "abs(x) < 0.2 and ny > 0" } } };
  expect(solve(inner)).toMatchObject({ interfaces: { length: 2 }, errors: { h1: expect.closeTo(0, 11) } });
});

test.each([
  [
    [
      { on: { along: "x < 0.6" }, value: 0 },
      { on: { along: "x > 0.5" }, flux: 1 },
    ],
    /left.v0 already has a condition, from boundary\[0\]/,
  ],
  [[{ on: { along: "x == 0.5" }, value: 0 }], /on.along: "x == 0.5" holds along no stretch/],
])("a wrong choice is refused (%#)", (boundary, message) =>
  expect(() => solve(twoSquares({ boundary }))).toThrow(message),
);

test("load-on-a-pole", () => {
  expect(() => solve(fault("load-on-a-pole"))).toThrow(
    /boundary\[1\].traction: l1.v0 is collapsed to a point.*"total"/,
  );
});
