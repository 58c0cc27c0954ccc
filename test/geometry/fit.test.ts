import { expect, test } from "vitest";
import { analyseGeometry, patchOutline } from "../../geometry/index.ts";
import { check, solve } from "../../solver/index.ts";
import { expectClose, range } from "../support/numbers.ts";
import { example } from "../support/problems.ts";

const { PI, cos, sin, hypot, max, min } = Math;
const round = (count, radius = () => 1, stretch = 1) =>
  range(count)
    .map((k) => (2 * PI * k) / count)
    .map((t) => [stretch * radius(t) * cos(t), radius(t) * sin(t)]);
const fillet = (x, y, quarter, count) =>
  range(count + 1).map((k) => [cos, sin].map((f, c) => [x, y][c] + f(((quarter + k / count) * PI) / 2)));
const filleted = (count) =>
  [
    [6, 2],
    [0, 2],
    [0, 0],
    [6, 0],
  ].flatMap(([x, y], quarter) => fillet(x, y, quarter, count));
const withDigits = (points, digits) => points.map((point) => point.map((c) => Number(c.toFixed(digits))));

/** The farthest that a geometry's boundary lies from a polygon. */
function farthestFrom(polygon, geometry) {
  const toSide = ([x, y], [ax, ay], [bx, by]) => {
    const t = min(1, max(0, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / hypot(bx - ax, by - ay) ** 2));
    return hypot(ax + t * (bx - ax) - x, ay + t * (by - ay) - y);
  };
  const points = analyseGeometry(geometry).boundary.flatMap(({ side }) =>
    range(41).map((k) => side.curve.point(k / 40)),
  );
  return max(...points.map((point) => min(...polygon.map((to, k) => toSide(point, polygon.at(k - 1), to)))));
}

test.each([
  ["a circle", round(48), PI, 1e-12],
  // Rounding moves a radius by up to 5e-4.
  ["a circle in three decimals", withDigits(round(200), 3), PI, 1e-3],
  [
    "a circle whose rounding is a tenth of its segments",
    withDigits(
      round(360, () => 3),
      2,
    ),
    9 * PI,
    3e-3,
  ],
  [
    "a circle whose rounding is half its segments",
    withDigits(
      round(1000, () => 3),
      2,
    ),
    9 * PI,
    3e-3,
  ],
  [
    "an ellipse in two decimals",
    withDigits(
      round(400, () => 3, 2),
      2,
    ),
    18 * PI,
    3e-3,
  ],
  ["an ellipse", round(64, undefined, 2), 2 * PI, 1e-3],
  ["a flower", round(240, (t) => 2 + 0.3 * cos(5 * t)), 4.045 * PI, 1e-3],
  ["fillets between long sides", filleted(8), 28 + PI, 1e-12],
  ["half a disc", round(40).slice(0, 21), PI / 2, 1e-12],
])("%s gets its curve back, with no false corner", (_, polygon, area, tolerance) => {
  const [warning] = check({ outline: [{ polygon }] }).warnings;
  const fit = max(0.002, Number(/--fit ([\d.e-]+)/.exec(warning)[1]));
  const geometry = patchOutline([{ polygon }], { fit });
  const report = check(geometry);
  expectClose(report.area / area, 1, tolerance);
  expect(report.warnings).toEqual([]);
  expect(farthestFrom(polygon, geometry)).toBeLessThanOrEqual(fit);
  expect(
    solve({ physics: "poisson", geometry, source: 1, boundary: [{ on: "rest", value: 0 }] }).singularities,
  ).toEqual([]);
});

test("true corners stay, and so do segments that sag more than is allowed", () => {
  for (const [count, fit] of [
    [6, 1],
    [8, 1],
    [12, 0.01],
  ])
    expectClose(check({ outline: [{ polygon: round(count) }], fit }).area, (count / 2) * sin((2 * PI) / count), 1e-12);
  expect(check({ outline: [{ polygon: round(8) }] }).warnings).toEqual([]);
});

test("a generous distance bends no long side", () => {
  const polygon = [
    [0, 0],
    [40, 0],
    [41.73, 1],
    [42.73, 2.73],
    [42.73, 20],
    [0, 20],
  ];
  expectClose(check({ outline: [{ polygon }], fit: 2 }).area, check({ outline: [{ polygon }] }).area, 1e-12);
});

test("curves that would meet keep their segments", () => {
  const hole = (x) => ({
    polygon: round(24).map(([a, b]) => [x + a * cos(PI / 24) - b * sin(PI / 24), a * sin(PI / 24) + b * cos(PI / 24)]),
  });
  const { area, warnings } = check({ outline: [{ rectangle: [-3, -2, 3, 2] }, hole(-0.995), hole(0.995)], fit: 0.02 });
  expectClose(area, 24 - 24 * sin(PI / 12), 1e-12);
  expect(warnings[0]).toMatch(/fit would make curves meet/);
});

test("a side that two faces share stays shared", () => {
  const outline = [{ rectangle: [-1, 0, 1, 2] }, { polygon: round(40).slice(0, 21), region: "core" }];
  const { faces, parts, holes } = check({ outline, fit: 0.01 });
  expectClose(faces.find(({ region }) => region).area, PI / 2, 1e-12);
  expect([faces.length, parts, holes]).toEqual([2, 1, 0]);
});

test("a hole of 48 sides gives Kirsch's factor of 3", () => {
  const { define, exact, material, physics } = example("plate-with-hole");
  const geometry = { outline: [{ rectangle: [-4, -4, 4, 4] }, { polygon: withDigits(round(48), 4) }], fit: 0.01 };
  const boundary = [{ on: { group: "outer" }, traction: "exact" }];
  const problem = { physics, define, exact, material, geometry, source: [0, 0], free: true, boundary };
  const { extremes, singularities } = solve(problem, { refine: 1 });
  expectClose(extremes.stress_xx.max.value / 30, 1, 0.01);
  expect(singularities).toEqual([]);
});
