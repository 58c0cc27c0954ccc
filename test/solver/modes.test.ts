import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { modes } from "../../solver/index.ts";
import { lowestEigenpairs } from "../../solver/linalg/eigen.ts";
import { scrambled } from "../../solver/linalg/lanczos.ts";
import { expectBetween, expectClose, range } from "../support/numbers.ts";
import { meshOf, rectangle, twoSquares } from "../support/problems.ts";

const { PI } = Math;
const eigenvalues = (problem, options) => modes(problem, options).modes.map(({ eigenvalue }) => eigenvalue);
const halves = [rectangle("a", 0, 0, 0.45, 1), rectangle("b", 0.45, 0, 1, 1)];
const square = {
  physics: "poisson",
  geometry: { patches: halves },
  mesh: meshOf(
    halves,
    [
      [8, 16],
      [13, 27],
    ],
    { degree: 7 },
  ),
  boundary: [{ on: "rest", value: 7 }],
};
const sums = (values) => values.flatMap((m) => values.map((n) => m * m + n * n)).toSorted((a, b) => a - b);

test.each(["direct", "multigrid"])(
  "a square drum has its repeated eigenvalues, the triple one too, by the %s solver",
  (solver) => {
    const expected = sums(range(9, 1)).slice(0, 34);
    expect(expected.filter((value) => value === 50)).toHaveLength(3);
    expectClose(
      eigenvalues(square, { count: 34, solver }),
      expected.map((value) => value * PI ** 2),
      1e-6,
    );
  },
);

test("eigenvalues converge at the order 2p", () => {
  const problem = { ...square, mesh: meshOf(halves, [3, 4], { degree: 2 }) };
  const [coarse, fine] = [1, 2].map((refine) => eigenvalues(problem, { count: 1, refine })[0] / (2 * PI ** 2) - 1);
  expectBetween(Math.log2(coarse / fine), 3.8, 4.3);
  expect(fine).toBeLessThan(1e-5);
});

test("a torus has its constant, and then eigenvalues of multiplicity four", () => {
  const periodic = [
    { from: "a.u0", to: "b.u1" },
    { from: { where: "y == 0" }, to: { where: "y == 1" }, jump: 3 },
  ];
  const found = eigenvalues(
    { ...square, boundary: [], coupling: { periodic }, material: { density: 4 } },
    { count: 13 },
  );
  expectClose(
    found,
    sums(range(7, -3))
      .slice(0, 13)
      .map((value) => value * PI ** 2),
    1e-6,
  );
});

test("five equal parts have each eigenvalue five times, and all fifteen rigid modes", () => {
  const patches = range(5).map((k) => rectangle(`part ${k}`, 2 * k, 0, 2 * k + 1, 1));
  const problem = {
    physics: "plane-stress",
    geometry: { patches },
    mesh: { degree: 4, subdivisions: 4 },
    material: { young: 2.6, poisson: 0.3, density: 1 },
  };
  const found = eigenvalues(problem, { count: 36 });
  const one = eigenvalues({ ...problem, geometry: { patches: patches.slice(0, 1) } }, { count: 8 });
  expectClose(found, one.flatMap((value) => range(5).fill(value)).slice(0, 36), 1e-9);
  expect(found.slice(0, 15)).toEqual(range(15).fill(0));
  // Lamé's mode of a free square has λ = 2 π² G / ρ.
  expect(one.some((value) => Math.abs(value / (2 * PI ** 2) - 1) < 1e-5)).toBe(true);
});

test("a slender cantilever has the frequency of beam theory", () => {
  const beam = {
    physics: "plane-stress",
    geometry: { patches: [rectangle("beam", 0, 0, 3000, 1)] },
    mesh: { subdivisions: [40, 1] },
    material: { young: 12, poisson: 0, density: 1 },
    boundary: [{ on: "beam.u0", value: [0, 0] }],
  };
  expectClose(eigenvalues(beam, { count: 1 }), [(1.875104069 / 3000) ** 4], 1e-5);
});

test("a cylinder's modes are Bessel functions, with unit mass", () => {
  const {
    modes: [first],
    probe,
  } = modes({ ...square, physics: "poisson-axisymmetric", probes: [[0, 0.5]] });
  const [zero, slope] = [2.404825557695773, 0.5191474972894669];
  expectClose([first.eigenvalue, first.frequency], [zero ** 2 + PI ** 2, Math.hypot(zero, PI) / (2 * PI)], 1e-9);
  expectClose([first.probes[0].value, probe(0, 0, 0.5).value], [0, 1].fill(1 / (slope * Math.sqrt(PI / 2))), 1e-7);
});

test("every coupling gives the whole spectrum of a coarse mesh, and no more", () => {
  const problem = twoSquares();
  const { unknowns } = modes(problem);
  const { spectra } = modes(problem, { count: unknowns, multipliers: ["dual", "standard", "enhanced"] });
  expectClose(spectra[1].eigenvalues, spectra[0].eigenvalues, 1e-8);
  expectClose(spectra[2].eigenvalues[0], (PI / 4) ** 2, 1e-4);
  expect(() => modes(problem, { count: unknowns + 1 })).toThrow(/has only \d+ modes/);
  for (const {
    eigenvalues: [lowest],
  } of modes(problem, { count: 1, multipliers: "all" }).spectra)
    expectClose(lowest, (PI / 4) ** 2, 2e-3);
});

test("elasticity needs a density", () => {
  expect(() =>
    modes(twoSquares({ physics: "plane-strain", source: undefined, boundary: [], material: { young: 1, poisson: 0 } })),
  ).toThrow(/material.density: is missing/);
});

test("the Lanczos method agrees with a dense solver on a random pencil", () => {
  const root = new Matrix(range(40).map((k) => [...scrambled(40, k + 1)]));
  const inverse = root.mmul(root.transpose());
  const weights = range(40).map((k) => 1 + k / 10);
  const pencil = {
    size: 40,
    rank: 40,
    mass: (x) => x.map((value, k) => value * weights[k]),
    solve: (x) => Float64Array.from(inverse.mmul(Matrix.columnVector([...x])).getColumn(0)),
  };
  const scaled = Matrix.diag(weights.map(Math.sqrt));
  const dense = new EigenvalueDecomposition(scaled.mmul(inverse).mmul(scaled), { assumeSymmetric: true })
    .realEigenvalues;
  expectClose(
    lowestEigenpairs(pencil, 9, [], () => {}).map(({ value }) => 1 / value),
    dense.toReversed().slice(0, 9),
    1e-11,
  );
});
