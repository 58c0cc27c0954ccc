// Outlines get coarse meshes, and their sides may run along an axis and then leave it.
import { expect, test } from "vitest";
import { SPECTRA } from "../../bench/known-last/modes.ts";
import { modes, solve } from "../../solver/index.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";

const outline = (loop, keys) => ({ physics: "poisson", geometry: { outline: [loop] }, ...keys });
const revolved = (loop, keys) => outline(loop, { physics: "poisson-axisymmetric", source: 1, ...keys });
const ball = { path: "M0 -1 A1 1 0 0 1 0 1 Z" };

test("a group leaves out the axis of revolution", () => {
  const { probe, singularities, warnings } = solve(
    revolved(ball, { boundary: [{ on: { group: "outer" }, value: 0 }] }),
  );
  expectClose(probe(0, 0.5).value, (1 - 0.5 ** 2) / 6, 1e-4);
  expect([singularities, warnings]).toEqual([[], []]);
});

test("a value on the axis alone gets a warning, but not the radial one", () => {
  const on = { where: "x == 0" };
  expect(solve(revolved(ball, { boundary: [{ on, value: 0 }] })).warnings).toEqual([
    expect.stringMatching(/^boundary\[0\].on is the axis/),
  ]);
  const elastic = { physics: "axisymmetric", material: { young: 1, poisson: 0.3 }, source: [0, 1] };
  const boundary = [
    { on, value: [0, null] },
    { on: "rest", value: [0, 0] },
  ];
  expect(solve(revolved(ball, { ...elastic, boundary })).warnings).toEqual([]);
});

test('"rest" leaves out the axis where one side also forms a conical pit', () => {
  const angle = (20 * Math.PI) / 180;
  const pitted = { path: `M0 0 L0 -1 A1 1 0 0 1 ${Math.sin(angle)} ${Math.cos(angle)} Z` };
  const { singularities, accuracy, ...found } = modes(revolved(pitted, { boundary: [{ on: "rest", value: 0 }] }), {
    count: 1,
    accuracy: 1e-2,
  });
  // P_ν(cos 160°) = 0, and the eigenvalue is the square of the first zero of J_(ν + ½).
  expect(singularities).toEqual([{ point: [0, 0], exponent: expect.closeTo(0.2745, 4) }]);
  const bessel = (squared) => {
    let sum = 1;
    for (let k = 1, term = 1; k < 40; k++) sum += term *= -squared / (4 * k * (k + 0.774502));
    return sum;
  };
  expect(bessel(found.modes[0].eigenvalue - accuracy.modes[0].eigenvalue)).toBeGreaterThan(0);
  expect(bessel(found.modes[0].eigenvalue + accuracy.modes[0].eigenvalue)).toBeLessThan(0);
});

test("a step of a value at the tip of a cone is singular, but has a finite energy", () => {
  const boundary = [
    { on: { where: "y == 0" }, value: 0 },
    { on: { where: "y == x * sqrt(3)" }, value: 1 },
  ];
  const cone = revolved({ path: `M0 0 L1 0 A1 1 0 0 1 0.5 ${Math.sqrt(0.75)} Z` }, { source: 0, boundary });
  const { singularities, accuracy, energy } = solve(cone, { accuracy: 1e-3 });
  expect(singularities).toEqual([{ point: [0, 0], exponent: 0 }]);
  expect(accuracy.reached).toBe(true);
  expectClose(energy, Math.PI / Math.log(1 / Math.tan(Math.PI / 12)), 1e-5);
});

const heatedFromAbove = (flux) =>
  outline(
    { rectangle: [0, 0, 1, 1] },
    {
      boundary: [
        { on: { where: "y == 0" }, value: 0 },
        { on: { where: "y == 1" }, flux },
      ],
    },
  );

/** a(u, u) from the cosine series of the flux, whose coefficient is given for each wave number. */
function workOf(mean, coefficient) {
  let work = mean ** 2;
  for (let k = Math.PI; k < 1e4; k += Math.PI) work += (coefficient(k) ** 2 * Math.tanh(k)) / (2 * k);
  return work;
}
const heat = 0.02 * Math.sqrt(Math.PI);

test.each([
  [
    "a narrow beam",
    "1 + 10 * exp(-((x - 0.37) / 0.002)^2)",
    workOf(1 + heat, (k) => 2 * heat * Math.cos(0.37 * k) * Math.exp(-((0.001 * k) ** 2))),
  ],
  ["a short wave", "1 + cos(40 * pi * x)", 1 + 1 / (80 * Math.PI)],
])("%s on a side is estimated, and then resolved", (_, flux, work) => {
  const trueError = ({ energy }) => Math.sqrt(Math.abs(1 - (2 * energy) / work));
  const plain = solve(heatedFromAbove(flux));
  expectBetween(plain.roughError / trueError(plain), 0.5, 2);
  const adapted = solve(heatedFromAbove(flux), { accuracy: 1e-2 });
  expect(adapted.accuracy.reached).toBe(true);
  expect(trueError(adapted)).toBeLessThan(1e-2);
});

test("a load that is rough at the axis leaves the bars narrow", () => {
  const boundary = [
    { on: { where: "y == 0" }, flux: "sqrt(x)" },
    { on: { where: "y == 12" }, value: 0 },
  ];
  const { probes, accuracy } = solve(
    revolved({ rectangle: [0, 0, 1, 12] }, { source: 0, boundary, probes: [[0, 8]] }),
    { accuracy: 1e-2 },
  );
  expect(accuracy.steps.length).toBeLessThanOrEqual(3);
  // Far from the end, the mean flux of 4/5 is left.
  expect(Math.abs(probes[0].value - 0.8 * 4)).toBeLessThanOrEqual(accuracy.probes[0].value);
  expect(accuracy.probes[0].value).toBeLessThan(0.01);
  expect(accuracy.extremes.flux.max.error).toBeLessThan(0.05);
});

test("the modes of a free body reach an accuracy, and its shift has no error", () => {
  const { problem, eigenvalues } = SPECTRA["Lamb's modes of a free steel ball"];
  const { accuracy } = modes(problem, { count: eigenvalues.length, accuracy: 1e-2 });
  expect(accuracy.reached).toBe(true);
  expectBetween(accuracy.energy, 1e-5, 1e-2);
  expect(accuracy.modes[0].eigenvalue).toBe(0);
});

test.each(["direct", "multigrid"])(
  "narrow bars cover the eigenvalues of unlike materials, by the %s solver",
  (solver) => {
    const { problem, eigenvalues } = SPECTRA["the rates at which an insulated cable cools"];
    const { accuracy, ...found } = modes(problem, { count: 3, accuracy: 1e-4, solver });
    found.modes.forEach(({ eigenvalue }, k) => {
      expect(Math.abs(eigenvalue - eigenvalues[k])).toBeLessThanOrEqual(accuracy.modes[k].eigenvalue);
      expect(accuracy.modes[k].eigenvalue).toBeLessThan(1e-7 * eigenvalue);
    });
  },
);

test("a stress on the axis has a bar", () => {
  const boundary = [{ on: { group: "outer" }, pressure: 1 }];
  const body = outline(ball, { physics: "axisymmetric", material: { young: 1, poisson: 0.3 }, boundary, free: true });
  const { probes, accuracy } = solve({ ...body, probes: [[0, 0.5]] }, { estimate: true });
  expectBetween(accuracy.probes[0].stress[1], Math.abs(probes[0].stress[1] + 1), 1e-2);
});
