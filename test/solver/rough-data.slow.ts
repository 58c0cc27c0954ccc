// Data that jumps, and narrow peaks.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { annularSector, quadrilateral } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { compileField } from "../../solver/expression/evaluate.ts";
import { FUNCTIONS } from "../../solver/expression/functions.ts";
import { compileBounds } from "../../solver/expression/intervals.ts";
import { Scope } from "../../solver/expression/scope.ts";
import { fault } from "../support/files.ts";
import { unit } from "../support/knots.ts";
import { expectClose, range } from "../support/numbers.ts";
import { clamped, expectOptimalRates, meshOf, rectangle, twoSquares } from "../support/problems.ts";
import { readVtk } from "../support/vtk.ts";

const { PI } = Math;
const square = { patches: [rectangle("a", 0, 0, 1, 1)] };
const reactionsOf = ({ reactions }) => reactions.map(({ value }) => value);
const totalOf = (source, changes) =>
  solve({ physics: "poisson", geometry: square, source, boundary: [{ on: "rest", value: 0 }], ...changes });

test.each([
  ...Object.entries(FUNCTIONS).map(
    ([name, { slopes }]) => `${name}(${["x*y - x", "y + 0.3"].slice(0, slopes.length).join()})`,
  ),
  "x / y",
  "x^2.5",
  "x^-21",
  "x^20",
  "x < y ? x : 2",
  "x >= 0 and not y > 1 or x == 2",
  "x != y",
  "x <= 1",
])("the bounds of %s hold its values", (text) => {
  const expr = new Scope().expr(text);
  const [field, bound] = [compileField([expr]), compileBounds([expr])];
  const side = fc.tuple(unit, unit).map(([at, width]) => [6 * at - 3, 6 * at - 3 + 4 * width ** 3]);
  fc.assert(
    fc.property(side, side, ([minX, maxX], [minY, maxY]) => {
      const [{ low, high }] = bound({ minX, maxX, minY, maxY });
      const x = Float64Array.from(range(81), (k) => Math.min(maxX, minX + ((maxX - minX) * (k % 9)) / 8));
      const y = Float64Array.from(range(81), (k) => Math.min(maxY, minY + ((maxY - minY) * Math.floor(k / 9)) / 8));
      const slack = (value) => 1e-9 * (1 + Math.abs(value));
      expect([...field({ x, y })[0]].filter((value) => value < low - slack(low) || value > high + slack(high))).toEqual(
        [],
      );
    }),
  );
});

describe("a load on a side", () => {
  test("narrow-load", () => expectClose(reactionsOf(solve(fault("narrow-load"))), [0, 1], 1e-12));

  test.each([
    ["0.3 < x < 0.300001 ? 1e6 : 0", 1],
    ["abs(x - 0.7) < 1e-4", 2e-4],
    ["(x - 0.41)^2 < 1e-10", 2e-5],
    ["sign(x - 0.3)", 0.4],
    ["floor(37 * x)", 18],
    ["mod(x, 0.3)", 0.14],
    ["max(0, 1 - abs(x - 0.31) / 1e-3)", 1e-3],
    ["exp(-((x - 0.37) / 1e-4)^2)", 1e-4 * Math.sqrt(PI)],
    ["1 / (1e-8 + (x - 0.37)^2)", 1e4 * (Math.atan(6300) + Math.atan(3700))],
    ["x < 0.2 ? 1 : exp(-((x - 0.37) / 1e-3)^2)", 0.2 + 1e-3 * Math.sqrt(PI)],
    ["sin(300 * x)^2", 0.5 - Math.sin(600) / 1200],
  ])("%s", (flux, total) => {
    const solution = totalOf(0, {
      boundary: [
        { on: "a.v0", value: 0 },
        { on: "a.v1", flux },
      ],
    });
    expect(solution.warnings).toEqual([]);
    expectClose([solution.loads, solution.reactions[0].value], [total, -total], 1e-7);
  });

  test("on an arc, by position and by normal", () => {
    const geometry = { patches: [annularSector("a", [1, 2], [0, 2.5])] };
    for (const flux of [
      "0.7 < atan2(y, x) < 0.703",
      "cos(0.703) < nx < cos(0.7)",
      "hypot(x, y) < 2 and 0.7 < acos(x / 2) < 0.703",
    ]) {
      const { loads } = totalOf(0, {
        geometry,
        boundary: [
          { on: "a.u0", value: 0 },
          { on: "a.u1", flux },
        ],
      });
      expectClose(loads, 0.006, 1e-9);
    }
  });
});

describe("a source", () => {
  test("spot-source", () => expectClose(reactionsOf(solve(fault("spot-source"))), [-1], 1e-5));

  test.each([
    ["(x - 0.31)^2 + (y - 0.62)^2 < 1e-8", PI * 1e-8],
    ["x + y < 0.7", 0.245],
    ["(x - y - 0.1)^2 < 1e-6", 1.8e-3],
    ["x < 0.3125 and y >= 0.5625", 0.3125 * 0.4375],
    ["abs(x - y - 0.1) < 1e-3", 1.8e-3],
    ["0.31 < x < 0.3101 and y > 0.45", 0.55e-4],
    ["mod(floor(7*x) + floor(7*y), 2)", 24 / 49],
    ["mod(9 * (x + y), 1) < 0.2", 0.2],
    ["hypot(mod(x, 0.2) - 0.1, mod(y, 0.2) - 0.1) < 0.004", 25 * PI * 0.004 ** 2],
    ["1 + 1e6 * (hypot(x - 0.7, y - 0.2) < 1e-3)", 1 + PI],
    ["exp(-((x - 0.31)^2 + (y - 0.62)^2) / 1e-6)", PI * 1e-6],
    ["x + 1e4 * exp(-(hypot(x - 0.31, y - 0.62) / 0.003)^2)", 0.5 + 0.09 * PI],
    ["1 / cosh(2000 * (x - 0.4))^2", 1e-3],
    ["1 / sqrt(x)", 2],
  ])("%s", (source, total) => {
    const { loads, warnings } = totalOf(source);
    expect(warnings).toEqual([]);
    expectClose(loads, total, 1e-4);
  });

  test("that straddles the curved interface of two NURBS patches", () => {
    const patches = [annularSector("a", [1, 1.5], [0, 1.5]), annularSector("b", [1.5, 2], [0, 1.5])];
    const { loads } = totalOf("hypot(x - 1.06, y - 1.07) < 0.02", {
      geometry: { patches },
      mesh: meshOf(patches, [3, 5]),
    });
    expectClose(loads, PI * 4e-4, 1e-5);
  });

  test("acts at the right place: a disc in a disc gives its closed form", () => {
    const geometry = { patches: [annularSector("a", [0, 1], [0, 2 * PI])] };
    const solution = totalOf("hypot(x - 0.3, y) < 0.01 ? 1e4 : 0", { geometry, mesh: { subdivisions: 16 } });
    // Outside, it acts as a point source of π, whose image lies at 1 / 0.3.
    expectClose(solution.probe(-0.5, 0).value, Math.log((0.3 * (0.5 + 1 / 0.3)) / 0.8) / 2, 1e-5);
  });

  test("that is too fine to follow gets a warning", () => {
    expect(totalOf("sin(1e5 * x * y) > 0", { mesh: { degree: 1, subdivisions: 1 } }).warnings).toEqual([
      expect.stringMatching(/varies too finely near/),
    ]);
  });
});

describe("a material that jumps", () => {
  test("layer", () => expectClose(reactionsOf(solve(fault("layer"))), [-1 / 100.9, 1 / 100.9], 1e-11));

  test.each([
    ["abs(x - 0.5) < 1e-4 ? 1e-4 : 1", 1 / (3 - 2e-4)],
    ["(x - 0.3)^2 < 1e-8 ? 1e-4 : 1", 1 / (3 - 2e-4)],
    ["x <= 0.5 ? 1 : 1e6", 1 / 0.5000005],
    ["1 + floor(3 * x)", 18 / 11],
  ])("along parameter lines gets C⁰ knots: %s", (conductivity, flux) => {
    const solution = solve({ ...fault("layer"), material: { conductivity } });
    expect(solution.warnings).toEqual([]);
    expectClose(reactionsOf(solution), [-flux, flux], 1e-8);
  });

  test("along a circle of a ring, even with rounded weights", () => {
    const ring = annularSector("a", [1, 2], [0, 1.5]);
    for (const digits of [17, 6]) {
      const patches = [{ ...ring, weights: ring.weights.map((w) => Number(w.toPrecision(digits))) }];
      const solution = totalOf(0, {
        geometry: { patches },
        material: { conductivity: "x^2 + y^2 < 1.3^2 ? 1e4 : 1" },
        boundary: [
          { on: "a.u0", value: 0 },
          { on: "a.u1", value: 1 },
        ],
      });
      expect(solution.warnings).toEqual([]);
      expectClose(solution.reactions[1].value, 1.5 / (Math.log(1.3) / 1e4 + Math.log(2 / 1.3)), 1e-5);
    }
  });

  test("around a rectangle gives the solution of separate patches", () => {
    const [xs, ys] = [
      [0, 0.3, 0.6, 1],
      [0, 0.2, 0.45, 1],
    ];
    const patches = range(9).map((k) =>
      rectangle(`p${k}`, xs[k % 3], ys[Math.floor(k / 3)], xs[(k % 3) + 1], ys[Math.floor(k / 3) + 1]),
    );
    const apart = solve({
      ...fault("layer"),
      geometry: { patches },
      material: { patches: { p4: { conductivity: 5 } } },
    });
    const whole = solve({
      ...fault("layer"),
      mesh: { subdivisions: 24 },
      material: { conductivity: "0.3 < x < 0.6 and 0.2 < y < 0.45 ? 5 : 1" },
    });
    expect(whole.warnings).toEqual([]);
    expectClose(whole.energy, apart.energy, 5e-5);
  });

  test.each(["finer", "coarser"])(
    "across a mortar interface keeps the patch test and the orders, %s slave",
    (slaveSide) => {
      const layered = twoSquares({
        source: undefined,
        material: { conductivity: "y < 0.37 ? 1 : 20" },
        boundary: clamped,
      });
      const linear = solve({ ...layered, exact: "x + (y < 0.37 ? y - 0.37 : (y - 0.37) / 20)" }, { slaveSide });
      expect(Math.max(linear.errors.h1, linear.interfaces[0].fluxError)).toBeLessThan(1e-11);
      const exact = "sin(2*x) * sin(3 * (y - 0.37)) / (y < 0.37 ? 1 : 20)";
      expectOptimalRates({ ...layered, exact }, { slaveSide, degree: 2, refine: 3, cap: 2e-3 });
    },
  );

  test("smoothly, but too steeply for the mesh, gets a warning", () => {
    const steep = (width) =>
      solve({ ...fault("layer"), material: { conductivity: `50.5 + 49.5 * tanh((x - 0.4) / ${width})` } });
    expect([steep(1e-4).warnings, steep(0.3).warnings]).toEqual([[expect.stringMatching(/varies steeply/)], []]);
  });

  test("elsewhere is integrated, and gets a warning", () => {
    // With u prescribed everywhere, the energy is the integral of the material.
    const solution = totalOf(0, {
      mesh: { degree: 1, subdivisions: 1 },
      material: { conductivity: "hypot(x - 0.4, y - 0.55) < 0.2 ? 30 : 1" },
      boundary: [{ on: "rest", value: "x" }],
    });
    expectClose(2 * solution.energy, 1 + 29 * PI * 0.04, 1e-5);
    expect(solution.warnings).toEqual([
      expect.stringMatching(/material jumps .*inside the elements of patch "a".*limits the order/),
    ]);
  });
});

describe("on a boundary, data is read from inside the patch", () => {
  test.each([
    "x<1?1:100",
    "x<=1?1:100",
    "x>1?100:1",
    "50.5 + 49.5*sign(x - 1)",
    "1 + 99*floor(x)",
    "abs(x - 0.5) < 0.5 ? 1 : 100",
  ])("material-at-interface with %s", (young) => {
    const problem = fault("material-at-interface");
    const solution = solve({
      ...problem,
      material: { young, poisson: 0 },
      probes: [...problem.probes, [1, 0], [2, 1]],
    });
    expectClose(
      solution.probes.map(({ stress }) => stress[0]),
      [1, 1, 1, 1, 1],
      1e-9,
    );
    expectClose(solution.interfaces[0].flux, [1, 0], 1e-10);
  });

  test("at a C⁰ knot, in probes and in the VTK file", () => {
    const problem = {
      ...fault("material-at-interface"),
      material: { young: "x < 0.3 ? 1 : x <= 1.7 ? 100 : 3", poisson: 0 },
    };
    const solution = solve({
      ...problem,
      probes: [
        [0.3, 0.5],
        [1.7, 0.5],
      ],
    });
    const stresses = [...solution.probes.map(({ stress }) => stress[0]), ...readVtk(solution.vtk()).stress_xx];
    expectClose(
      stresses,
      stresses.map(() => 1),
      1e-9,
    );
  });

  test("a value that jumps where two patches meet", () => {
    const problem = twoSquares({
      source: 0,
      coupling: { except: "left.u1" },
      boundary: [{ on: { where: "y == 0" }, value: "x <= 1 ? 2 : 5" }],
    });
    const { probe } = solve(problem);
    expectClose([probe(0.9, 0.1).value, probe(1.1, 0.1).value], [2, 5], 1e-12);
  });

  test("an angle on the far side of its cut", () => {
    const geometry = {
      patches: [
        quadrilateral("a", [
          [-2, 0],
          [-1, 0],
          [-1, -1],
          [-2, -1],
        ]),
      ],
    };
    expect(solve({ physics: "poisson", geometry, exact: "atan2(y, x)", boundary: clamped }).errors.h1).toBeLessThan(
      1e-4,
    );
  });

  test.each([
    ["y == 1 ? 3 : 0", 3, 0],
    ["y >= 1 ? 3 : 0", 3, 0],
    ["y < 1 ? 1 : 0", 3, 1],
  ])("a condition that names its own side: %s", (flux, total, warnings) => {
    const solution = totalOf(0, {
      boundary: [
        { on: "a.v0", value: 0 },
        { on: "rest", flux },
      ],
    });
    expectClose(solution.loads, total, 1e-12);
    expect(solution.warnings).toHaveLength(warnings);
  });
});

test("error norms see a jump and a narrow peak in the exact solution", () => {
  const errorsOf = (exact) => totalOf(0, { exact }).errors;
  expectClose(errorsOf("hypot(x - 0.3, y - 0.6) < 0.01").l2, 0.01 * Math.sqrt(PI), 1e-4);
  const peak = errorsOf("exp(-((x - 0.3)^2 + (y - 0.6)^2) / 1e-6)");
  expectClose([1e3 * peak.l2, peak.h1], [Math.sqrt(PI / 2), Math.sqrt(PI)], 1e-3);
});

test("not-precedence", () => {
  const problem = fault("not-precedence");
  expect(solve(problem).probes).toEqual(solve({ ...problem, source: "x <= 0.5" }).probes);
  expect(solve({ ...problem, boundary: [{ on: { where: "not x > 0" }, value: 0 }] }).reactions[0].sides).toEqual([
    "1.u0",
  ]);
});
