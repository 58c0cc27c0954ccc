import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  analyseGeometry,
  annularSector,
  arc,
  createPatch,
  line,
  locatePoint,
  quadrilateral,
  ruledPatch,
  splitPatch,
} from "../../geometry/index.ts";
import { check, solve } from "../../solver/index.ts";
import { unit } from "../support/knots.ts";
import { LAYOUTS } from "../support/layouts.ts";
import { expectClose, range } from "../support/numbers.ts";
import { example, mapPoints, rectangle, twoSquares } from "../support/problems.ts";

const areaOf = (...patches) => analyseGeometry({ patches }).areas.reduce((a, b) => a + b);

test("the constructors give the areas of their shapes", () => {
  expectClose(
    areaOf(
      quadrilateral("a", [
        [0, 0],
        [4, 0],
        [3, 2],
        [1, 2],
      ]),
    ),
    6,
    1e-14,
  );
  expectClose(areaOf(annularSector("a", [1, 3], [0.5, -4.5], [7, 8])), 20, 1e-13);
  expectClose(areaOf(ruledPatch("a", arc([0, 0], 1, 0, Math.PI), line([1, -1], [-1, -1]))), 2 + Math.PI / 2, 1e-13);
  const halves = splitPatch(annularSector("a", [0, 1], [0, Math.PI]), "v", 0.3);
  expect(halves.map(({ name }) => name)).toEqual(["a-1", "a-2"]);
  expectClose(areaOf(...halves), Math.PI / 2, 1e-13);
});

describe.each(Object.entries(LAYOUTS))("%s", (_, { patches, interfaces }) => {
  test.each([1e-9, 1, 1e9])("is tiled by its interfaces and outer segments, at scale %d", (scale) => {
    const layout = analyseGeometry({
      patches: mapPoints(patches, ([x, y]) => [scale * (0.6 * x - 0.8 * y + 3), scale * (0.8 * x + 0.6 * y)]),
    });
    expect([layout.interfaces.length, layout.warnings]).toEqual([interfaces, []]);
    const segments = [...layout.boundary, ...layout.interfaces.flatMap(({ first, second }) => [first, second])];
    for (const side of layout.sides.filter(({ collapsed }) => !collapsed)) {
      const covered = segments
        .filter((segment) => segment.side === side)
        .reduce((sum, { range: [start, end] }) => sum + end - start, 0);
      expectClose(covered, side.curve.knots.end - side.curve.knots.start, 1e-12);
    }
    for (const { first, second, reversed } of layout.interfaces) {
      const ends = (reversed ? second.range.toReversed() : second.range).map((t) => second.side.curve.point(t));
      expectClose(
        first.range.map((t) => first.side.curve.point(t)),
        ends,
        1e-13,
      );
    }
  });
});

test("a side that runs back along itself is an interface", () => {
  const polyline = (points) => ({ degree: 1, knots: [0, ...range(points.length), points.length - 1], points });
  const inner = polyline([
    [2, 0],
    [1, 0],
    [0, 0.3],
    [0, -0.3],
    [1, 0],
    [2, 0],
  ]);
  const outer = polyline([
    [2, 1],
    [1, 1],
    [-1, 1],
    [-1, -1],
    [1, -1],
    [2, -1],
  ]);
  const geometry = { patches: [ruledPatch("c", inner, outer)] };
  expect(check(geometry).interfaces).toMatchObject([{ slave: "c.u0", master: "c.u0" }]);
  const problem = {
    physics: "poisson",
    geometry,
    exact: "x + 2*y",
    boundary: [{ on: "rest", value: "exact" }],
    mesh: { subdivisions: 3, grading: { v0: 2 } },
  };
  expect(solve(problem)).toMatchObject({ interfaces: [{ kind: "mortar" }], errors: { h1: expect.closeTo(0, 11) } });
});

test("a grid of 12 × 12 patches has its 264 interfaces, and patches that share only a corner have none", () => {
  const patches = range(144).map((k) =>
    rectangle(String(k), k % 12, Math.floor(k / 12), (k % 12) + 1, Math.floor(k / 12) + 1),
  );
  expect(analyseGeometry({ patches }).interfaces).toHaveLength(264);
  expect(analyseGeometry({ patches: [patches[0], patches[13]] })).toMatchObject({
    interfaces: [],
    warnings: [expect.stringContaining("touch only in a point near (1, 1)")],
  });
});

test("a curve's breaks are where it really loses smoothness", () => {
  const [left] = example("curved-interface").geometry.patches.map((data) => createPatch(data));
  const extra = [
    { knot: 0.2, multiplicity: 4 },
    { knot: 0.5, multiplicity: 4 },
    { knot: 0.9, multiplicity: 1 },
  ];
  const refined = left.refine([left.knots[0], left.knots[1].elevate(4).insert(extra)]);
  expect(refined.side("u0").breaks()).toMatchObject([{ knot: 0.5, continuity: 1 }]);
  expect(
    createPatch(rectangle("a", 0, 0, 1, 3))
      .side("u1")
      .refine(refined.knots[1])
      .breaks(),
  ).toEqual([]);
});

describe("sides that nearly touch", () => {
  const apart = (gap, tolerance) =>
    analyseGeometry({ patches: [rectangle("a", 0, 0, 1, 1), rectangle("b", 1 + gap, 0, 2, 1)], tolerance });

  test("are coupled within the tolerance", () => {
    for (const layout of [apart(2e-5), apart(-2e-5), apart(3e-4, 2e-4)])
      expect([layout.interfaces.length, layout.warnings]).toEqual([1, []]);
  });
  test.each([
    [3e-5, /a.u1 and b.u0 leave a gap of 3.0e-5 near \(1, 0.5\)/],
    [2e-3, /a.u1 and b.u0 leave a gap of 2.0e-3/],
    [-1e-4, /a.u1 and b.u0 overlap by 1.0e-4/],
  ])("get a warning at a distance of %d", (gap, message) => {
    expect(apart(gap)).toMatchObject({ interfaces: [], warnings: [expect.stringMatching(message)] });
  });
  test("get a warning if they part only in the middle, or only at one end", () => {
    const bulging = ruledPatch(
      "b",
      {
        degree: 2,
        knots: [0, 0, 0, 1, 1, 1],
        points: [
          [1, 0],
          [1.01, 0.5],
          [1, 1],
        ],
      },
      line([2, 0], [2, 1]),
    );
    const wedge = quadrilateral("b", [
      [1, 0],
      [2, 0],
      [2, 1],
      [1.0002, 1],
    ]);
    for (const [width, other] of Object.entries({ "5.0e-3": bulging, "2.0e-4": wedge })) {
      expect(analyseGeometry({ patches: [rectangle("a", 0, 0, 1, 1), other] }).warnings).toEqual([
        expect.stringContaining(`leave a gap of ${width}`),
      ]);
    }
  });
  test("are not confused with the two faces of thin layers", () => {
    const patches = range(3).map((k) => rectangle(`layer ${k}`, 0, 2e-4 * k, 1, 2e-4 * (k + 1)));
    expect(analyseGeometry({ patches })).toMatchObject({ interfaces: { length: 2 }, warnings: [] });
  });
  test("get a warning, and are not solved, if one patch covers the other", () => {
    const problem = twoSquares({
      geometry: { patches: [rectangle("left", 0, 0, 1, 1), rectangle("right", 0, 0, 2, 1)] },
      boundary: [{ on: "rest", value: 0 }],
    });
    expect(check(problem).warnings[0]).toMatch(/left.u0 and right.u0 coincide near \(0, 0.5\).*cover each other/);
    expect(() => solve(problem)).toThrow(/cover each other/);
  });
});

test("a folded patch is a warning in check, and a refusal in solve", () => {
  const problem = twoSquares({
    geometry: {
      patches: [
        rectangle("left", 0, 0, 1, 1),
        quadrilateral("right", [
          [1, 0],
          [2, 0],
          [1.2, 0.2],
          [1, 1],
        ]),
      ],
    },
  });
  const message = /patch "right" is folded: its Jacobian changes sign near \(1.2, 0.2\)/;
  expect(check(problem).warnings).toEqual([expect.stringMatching(message)]);
  expect(() => solve(problem)).toThrow(message);
});

describe("point inversion", () => {
  const turns = range(25).map((j) => (j * Math.PI) / 4);
  const spiral = {
    name: "spiral",
    degree: [1, 3],
    knots: [
      [0, 0, 1, 1],
      [0, 0, 0, ...range(23), 22, 22, 22],
    ],
    points: turns.flatMap((a) => [1, 1.05].map((r) => [(r + a / 20) * Math.cos(a), (r + a / 20) * Math.sin(a)])),
  };
  const sector = annularSector("heavy", [0.01, 1], [0, 5]);
  const heavy = { ...sector, weights: sector.weights.map((w, k) => w * (k % 2 ? 300 : 1)) };
  const models = {
    "a thin spiral": [spiral],
    "extreme weights": [heavy],
    ...Object.fromEntries(
      ["singular corners", "seven at a point", "a closed circular interface"].map((name) => [
        name,
        LAYOUTS[name].patches,
      ]),
    ),
  };

  test.each(Object.entries(models))("finds every point of %s, on sides and corners too", (_, data) => {
    const { patches, tolerance, size } = analyseGeometry({ patches: data });
    const parts = fc.oneof(unit, fc.constantFrom(0, 1, 1e-7, 1 - 1e-7));
    fc.assert(
      fc.property(fc.constantFrom(...patches), parts, parts, (patch, s, t) => {
        const { x, y } = patch.at(s * patch.knots[0].end, t * patch.knots[1].end);
        const found = locatePoint(patches, [x, y], tolerance);
        const image = patches[found.patch].at(found.u, found.v);
        expect(Math.hypot(image.x - x, image.y - y)).toBeLessThan(1e-12 * size);
      }),
      { numRuns: 200 },
    );
  });

  test("takes a point just outside, and no point further out", () => {
    const { patches, tolerance } = analyseGeometry({ patches: [annularSector("ring", [1, 2], [0, 2 * Math.PI])] });
    const at = (radius) => locatePoint(patches, [0.6 * radius, -0.8 * radius], tolerance);
    for (const radius of [1 - 0.9 * tolerance, 2 + 0.9 * tolerance])
      expect(at(radius).distance / tolerance).toBeCloseTo(0.9, 3);
    for (const radius of [0, 1 - 2 * tolerance, 2 + 2 * tolerance]) expect(at(radius)).toBeUndefined();
  });
});
