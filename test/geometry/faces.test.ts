import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { patchOutline } from "../../geometry/index.ts";
import { check, readGeometry, readProblem, solve } from "../../solver/index.ts";
import {
  checked,
  circle,
  dxf,
  fixture,
  line,
  lwpolyline,
  PLATE,
  polygon,
  rectangle,
  svg,
} from "../support/drawings.ts";
import { graphs, measureGraph, patchTestError } from "../support/graphs.ts";
import { expectClose, range } from "../support/numbers.ts";
import { example } from "../support/problems.ts";

const { PI, sqrt } = Math;
const areas = ({ faces }, filled = true) =>
  faces.flatMap((face) => (face.filled === filled ? face.area : [])).toSorted((a, b) => a - b);

describe("curves that meet", () => {
  const lens = (2 * PI) / 3 - sqrt(3) / 2;
  test.each([
    ["a line from side to side", [PLATE, line(4, 0, 4, 6)], [24, 36], []],
    ["a diagonal", [PLATE, line(0, 0, 10, 6)], [30, 30], []],
    ["a side that is shared in part", [PLATE, rectangle(10, 2, 13, 9)], [21, 60], []],
    [
      "a bow tie",
      [
        lwpolyline([
          [0, 0],
          [2, 2],
          [2, 0],
          [0, 2],
        ]),
      ],
      [1, 1],
      [],
    ],
    ["a circle across a side", [PLATE, circle(10, 3, 1)], [PI / 2, PI / 2, 60 - PI / 2], []],
    ["a circle that touches a side", [PLATE, circle(5, 1, 1)], [PI, 60 - PI], []],
    ["circles that touch inside", [circle(0, 0, 3), circle(0.6, 0.8, 2)], [4 * PI, 5 * PI], []],
    ["holes that cross", [PLATE, circle(4, 3, 1), circle(5, 3, 1)], [60 - 2 * PI + lens], [lens, PI - lens, PI - lens]],
    ["holes that touch", [PLATE, circle(4, 3, 1), circle(5.2, 4.6, 1)], [60 - 2 * PI], [PI, PI]],
    [
      "an island in a divided hole",
      [PLATE, rectangle(1, 1, 9, 5), line(5, 1, 5, 5), circle(3, 3, 1)],
      [PI, 28],
      [16 - PI, 16],
    ],
  ])("%s", async (_, entities, filled, empty) => {
    const geometry = await readGeometry(dxf(entities));
    const report = check(geometry);
    expectClose([areas(report), areas(report, false)].flat(), [filled, empty].flat(), 1e-12);
    expectClose(
      report.area,
      filled.reduce((a, b) => a + b),
      1e-12,
    );
    expect(patchTestError(geometry, report.area)).toBeLessThan(1e-5);
  });

  test("splines are cut where they cross, and stay exact", async () => {
    // The parabola y = x² and the cubic y = x³ enclose 1/12.
    const body =
      '<path d="M0 0Q.5 0 1 1"/><path d="M0 0C.33333333333333333 0 .66666666666666667 0 1 1"/><path d="M.5 .125V.25"/>';
    expectClose(areas(await checked(svg(body))), [5 / 192, 11 / 192], 1e-12);
  });

  test("a hole that crosses itself beside a tip is two faces", async () => {
    const report = await checked(svg('<rect width="20" height="16"/><path d="M4 14C8 6 18 10 10 4Z"/>'));
    // By Green's theorem, the two lobes differ by 19.2.
    const [small, large] = areas(report, false);
    expectClose([large - small, report.area], [19.2, 320 - large - small], 1e-12);
    expect(report.warnings).toEqual([expect.stringMatching(/curves touch or cross/)]);
  });

  test.each([
    ["a solid pitch circle", [circle(5, 3, 2), circle(7, 3, 0.3), circle(5, 3, 1)]],
    [
      "an arrowhead on a hole",
      [
        circle(5, 3, 1),
        lwpolyline([
          [6, 3],
          [7, 2.9],
          [7, 3.1],
        ]),
      ],
    ],
  ])("%s makes a hole, with a warning", async (_, entities) => {
    expect((await checked(dxf([PLATE, ...entities]))).warnings).toContainEqual(expect.stringMatching(/may be no hole/));
  });

  test("a circle that is drawn twice, once in arcs, is one hole", async () => {
    const report = await checked(fixture("circle-twice.dxf"));
    expectClose(report.area, 6400 - 100 * PI, 1e-12);
    expect(report).toMatchObject({ holes: 1, warnings: [] });
  });

  test("a hole of very short segments is a hole", async () => {
    const report = await checked(dxf([rectangle(0, 0, 1000, 1000), polygon(500, 500, 1.5, 1440)]));
    expect(report.holes).toBe(1);
    expectClose(areas(report, false)[0] / (2.25 * PI), 1, 1e-4);
  });

  test("a curve that may be a hole is filled with a warning, which `holes` answers", async () => {
    const text = dxf([PLATE, circle(10, 3, 1)]);
    expect((await checked(text)).warnings).toEqual([expect.stringMatching(/curves touch or cross.*--holes/)]);
    const report = await checked(text, {
      holes: [
        [9.5, 3],
        [10.5, 3],
      ],
    });
    expectClose([report.area, report.perimeter], [60 - PI / 2, 30 + PI], 1e-9);
    expect(Object.keys(report.groups)).toEqual(["0", "outer", "part-1", "plate"]);
    expect(report.warnings).toEqual([]);
    const loose = dxf([line(0, 0, 4, 4), line(4, 0, 0, 4), rectangle(0, 0, 4, 4)]);
    expect((await checked(loose)).warnings).toEqual([expect.stringMatching(/curves touch or cross/)]);
  });

  test.each([
    ["overlap by 1e-4", -1e-4, {}],
    ["miss by 1e-4, with a line elsewhere", 1e-4, { gap: 0 }],
    ["overlap by 0.01", -0.01, { gap: 0.02 }],
    ["miss by 0.01", 0.01, { gap: 0.02 }],
  ])("sides that %s are one", async (_, miss, options) => {
    const report = await checked(dxf([PLATE, rectangle(10 + miss, 2, 13, 9), circle(2, 2, 0.008)]), options);
    const warnings = options.gap ? [expect.stringMatching(/gap also joins curves that are up to 0.01 apart/)] : [];
    expect(report).toMatchObject({ parts: 1, holes: 1, warnings });
    expectClose(areas(report), [21, 60], Math.abs(miss));
    expectClose(areas(report, false)[0] / (PI * 0.008 ** 2), 1, 1e-9);
  });

  test("random graphs with tangents and overlaps keep their areas", async () => {
    const isSound = async (graph) => {
      const { report, miss } = await measureGraph(graph);
      expect(miss).toBeLessThan(1e-10);
      expect(report).toMatchObject({ parts: 1, holes: 0, warnings: [] });
    };
    await fc.assert(fc.asyncProperty(graphs, isSound), { numRuns: 40 });
  });
});

describe("regions", () => {
  const strip = [
    { rectangle: [0, 0, 20, 1], region: "steel" },
    { rectangle: [0, 1, 20, 2], region: "brass" },
  ];

  test("a bimetal strip bends as Timoshenko found", () => {
    const material = { young: 200, poisson: 0, expansion: 1e-5, patches: { brass: { young: 100, expansion: 2e-5 } } };
    const mesh = { degree: 4, subdivisions: 12, patches: { brass: { subdivisions: 17 } } };
    const solution = solve({
      physics: "plane-stress",
      geometry: { outline: strip },
      mesh,
      material,
      temperature: 100,
      free: true,
    });
    const uy = (x) => solution.probe(x, 1).value[1];
    // The curvature is 24 Δα ΔT / (h (14 + n + 1 / n)) for layers of equal thickness.
    expectClose((2 * uy(10) - uy(9) - uy(11)) / ((24 * 1e-3) / (2 * 16.5)), 1, 1e-4);
    expect(solution.warnings).toEqual([]);
  });

  test.each([
    ["side by side", { outline: [{ rectangle: [0, 0, 1, 2] }, { rectangle: [1, 0, 4, 2], region: "wool" }] }],
    ["one inside the other", { outline: [{ rectangle: [0, 0, 4, 2] }, { rectangle: [1, 0, 4, 2], region: "wool" }] }],
    [
      "both named",
      {
        outline: [
          { rectangle: [0, 0, 1, 2], region: "brick" },
          { rectangle: [0, 0, 4, 2], region: "wool" },
        ],
      },
    ],
    ["by a point", { outline: [{ rectangle: [0, 0, 4, 2] }, { path: "M1 0V2" }], regions: { wool: [["w / 2", 1]] } }],
  ])("a wall of two layers, %s, has their resistances in series", (_, geometry) => {
    const { reactions, warnings } = solve({
      physics: "poisson",
      define: { w: 4 },
      geometry,
      material: { conductivity: 2, patches: { wool: { conductivity: 0.5 } } },
      boundary: [
        { on: { where: "x == 0" }, value: 1 },
        { on: { where: "x == 4" }, value: 0 },
      ],
    });
    expectClose(Math.abs(reactions[0].value), 2 / 6.5, 1e-10);
    expect(warnings).toEqual([]);
  });

  test("a plain circle across two regions is filled with a warning, and a dividing line gets none", () => {
    expect(check({ outline: [...strip, { circle: [5, 1, 0.5] }] }).warnings).toEqual([
      expect.stringMatching(/may be a hole/),
    ]);
    expect(check({ outline: [{ circle: [0, 0, 1] }, { path: "M-1 0H1" }] }).warnings).toEqual([]);
  });

  test("the motor's ten faces fill its sector, and pass the patch test", () => {
    const { geometry } = example("motor-sector");
    const { area, faces } = check(geometry);
    expectClose(area, (PI / 4) * (68 ** 2 - 15 ** 2), 1e-12);
    expect(faces.filter(({ filled, region }) => filled && region)).toHaveLength(10);
    expect(patchTestError(geometry, area)).toBeLessThan(1e-6);
  });

  test("the groups hold the boundary alone, and an emptied face is a hole", () => {
    const outline = [{ rectangle: [0, 0, 3, 3] }, { path: "M1 0V3M2 0V3M0 1H3M0 2H3" }];
    const geometry = patchOutline(outline, {
      holes: [
        [1.5, 1.5],
        [2.5, 2.5],
      ],
    });
    const loaded = (group) =>
      solve({
        physics: "poisson",
        geometry,
        boundary: [
          { on: { group }, flux: 1 },
          { on: "rest", value: 0 },
        ],
      }).reactions[0].value;
    expectClose([loaded("outer"), loaded("hole-1")], [-12, -4], 1e-10);
  });

  test.each([
    [{ regions: { a: [[30, 1]] } }, /geometry.regions.a\[0\]: the point \(30, 1\) lies in no face/],
    [{ holes: [[5, 1]] }, /geometry.holes\[0\]: the point \(5, 1\) lies on a curve/],
    [{ regions: { a: [[1, 0.5]], b: [[9, 0.5]] } }, /cannot be both the region "a" and the region "b"/],
    [
      {
        holes: [
          [1, 0.5],
          [1, 1.5],
        ],
      },
      /geometry.holes: these leave no face filled/,
    ],
    [{ parts: ["part-2"] }, /geometry.parts\[0\]: there is no part "part-2"; the only one is part-1/],
    [{ fit: 0 }, /geometry.fit: should be above 0/],
    [{ gap: -1 }, /geometry.gap: should be a distance/],
    [{ outline: [strip[0], { path: "M5 0V1", region: "a" }] }, /the loop of the region "a" is open at \(5, [01]\)/],
    [{ outline: undefined, patches: patchOutline(strip).patches, gap: 1 }, /"gap" goes with a drawing or an outline/],
  ])("refusal %#", (keys, message) => {
    expect(() => check({ physics: "poisson", geometry: { outline: strip, ...keys } })).toThrow(message);
  });
});

describe("parts", () => {
  const sheet = dxf([PLATE, circle(2, 2, 1), rectangle(20, 0, 24, 4), circle(22, 2, 0.5), circle(30, 3, 2)]);

  test.each([
    [["part-2"], 16 - PI / 4, ["part-2", "hole-2"]],
    [[[21, 1], "Part-3"], 16 + 3.75 * PI, ["part-2", "hole-2", "part-3"]],
    [[[2, 2]], PI, ["part-1"]],
  ])("%j keeps its area and its numbers", async (parts, area, names) => {
    const report = await checked(sheet, { parts });
    expectClose(report.area, area, 1e-12);
    expect(
      Object.keys(report.groups)
        .filter((name) => name.includes("-"))
        .toSorted(),
    ).toEqual(names.toSorted());
    expect(report.faces).toHaveLength(5);
  });

  test("points and faces are in the model's coordinates, and an option replaces the problem's key", async () => {
    const text = JSON.stringify(
      { physics: "poisson", geometry: { file: "a.dxf", scale: 2, parts: [[42, 2]] } },
      null,
      1,
    );
    const read = async (options) =>
      check(await readProblem(text, { readFile: () => sheet, file: "p.json", ...options }));
    expectClose(areas(await read()), [64 - PI], 1e-12);
    expectClose(areas(await read({ parts: ["part-3"] })), [16 * PI], 1e-12);
    await expect(read({ scale: 1 })).rejects.toThrow(
      /^p.json:7: geometry.parts\[0\]: the point \(42, 2\) lies in no face/,
    );
    expectClose(areas(await checked(sheet, { scale: 2 })).at(-1), 240 - 4 * PI, 1e-12);
    const outline = JSON.stringify({ outline: [{ circle: [0, 0, 1] }, { circle: [5, 0, 2] }] });
    expectClose(areas(await checked(outline, { scale: 2, parts: [[10, 0]] })), [16 * PI], 1e-12);
  });

  test("a part that is not kept may be broken, or too fine for patches", async () => {
    const others = [
      lwpolyline([
        [20, 0],
        [30, 0],
        [30, 5],
        [20, 5],
        [20, 0.5],
      ]).with(3, 0),
      ...range(3).map((k) => rectangle(40, k, 240, k + 0.002)),
    ];
    expectClose((await checked(dxf([PLATE, ...others]), { parts: [[1, 1]] })).area, 60, 1e-12);
  });

  test.each(["background.svg", "unpainted-frame.svg", "title-frame.dxf"])(
    "%s says how to take its real part",
    async (name) => {
      const { area, warnings } = await checked(fixture(name));
      expectClose(area, 4000, 1e-12);
      const point = /looks like the page.*--parts (\S+)/.exec(warnings[0])[1].split(",").map(Number);
      const report = await checked(fixture(name), { parts: [point] });
      expectClose(report.area, 6000, 1e-12);
      expect(report).toMatchObject({ holes: 1, warnings: [], groups: { "hole-1": expect.any(Array) } });
    },
  );

  test("a part that a line divides is taken out of a frame whole, or with a warning", async () => {
    const text = dxf([rectangle(-9, -9, 30, 20), rectangle(20, -9, 30, -5), PLATE, line(4, 0, 4, 6)]);
    const [x0, y0, x1, y1] = /--parts (\S+)/
      .exec((await checked(text)).warnings[0])[1]
      .split(",")
      .map(Number);
    const whole = await checked(text, {
      parts: [
        [x0, y0],
        [x1, y1],
      ],
    });
    expect(whole).toMatchObject({ parts: 1, warnings: [] });
    expectClose(whole.area, 60, 1e-12);
    expect((await checked(text, { parts: [[1, 1]] })).warnings).toEqual([
      expect.stringMatching(/lines divide.*add 7,3/),
    ]);
  });

  test("a plate that fills its page is no page, but a blank rectangle round a disc is", async () => {
    const disc = '<circle cx="9" cy="9" r="3"/>';
    expect((await checked(svg(`<rect width="20" height="20"/>${disc}`))).warnings).toEqual([]);
    expect((await checked(svg(`<rect width="20" height="20" fill="#fff"/>${disc}`))).warnings).toHaveLength(1);
  });
});
