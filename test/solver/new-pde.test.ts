// A PDE is one short file. These two have all that Poisson lacks: terms in the value itself, a measure, and three components.
import { describe, expect, test, vi } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { SOLUTION_TABLES } from "../../report/tables.ts";
import { modes, solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";
import { expectOptimalRates, meshOf, rectangle } from "../support/problems.ts";

vi.mock(import("../../solver/physics/pdes.ts"), async (original) => {
  const { PDES } = await original();
  // The torsion of a shaft, with the axis at x = 0 and the displacement w around it.
  const shaft = {
    ...PDES.poisson,
    components: ["w"],
    material: [{ name: "rigidity", description: "", allows: (g) => g > 0, range: "above 0" }],
    strains: { radial: "w_x - w / x", axial: "w_y" },
    moduli: { tau_r: ["rigidity", "0"], tau_z: ["0", "rigidity"] },
    measure: "2 * pi * x",
    quantities: [
      ["w", "Displacement", "w"],
      ["tau", "Shear stress", "tau_z"],
    ],
    probe: { value: "w", shear: "tau" },
  };
  // A long prism that also moves along z, in a material that couples that to the strain along x.
  const prism = {
    ...PDES["plane-strain"],
    components: ["ux", "uy", "w"],
    material: [
      { name: "density", description: "", default: 1, allows: (rho) => rho > 0, range: "above 0" },
      { name: "twist", description: "", allows: (c) => Math.abs(c) < 1, range: "between -1 and 1" },
    ],
    otherLaws: [],
    define: {},
    strains: { e1: "ux_x", e2: "uy_y", g12: "ux_y + uy_x", g13: "w_x", g23: "w_y" },
    moduli: {
      s1: ["3", "1", "0", "twist", "0"],
      s2: ["1", "3", "0", "0", "0"],
      s12: ["0", "0", "1", "0", "0"],
      s13: ["twist", "0", "0", "1", "0"],
      s23: ["0", "0", "0", "0", "1"],
    },
    thermal: undefined,
    measure: "1",
    derived: {},
    quantities: ["ux", "uy", "w", "s1", "s13"].map((name) => [name, name, name]),
    headline: ["s1"],
    probe: { value: ["ux", "uy", "w"], stress: ["s1", "s13"] },
    rigid: ([x, y]) => [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
      [-y, x, 0],
    ],
    nameMotion: (free) => `move in ${free.length} ways`,
  };
  return { PDES: { ...PDES, shaft, prism } };
});

test("a twisted tube gives its closed form", () => {
  const patches = [rectangle("a", 1, 0, 2, 1), rectangle("b", 1, 1, 2, 3)];
  const solution = solve({
    physics: "shaft",
    geometry: { patches },
    mesh: meshOf(patches, [3, 4]),
    material: { rigidity: 5 },
    boundary: [
      { on: "a.v0", value: 0 },
      { on: "b.v1", flux: "10 * x" },
    ],
    probes: [[1.5, 2]],
  });
  // w = 2 x y, and the force is ∫ 10 x · 2π x dx.
  expect(SOLUTION_TABLES.probes(solution).columns.map(({ key }) => key)).toEqual(["x", "y", "patch", "w", "tau"]);
  expectClose([solution.probes[0].value, solution.probes[0].shear], [6, 15], 1e-12);
  expectClose(solution.energy, 0.5 * 20 * 3 * 2 * Math.PI * (15 / 4), 1e-12);
  const force = (140 * Math.PI) / 3;
  expectClose([solution.reactions[0].value, solution.interfaces[0].flux], [-force, -force], 1e-12);
});

test("its derived source and flux give the optimal orders on NURBS patches", () => {
  const patches = [annularSector("a", [1, 1.5], [0, 1]), annularSector("b", [1.5, 2], [0, 1])];
  const problem = {
    physics: "shaft",
    geometry: { patches },
    mesh: meshOf(patches, [6, 7]),
    material: { rigidity: "1 + x * y" },
    exact: "sin(2*x) * exp(y)",
    boundary: [
      { on: "a.u0", value: "exact" },
      { on: "rest", flux: "exact" },
    ],
  };
  expectOptimalRates(problem, { degree: 3, refine: 1, cap: 2e-4 });
});

describe("with three components", () => {
  const blocks = [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)];
  const bar = (changes) => ({
    physics: "prism",
    geometry: { patches: blocks },
    mesh: meshOf(blocks, [3, 4]),
    material: { twist: 0.5 },
    ...changes,
  });
  const sectors = [annularSector("a", [1, 1.5], [0, 1]), annularSector("b", [1.5, 2], [0, 1])];
  const bend = (changes) => ({ ...bar(changes), geometry: { patches: sectors }, mesh: meshOf(sectors, [6, 7]) });

  test.each([
    ["enhanced", "direct"],
    ["standard", "direct"],
    ["nitsche", "multigrid"],
  ])("a bar with a platen and a glued joint gives its closed form, by %s and %s", (multipliers, solver) => {
    const boundary = [
      { on: "a.u0", value: [0, 0, 0] },
      { on: "b.u1", rigid: true, total: [11, 0, 0] },
      { on: "rest", normal: 0 },
    ];
    // s1 = 3 e1 + g13 / 2 = 11 and s13 = e1 / 2 + g13 = 0, so e1 = 4 and g13 = −2. The joint opens by 11 / 22.
    const solution = solve(bar({ boundary, interfaces: [{ between: ["a", "b"], spring: 22 }], probes: [[2, 0.3]] }), {
      multipliers,
      solver,
    });
    const { probes, reactions, energy } = solution;
    expectClose(
      [probes[0].value, probes[0].stress, reactions[0].value, energy],
      [[8.5, 0, -4], [11, 0], [-11, 0, 0], 46.75],
      1e-9,
    );
    expect(SOLUTION_TABLES.probes(solution).rows).toHaveLength(1);
  });

  test("the orders are optimal on arcs", () => {
    const boundary = [
      { on: "a.u0", value: "exact" },
      { on: "rest", traction: "exact" },
    ];
    expectOptimalRates(bend({ exact: ["sin(2*x) * y", "cos(x - y)", "exp(x) * sin(2*y)"], boundary }), {
      degree: 3,
      refine: 1,
      cap: 2e-4,
    });
  });

  test("periodic sides turn the first two and leave the third", () => {
    const boundary = [{ on: "rest", value: "exact" }];
    const coupling = { periodic: [{ from: ["a.v0", "b.v0"], to: ["a.v1", "b.v1"] }] };
    const problem = bend({
      material: { twist: 0 },
      define: { g: "sin(x^2 + y^2)" },
      exact: ["(x - y) * g", "(x + y) * g", "g"],
      boundary,
      coupling,
    });
    expectOptimalRates(problem, { degree: 3, refine: 1, cap: 2e-4 });
  });

  test("a free body has four rigid modes, and then one along z", () => {
    const problem = bar({ material: { twist: 0 } });
    expect(() => solve(problem)).toThrow(/move in 4 ways/);
    const held = { ...problem, free: true, boundary: [{ on: "rest", value: [0, 0, null] }] };
    expect(modes({ ...problem, free: true }, { count: 5 }).modes.map(({ eigenvalue }) => eigenvalue > 0)).toEqual([
      false,
      false,
      false,
      false,
      true,
    ]);
    expectClose(
      modes(held, { count: 2, degree: 5 }).modes.map(({ eigenvalue }) => eigenvalue),
      [0, Math.PI ** 2 / 4],
      1e-8,
    );
  });
});
