import * as fc from "fast-check";
import { expect, test } from "vitest";
import { patchOutline } from "../../geometry/index.ts";
import { check } from "../../solver/index.ts";
import { patchTestError } from "../support/graphs.ts";
import { expectClose } from "../support/numbers.ts";

const { PI, cos, sin } = Math;
const shoelace = (points) =>
  Math.abs(points.reduce((sum, [x, y], k) => sum + points.at(k - 1)[0] * y - points.at(k - 1)[1] * x, 0)) / 2;

/** The patches fill the area exactly, as one part without a fault, and carry a linear function. */
function expectSound(outline, area, holes = 0) {
  const geometry = patchOutline(outline);
  const report = check(geometry);
  expect(report).toMatchObject({ parts: 1, holes, warnings: [] });
  expectClose(report.area, area, 1e-9);
  expect(patchTestError(geometry, area)).toBeLessThan(1e-4);
}

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((k) => low + ((high - low) * k) / 1000);
const star = (x, y, size) =>
  fc
    .array(fc.tuple(between(0, 0.8), between(0.25, 1)), { minLength: 4, maxLength: 14 })
    .map((list) =>
      list.map(([shift, r], k) =>
        [cos, sin].map((f, c) => [x, y][c] + size * r * f((2 * PI * (k + shift)) / list.length)),
      ),
    );

test.each([
  [
    "jagged holes",
    fc
      .tuple(star(-1, 0, 0.99), star(1, 0, 0.99))
      .map((holes) => [
        [{ circle: [0, 0, 2] }, ...holes.map((polygon) => ({ polygon }))],
        4 * PI - shoelace(holes[0]) - shoelace(holes[1]),
        2,
      ]),
  ],
  [
    "jagged outlines far from the origin",
    star(1e4, -3e3, 1).map((polygon) => [[{ polygon }], shoelace(polygon.map(([x, y]) => [x - 1e4, y + 3e3]))]),
  ],
  [
    "slivers",
    fc.tuple(between(-1, 2), between(-3, 0)).map(([x, e]) => [
      [
        {
          polygon: [
            [0, 0],
            [1, 0],
            [x, 10 ** e],
          ],
        },
      ],
      10 ** e / 2,
    ]),
  ],
  [
    "cusps between circles",
    between(0.05, 0.95).map((r) => [
      [{ path: `M-1 0 A1 1 0 0 0 1 0 A${r} ${r} 0 0 1 ${1 - 2 * r} 0 Z` }],
      (PI * (1 - r * r)) / 2,
    ]),
  ],
  [
    "holes with cusps",
    between(0.2, 1.9).map((r) => [
      [{ rectangle: [-1, -1, 2, 2] }, { path: `M0 0 H${r} V${r} A${r} ${r} 0 0 0 0 0` }],
      9 - r * r * (1 - PI / 4),
      1,
    ]),
  ],
  [
    "holes that nearly touch",
    between(-3, -0.5).map((e) => [
      [{ rectangle: [0, 0, 3, 3] }, { circle: [1.5, 1, 1 - 10 ** e] }],
      9 - PI * (1 - 10 ** e) ** 2,
      1,
    ]),
  ],
  [
    "fillets of any size",
    between(-3, 0).map((e) => [[{ rectangle: [0, 0, 3, 2], fillet: 10 ** e }], 6 - (4 - PI) * 100 ** e]),
  ],
])("random %s", (_, cases) => {
  fc.assert(
    fc.property(cases, (args) => expectSound(...args)),
    { numRuns: 8 },
  );
});
