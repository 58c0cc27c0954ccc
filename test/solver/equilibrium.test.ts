import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { splitPatch } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { MULTIPLIERS } from "../../solver/mortar/multipliers.ts";
import { fault } from "../support/files.ts";
import { unit } from "../support/knots.ts";
import { expectClose, range } from "../support/numbers.ts";
import { clamped, example, LINEAR, mapPoints, meshOf, rectangle, reorient, twoSquares } from "../support/problems.ts";

test("glued-force and glued-neck", () => {
  const { interfaces, loads, imbalance } = solve(fault("glued-force"));
  expect(interfaces[0]).toMatchObject({ slave: "a.u1", kind: "glued" });
  expectClose(
    [interfaces[0].flux, loads],
    [
      [0, -1],
      [0, -1],
    ],
    1e-11,
  );
  expect(imbalance).toBeLessThan(1e-11);
  expectClose(solve(fault("glued-neck")).interfaces[0].flux, 1, 1e-12);
});

test("a solution with no net force has no imbalance", () => {
  for (const value of [0, 5, "x"]) {
    const { loads, imbalance, warnings } = solve(twoSquares({ source: 0, boundary: [{ on: "rest", value }] }));
    expect([loads, warnings]).toEqual([0, []]);
    expect(imbalance).toBeLessThan(1e-13);
  }
});

describe("round-off", () => {
  test("slender", () => {
    const { reactions, probes, imbalance, warnings } = solve(fault("slender"));
    expectClose([reactions[0].value[1], probes[0].value[1]], [1, -1], 1e-5);
    expect([imbalance < 1e-10, warnings]).toEqual([true, []]);
  });

  test.each(["enhanced", "standard"])("slender-called-unheld, with %s", (multipliers) => {
    const { reactions, probes, interfaces } = solve(fault("slender-called-unheld"), { multipliers });
    expectClose([reactions[0].value, interfaces[0].flux, probes[0].value[1] / 20], [[0, 1], [0, -1], -1], 1e-6);
  });

  test("a slender beam under a pure moment", () => {
    const problem = fault("slender");
    problem.boundary[1].traction = ["1000 * (y - 0.5)", 0];
    expectClose(solve(problem).probes[0].value[1], -0.125, 1e-6);
  });

  test("a stiff part that floats on a soft one", () => {
    const material = { patches: { right: { conductivity: 1e11 } } };
    const { reactions, probe, interfaces } = solve(twoSquares({ material }), { refine: 2 });
    expectClose([reactions[0].value, probe(1.5, 0.5).value, interfaces[0].flux], [-2, 1.5, -1], 1e-8);
  });

  test("a stiff part that is held at a value", () => {
    const boundary = [
      { on: "left.u0", value: 0 },
      { on: "right.u1", value: 1 },
    ];
    const { reactions } = solve(
      twoSquares({ source: 0, boundary, material: { patches: { right: { conductivity: 1e12 } } } }),
    );
    expectClose(
      reactions.map(({ value }) => value),
      [-1, 1],
      1e-8,
    );
  });

  test("a beam whose rounded matrix is indefinite", () => {
    const problem = fault("slender");
    problem.geometry.patches = mapPoints(problem.geometry.patches, ([x, y]) => [3 * x, y]);
    expectClose(solve({ ...problem, probes: [[3000, 0.5]] }).probes[0].value[1], -27, 1e-5);
  });

  test("what cannot be mended is refused, with the cause and a remedy", () => {
    const problem = fault("slender");
    problem.geometry.patches = mapPoints(problem.geometry.patches, ([x, y]) => [3000 * x, y]);
    expect(() => solve(problem)).toThrow(/round-off.*very slender.*use fewer elements/);
  });
});

describe("on random layouts, meshes, materials and loads", () => {
  const curved = example("curved-interface").geometry.patches;
  const look = fc.record({
    code: fc.nat(7),
    degree: fc.integer({ min: 2, max: 3 }),
    subdivisions: fc.integer({ min: 1, max: 4 }),
    contrast: fc.integer({ min: -2, max: 2 }),
  });
  const models = fc
    .record({
      cuts: fc.array(fc.tuple(fc.nat(), fc.constantFrom("u", "v"), fc.integer({ min: 3, max: 97 })), { maxLength: 4 }),
      looks: fc.array(look, { minLength: 6, maxLength: 6 }),
      uniform: fc.boolean(),
      elastic: fc.boolean(),
      multipliers: fc.constantFrom(...MULTIPLIERS),
      loads: fc.tuple(unit, unit, unit, unit),
    })
    .map(({ cuts, looks, uniform, ...rest }) => {
      const parts = [...curved];
      for (const [which, direction, percent] of cuts) {
        const k = which % parts.length;
        const knots = parts[k].knots[direction === "u" ? 0 : 1];
        parts.splice(k, 1, ...splitPatch(parts[k], direction, knots[0] + (percent / 100) * (knots.at(-1) - knots[0])));
      }
      // One mesh for all patches makes some interfaces glued.
      const byName = (pick) =>
        Object.fromEntries(parts.map(({ name }, i) => [name, pick(looks[i], looks[uniform ? 0 : i])]));
      return {
        ...rest,
        patches: parts.map((patch, i) => reorient(patch, looks[i].code)),
        mesh: { patches: byName((_, { degree, subdivisions }) => ({ degree, subdivisions })) },
        materials: byName(({ contrast }) => ({ [rest.elastic ? "young" : "conductivity"]: 10 ** contrast })),
      };
    });

  /** The model with its points taken to scale · R · (x, ±y), with a source and a load that jump. */
  function loaded(
    { patches, mesh, materials, elastic, multipliers, loads },
    { angle = 0, mirror = 1, scale = 1 } = {},
  ) {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const turn = ([x, y]) => [c * x - s * mirror * y, s * x + c * mirror * y];
    const along = (size, vector) =>
      elastic ? turn(vector).map((entry) => `(${entry}) * (${size})`) : `(${vector[0]}) * (${size})`;
    const move = (point) => turn(point).map((entry) => scale * entry);
    const problem = {
      physics: elastic ? "plane-strain" : "poisson",
      geometry: { patches: mapPoints(patches, move) },
      mesh,
      material: { ...(elastic && { poisson: 0.3 }), patches: materials },
      define: { X: `((${c}) * x + (${s}) * y) / ${scale}`, Y: `(${mirror}) * ((${c}) * y - (${s}) * x) / ${scale}` },
      source: along(`(Y > ${0.1 + 0.8 * loads[0]}) / ${scale}^2`, [2, loads[1]]),
      boundary: [
        { on: { along: "X == 0 and Y < 0.83" }, value: along("0", [0, 0]) },
        {
          on: { along: `X == 1 and Y > ${0.1 + 0.7 * loads[2]}` },
          [elastic ? "traction" : "flux"]: along(`1 / ${scale}`, [loads[3], -1]),
        },
      ],
      coupling: { multipliers, slaves: patches.map(({ name }) => name).toSorted() },
      probes: [move([0.87, 0.31])],
    };
    return { solution: solve(problem), turn: (value) => (elastic ? turn(value) : value) };
  }

  test("forces balance, on the whole and on each patch", () => {
    fc.assert(
      fc.property(models, (model) => {
        const { solution } = loaded(model);
        const [a, b, c, d] = model.loads;
        const total = [2 * (0.9 - 0.8 * a) + d * (0.9 - 0.7 * c), b * (0.9 - 0.8 * a) - (0.9 - 0.7 * c)].slice(
          0,
          model.elastic ? 2 : 1,
        );
        expectClose(solution.loads, total, 1e-5);
        expectClose(
          [solution.reactions[0].value].flat().map((force) => -force),
          solution.loads,
          1e-8,
        );
        expect([solution.imbalance < 1e-9, solution.warnings]).toEqual([true, []]);

        // Without a source, all that enters at x = 1 crosses the curve.
        const { patches, mesh, materials, multipliers, elastic } = model;
        const { interfaces } = solve({
          physics: elastic ? "plane-strain" : "poisson",
          geometry: { patches },
          mesh,
          material: { ...(elastic && { poisson: 0.3 }), patches: materials },
          coupling: { multipliers },
          boundary: [
            { on: { where: "x == 0" }, value: elastic ? [0, 0] : 0 },
            { on: { where: "x == 1" }, ...(elastic ? { traction: [1, 2] } : { flux: 1 }) },
          ],
        });
        const crossing = interfaces.filter(({ slave, master }) => slave[0] !== master[0]);
        const sum = (k) =>
          crossing.reduce((all, { slave, flux }) => all + (slave[0] === "l" ? 1 : -1) * [flux].flat()[k], 0);
        expectClose(range(elastic ? 2 : 1).map(sum), elastic ? [1, 2] : [1], 1e-7);
      }),
      { numRuns: 20 },
    );
  });

  test("the patch test holds wherever the cuts fall", () => {
    fc.assert(
      fc.property(models, fc.constantFrom("finer", "coarser"), ({ patches, mesh, elastic }, slaveSide) => {
        const linear = { ...LINEAR[elastic ? "elasticity" : "poisson"], geometry: { patches }, boundary: clamped };
        expect(solve({ ...linear, mesh }, { slaveSide }).errors.h1).toBeLessThan(1e-10);
      }),
    );
  });

  test("turning, mirroring, scaling and renumbering change nothing", () => {
    const motions = fc.record({
      angle: unit.map((part) => 7 * part),
      mirror: fc.constantFrom(1, -1),
      scale: fc.constantFrom(1e-4, 1, 370),
    });
    fc.assert(
      fc.property(models, motions, fc.nat(7), (model, motion, code) => {
        const before = loaded(model).solution;
        const patches = model.patches.toReversed().map((patch) => reorient(patch, code));
        const { solution, turn } = loaded({ ...model, patches }, motion);
        expect([solution.unknowns, solution.warnings]).toEqual([before.unknowns, []]);
        expectClose(solution.energy, before.energy, 1e-4);
        expectClose(solution.probes[0].value, turn(before.probes[0].value), 1e-4);
        expectClose(solution.reactions[0].value, turn(before.reactions[0].value), 1e-4);
      }),
      { numRuns: 15 },
    );
  });
});

test("where four glued patches meet, the forces are those of the exact solution", () => {
  const patches = range(4).map((k) => rectangle(`p${k}`, k % 2, k >> 1, 1 + (k % 2), 1 + (k >> 1)));
  const { interfaces } = solve({
    physics: "poisson",
    geometry: { patches },
    mesh: meshOf(patches, [2, 2, 2, 2]),
    exact: "x^2 * y + 3*y",
    boundary: clamped,
  });
  expectClose(
    interfaces.map(({ flux }) => flux),
    [1, 10 / 3, 16 / 3, 3],
    1e-12,
  );
});
