import { describe, expect, test } from "vitest";
import { annularSector, line, ruledPatch } from "../../geometry/index.ts";
import { check, compare, solve } from "../../solver/index.ts";
import { solveOpenly } from "../support/internals.ts";
import { expectBetween, expectClose, reference } from "../support/numbers.ts";
import { clamped, example, expectOptimalRates, LINEAR, meshOf, rectangle, SMOOTH } from "../support/problems.ts";

const curved = example("curved-interface");
const coefficients = (solution) => solution.run.field.coefficients;

test.each(reference("mortar").cases)("errors match the independent solver, degree $degree, $left elements", (row) => {
  const kinds = ["dual", "approximate", "enhanced", "sharpened", "bezier"];
  const { series } = compare(curved, {
    levels: 1,
    degree: row.degree,
    refine: Math.log2(row.left[0] / 4),
    multipliers: kinds,
  });
  for (const { multipliers, levels } of series) {
    expectClose(levels[0].errors.l2, row[multipliers].l2, 1e-3);
    expectClose(levels[0].errors.h1, row[multipliers].h1, 1e-3);
  }
});

describe.each(Object.entries(LINEAR))("the linear patch test on the curved interface, %s", (_, physics) => {
  const problem = { ...curved, ...physics };
  test.each(["enhanced", "dual", "standard", "sharpened", "windowed", "nitsche"])("holds with %s", (multipliers) => {
    for (const degree of [2, 3, 4, 6, 8]) {
      for (const slaveSide of ["finer", "coarser"]) {
        const { errors, interfaces } = solve(problem, { multipliers, degree, slaveSide });
        expect(Math.max(errors.l2, errors.h1, interfaces[0].jump)).toBeLessThan(1e-11);
      }
    }
  });
  test("fails with approximate", () => {
    expectBetween(solve(problem, { multipliers: "approximate" }).errors.h1, 1e-5, 1e-2);
  });
});

test.each([
  ["curved-interface-elasticity", 2, 2, 1e-4, 0.35],
  ["curved-interface-elasticity", 3, 2, 3e-7, 0.35],
  // At p = 4 the error near the interface, which falls half an order faster, still shows.
  ["curved-interface-elasticity", 4, 2, 4e-9, 0.7],
  ["plate-with-hole", 2, 1, 1e-6, 0.35],
  ["plate-with-hole", 3, 1, 4e-8, 0.35],
  ["plate-with-hole", 4, 2, 2e-10, 0.35],
  ["two-material-disc", 2, 1, 8e-5, 0.35],
  ["two-material-disc", 3, 1, 2e-6, 0.35],
  ["two-material-disc", 4, 1, 6e-8, 0.7],
])("%s converges at the optimal orders, degree %i", (name, degree, refine, cap, above) => {
  expectOptimalRates(example(name), { degree, refine, cap, above });
});

test("approximate multipliers stall at orders 3 and 2", () => {
  const { rates } = compare(curved, { multipliers: "approximate", levels: 3 }).series[0].levels[2];
  expectClose([rates.l2, rates.h1], [3, 2], 0.03);
});

test("the plate's stress at the top of the hole tends to 30", () => {
  const misses = [0, 1, 2].map((refine) =>
    Math.abs(solve(example("plate-with-hole"), { refine }).probes[0].stress[0] - 30),
  );
  expectBetween(misses[0] / misses[1], 4, 16);
  expectBetween(misses[1] / misses[2], 4, 16);
  expect(misses[2]).toBeLessThan(2e-3);
});

test("the coupling grows linearly for enhanced, and quadratically for dual", () => {
  const growth = (multipliers) => {
    const [small, large] = [40, 80].map((n) => {
      const mesh = { degree: 3, subdivisions: [1, n], patches: { right: { subdivisions: [1, 1.5 * n] } } };
      return solve({ ...curved, mesh }, { multipliers }).interfaces[0].nonzeros;
    });
    return Math.log2(large / small);
  };
  expectBetween(growth("enhanced"), 0.95, 1.05);
  expectBetween(growth("dual"), 1.9, 2.05);
});

describe("sides that differ in more than their mesh", () => {
  const [inner, outer] = [annularSector("inner", [1, 1.5], [0, 1.4]), annularSector("outer", [1.5, 2], [0, 1.4])];
  // Scaling weight j by c^j keeps a rational Bézier curve, and changes its parametrisation.
  const reweighted = { ...outer, weights: outer.weights.map((w, k) => 7 * w * 1.3 ** Math.floor(k / 2)) };
  const uneven = {
    degree: 2,
    knots: [3, 3, 3, 10, 10, 10],
    points: [
      [1, 0],
      [1, 0.3],
      [1, 1],
    ],
  };
  const shifted = {
    ...rectangle("a", 0, 0, 1, 1),
    knots: [
      [-5, -5, -4, -4],
      [1000, 1000, 1001, 1001],
    ],
  };
  const cases = {
    "weights and parametrisation": [inner, reweighted],
    "speed and knot range": [shifted, ruledPatch("b", uneven, line([2, 0], [2, 1]))],
  };
  test.each(Object.entries(cases))("%s", (_, patches) => {
    for (const physics of Object.values(SMOOTH)) {
      const problem = { ...physics, geometry: { patches }, mesh: meshOf(patches, [8, 11]), boundary: clamped };
      expectOptimalRates(problem, { degree: 3, refine: 2, slaveSide: ["finer", "coarser"], cap: 3e-6 });
    }
  });

  test("speed: the patch test still holds", () => {
    const patches = cases["speed and knot range"];
    for (const slaveSide of ["finer", "coarser"]) {
      const problem = { ...LINEAR.elasticity, geometry: { patches }, mesh: meshOf(patches, [2, 3]), boundary: clamped };
      expect(solve(problem, { slaveSide }).errors.h1).toBeLessThan(1e-11);
    }
  });

  test("degree: the lower one sets the order", () => {
    const mesh = { degree: 2, subdivisions: 8, patches: { right: { degree: [3, 4], subdivisions: 5 } } };
    expectOptimalRates({ ...curved, mesh, coupling: {} }, { refine: 1, slaveSide: ["finer", "coarser"], cap: 2e-4 });
  });
});

describe.each([
  "curved-interface",
  "curved-interface-elasticity",
  "thick-cylinder",
  "two-material-disc",
  "cook-membrane",
])("on %s", (name) => {
  test("standard multipliers give the solution, flux and reactions of dual ones", () => {
    const [standard, dual] = ["standard", "dual"].map((multipliers) => solveOpenly(example(name), { multipliers }));
    expect(standard.unknowns).toBeGreaterThan(dual.unknowns);
    expectClose(coefficients(standard), coefficients(dual), 1e-9);
    expectClose(standard.energy, dual.energy, 1e-9);
    const forces = ({ interfaces, reactions }) => [
      interfaces.map((_, i) => interfaces[i].flux),
      reactions.map(({ value }) => value),
      1,
    ];
    expectClose(forces(standard), forces(dual), 1e-9);
    dual.interfaces.forEach((_, i) => expectClose(standard.profile(i).flux, dual.profile(i).flux, 1e-8));
  });
});

describe("the recovered flux", () => {
  test.each([
    ["curved-interface", "dual", 1e-4],
    ["curved-interface", "enhanced", 1e-4],
    ["plate-with-hole", "enhanced", 5e-3],
  ])("converges on %s with %s", (name, multipliers, cap) => {
    const [coarse, fine] = [1, 2].map(
      (refine) => solve(example(name), { degree: 3, refine, multipliers }).interfaces[0].fluxError,
    );
    expectBetween(Math.log2(coarse / fine), 2.5, 4.3);
    expect(fine).toBeLessThan(cap);
  });

  test.each(["enhanced", "dual", "standard"])(
    "balances the loads on a patch that only the interface holds, with %s",
    (multipliers) => {
      const held = {
        ...curved,
        exact: undefined,
        source: 3,
        boundary: [
          { on: "right.u1", value: 0 },
          { on: "left.u1", flux: "y" },
        ],
      };
      // The curve is symmetric about its middle, so the left patch has area ½.
      expectClose(solve(held, { multipliers }).interfaces[0].flux, -(3 / 2 + 1 / 2), 1e-11);
      const cylinder = { ...example("thick-cylinder"), exact: undefined, coupling: { slaves: ["bore"] } };
      cylinder.boundary = [cylinder.boundary[0], { on: ["lower.u1", "upper.u1"], value: [0, 0] }];
      const [first, second] = solve(cylinder, { multipliers }).interfaces.filter(({ slave }) => slave === "bore.u1");
      expectClose(
        first.flux.map((force, c) => force + second.flux[c]),
        [-5000, -5000],
        1e-8,
      );
    },
  );
});

test("the slave is the finer side, unless the problem or the caller chooses", () => {
  const slave = (coupling, options) => solve({ ...curved, coupling }, options).interfaces[0].slave;
  expect(slave({})).toBe("right.u0");
  expect(slave({ slaveSide: "coarser" })).toBe("left.u0");
  expect(slave({ slaves: ["left", "right"] })).toBe("left.u0");
  expect(slave({ slaves: ["left"] }, { slaveSide: "finer" })).toBe("right.u0");
  expect(check(curved, { slaveSide: "finer" }).interfaces[0].slave).toBe("right.u0");
});

test("a slave of one element is split, at every degree", () => {
  const patches = [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)];
  for (const degree of [1, 2, 5]) {
    const problem = {
      ...LINEAR.poisson,
      geometry: { patches },
      mesh: meshOf(patches, [1, 3], { degree }),
      boundary: clamped,
      coupling: { slaves: ["a"] },
    };
    const { errors, dofs } = solve(problem);
    expect(dofs).toBe((degree + 1) * (degree + 2) + (degree + 3) ** 2);
    expect(errors.h1).toBeLessThan(1e-12);
  }
});
