import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check, InputError, readGeometry, readProblem, solve } from "../../solver/index.ts";
import { checked, circle, dxf, line, lwpolyline, PLATE, SAMPLES, svg } from "../support/drawings.ts";
import { expectClose, range } from "../support/numbers.ts";

const { PI, SQRT1_2 } = Math;
const box = ({ extent }) => [...extent.from, ...extent.to];
const points = (code, list) => list.map(([x, y]) => [code, x, code + 10, y]);
const mirrored = [230, -1];

describe("DXF", () => {
  test.each([
    [
      "lines in any order, with a small gap, a repeat and a point",
      [line(0, 0, 4, 0), line(0, 3, 4, 1e-4), line(0, 3, 0, 0), line(4, 0, 0, 0), line(1, 1, 1, 1)],
      6,
      [0, 0, 4, 3],
      1e-4,
    ],
    [
      "a mirrored arc",
      [[0, "ARC", 10, 3, 20, 0, 40, 2, 50, 270, 51, 90, mirrored], line(-3, -2, -3, 2)],
      2 * PI,
      [-5, -2, -3, 2],
    ],
    [
      "half an ellipse, seen from behind",
      [[0, "ELLIPSE", 10, 1, 20, 0, 11, 3, 21, 0, 40, 0.5, 41, 0, 42, PI, mirrored], line(-2, 0, 4, 0)],
      (PI * 4.5) / 2,
      [-2, -1.5, 4, 0],
    ],
    [
      "a slot of bulges",
      [
        lwpolyline([
          [0, 0],
          [4, 0, 1],
          [4, 2],
          [0, 2, 1],
        ]),
      ],
      8 + PI,
      [-1, 0, 5, 2],
    ],
    [
      "a polyline that is seen from behind",
      [
        lwpolyline(
          [
            [1, 0],
            [4, 0, 1],
            [4, 2],
            [1, 2],
          ],
          mirrored,
        ),
      ],
      6 + PI / 2,
      [-5, 0, -1, 2],
    ],
    [
      "an old polyline",
      [
        [
          0,
          "POLYLINE",
          70,
          1,
          [
            [0, 0, -1],
            [2, 0, 0],
          ].map(([x, y, b]) => [0, "VERTEX", 10, x, 20, y, 42, b]),
          0,
          "SEQEND",
        ],
      ],
      PI / 2,
      [0, 0, 2, 1],
    ],
    [
      "a rational spline",
      [
        [
          0,
          "SPLINE",
          71,
          2,
          [0, 0, 0, 1, 1, 1].map((t) => [40, t]),
          [1, SQRT1_2, 1].map((w) => [41, w]),
          points(10, [
            [1, 0],
            [1, 1],
            [0, 1],
          ]),
        ],
        line(0, 0, 1, 0),
        line(0, 0, 0, 1),
      ],
      PI / 4,
      [0, 0, 1, 1],
    ],
    [
      "a periodic spline",
      [
        [
          0,
          "SPLINE",
          70,
          3,
          71,
          2,
          range(9).map((t) => [40, t]),
          points(10, [
            [0, 0],
            [2, 0],
            [2, 2],
            [0, 2],
          ]),
        ],
      ],
      10 / 3,
      [0, 0, 2, 2],
    ],
    [
      "fit points alone",
      [
        [
          0,
          "SPLINE",
          70,
          1,
          points(
            11,
            range(24).map((k) => [Math.cos((k * PI) / 12), Math.sin((k * PI) / 12)]),
          ),
        ],
      ],
      PI,
      [-1, -1, 1, 1],
      2e-5,
    ],
  ])("%s", async (_, entities, area, extent, tolerance = 1e-12) => {
    const report = await checked(dxf(entities));
    expectClose(report.area, area, tolerance);
    expectClose(box(report), extent, 1e-3);
    expect([report.parts, report.holes, report.warnings]).toEqual([1, 0, []]);
  });

  test("blocks nest, repeat, turn and mirror, and their layer 0 takes the INSERT's", async () => {
    const blocks = [
      [0, "BLOCK", 2, "hole", 10, 5, 20, 5, circle(5.5, 5, 0.25), 0, "ENDBLK"],
      [0, "BLOCK", 2, "row", [0, "INSERT", 2, "HOLE", 41, -2, 42, 1, 70, 3, 71, 2, 44, 1.5, 45, 1], 0, "ENDBLK"],
    ];
    const geometry = await readGeometry(
      dxf([PLATE, [0, "INSERT", 8, "bores", 2, "row", 10, 5, 20, 2, 50, 90]], { blocks }),
    );
    const report = check(geometry);
    expectClose([report.area, report.holes], [60 - (6 * PI) / 8, 6], 1e-12);
    expect(new Set(report.groups.bores)).toEqual(new Set(report.groups.holes));
    // The first hole from the left is the lowest of the second row, around (4, 1).
    const [first] = solve({
      physics: "poisson",
      geometry,
      boundary: [
        { on: { group: "hole-1" }, value: 1 },
        { on: "rest", value: 0 },
      ],
      probes: [[4, 1.5]],
    }).probes;
    expectClose(first.value, 1, 1e-9);
  });

  test("a block that is inserted from behind is mirrored after it is placed", async () => {
    const blocks = [0, "BLOCK", 2, "b", PLATE, 0, "ENDBLK"];
    const report = await checked(dxf([[0, "INSERT", 2, "b", 10, 1, 20, 2, 50, 90, mirrored]], { blocks }));
    expectClose(box(report), [-1, 2, 5, 12], 1e-12);
  });

  test("what is no outline is counted and left out, and layers can be chosen", async () => {
    const tables = [0, "LAYER", 2, "off", 62, -7, 0, "LAYER", 2, "frozen", 70, 1];
    const text = dxf(
      [
        PLATE,
        circle(2, 2, 1, 8, "OFF"),
        circle(5, 2, 1, 8, "frozen"),
        circle(8, 2, 1, 67, 1),
        circle(8, 4, 1, 8, "cut"),
        [0, "MTEXT", 1, "x"],
        [0, "HATCH"],
        [0, "MTEXT"],
      ],
      { tables, header: [9, "$INSUNITS", 70, 4] },
    );
    expect(await checked(text)).toMatchObject({
      holes: 1,
      drawing: { units: "mm", leftOut: { hidden: 2, "paper space": 1, MTEXT: 2, HATCH: 1 } },
    });
    const chosen = await checked(text, { layers: ["Plate", "off"], scale: 2 });
    expectClose(chosen.area, 4 * (60 - PI), 1e-12);
    await expect(checked(text, { layers: ["plaet"] })).rejects.toThrow(
      /no curve lies on a layer "plaet"; did you mean "plate"/,
    );
    const problem = await readProblem(
      JSON.stringify({ physics: "poisson", geometry: { file: "a.dxf", layers: ["cut"], scale: 3 } }),
      { readFile: () => text },
    );
    expectClose(check(problem).area, 9 * PI, 1e-12);
  });

  test("line ends, code pages and the binary forms make no difference", async () => {
    const pairs = [
      [0, "SECTION"],
      [2, "HEADER"],
      [9, "$DWGCODEPAGE"],
      [3, "ANSI_1251"],
      [0, "ENDSEC"],
      [0, "SECTION"],
      [2, "ENTITIES"],
      [0, "CIRCLE"],
      [8, "\u00d1\u00eb\u00ee\u00e9"],
      [62, 3],
      [10, 1],
      [20, 2],
      [40, 3],
      [1071, 5],
      [0, "ENDSEC"],
      [0, "EOF"],
    ];
    const binary = (wide) =>
      Buffer.concat([
        Buffer.from("AutoCAD Binary DXF\r\n\u001a\0"),
        ...pairs.flatMap(([code, value]) => [
          Buffer.from(wide ? [code & 255, code >> 8] : code > 254 ? [255, code & 255, code >> 8] : [code]),
          typeof value === "string"
            ? Buffer.from(`${value}\0`, "latin1")
            : Buffer.from((code === 62 ? Int16Array : code === 1071 ? Int32Array : Float64Array).of(value).buffer),
        ]),
      ]);
    for (const bytes of [
      ...["\r", "\r\n"].map((end) => Buffer.from(pairs.flat().join(end), "latin1")),
      binary(true),
      binary(false),
    ]) {
      const { area, groups } = await checked(bytes);
      expectClose(area, 9 * PI, 1e-12);
      expect(groups).toHaveProperty("Слой");
    }
    await expect(checked(binary(true).subarray(0, 120))).rejects.toThrow(/cut short/);
  });

  const bomb = range(8).map((k) => [
    0,
    "BLOCK",
    2,
    `b${k}`,
    k === 0 ? [0, "TEXT"] : [0, "INSERT", 2, `b${k - 1}`, 70, 30],
    0,
    "ENDBLK",
  ]);
  test.each([
    [
      dxf([line(0, 0, 4, 0), line(4, 0, 0, 3), line(0, 3, 0, 0.5, 8, "b")]),
      /open end, 0.5 from the next one, at \(0, 0\).*choose among the layers "0", "b"/,
    ],
    [dxf([circle(0, 0, 1, 210, 1, 230, 0)]), /line \d+: this CIRCLE does not lie in the xy plane/],
    [dxf([circle(0, "1,5", 1)]), /line \d+: "1,5" has a comma/],
    [dxf([[0, "TEXT"]]), /no lines or curves/],
    [dxf([PLATE]).replace(/0\nENDSEC\n0\nEOF\n$/, ""), /cut short/],
    [
      dxf([[0, "INSERT", 2, "a"]], { blocks: [0, "BLOCK", 2, "a", 0, "INSERT", 2, "a", 0, "ENDBLK"] }),
      /hold themselves/,
    ],
    [dxf([[0, "INSERT", 2, "b7"]], { blocks: bomb }), /passes the limit of 500000 entities/],
  ])("refusal %#", (text, message) => expect(checked(text)).rejects.toThrow(message));
});

describe("SVG", () => {
  test.each([
    ['<rect x="1" y="2" width="6" height="4" rx="1"/>', 20 + PI, [1, -6, 7, -2]],
    ['<ellipse cx="50%" cy="5" rx="2" ry="1" transform="rotate(90, 10 5)"/>', 2 * PI, [9, -7, 11, -3]],
    [
      '<g transform="translate(1) scale(2 1)"><polygon points="0,0 2,0 0,3" transform="skewX(45)"/></g>',
      6,
      [1, -3, 7, 0],
    ],
    ['<path d="M0 0a-1-1 0 0 1 4 0z"/>', 2 * PI, [0, 0, 4, 2]],
    ['<path d="M2 0A2 1 0 1 1 0-1L0 0Z"/>', 1.5 * PI, [-2, -1, 2, 1]],
    ['<path d="m0 0q1 2 2 0t2 0v-3H0z"/>', 12, [0, -1, 4, 3]],
    ['<polyline points="0 0 3 0 3 4"/><line x1="3" y1="4"/>', 6, [0, -4, 3, 0]],
    [
      '<symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol><use xlink:href="#s" x="1" width="4" height="8"/>',
      4 * PI,
      [1, -6, 5, -2],
    ],
  ])("%s", async (body, area, extent) => {
    const report = await checked(svg(body));
    expectClose(report.area, area, 1e-12);
    expectClose(box(report), extent, 1e-2);
  });

  test("a matrix lists its columns", async () => {
    const [from, moved] = await Promise.all(
      ["", "matrix(1 0.5 2 3 4 1)"].map(async (transform) =>
        box(await checked(svg(`<rect width="2" height="1" transform="${transform}"/>`))),
      ),
    );
    // The corner (2, 1) goes to (8, 5), and y points down.
    expectClose(moved, [4, from[3] - 5, 8, from[3] - 1], 1e-12);
  });

  test("hidden things are left out, ids are groups, and a DOCTYPE is passed over", async () => {
    const doctype =
      '<?xml version="1.0"?><!DOCTYPE svg SYSTEM "x.dtd" [ <!-- it\'s --> <!ENTITY a "]>"> <!ENTITY b SYSTEM "secret.txt"> ]>';
    const body = `<style>.no, #gone { fill: red; display: none }</style><text>&b;</text><g id="cut"><rect id="edge" width="9" height="9"/>
      <g visibility="hidden"><circle cx="2" cy="2" r="1" style="visibility:visible"/><circle cx="5" cy="2" r="1"/></g></g>
      <circle class="a no" r="3"/><g style="display:none"><circle r="2"/></g><clipPath><circle r="4"/></clipPath><circle id="gone" r="5"/>`;
    const report = await checked(svg(body, doctype));
    expect(report).toMatchObject({ holes: 1, drawing: { units: "mm", leftOut: { text: 1, hidden: 4 } } });
    expect(report.groups.edge).toEqual(report.groups.outer);
    expectClose((await checked(svg(body), { layers: ["edge"] })).area, 81, 1e-12);
  });

  test.each([
    ['<path d="M0 0 L1"/>', /line 1: the path data is malformed/],
    ['<circle r="1" transform="spin(3)"/>', /"spin\(3\)" is not a transform/],
    ['<circle r="1em"/>', /r="1em" is not a length/],
    ['<g id="a"><use href="#a"/></g>', /hold themselves/],
    ['<use href="other.svg#a"/>', /not in the file/],
  ])("refuses %s", (body, message) => expect(checked(svg(body))).rejects.toThrow(message));
});

test.each(Object.entries(SAMPLES))("a mutated %s file gives sound patches, or a clear refusal", async (_, sample) => {
  expect((await checked(sample)).warnings).toEqual([]);
  const tokens = sample.split(/(?<=[\s",=<>])/);
  const word = fc.constantFrom("", "0\n", "-1\n", "1e300 ", "7 ", "0.001 ", "NaN\n", '"', "<", "z", "99999\n", "3\n");
  const changes = fc.array(fc.tuple(fc.nat(tokens.length - 1), word), { minLength: 1, maxLength: 2 });
  await fc.assert(
    fc.asyncProperty(changes, async (list) => {
      const result = await checked(list.reduce((all, [k, text]) => all.with(k, text), tokens).join("")).catch(
        (error) => error,
      );
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else
        expect(
          result.warnings.filter((warning) => !/not connected|^left out|curves touch or cross/.test(warning)),
        ).toEqual([]);
    }),
    { numRuns: Number(process.env.ISOMORTAR_MUTATIONS ?? 400) },
  );
});
