import { describe, expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { buildModel } from "../../solver/model/model.ts";
import { createSpace } from "../../solver/space/space.ts";
import { gaussRule } from "../../src/index.ts";
import { assembleWith } from "../support/internals.ts";
import { plainBSpline } from "../support/knots.ts";
import { denseOf } from "../support/matrices.ts";
import { expectClose, range } from "../support/numbers.ts";
import { clamped, example, expectOptimalRates, rectangle, reorient, SMOOTH, twoSquares } from "../support/problems.ts";

/** K and f by a plain loop over Gauss points and pairs of functions, with the bilinear form written out. */
function plainAssembly({ patch, knots, weights }, components, form, source) {
  const size = components * weights.length;
  const [matrix, load] = [range(size).map(() => range(size).fill(0)), range(size).fill(0)];
  const [pointsU, pointsV] = knots.map((vector) => {
    const { points, weights: factors } = gaussRule(vector.degree + 1);
    const breaks = vector.breakpoints();
    const basis = (t, d) => range(vector.count).map((k) => plainBSpline(vector.knots, vector.degree, k, t, d));
    return breaks.slice(1).flatMap((end, e) =>
      points.map((s, g) => {
        const t = breaks[e] + s * (end - breaks[e]);
        return { t, factor: factors[g] * (end - breaks[e]), values: basis(t, 0), slopes: basis(t, 1) };
      }),
    );
  });
  for (const [a, b] of pointsU.flatMap((u) => pointsV.map((v) => [u, v]))) {
    const {
      x,
      y,
      xu,
      xv,
      yu,
      yv,
      determinant,
      weight: [w, wu, wv],
    } = patch.at(a.t, b.t);
    const measure = a.factor * b.factor * Math.abs(determinant);
    const functions = Array.from(weights, (weight, node) => {
      const [i, j] = [node % knots[0].count, Math.floor(node / knots[0].count)];
      const value = (weight * a.values[i] * b.values[j]) / w;
      const [du, dv] = [
        (weight * a.slopes[i] * b.values[j] - value * wu) / w,
        (weight * a.values[i] * b.slopes[j] - value * wv) / w,
      ];
      return { node, value, gradient: [(yv * du - yu * dv) / determinant, (xu * dv - xv * du) / determinant] };
    }).filter(({ value }) => value !== 0);
    for (const [row, c] of functions.flatMap((f) => range(components).map((k) => [f, k]))) {
      load[components * row.node + c] += measure * row.value * source(x, y)[c];
      for (const [column, d] of functions.flatMap((f) => range(components).map((k) => [f, k]))) {
        matrix[components * row.node + c][components * column.node + d] +=
          measure * form(x, y, row.gradient, c, column.gradient, d);
      }
    }
  }
  return { matrix, load };
}

const strain = ([dx, dy], component) => (component === 0 ? [dx, 0, dy] : [0, dy, dx]);

/** εᵀ D ε′ with the textbook matrix D of plane stress, for E = 1 + x and ν = y / 10. */
function planeStressForm(x, y, own, c, other, d) {
  const [e, f, nu] = [strain(own, c), strain(other, d), y / 10];
  return (
    ((1 + x) / (1 - nu * nu)) * (e[0] * (f[0] + nu * f[1]) + e[1] * (nu * f[0] + f[1]) + ((1 - nu) / 2) * e[2] * f[2])
  );
}

describe.each(["simd", "plain"])("sum factorisation with the %s kernel agrees with a plain loop", (kernel) => {
  const sector = annularSector("a", [1, 2], [0.1, 2]);
  const patch = reorient({ ...sector, weights: sector.weights.map((w, k) => w * (1 + (k % 2) / 2)) }, 1);
  test.each([
    [
      "poisson",
      [2, 3],
      { conductivity: "1 + x*x + y" },
      "x - y",
      (x, y, a, _c, b) => (1 + x * x + y) * (a[0] * b[0] + a[1] * b[1]),
    ],
    [
      "plane-stress",
      [3, 2],
      { young: "1 + x*x", poisson: "y / 10" },
      ["x - y", "x * y"],
      (x, ...rest) => planeStressForm(x * x, ...rest),
    ],
    ["poisson", [1, 4], {}, "x - y", (_x, _y, a, _c, b) => a[0] * b[0] + a[1] * b[1]],
  ])("%s, degrees %j", (physics, degrees, material, source, form) => {
    const model = buildModel({ physics, geometry: { patches: [patch] }, material, source });
    const knots = model.layout.patches[0].knots.map((vector, d) =>
      vector.elevate(degrees[d]).insert([
        { knot: 0.2, multiplicity: 1 },
        { knot: 0.7, multiplicity: degrees[d] },
      ]),
    );
    const space = createSpace(model.layout.patches, [knots]);
    const { stiffness, load } = assembleWith(space, model.physics, kernel);
    const expected = plainAssembly(space.patches[0], model.physics.components, form, (x, y) => [x - y, x * y]);
    expectClose(denseOf(stiffness), expected.matrix, 1e-13);
    expectClose(load, expected.load, 1e-13);
  });
});

test("twice the annulus' energy is that of GeoPDEs and G+Smo", () => {
  const solution = solve({ ...example("annulus-benchmark"), mesh: { degree: 3, subdivisions: 128 } });
  expect(solution.unknowns).toBe(16_641);
  expectClose(2 * solution.energy, 0.1440036527513, 1e-11);
});

test.each([
  ["conductivity", { ...SMOOTH.poisson, material: { conductivity: "2 + sin(3*x*y)" } }, "flux"],
  ["elasticity", { ...SMOOTH.elasticity, material: { young: "exp(x - y)", poisson: "0.2 + x*y/10" } }, "traction"],
])("the source and the loads follow from the exact solution where %s varies", (_, physics, load) => {
  const boundary = [
    { on: "left.u0", value: "exact" },
    { on: "rest", [load]: "exact" },
  ];
  expectOptimalRates(twoSquares({ ...physics, source: undefined, boundary }), { degree: 3, refine: 3, cap: 1e-5 });
});

test("a conductivity may vanish on the boundary, as on the axis of a cylinder", () => {
  const boundary = [{ on: "left.u0", value: "exact" }, ...clamped];
  const solution = solve(
    twoSquares({ material: { conductivity: "x" }, exact: "x^2 + 1", source: undefined, boundary, probes: [[0, 0.5]] }),
  );
  expectClose([solution.probes[0].value, ...solution.reactions.map(({ value }) => value)], [1, 0, 8], 1e-12);
});

test("two conductivities in series give the closed form", () => {
  const boundary = [
    { on: "left.u0", value: 0 },
    { on: "right.u1", value: 5 },
  ];
  const solution = solve(
    twoSquares({
      source: 0,
      boundary,
      material: { patches: { right: { conductivity: 4 } } },
      probes: [
        [0.5, 0.3],
        [1.5, 0.3],
      ],
    }),
  );
  expectClose(
    solution.probes.map(({ value, gradient }) => [value, ...gradient]),
    [
      [2, 4, 0],
      [4.5, 1, 0],
    ],
    1e-13,
  );
  expectClose([solution.energy, ...solution.reactions.map(({ value }) => value)], [10, -4, 4], 1e-13);
});

test.each([
  ["plane-stress", [3 / 100, -0.75 / 100], 3],
  ["plane-strain", [(3 * (1 - 1 / 16)) / 100, (-0.75 * 1.25) / 100], 3 * Math.sqrt(1 - 1 / 4 + 1 / 16)],
])("a bar under tension gives the closed form in %s, by traction or by pressure", (physics, strains, vonMises) => {
  for (const load of [{ traction: [3, 0] }, { traction: ["3*nx", "3*ny"] }, { pressure: -3 }]) {
    const boundary = [
      { on: "left.u0", value: [0, null] },
      { on: { where: "ny == -1" }, value: [null, 0] },
      { on: "right.u1", ...load },
    ];
    const solution = solve(
      twoSquares({ physics, source: undefined, material: { young: 100, poisson: 0.25 }, boundary }),
    );
    const probe = solution.probe(2, 1);
    expectClose(probe.value, [2 * strains[0], strains[1]], 1e-12);
    expectClose([...probe.stress, probe.vonMises], [3, 0, 0, vonMises], 1e-12);
    expectClose(
      solution.reactions.map(({ value }) => value),
      [
        [-3, 0],
        [0, 0],
      ],
      1e-12,
    );
  }
});

test("entries that share corners get their own reactions, and all balance the source", () => {
  const boundary = ["y == 0", "y == 1", "x == 0", "x == 2"].map((where) => ({ on: { where }, value: "exact" }));
  const { reactions, energy } = solve(twoSquares({ exact: "x^2 + 3*y", source: undefined, boundary }));
  expectClose(
    reactions.map(({ value }) => value),
    [-6, 6, 0, 4],
    1e-12,
  );
  expectClose(energy, (32 / 3 + 18) / 2, 1e-12);
});

test("regularity sets the multiplicity of new knots, and a patch of higher degree keeps its own", () => {
  const one = (patch, mesh) =>
    solve({ ...SMOOTH.poisson, geometry: { patches: [patch] }, mesh, boundary: clamped }).dofs;
  expect(one(rectangle("a", 0, 0, 1, 1), { degree: 3, subdivisions: 4, regularity: [0, 1] })).toBe(13 * 10);
  expect(one(annularSector("a", [1, 2], [0, 1]), { degree: 1, subdivisions: 4 })).toBe(5 * 6);
});

test("a mesh without any unknown is solved", () => {
  const solution = solve({
    physics: "poisson",
    geometry: { patches: [rectangle("a", 0, 0, 1, 1)] },
    mesh: { degree: 1, subdivisions: 1 },
    exact: "x*y",
    boundary: clamped,
  });
  expect(solution).toMatchObject({
    unknowns: 0,
    energy: expect.closeTo(1 / 3, 14),
    errors: { h1: expect.closeTo(0, 14) },
  });
});

test("functions serve where the file has expressions", () => {
  const written = { ...example("curved-interface"), material: { conductivity: "2" } };
  const exact = (x, y) => Math.sin(3 * x) * Math.sin(2 * y);
  const boundary = [
    { on: { where: (x) => x > 0.99 }, flux: (x, y, nx) => 6 * nx * Math.cos(3 * x) * Math.sin(2 * y) },
    { on: "rest", value: exact },
  ];
  const programmed = {
    ...written,
    exact,
    source: (x, y) => 26 * exact(x, y),
    material: { conductivity: () => 2 },
    boundary,
  };
  const expected = solve({ ...written, boundary: [{ on: "right.u1", flux: "exact" }, ...clamped] });
  expectClose(Object.values(solve(programmed).errors), Object.values(expected.errors), 1e-6);
  expect(() => solve({ ...programmed, source: undefined })).toThrow(
    /exact: a function cannot be differentiated exactly/,
  );
});

test("progress is reported for each phase, rising to one", () => {
  const seen = new Map();
  solve(example("curved-interface"), {
    onProgress: (phase, fraction) => seen.set(phase, [...(seen.get(phase) ?? []), fraction]),
  });
  expect([...seen.keys()]).toEqual(["assembly", "factorisation", "error norms"]);
  for (const fractions of seen.values()) {
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBeCloseTo(1, 3);
  }
});
