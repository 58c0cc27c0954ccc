// Whether a part is held is decided from numbers, and no solution rests on round-off.
import { describe, expect, test } from "vitest";
import { check, modes, solve } from "../../solver/index.ts";
import { fault } from "../support/files.ts";
import { expectClose } from "../support/numbers.ts";
import { twoSquares } from "../support/problems.ts";

const NOT_HELD = /is not held and can move freely/;

describe("a body of revolution", () => {
  test.each(["axisym-ring-263hz", "axisym-free-modes"])("%s has one rigid mode", (name) => {
    const frequencies = modes(fault(name), { count: 3 }).modes.map(({ frequency }) => frequency);
    expect(frequencies[0]).toBe(0);
    // A thin ring breathes at √(E / ρ) / 2π R, and its square section twists √2 times more slowly.
    const breathing = Math.sqrt(2e11 / 7850) / (2 * Math.PI * 0.11);
    expectClose(frequencies.slice(1), [breathing / Math.SQRT2, breathing], 5e-3);
  });

  test("does not drift along its axis", () => {
    const [ux, uy] = solve(fault("axisym-free-drift")).probes[0].value;
    expect(Math.abs(uy)).toBeLessThan(1e-12 * ux);
  });

  test("is squeezed in a smooth bore", () => {
    // With no radial strain, the modulus is E (1 − ν) / ((1 + ν)(1 − 2 ν)).
    expectClose(solve(fault("axisym-free-roller")).probes[0].value, [0, -0.5 / (700 / (1.3 * 0.4))], 1e-11);
  });

  test("is refused if nothing holds it along its axis", () => {
    expect(() => solve(fault("axisym-unheld"))).toThrow(/is not held.*translate along the axis/);
    expect(check(fault("axisym-unheld")).warnings).toEqual([expect.stringMatching(NOT_HELD)]);
  });

  test("is solved when it is free and heated", () => {
    const { probe, warnings } = solve(fault("axisym-free-refused"), { refine: 1 });
    expect(warnings).toEqual([]);
    // Far from its ends, a cylinder under T = c r has σ_r = α E c R / (3 (1 − ν)) on its axis.
    expectClose(probe(0, 0.1).stress[0], (1.2e-5 * 2e11 * 100) / (3 * 0.7), 0.02);
  });

  test("is not held by springs on its axis, which has no area", () => {
    const problem = fault("axisym-unheld");
    const boundary = [...problem.boundary, { on: { where: "x == 0" }, spring: 1e5 }];
    expect(() => solve({ ...problem, boundary })).toThrow(NOT_HELD);
  });
});

const through = fault("zero-absorption");
const holders = {
  absorption: (c) => ({ ...through, material: { absorption: c } }),
  convection: (coefficient) => ({
    ...through,
    material: {},
    boundary: [...through.boundary, { on: { where: "y == 0" }, convection: { coefficient } }],
  }),
  spring: (k) => ({
    ...through,
    physics: "plane-stress",
    material: { young: 1, poisson: 0 },
    boundary: [
      { on: { where: "x == 0 or x == 1" }, traction: ["nx", 0] },
      { on: { where: "y == 0" }, spring: k },
    ],
  }),
};
const valueOf = ({ probes }) => [probes[0].value].flat()[0];

describe.each(Object.entries(holders))("%s", (_, problemWith) => {
  const zeros = [0, "c", "x > 2 ? 1 : 0", "max(0, x - 2)", "0 / (1 + x)", () => 0];
  test.each(zeros.map((zero) => [zero]))("of %s holds nothing", (zero) => {
    expectClose(valueOf(solve(problemWith(zero))), 0.5, 1e-10);
    expect(() => solve({ ...problemWith(zero), free: false })).toThrow(NOT_HELD);
  });

  test("that acts only in a small spot holds the part", () => {
    const problem = { ...problemWith("hypot(x - 0.3, y) < 0.004 ? 1000 : 0"), free: false };
    expectClose(valueOf(solve(problem)), 0.7, 2e-3);
  });

  test.each([-4, -6, -8, -9, -10])("of 1e%i gives the right value, or a warning that covers its error", (power) => {
    const solution = solve({ ...problemWith(10 ** power), free: false });
    const warned = Number(/relative error of about (\S+)/.exec(solution.warnings.join())?.[1] ?? 1e-6);
    expectClose(valueOf(solution), 0.5, warned + 10 ** power);
  });

  test.each([-11, -12])("of 1e%i is refused, or warned of with a bound that holds", (power) => {
    let [message, value] = ["", 0.5];
    try {
      const solution = solve({ ...problemWith(10 ** power), free: false });
      [message, value] = [solution.warnings.join(), valueOf(solution)];
    } catch (error) {
      message = error.message;
    }
    expectClose(value, 0.5, Number(/relative error of about (\S+).*very weak/.exec(message)[1]));
  });

  test.each([-13, -14, -15, -16, -30])("of 1e%i is refused, as round-off would place the part", (power) => {
    for (const free of [false, true]) expect(() => solve({ ...problemWith(10 ** power), free })).toThrow(/round-off/);
  });
});

test("a weak absorption takes up a load that does not balance", () => {
  const problem = twoSquares({ boundary: [], material: { absorption: 1e-12 } });
  const { probe, warnings } = solve(problem);
  expectClose(probe(1, 0.5).value, 1e12, 1e-9);
  expect(warnings).toEqual([]);
});

test.each([true, false])("a convection holds a far better conductor at the ambient value, with free %s", (free) => {
  const boundary = [{ on: "left.u0", convection: { coefficient: 1, ambient: 20 } }];
  const { probe } = solve(twoSquares({ source: 0, material: { conductivity: 1e15 }, boundary, free }));
  expectClose(probe(1, 0.5).value, 20, 1e-9);
});

test("a nearly rigid footing settles by its load over the springs, and is free sideways", () => {
  const boundary = [
    { on: { where: "y == 0" }, spring: [0, 1e6] },
    { on: { where: "y == 1" }, pressure: 1e4 },
  ];
  const material = { young: 1e20, poisson: 0.3 };
  const footing = twoSquares({ physics: "plane-strain", source: undefined, material, boundary, free: true });
  expectClose(solve(footing).probe(1, 1).value, [0, -0.01], 1e-9);
});

test("a hold that is weak beside the stiffest place of a patch is noticed", () => {
  const material = { conductivity: "abs(x - 0.5) < 0.1 ? 1e-9 : 1", absorption: 1e-14 };
  const boundary = [{ on: { where: "x == 0" }, flux: "y - 0.5" }];
  expect(() => solve({ ...through, material, boundary, free: false })).toThrow(/very weak/);
});

test("a weak spring alone resists a turn, although the forces balance without it", () => {
  const [k, tension] = [1e-11, 1e-4];
  const boundary = [
    { on: { point: [1, 0.5] }, value: [0, 0] },
    { on: ["left.u0", "right.u1"], spring: [0, k], traction: [`${tension} * nx`, `${k} * nx`] },
  ];
  const material = { young: 1, poisson: 0 };
  const problem = twoSquares({ physics: "plane-stress", material, source: undefined, boundary });
  expectClose(solve(problem, { refine: 2 }).probe(2, 0.5).value, [tension, 1], 1e-8);
});

test("springs along one line leave the motions that they do not feel", () => {
  const sprung = (spring) => ({ ...holders.spring(spring), free: false });
  expect(() => solve(sprung([1, 0]))).toThrow(/it can translate along y and rotate/);
  expect(() => solve(sprung([0, 1]))).toThrow(/it can translate along x;/);
});
