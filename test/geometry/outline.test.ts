import { expect, test } from "vitest";
import { patchOutline } from "../../geometry/index.ts";
import { polynomialArc } from "../../geometry/strokes/arcs.ts";
import { coonsPatch } from "../../geometry/outline/coons.ts";
import { readGeometry, solve } from "../../solver/index.ts";
import { expectBetween, range } from "../support/numbers.ts";
import { example } from "../support/problems.ts";

test("simple shapes take few patches, the same on every run, and survive being written out", async () => {
  expect(patchOutline([{ rectangle: [0, 0, 5, 1] }]).patches).toHaveLength(1);
  expect(patchOutline([{ circle: [0, 0, 1] }]).patches.length).toBeLessThanOrEqual(12);
  const text = JSON.stringify(example("bracket"));
  const geometry = await readGeometry(text);
  expect(geometry.patches.length).toBeLessThan(120);
  expect(await readGeometry(text)).toEqual(geometry);
  expect(solve({ ...example("bracket"), geometry: await readGeometry(JSON.stringify(geometry)) }).energy).toBe(
    solve(example("bracket")).energy,
  );
});

test("a fold that no corner shows is found", () => {
  const sides = (height) =>
    [
      [
        [0, 0],
        [0.5, height],
        [1, 0],
      ],
      [
        [1, 0],
        [1, 1],
      ],
      [
        [1, 1],
        [0, 1],
      ],
      [
        [0, 1],
        [0, 0],
      ],
    ].map((points) => [polynomialArc(...points)]);
  expect([1.99, 2.01].map((height) => coonsPatch(sides(height)) !== undefined)).toEqual([true, false]);
});

/** The errors at three refinements must fall quickly, to below `cap`. */
function expectConvergence(problem, pick, expected, cap) {
  const errors = range(3).map((refine) => Math.abs(pick(solve(problem, { refine })) / expected - 1));
  expect(errors[0]).toBeLessThan(0.03);
  expectBetween(errors[2], 0, Math.min(cap, errors[0] / 8));
}

test("Kirsch's plate converges to three times the far stress", () => {
  const { define, exact, material, physics } = example("plate-with-hole");
  const geometry = { outline: [{ rectangle: [-4, -4, 4, 4] }, { circle: [0, 0, 1] }] };
  const problem = {
    physics,
    define,
    exact,
    material,
    geometry,
    source: [0, 0],
    free: true,
    boundary: [{ on: { group: "outer" }, traction: "exact" }],
  };
  expectConvergence(problem, ({ extremes }) => extremes.stress_xx.max.value, 30, 1e-3);
});

test("NAFEMS LE1 converges to its stress", () => {
  const geometry = { outline: [{ path: "M2 0 H3.25 A3.25 2.75 0 0 1 0 2.75 V1 A2 1 0 0 0 2 0" }] };
  const boundary = [
    { on: { where: "(x/3.25)^2 + (y/2.75)^2 == 1" }, pressure: -10 },
    { on: { where: "x == 0 or y == 0" }, normal: 0 },
  ];
  expectConvergence(
    { ...example("elliptic-membrane"), geometry, boundary, mesh: { degree: 4 } },
    ({ probes }) => probes[0].stress[1],
    92.658,
    2e-4,
  );
});

test("an inclusion of another material carries Lamé's pressure", () => {
  const geometry = { outline: [{ circle: [0, 0, 2] }, { circle: [0, 0, 1], region: "core" }] };
  const material = { young: 1, poisson: 0.25, patches: { core: { young: 10 } } };
  const problem = {
    physics: "plane-stress",
    geometry,
    material,
    mesh: { patches: { core: { subdivisions: 2 } } },
    free: true,
    boundary: [{ on: "rest", pressure: 3 }],
  };
  // The ring's bore moves by (q (5 + 3ν) − 8 p) / 3, and the core's rim by −q (1 − ν) / 10.
  expectConvergence(problem, ({ probe }) => probe(0.3, 0.2).stress[0], -8 / (5.75 / 3 + 0.075), 1e-5);
});

test.each([
  [[{ circle: [0, 0, -1] }], /outline\[0\].circle: should be \[x, y, r\] with r above 0/],
  [
    [{ rectangle: [0, 0, 1, 1], fillet: 0.6 }],
    /outline\[0\].fillet: is too large for the side from \(0, 0\) to \(1, 0\)/,
  ],
  [[{ circle: [0, 0, 1], ellipse: [0, 0, 1, 2] }], /exactly one of/],
  [[{ path: "M0 0 L1 0 L1 1" }], /geometry.outline: a curve has an open end/],
  [
    [
      {
        polygon: [
          [0, 0],
          [1, 0],
          [2, 0],
        ],
      },
    ],
    /enclose no area/,
  ],
  [[{ circle: [0, 0, "r"] }], /outline\[0\].circle\[2\]: the name "r" is not defined/],
  [[{ rectangle: [0, 0, 1, 1e-6] }], /enclose no area/],
])("refusal %#", (outline, message) => {
  expect(() => solve({ physics: "poisson", geometry: { outline } })).toThrow(message);
});
