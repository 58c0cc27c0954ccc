// A PDE is one short file. This one has all that Poisson lacks: terms in the value itself, and a measure.
import { expect, test, vi } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { SOLUTION_TABLES } from "../../report/tables.ts";
import { solve } from "../../solver/index.ts";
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
  return { PDES: { ...PDES, shaft } };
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
