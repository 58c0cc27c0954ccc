// Every reported quantity against a closed form whose parts all differ, so that no swap, sign or factor can hide.
import { describe, expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { SOLUTION_TABLES } from "../../report/tables.ts";
import { solve } from "../../solver/index.ts";
import { gaussRule } from "../../src/index.ts";
import { expectClose, range } from "../support/numbers.ts";
import { meshOf, rectangle } from "../support/problems.ts";
import { readVtk } from "../support/vtk.ts";

/** Hooke's law as textbooks have it, for E = 7 and ν = 0.3. */
function elastic(physics) {
  const mu = 7 / 2.6;
  const lambda = physics === "plane-strain" ? (7 * 0.3) / (1.3 * 0.4) : (7 * 0.3) / 0.91;
  const fromGradient = ([[a, b], [c, d]]) => {
    const [xx, yy, xy] = [lambda * (a + d) + 2 * mu * a, lambda * (a + d) + 2 * mu * d, mu * (b + c)];
    const zz = physics === "plane-strain" ? lambda * (a + d) : 0;
    const vonMises = Math.sqrt(xx * xx + yy * yy + zz * zz - xx * yy - yy * zz - zz * xx + 3 * xy * xy);
    return {
      flux: [
        [xx, xy],
        [xy, yy],
      ],
      probe: { stress: [xx, yy, xy], vonMises },
    };
  };
  return {
    problem: { physics, material: { young: 7, poisson: 0.3 }, exact: ["x^2 + 3*x*y - y/2", "2*y^2 - x*y + 5*x + 1"] },
    linear: {
      exact: ["2*x + 3*y", "5*y - x + 1"],
      gradient: [
        [2, 3],
        [-1, 5],
      ],
    },
    value: (x, y) => [x * x + 3 * x * y - y / 2, 2 * y * y - x * y + 5 * x + 1],
    gradient: (x, y) => [
      [2 * x + 3 * y, 3 * x - 0.5],
      [5 - y, 4 * y - x],
    ],
    fromGradient,
    fields: ([ux, uy], gradient) => {
      const { stress, vonMises } = fromGradient(gradient).probe;
      const [stress_xx, stress_yy, stress_xy] = stress;
      return { displacement: [ux, uy, 0], ux, uy, u: Math.hypot(ux, uy), stress_xx, stress_yy, stress_xy, vonMises };
    },
    columns: {
      ux: "ux",
      uy: "uy",
      stress_xx: "stress_xx",
      stress_yy: "stress_yy",
      stress_xy: "stress_xy",
      von_mises: "vonMises",
    },
  };
}

const CASES = {
  poisson: {
    problem: { physics: "poisson", material: { conductivity: 7 }, exact: "x^2 + 3*x*y - 4*y^2 + 5*x + 1" },
    linear: { exact: "2*x - 3*y + 1", gradient: [[2, -3]] },
    value: (x, y) => [x * x + 3 * x * y - 4 * y * y + 5 * x + 1],
    gradient: (x, y) => [[2 * x + 3 * y + 5, 3 * x - 8 * y]],
    fromGradient: ([gradient]) => ({ flux: [gradient.map((slope) => 7 * slope)], probe: { gradient } }),
    fields: ([u], [[du_dx, du_dy]]) => ({ u, du_dx, du_dy, gradient: Math.hypot(du_dx, du_dy) }),
    columns: { u: "u", du_dx: "du_dx", du_dy: "du_dy" },
  },
  "plane-strain": elastic("plane-strain"),
  "plane-stress": elastic("plane-stress"),
};

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** The integral of a list of polynomials. */
function integral(from, to, f) {
  const { points, weights } = gaussRule(4);
  const values = points.map((s) => f(from + s * (to - from)));
  return values[0].map(
    (_, c) =>
      (to - from) *
      dot(
        weights,
        values.map((list) => list[c]),
      ),
  );
}

describe.each(Object.entries(CASES))("%s", (_, { problem, linear, value, gradient, fromGradient, fields, columns }) => {
  const traction = (x, y, normal) => fromGradient(gradient(x, y)).flux.map((row) => dot(row, normal));
  const patches = [rectangle("a", 0, 0, 1, 1.5), rectangle("b", 1, 0, 3, 1.5), rectangle("c", 3, 0, 3.5, 1.5)];
  const solution = solve({
    ...problem,
    geometry: { patches },
    mesh: meshOf(patches, [3, 2, 2], { degree: 2 }),
    boundary: ["x == 0", "x == 3.5", "y == 0", "y == 1.5"].map((where) => ({ on: { where }, value: "exact" })),
    probes: [[1.7, 0.4]],
  });
  const { interfaces, reactions, probes, energy } = solution;

  test("a probe, and its row in the table", () => {
    expect(probes[0]).toMatchObject({ point: [1.7, 0.4], patch: "b" });
    expectClose(probes[0].value, value(1.7, 0.4), 1e-12);
    for (const [key, expected] of Object.entries(fromGradient(gradient(1.7, 0.4)).probe))
      expectClose(probes[0][key], expected, 1e-12);
    const table = SOLUTION_TABLES.probes(solution);
    const row = Object.fromEntries(table.columns.map(({ key }, k) => [key, table.rows[0][k]]));
    expect(row).toMatchObject({ x: 1.7, y: 0.4, patch: "b" });
    const expected = fields(value(1.7, 0.4), gradient(1.7, 0.4));
    for (const [column, field] of Object.entries(columns)) expectClose(row[column], expected[field], 1e-12);
  });

  test("the energy", () => {
    const density = (x, y) => [dot(fromGradient(gradient(x, y)).flux.flat(), gradient(x, y).flat()) / 2];
    expectClose(
      energy,
      integral(0, 3.5, (x) => integral(0, 1.5, (y) => density(x, y))),
      1e-12,
    );
  });

  test("the reactions of four entries that share corners, and their table", () => {
    const expected = [
      integral(0, 1.5, (y) => traction(0, y, [-1, 0])),
      integral(0, 1.5, (y) => traction(3.5, y, [1, 0])),
      integral(0, 3.5, (x) => traction(x, 0, [0, -1])),
      integral(0, 3.5, (x) => traction(x, 1.5, [0, 1])),
    ];
    expectClose(
      reactions.map((reaction) => reaction.value),
      expected,
      1e-12,
    );
    expectClose(
      SOLUTION_TABLES.reactions(solution).rows.map((row) => row.slice(1, -1)),
      expected,
      1e-12,
    );
  });

  test.each([
    [0, "mortar", "a.u1", 1],
    [1, "glued", "b.u1", 3],
  ])("the flux across interface %i, which is %s", (index, kind, slave, x) => {
    expect(interfaces[index]).toMatchObject({ kind, slave, fluxError: expect.closeTo(0, 10) });
    const total = integral(0, 1.5, (y) => traction(x, y, [1, 0]));
    expectClose(interfaces[index].flux, total, 1e-12);
    expectClose(SOLUTION_TABLES.interfaces(solution).rows[index].slice(5, -1), total, 1e-12);
    const profile = solution.profile(index);
    const expected = total.map((_force, c) => profile.y.map((y) => traction(x, y, [1, 0])[c]));
    expectClose([profile.flux, profile.exactFlux], [expected, expected], 1e-11);
    expectClose(
      profile.x,
      profile.y.map(() => x),
      1e-12,
    );
    expectClose(profile.arcLength, profile.y, 0.02);
    expectClose(dot(profile.weights, profile.y), 1.5 ** 2 / 2, 1e-13);
  });

  test("every field of the VTK file", () => {
    const { points, ...arrays } = readVtk(solution.vtk());
    const expected = range(points.length / 3).map((k) => {
      const [x, y] = points.slice(3 * k, 3 * k + 2);
      return fields(value(x, y), gradient(x, y));
    });
    for (const key of Object.keys(expected[0]))
      expectClose(
        arrays[key],
        expected.map((each) => each[key]),
        1e-11,
      );
  });

  test("the reactions at corners whose weights are not one", () => {
    const sector = annularSector("a", [1, 2], [0.2, 1.3]);
    const reweighted = {
      ...sector,
      weights: sector.weights.map((w, k) => w * 1.6 ** Math.floor(k / 2) * (1 + (k % 2))),
    };
    const found = solve({
      ...problem,
      exact: linear.exact,
      geometry: { patches: [reweighted] },
      mesh: { degree: 5, subdivisions: 8 },
      boundary: ["u0", "u1", "v0", "v1"].map((side) => ({ on: `a.${side}`, value: "exact" })),
    });
    // Along any curve, ∫ n ds is its chord turned by a right angle.
    const [start, end] = [0.2, 1.3].map((angle) => [Math.sin(angle), -Math.cos(angle)]);
    const arc = [end[0] - start[0], end[1] - start[1]];
    const normals = [arc.map((c) => -c), arc.map((c) => 2 * c), start, end.map((c) => -c)];
    const { flux } = fromGradient(linear.gradient);
    expectClose(
      found.reactions.map((reaction) => reaction.value),
      normals.map((normal) => flux.map((row) => dot(row, normal))),
      1e-8,
    );
  });
});

test("error norms, the error field, the jump and the flux error are those of a known difference", () => {
  // The solution is u = 2x. It is measured against 2x + 3xy + 1, on [0, 2] × [0, 1].
  const patches = [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)];
  const problem = {
    physics: "poisson",
    material: { conductivity: 5 },
    geometry: { patches },
    mesh: meshOf(patches, [3, 2], { degree: 1 }),
    exact: "2*x + 3*x*y + 1",
    source: 0,
    boundary: [{ on: "rest", value: "2*x" }],
  };
  const solution = solve(problem);
  expectClose([solution.errors.l2, solution.errors.h1], [4, Math.sqrt(30)], 1e-13);
  expectClose(solution.interfaces[0].fluxError, 5 * Math.sqrt(3), 1e-13);
  const { points, error } = readVtk(solution.vtk());
  expectClose(
    error,
    error.map((_, k) => 3 * points[3 * k] * points[3 * k + 1] + 1),
    1e-12,
  );

  const uneven = solve({ ...problem, boundary: [{ on: "rest", value: "y^2" }] });
  const { y, jump } = uneven.profile(0);
  const difference = (at) => uneven.probe(1 - 1e-9, at).value - uneven.probe(1 + 1e-9, at).value;
  expectClose(jump[0], y.map(difference), 1e-6);
  const squares = range(6).flatMap((k) => integral(k / 6, (k + 1) / 6, (at) => [difference(at) ** 2]));
  expectClose(uneven.interfaces[0].jump, Math.sqrt(squares.reduce((a, b) => a + b)), 1e-6);
});

test("with two components, the error norms, the error field and the flux error take in both", () => {
  // The solution is u = (−x, y). It is measured against that plus (3xy + 1, 2x), on [0, 2] × [0, 1], with σ = ε.
  const patches = [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1)];
  const solution = solve({
    physics: "plane-stress",
    material: { young: 1, poisson: 0 },
    geometry: { patches },
    mesh: meshOf(patches, [3, 2], { degree: 1 }),
    exact: ["3*x*y + 1 - x", "2*x + y"],
    source: [0, 0],
    boundary: [{ on: "rest", value: ["-x", "y"] }],
  });
  expectClose([solution.errors.l2, solution.errors.h1], [Math.sqrt(16 + 32 / 3), Math.sqrt(38)], 1e-13);
  expectClose(solution.interfaces[0].fluxError, Math.sqrt(3 + 2.5 ** 2), 1e-13);
  const { points, error } = readVtk(solution.vtk());
  const size = (x, y) => Math.hypot(3 * x * y + 1, 2 * x);
  expectClose(
    error,
    error.map((_, k) => size(points[3 * k], points[3 * k + 1])),
    1e-12,
  );
});

test("the flux across a circular arc is that of a radial flow", () => {
  const patches = [annularSector("a", [1, 2], [0, 1.5]), annularSector("b", [2, 3], [0, 1.5])];
  const solution = solve({
    physics: "poisson",
    geometry: { patches },
    mesh: meshOf(patches, [18, 14], { degree: 4 }),
    boundary: [
      { on: "a.u0", value: 0 },
      { on: "b.u1", flux: 4 },
    ],
  });
  const { flux, weights } = solution.profile(0);
  expectClose(
    flux[0],
    weights.map(() => 6),
    1e-5,
  );
  expectClose(solution.interfaces[0].flux, 18, 1e-12);
});
