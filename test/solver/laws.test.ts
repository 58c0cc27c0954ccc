// Each material law against values that are worked out here, apart from its formulas in the source.
import { inverse, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { modes, solve } from "../../solver/index.ts";
import { fault } from "../support/files.ts";
import { expectClose } from "../support/numbers.ts";
import { meshOf, rectangle } from "../support/problems.ts";

const { PI } = Math;
const patches = [rectangle("a", 1, 0, 2, 1), rectangle("b", 2, 0, 4, 1)];
const strip = { geometry: { patches }, mesh: meshOf(patches, [2, 3], { degree: 2 }), probes: [[2.7, 0.4]] };
const ANGLE = 0.6;
const turn = new Matrix([
  [Math.cos(ANGLE), -Math.sin(ANGLE)],
  [Math.sin(ANGLE), Math.cos(ANGLE)],
]);
const apply = (matrix, vector) => Matrix.checkMatrix(matrix).mmul(Matrix.columnVector(vector)).getColumn(0);
/** A tensor [xx, yy, xy], from the material's axes to the model's, or back. */
function turned([xx, yy, xy], by = turn) {
  const tensor = by
    .mmul(
      new Matrix([
        [xx, xy],
        [xy, yy],
      ]),
    )
    .mmul(by.transpose());
  return [tensor.get(0, 0), tensor.get(1, 1), tensor.get(0, 1)];
}

test.each([
  [
    "a number",
    3,
    [
      [3, 0],
      [0, 3],
    ],
  ],
  [
    "a matrix",
    [
      [4, 1],
      [1, 2],
    ],
    [
      [4, 1],
      [1, 2],
    ],
  ],
])("a conductivity that is %s gives the flux R k Rᵀ ∇u", (_, conductivity, k) => {
  const boundary = [
    { on: "b.u1", value: "2*x - 3*y" },
    { on: "rest", value: "2*x - 3*y" },
  ];
  const material = { conductivity, angle: ANGLE, thickness: 0.5 };
  const { probes, reactions, energy } = solve({ physics: "poisson", ...strip, material, boundary });
  const flux = apply(turn.mmul(new Matrix(k)).mmul(turn.transpose()), [2, -3]);
  expectClose(probes[0].flux, flux, 1e-12);
  expectClose([reactions[0].value, energy], [0.5 * flux[0], (1.5 * (2 * flux[0] - 3 * flux[1])) / 2], 1e-12);
});

test("absorption gives a fin's cosh, and the measure of a body of revolution a pipe's logarithm", () => {
  const held = { ...strip, boundary: [{ on: "a.u0", value: 1 }] };
  const fin = solve({ ...held, physics: "poisson", material: { conductivity: 8, absorption: 2 } }, { degree: 7 });
  expectClose(fin.probes[0].value, Math.cosh(1.3 / 2) / Math.cosh(3 / 2), 1e-8);
  const boundary = [...held.boundary, { on: "b.u1", value: 0 }];
  const pipe = solve({ ...strip, physics: "poisson-axisymmetric", boundary }, { degree: 7, refine: 1 });
  expectClose(
    [pipe.probes[0].value, pipe.reactions[0].value],
    [Math.log(4 / 2.7), 2 * PI].map((v) => v / Math.log(4)),
    1e-8,
  );
});

const [E, NU] = [7, 0.3];
const G = E / (2 * (1 + NU));
/** Hooke's law as a compliance, from [σ1, σ2, σ12, σz] to [ε1, ε2, γ12, εz]. */
const SOLID = [
  [1 / E, -NU / E, 0, -NU / E],
  [-NU / E, 1 / E, 0, -NU / E],
  [0, 0, 1 / G, 0],
  [-NU / E, -NU / E, 0, 1 / E],
];
const GENERAL = [
  [5, 1, 0.5],
  [1, 3, -0.3],
  [0.5, -0.3, 2],
];
const isotropic = { young: E, poisson: NU, expansion: 0.02 };
/** The physics, the material, its stiffness along its own axes, and its strain for each degree. */
const LAWS = {
  "plane strain": ["plane-strain", isotropic, inverse(SOLID), [0.02, 0.02, 0, 0.02]],
  "plane stress": ["plane-stress", isotropic, inverse(new Matrix(SOLID).subMatrix(0, 2, 0, 2)), [0.02, 0.02, 0]],
  orthotropy: [
    "plane-stress",
    { young: [9, 2], poisson: 0.25, shear: 1.5, expansion: [0.01, 0.07] },
    inverse([
      [1 / 9, -0.25 / 9, 0],
      [-0.25 / 9, 1 / 2, 0],
      [0, 0, 1 / 1.5],
    ]),
    [0.01, 0.07, 0],
  ],
  "a general sheet": ["plane-stress", { stiffness: GENERAL, expansion: [0.03, -0.01] }, GENERAL, [0.03, -0.01, 0]],
  "a general solid": [
    "plane-strain",
    { stiffness: GENERAL, expansion: 0.02 },
    [...GENERAL.map((row, k) => [...row, k < 2 ? 1 : 0]), [1, 1, 0, 3]],
    [0.02, 0.02, 0, 0.02],
  ],
};

describe.each(Object.entries(LAWS))("%s", (_, [physics, own, stiffness, expansion]) => {
  const material = Object.assign({ angle: ANGLE }, own);

  test.each([0, 5])("has the stresses of a given strain, at %i degrees", (temperature) => {
    const boundary = [{ on: "rest", value: ["0.3*x + 0.5*y", "-0.1*x - 0.2*y"] }];
    const [probe] = solve({ physics, ...strip, material, temperature, boundary }).probes;
    const [e1, e2, e12] = turned([0.3, -0.2, 0.2], turn.transpose());
    const stress = apply(
      stiffness,
      expansion.map((alpha, k) => [e1, e2, 2 * e12, 0][k] - alpha * temperature),
    );
    const [[xx, yy, xy], z] = [turned(stress), stress[3] ?? 0];
    const vonMises = Math.sqrt(xx * xx + yy * yy + z * z - xx * yy - yy * z - z * xx + 3 * xy * xy);
    expectClose([probe.stress, probe.stressZ, probe.vonMises], [xx, yy, xy, z, vonMises], 1e-12);
  });

  test.runIf(physics === "plane-stress")("expands freely along its own axes", () => {
    const [probe] = solve({ physics, ...strip, material, temperature: 5, free: true }).probes;
    expectClose(probe.strain, turned(expansion.map((alpha) => 5 * alpha)), 1e-11);
  });
});

test("a body of revolution has the hoop strain u / r", () => {
  const boundary = [{ on: "rest", value: ["0.3*x", "-0.2*y"] }];
  const [probe] = solve({ physics: "axisymmetric", ...strip, material: isotropic, temperature: 5, boundary }).probes;
  expectClose([probe.stress, probe.stressZ], apply(inverse(SOLID), [0.2, -0.3, 0, 0.2]), 1e-12);
});

test("the axis of a solid body stays on the axis", () => {
  const { probe } = solve({
    physics: "axisymmetric",
    geometry: { patches: [rectangle("a", 0, 0, 1, 1)] },
    mesh: { degree: 2, subdivisions: 2 },
    material: isotropic,
    boundary: [
      { on: "a.v0", value: [0, 0] },
      { on: "a.v1", traction: [1, 0] },
    ],
  });
  expect([0.3, 0.7, 1].map((y) => probe(0, y).value[0])).toEqual([0, 0, 0]);
});

describe("patches of different thickness and density", () => {
  const material = { patches: { a: { thickness: 3, density: 2 }, b: { thickness: 0.5, density: 8 } } };
  const bar = { physics: "poisson", ...strip, material };

  test.each(["enhanced", "standard", "nitsche"])("pass a load on with %s", (multipliers) => {
    const boundary = [
      { on: "a.u0", value: 0 },
      { on: "b.u1", flux: 6 },
    ];
    // The load of 6 × 0.5 gives the slopes 1 and 6.
    for (const slaves of [["a"], ["b"]]) {
      const { probes, loads, interfaces } = solve({ ...bar, boundary, coupling: { slaves } }, { multipliers });
      expectClose([probes[0].value, loads, Math.abs(interfaces[0].flux)], [1 + 6 * 0.7, 3, 3], 1e-11);
    }
  });

  test("weigh a source and a convection", () => {
    const boundary = [{ on: "b.u1", convection: { coefficient: 4, ambient: 1 } }];
    const { loads, probe } = solve({ ...bar, source: 2, boundary });
    expectClose([loads, probe(4, 0.5).value], [2 * (3 + 1), 1 + 8 / (4 * 0.5)], 1e-11);
  });

  test("weigh the mean that a free body loses", () => {
    const boundary = [
      { on: "a.u0", total: -3 },
      { on: "b.u1", total: 3 },
    ];
    // From zero at x = 1, u has the mean 0.5 on the volume 3, and 7 on the volume 1.
    expectClose(solve({ ...bar, boundary, free: true }).probe(1, 0.5).value, -(1.5 + 7) / 4, 1e-11);
  });

  test("vibrate as a stepped bar", () => {
    // With the wave numbers k = ω √2 and 4 k / 2, the fixed and the free end need 3 cot k = 0.5 · 2 tan 4 k.
    const { eigenvalue } = modes({ ...bar, boundary: [{ on: "a.u0", value: 0 }] }, { count: 1, degree: 6 }).modes[0];
    const k = Math.sqrt(2 * eigenvalue);
    expectClose(Math.tan(k) * Math.tan(4 * k), 3, 1e-8);
    expect(4 * k).toBeLessThan(PI / 2);
  });
});

describe("a heat problem's thickness", () => {
  const given = fault("heat-thickness");
  const heated = (own, part = {}) =>
    solve({
      ...given,
      material: { ...given.material, ...part },
      temperature: { problem: { ...given.temperature.problem, ...own } },
    });
  const byFlux = { boundary: [given.temperature.problem.boundary[0], { on: { where: "x == 1" }, flux: 2 }] };
  const DIFFERS = [expect.stringMatching(/heat problem's thickness differs from the part's/)];

  test("is warned of under a total", () => {
    expect(solve(given).warnings).toEqual([expect.stringMatching(/thickness differs.* 1 against 5.*"total"/)]);
    const same = heated({ material: { thickness: 5 } });
    expect(same.warnings).toEqual([]);
    expectClose(same.probes[1].strain[0], 2e-3, 1e-10);
  });

  test("is warned of if it is not in proportion", () => {
    expect(heated(byFlux, { thickness: "1 + x" }).warnings).toEqual(DIFFERS);
    expect(heated({ ...byFlux, material: { thickness: "2 - y" } }).warnings).toEqual(DIFFERS);
    const stepped = { patches: { b: { thickness: 2 } }, ...isotropic };
    const temperature = { problem: { physics: "poisson", source: 1, boundary: [{ on: "a.u0", value: 0 }] } };
    expect(solve({ physics: "plane-strain", ...strip, material: stepped, temperature, free: true }).warnings).toEqual(
      DIFFERS,
    );
  });

  test("does not matter otherwise", () => {
    expect(heated(byFlux).warnings).toEqual([]);
    expect(heated({ boundary: [...byFlux.boundary, { on: { where: "y == 1" }, total: 0 }] }).warnings).toEqual([]);
    expect(heated({ ...byFlux, material: { thickness: "3 + 3*x" } }, { thickness: "1 + x" }).warnings).toEqual([]);
  });
});
