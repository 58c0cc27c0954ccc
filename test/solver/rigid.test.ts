// Rigid stretches, against closed forms on meshes that do not match.
import { describe, expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { modes, solve } from "../../solver/index.ts";
import { expectTrustedAccuracy } from "../support/accuracy.ts";
import { CORRECTED, on } from "../support/curves.ts";
import { expectClose } from "../support/numbers.ts";
import { expectOptimalRates, mapPoints, rectangle } from "../support/problems.ts";

const { PI, log } = Math;
const SOLVERS = ["direct", "multigrid"];
const halves = [annularSector("a", [1, 2], [0.3, 3]), annularSector("b", [1, 2], [3, 0.3 + 2 * PI])];
const [HUB, RIM] = [
  ["a.u0", "b.u0"],
  ["a.u1", "b.u1"],
];
/** A ring whose shear modulus is 1. */
const ring = (boundary, patches = halves) => ({
  physics: "plane-strain",
  ...on(patches, [6, 7], { degree: 4 }),
  material: { young: 2.6, poisson: 0.3, density: 1 },
  boundary,
});
const clampedRim = { on: RIM, value: [0, 0] };
/** Two layers side by side, from y = 0 to 1, of which the second is three times as stiff. */
const layers = (physics, boundary) => ({
  physics,
  ...on([rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)], [3, 4]),
  material: { young: 1, poisson: 0, density: 1, patches: { b: { young: 3 } } },
  boundary: [{ on: ["a.v0", "b.v0"], value: [0, 0] }, ...boundary],
});
const scalar = (boundary) => ({ ...layers("poisson", []), material: {}, boundary });
const TOP = ["a.v1", "b.v1"];

test.each([...CORRECTED, "nitsche"])("a hub twists a ring by its closed form, with %s", (multipliers) => {
  for (const solver of SOLVERS) {
    const away = mapPoints(halves, ([x, y]) => [x + 50, y - 20]);
    const problem = ring([{ on: HUB, rigid: true, moment: 4 * PI }, clampedRim], away);
    const { probe, energy, loads, warnings } = solve(problem, { multipliers, solver });
    expectClose(
      [probe(51, -20).value, probe(50, -19).value],
      [
        [0, 0.75],
        [-0.75, 0],
      ],
      1e-6,
    );
    expectClose([energy, loads], [1.5 * PI, [0, 0]], 1e-6);
    expect(warnings).toEqual([]);
  }
});

test("the twisted ring converges at the optimal order, and its estimate is close", () => {
  const exact = ["-y * (1 / (x^2 + y^2) - 0.25)", "x * (1 / (x^2 + y^2) - 0.25)"];
  const problem = { ...ring([{ on: HUB, rigid: true, moment: 4 * PI }, clampedRim]), exact };
  expectOptimalRates(problem, { degree: [2, 3], refine: 1, cap: 2e-3 });
  expectTrustedAccuracy(problem);
});

test.each(SOLVERS)("a rigid pin in a bush moves by its closed form, with the %s solver", (solver) => {
  const kappa = 3 - 4 * 0.3;
  const compliance = (kappa * log(2) - 3 / (5 * kappa)) / (2 * PI * (1 + kappa));
  const { probe, loads, reactions } = solve(ring([{ on: HUB, rigid: true, total: [3, -4] }, clampedRim]), { solver });
  expectClose(
    [probe(1, 0).value, probe(-0.6, 0.8).value],
    [
      [3 * compliance, -4 * compliance],
      [3 * compliance, -4 * compliance],
    ],
    1e-6,
  );
  expectClose(
    [loads, reactions.map(({ value }) => value)],
    [
      [3, -4],
      [
        [0, 0],
        [-3, 4],
      ],
    ],
    1e-8,
  );
});

test("a free ring may be twisted between two rigid parts", () => {
  const boundary = [
    { on: HUB, rigid: true, moment: 4 * PI },
    { on: RIM, rigid: true, moment: -4 * PI },
  ];
  const { probe } = solve({ ...ring(boundary), free: true });
  expectClose(probe(1, 0).value[1] - probe(2, 0).value[1] / 2, 0.75, 1e-6);
  const values = modes({ ...ring(boundary), free: true }, { count: 4 }).modes.map(({ eigenvalue }) => eigenvalue > 0);
  expect(values).toEqual([false, false, false, true]);
});

test("a platen stays level if its load stands over the centre of stiffness", () => {
  // That is x = 1.25, so the force of 8 needs a moment of 2 about the middle.
  const { probe } = solve(layers("plane-stress", [{ on: TOP, rigid: true, total: [0, 8], moment: 2 }]));
  expectClose(
    [probe(0, 1).value, probe(2, 1).value, probe(1.5, 0.5).stress],
    [
      [0, 2],
      [0, 2],
      [0, 6, 0],
    ],
    1e-11,
  );
});

test.each(SOLVERS)("a platen in a half model stays level only as a shift, with the %s solver", (solver) => {
  const half = (rigid, plane = { normal: 0 }) =>
    solve(
      layers("plane-stress", [
        { on: TOP, rigid, total: [0, 8] },
        { on: "a.u0", ...plane },
      ]),
      { solver },
    );
  const { probe, warnings } = half("Shift");
  expectClose(
    [probe(0, 1).value, probe(2, 1).value],
    [
      [0, 2],
      [0, 2],
    ],
    1e-9,
  );
  expect(warnings).toEqual([]);
  for (const plane of [{ normal: 0 }, { value: [0, null] }])
    expect(half(true, plane).warnings).toEqual([expect.stringMatching(/^boundary\[1\].rigid turns.*"shift"/)]);
});

test("a shift holds a body's turn, and a pivot does not", () => {
  const pivot = [
    { on: RIM, normal: 0 },
    { on: RIM, rigid: true, moment: 4 * PI },
  ];
  expect(() => solve(ring(pivot))).toThrow(/can rotate/);
  const { probe, warnings } = solve(ring([...pivot, { on: HUB, rigid: "shift" }]));
  expectClose(probe(2, 0).value, [0, 1.5], 1e-6);
  expect(warnings).toEqual([]);
  const free = { ...ring([{ on: HUB, rigid: "shift" }]), free: true };
  expect(modes(free, { count: 3 }).modes.map(({ eigenvalue }) => eigenvalue > 0)).toEqual([false, false, true]);
});

test.each(SOLVERS)("a pivot turns freely however long its side is, with the %s solver", (solver) => {
  const boundary = [
    { on: RIM, normal: 0 },
    { on: RIM, rigid: true, total: [3, -1], moment: 4 * PI },
    { on: HUB, value: [0, 0] },
  ];
  for (const degree of [2, 3, 5]) {
    const { probe, reactions } = solve(ring(boundary), { degree, refine: 2, solver });
    expectClose(probe(2, 0).value, [0, 1.5], 1e-6);
    expectClose(
      reactions.map(({ value }) => value),
      [
        [-3, 1],
        [0, 0],
        [0, 0],
      ],
      1e-6,
    );
  }
});

test("a periodic jump is refused across them, and warned of across a value", () => {
  const coupling = { periodic: [{ from: "a.u0", to: "b.u1", jump: 1 }] };
  const cell = (top) => ({ ...scalar([{ on: TOP, ...top }]), coupling, free: true });
  expect(() => solve(cell({ rigid: true }))).toThrow(/^boundary\[0\].rigid: cannot hold/);
  expect(solve(cell({ value: 0 })).warnings).toEqual([
    expect.stringMatching(/^coupling.periodic\[0\].jump cannot be met at \([02], 1\)/),
  ]);
});

describe.each(["enhanced", "standard", "nitsche"])("where they end on an interface, with %s,", (multipliers) => {
  test.each(SOLVERS)("a hub twists one sector as it does the whole ring, with the %s solver", (solver) => {
    const sector = [annularSector("a", [1, 2], [0, 0.6]), annularSector("b", [1, 2], [0.6, PI / 2])];
    const problem = ring([{ on: HUB, rigid: true, moment: PI }, clampedRim], sector);
    const coupling = { periodic: [{ from: "a.v0", to: "b.v1" }] };
    const { probe, energy, imbalance, warnings } = solve({ ...problem, coupling }, { multipliers, solver });
    expectClose([probe(1, 0).value, probe(0, 1).value, energy], [[0, 0.75], [-0.75, 0], 0.375 * PI], 1e-6);
    expect(imbalance).toBeLessThan(1e-8);
    expect(warnings).toEqual([]);
  });

  test("a platen on a periodic cell stays level", () => {
    const coupling = { periodic: [{ from: "a.u0", to: "b.u1" }] };
    const problem = { ...layers("plane-stress", [{ on: TOP, rigid: true, total: [0, 8] }]), coupling };
    const { probe } = solve(problem, { multipliers });
    expectClose([...probe(0, 1).value, ...probe(2, 1).value], [0, 2, 0, 2], 1e-9);
  });

  test("electrodes that touch share their value, also that of the ground", () => {
    const [fed, ground] = [
      { on: "b.v1", rigid: true, total: 6 },
      { on: ["a.v0", "b.v0"], value: 1 },
    ];
    const both = solve(scalar([fed, ground, { on: "a.v1", rigid: true }]), { multipliers });
    expectClose([both.probe(0, 1).value, both.probe(2, 1).value], [4, 4], 1e-9);
    const shorted = solve(scalar([fed, { on: "a.v1", value: 1 }]), { multipliers });
    expectClose([shorted.probe(2, 1).value, shorted.reactions[1].value], [1, -6], 1e-9);
  });
});

test.each([{ rigid: true }, { value: [0, 0] }])(
  "a heated sector with rounded coordinates has no crack, at a hub with %j",
  (hub) => {
    // A free disc on a rigid hub of a quarter of its radius, for ν = 0 and E α ΔT = 1: σ_r = 15 / 17 and σ_θ = −1 at the hub.
    const [radial, hoop] = [15 / 17, -1];
    for (const degrees of [10, 15, 20, 24, 30, 36, 40, 45]) {
      const angles = [10, 10 + degrees / 2, 10 + degrees].map((angle) => (angle * PI) / 180);
      const exact = ["a", "b"].map((name, k) => annularSector(name, [10, 40], angles.slice(k, k + 2)));
      const rounded = mapPoints(exact, (point) => point.map((value) => Number(value.toPrecision(5))));
      const { extremes } = solve({
        physics: "plane-stress",
        ...on(rounded, [8, 9], { degree: 4 }),
        material: { young: 1, poisson: 0, expansion: 1 },
        temperature: 1,
        coupling: { periodic: [{ from: "a.v0", to: "b.v1" }] },
        boundary: [{ on: HUB, ...hub }],
        free: true,
      });
      expectClose(extremes.vonMises.max.value, Math.sqrt(radial ** 2 - radial * hoop + hoop ** 2), 2e-2);
    }
  },
);

test("they are tied to a value through the patches that share the vertex", () => {
  const wedge = (name, k) => annularSector(name, [0, 1], [k, k + 1]);
  const fan = on([wedge("a", 0), wedge("b", 1), wedge("c", 2)], [3, 4, 5]);
  const boundary = [
    { on: "a.v0", rigid: true, total: 1 },
    { on: "c.v1", value: 5 },
  ];
  expectClose(solve({ ...scalar(boundary), ...fan }).probe(1, 0).value, 5, 1e-9);
});

test.each([0, 293.15, 1e6])("two values at their ends are refused, with an offset of %d", (offset) => {
  const between = (other) =>
    scalar([
      { on: "b.v1", rigid: true },
      { on: "a.v1", value: offset },
      { on: "b.u1", value: other },
    ]);
  expect(() => solve(between(offset + 0.1))).toThrow(/^boundary\[0\].rigid: cannot hold.* differ/);
  expectClose(solve(between(offset)).probe(1.5, 1).value + 1, offset + 1, 1e-12);
});

test("a pivot that is only nearly round is warned of", () => {
  const oval = mapPoints(halves, ([x, y]) => [1.001 * x, y]);
  const boundary = [
    { on: RIM, normal: 0 },
    { on: RIM, rigid: true, moment: 1 },
    { on: HUB, value: [0, 0] },
  ];
  expect(solve(ring(boundary, oval)).warnings).toEqual([expect.stringMatching(/^boundary\[0\] is nearly round/)]);
});

test("supports whose shares of a force are undetermined are warned of", () => {
  const props = (...places) =>
    solve(
      layers("plane-stress", [
        { on: TOP, rigid: true, total: [0, 4] },
        ...places.map((x) => ({ on: { point: [x, 1] }, value: [null, 0] })),
      ]),
    );
  const { reactions, warnings } = props(0.5, 2);
  expectClose([reactions[2].value[1], reactions[3].value[1]], [-8 / 3, -4 / 3], 1e-9);
  expect(warnings).toEqual([]);
  expect(props(0.5, 1.5, 2).warnings).toEqual([expect.stringMatching(/only the sum of their reactions/)]);
});

test("a roller that would bend them is refused", () => {
  const boundary = [
    { on: RIM, normal: 0.1 },
    { on: RIM, rigid: true },
    { on: HUB, value: [0, 0] },
  ];
  expect(() => solve(ring(boundary))).toThrow(/^boundary\[1\].rigid: cannot hold/);
});

test("a platen that is guided by a value carries the reaction of that guide", () => {
  const boundary = [
    { on: TOP, rigid: true },
    { on: { point: [1.25, 1] }, value: [null, 2] },
  ];
  const { probe, reactions, warnings } = solve(layers("plane-stress", boundary));
  expectClose(
    [probe(0, 1).value, reactions.map(({ value }) => value)],
    [
      [0, 2],
      [
        [0, -8],
        [0, 0],
        [0, 8],
      ],
    ],
    1e-11,
  );
  expect(warnings).toEqual([]);
});

test.each(SOLVERS)("a platen on a body of revolution moves along the axis, with the %s solver", (solver) => {
  const { probe } = solve(layers("axisymmetric", [{ on: TOP, rigid: true, total: [0, 10 * PI] }]), { solver });
  expectClose(
    [probe(0, 1).value, probe(2, 1).value],
    [
      [0, 1],
      [0, 1],
    ],
    1e-9,
  );
});

test.each(SOLVERS)("a floating electrode takes the value between its neighbours, with the %s solver", (solver) => {
  // It fills the gap between two rings, which are held together by nothing else.
  const patches = [annularSector("a", [1, 2], [0, 2 * PI]), annularSector("b", [3, 6], [1, 1 + 2 * PI])];
  const problem = (total) => ({
    physics: "poisson",
    ...on(patches, [6, 7], { degree: 4 }),
    boundary: [
      { on: "a.u0", value: 10 },
      { on: ["a.u1", "b.u0"], rigid: true, total },
      { on: "b.u1", value: 0 },
    ],
  });
  expectClose(solve(problem(undefined), { solver }).probe(0, 3).value, 5, 1e-7);
  const { probe, loads } = solve(problem(4 * PI), { solver });
  expectClose([probe(-2, 0).value, probe(0, 3).value, loads], [5 + log(2), 5 + log(2), 4 * PI], 1e-7);
});

test("two ends that share one value have the modes of a closed loop", () => {
  const patches = [rectangle("a", 0, 0, 1, 0.1), rectangle("b", 1, 0, 2, 0.1)];
  const problem = {
    physics: "poisson",
    ...on(patches, [4, 5], { degree: 5 }),
    free: true,
    boundary: [{ on: ["a.u0", "b.u1"], rigid: true }],
  };
  expectClose(
    modes(problem, { count: 3 }).modes.map(({ eigenvalue }) => eigenvalue),
    [0, PI ** 2, PI ** 2],
    1e-8,
  );
});

test("false asks for nothing", () => {
  const pulled = (keys) => solve(layers("plane-stress", [{ on: TOP, total: [0, 8], ...keys }])).energy;
  expect(pulled({ rigid: false })).toBe(pulled({}));
});

test.each([
  ["plane-stress", { on: TOP, moment: 1 }, /^boundary\[1\].moment: .*"rigid"/],
  ["plane-stress", { on: TOP, rigid: false, moment: 1 }, /^boundary\[1\].moment: .*"rigid"/],
  ["plane-stress", { on: TOP, rigid: "shift", moment: 1 }, /^boundary\[1\].moment: .*"rigid": true/],
  ["plane-stress", { on: TOP, rigid: true, moment: "x" }, /^boundary\[1\].moment: /],
  ["plane-stress", { on: TOP, rigid: 1 }, /^boundary\[1\].rigid: should be true, false or "shift"/],
  ["plane-stress", { on: { point: [1, 1] }, rigid: true }, /^boundary\[1\].rigid: cannot stand on a point/],
  ["plane-stress", { on: TOP, rigid: true, value: [0, "x^2"] }, /^boundary\[1\].*rigid/],
  ["axisymmetric", { on: TOP, rigid: true, moment: 1 }, /^boundary\[1\].moment: cannot turn a body of revolution/],
])("misuse is refused: %#", (physics, entry, message) => {
  expect(() => solve(layers(physics, [entry]))).toThrow(message);
});
