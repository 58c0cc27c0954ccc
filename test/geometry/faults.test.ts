// Geometry that is wrong, or awkward for the tolerance.
import { describe, expect, test } from "vitest";
import { annularSector, line, quadrilateral, ruledPatch, splitPatch } from "../../geometry/index.ts";
import { check, solve } from "../../solver/index.ts";
import { fault } from "../support/files.ts";
import { expectClose } from "../support/numbers.ts";
import { clamped, example, LINEAR, meshOf, rectangle } from "../support/problems.ts";

const on = (patches, changes) => ({ ...LINEAR.poisson, geometry: { patches }, boundary: clamped, ...changes });
const unitSquare = rectangle("a", 0, 0, 1, 1);
const spiral = (turns) => {
  const ring = annularSector("a", [1, 2], [0, 2 * Math.PI]);
  const opened = ([x, y], k) => {
    const [angle, radius] = [Math.floor(k / 2) * (Math.PI / 4) * turns, Math.hypot(x, y) * (1 + k / 100)];
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  return { ...ring, points: ring.points.map(opened) };
};

test.each([
  ["overlap", fault("overlap"), /patches "a" and "b" overlap near \(1.1, 0.5\)/],
  ["inside", fault("inside"), /patches "a" and "b" overlap near \(1, 1.5\)/],
  [
    "two thin bars that cross",
    on([rectangle("a", 0, 0.31, 1, 0.312), rectangle("b", 0.77, 0, 0.772, 1)]),
    /"a" and "b" overlap near \(0.77/,
  ],
  [
    "a disc that just reaches in",
    on([unitSquare, annularSector("b", [0, 1], [0.3, 0.3 + 2 * Math.PI], [1.9995, 0.37])]),
    /"a" and "b" overlap/,
  ],
  [
    "a corner that reaches in",
    on([
      unitSquare,
      quadrilateral("b", [
        [0.999, 0.2],
        [2, 0],
        [3, 0.2],
        [2, 0.4],
      ]),
    ]),
    /"a" and "b" overlap/,
  ],
  ["sides that overlap a little", on([unitSquare, rectangle("b", 0.9999, 0, 2, 1)]), /a.u1 and b.u0 overlap by 1.0e-4/],
  [
    "a patch over a joint",
    on([unitSquare, rectangle("c", 1, 0, 2, 1), rectangle("b", 0.9, 0.4, 1.2, 0.6)]),
    /and "b" overlap/,
  ],
  ["a patch that laps over itself", on([spiral(1.1)]), /patch "a" overlaps itself/],
])("%s: a warning in check, and a refusal in solve", (_, problem, message) => {
  expect(check(problem).warnings).toContainEqual(expect.stringMatching(message));
  expect(() => solve(problem)).toThrow(message);
});

test("a patch in a hole, and a disc that touches a side, do not overlap", () => {
  const ring = annularSector("ring", [2, 3], [0, 2 * Math.PI]);
  expect(check(on([ring, unitSquare]))).toMatchObject({ parts: 2, warnings: [] });
  const disc = annularSector("b", [0, 1], [0.3, 0.3 + 2 * Math.PI], [2, 0.37]);
  expect(check(on([unitSquare, disc])).warnings).toEqual([
    expect.stringMatching(/two parts.*touch only in a point near \(1, 0.3[67]/),
  ]);
});

test("gap", () => {
  expect(solve(fault("gap"))).toMatchObject({
    parts: 2,
    warnings: [expect.stringMatching(/a.u1 and b.u0 .*two parts.* 0.005 apart/)],
  });
});

test("thin-layer", () => {
  const problem = fault("thin-layer");
  expectClose(
    solve(problem).probes.map(({ value }) => value),
    [5, 35],
    1e-10,
  );
  expect(() => solve({ ...problem, geometry: { ...problem.geometry, tolerance: 1e-5 } })).toThrow(
    /"glue" is 8.0e-3 thick.*lower geometry.tolerance/,
  );
});

test("tiny-contact: the message names it, and its remedy works", () => {
  const problem = fault("tiny-contact");
  expect(() => solve(problem)).toThrow(/a.u1 and b.u0 touch along only 1.0e-4.*geometry.tolerance to 2e-6/);
  expect(solve({ ...problem, geometry: { ...problem.geometry, tolerance: 2e-6 } }).errors.h1).toBeLessThan(1e-9);
});

describe("the patch test holds", () => {
  test.each([0.50001, 0.500003, 0.50003, 0.5001, 0.501])("close-knots, 0.5 beside %d", (knot) => {
    const problem = JSON.parse(JSON.stringify(fault("close-knots")).replaceAll("0.50001", String(knot)));
    for (const slaveSide of ["finer", "coarser"]) {
      const { errors, interfaces } = solve(problem, { slaveSide });
      expect([interfaces.length, errors.h1 < 1e-8, interfaces[0].fluxError < 1e-5]).toEqual([1, true, true]);
    }
  });

  test("junction-near-knot", () => expect(solve(fault("junction-near-knot")).errors.h1).toBeLessThan(1e-11));

  const [left, right] = example("curved-interface").geometry.patches;
  test.each([0.02, 0.38, 0.49, 0.4999, 0.49997, 0.5, 0.5003, 0.56, 0.999])("with a cut at %d", (cut) => {
    const patches = [left, ...splitPatch(right, "v", cut)];
    for (const options of [{ slaveSide: "finer" }, { slaveSide: "coarser", degree: 5 }])
      expect(solve(on(patches, LINEAR.elasticity), options).errors.h1).toBeLessThan(1e-9);
  });
});

describe("rounded coordinates do not turn a rigid motion into stress", () => {
  test("rounded-stiff", () => expectClose(solve(fault("rounded-stiff")).probes[1].stress[0], 0.0048, 0.01));

  const round = (patches) =>
    JSON.parse(
      JSON.stringify(patches, (_, value) => (typeof value === "number" ? Number(value.toPrecision(6)) : value)),
    );
  const ring = [
    annularSector("a", [1, 1.5], [0, 1.5]),
    ...splitPatch(annularSector("b", [1.5, 2], [0, 1.5]), "v", 1 / 3),
  ];
  const glued = [unitSquare, ruledPatch("b", line([1.000003, 2e-6], [0.999998, 1.000001]), line([2, 0], [2, 1]))];
  test.each([
    ["at a T-junction on an arc", round(ring), [5, 4, 3], "a.v0"],
    ["on a glued side", glued, [4, 4], "a.u0"],
    ["on a straight side that is not glued", glued, [4, 5], "a.u0"],
  ])("%s", (_, patches, counts, held) => {
    const solution = solve({
      ...on(patches, LINEAR.elasticity),
      exact: undefined,
      mesh: meshOf(patches, counts),
      boundary: [{ on: held, value: ["1 - y", "x"] }],
    });
    const { x, y } = solution.profile(0);
    expect(Math.max(...x.map((_x, q) => solution.probe(x[q], y[q]).vonMises))).toBeLessThan(1e-10);
  });
});
