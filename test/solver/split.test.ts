import { expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { withSplit } from "../../solver/model/split.ts";
import { formatJson } from "../../solver/problem/write.ts";
import { expectClose } from "../support/numbers.ts";
import { example, rectangle, twoSquares } from "../support/problems.ts";

test.each([
  "cooled-plate",
  "elliptic-membrane",
  "hot-spot",
  "layered-cell",
  "shrink-fit",
  "thick-sphere",
  "two-material-disc",
])("%s keeps its area, its loads and its energy, and no two meshes match", (name) => {
  const [whole, split] = [0, 1].map((times) => solve(example(name), { split: times }));
  expect(split.patches).toBe(4 * whole.patches);
  expect(split.interfaces.filter(({ kind }) => kind === "glued")).toEqual([]);
  expectClose(split.area, whole.area, 1e-12);
  expectClose(split.energy, whole.energy, 1e-4);
  expect(split.warnings).toEqual(whole.warnings);
});

test("the parts pass the patch test", () => {
  expect(solve(example("patch-test"), { split: 2 }).errors.h1).toBeLessThan(1e-11);
});

test("names of patches, regions and sides follow, also through two splits and a file", () => {
  const patches = [0, 1, 2].map((k) => ({ ...rectangle("abc"[k], k, 0, k + 1, 1), region: k < 2 ? "near" : "far" }));
  const layers = {
    physics: "poisson",
    geometry: { patches, groups: { end: ["c.u1"] } },
    mesh: { subdivisions: 2 },
    material: { patches: { near: { conductivity: 2 }, b: { conductivity: 4 } } },
    interfaces: [{ between: ["a", "b"], conductance: 8 }],
    boundary: [
      { on: "a.u0", value: 0 },
      { on: { group: "end" }, total: 1 },
    ],
    probes: [[3, 0.3]],
  };
  const saved = JSON.parse(formatJson(withSplit(layers, { split: 1 })));
  for (const solution of [solve(layers, { split: 1 }), solve(saved), solve(saved, { split: 1 })])
    expectClose(solution.probes[0].value, 1 / 2 + 1 / 8 + 1 / 4 + 1, 1e-10);
});

test("a `where` that holds on a part of a side still leaves that side out", () => {
  const problem = twoSquares({
    source: 0,
    boundary: [
      { on: "right.u1", value: 0 },
      { on: { where: "x <= 0.6" }, flux: 1 },
    ],
  });
  const [whole, split] = [0, 1].map((times) => solve(problem, { split: times }));
  expectClose([whole.loads, split.loads], [1, 1], 1e-12);
  expect(split.warnings).toEqual(whole.warnings);
});

test("a total on a pole is not multiplied", () => {
  const geometry = { patches: [annularSector("s", [0, 1], [0, 1])] };
  const boundary = [
    { on: "s.u1", value: 0 },
    { on: "s.u0", total: 3 },
  ];
  expectClose(solve({ physics: "poisson", geometry, boundary }, { split: 1 }).loads, 3, 1e-12);
});

test("a crack stays open, and a grading stays on its side", () => {
  const cracked = twoSquares({
    mesh: { patches: { left: { grading: { u1: 2 }, knots: [[0.1, 0.9], []] } } },
    coupling: { except: "left.u1" },
    boundary: [{ on: ["left.u0", "right.u1"], value: 0 }],
  });
  expectClose(solve(cracked, { split: 1 }).probe(0.999999, 0.3).value, 0.5, 1e-9);
  const { patches } = withSplit(cracked, { split: 1 }).mesh;
  expect([patches["left/1"], patches["left/2"]]).toMatchObject([
    { grading: {}, knots: [[0.1], []] },
    { grading: { u1: 2 }, knots: [[0.9], []] },
  ]);
  expect(patches["left/1"].grading).toEqual({});
});

test("an interface's side and too many patches are refused", () => {
  expect(() => solve(twoSquares({ boundary: [{ on: "left.u1", value: 0 }] }), { split: 1 })).toThrow(
    /left.u1 is an interface/,
  );
  expect(() => solve(twoSquares(), { split: 7 })).toThrow(/32,768 patches, above the limit/);
});

test.each([{ where: "x == 1" }, { along: "x == 1" }])("the crack %j does not run on along a cut", (except) => {
  const patches = [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 1), rectangle("top", 0, 1, 2, 2)];
  const boundary = [
    { on: { where: "x == 0" }, value: 0 },
    { on: { where: "x == 2" }, value: 1 },
  ];
  const cracked = { physics: "poisson", geometry: { patches }, coupling: { except }, boundary };
  const [whole, split] = [0, 1].map((times) => solve(cracked, { split: times }));
  expect(split.parts).toBe(1);
  expectClose(split.energy, whole.energy, 0.01);
});

test("a crack that ends inside a side keeps its length, or is refused if it would run on", () => {
  const cracked = (along) => twoSquares({ coupling: { except: { along } }, mesh: { subdivisions: 12 } });
  const [whole, split] = [0, 1].map((times) => solve(cracked("x == 1 and y < 0.3"), { split: times }));
  expect(split.singularities.map(({ point }) => point)).toEqual([[1, expect.closeTo(0.3, 6)]]);
  expectClose(split.energy, whole.energy, 0.01);
  expect(() => solve(cracked("y < 0.3"), { split: 1 })).toThrow(/would also open the cuts/);
});

test.each([
  [{ name: "a" }, { name: "b", region: "a" }, 4],
  [{ name: "a", region: "b" }, { name: "b", region: "c" }, 1],
  [{ name: "a" }, { name: "a/2" }, 1],
])("the materials of %j and %j stay apart", (first, second, conductivity) => {
  const patches = [first, second].map((names, k) => ({ ...rectangle("", k, 0, k + 1, 1), ...names }));
  const boundary = [
    { on: "a.u0", value: 0 },
    { on: { where: "x == 2" }, flux: 1 },
  ];
  const layers = {
    physics: "poisson",
    geometry: { patches },
    material: { patches: { a: { conductivity: 4 } } },
    boundary,
  };
  expectClose(solve(layers, { split: 1 }).probe(2, 0.5).value, 1 / 4 + 1 / conductivity, 1e-10);
});

test("a pole that shares a total with a point keeps its half", () => {
  const geometry = { patches: [annularSector("s", [0, 1], [0, 1])] };
  const far = [0.9 * Math.cos(0.5), 0.9 * Math.sin(0.5)];
  const flux = (on, total) =>
    solve(
      {
        physics: "poisson",
        geometry,
        boundary: [
          { on: "s.u1", value: 0 },
          { on, total },
        ],
      },
      { split: 1 },
    ).probe(0.3, 0.1).value;
  expectClose(flux(["s.u0", { point: far }], 2), flux("s.u0", 1) + flux({ point: far }, 1), 1e-10);
});
