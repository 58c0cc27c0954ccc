// Rollers on sides that are slanted or have corners.
import { expect, test } from "vitest";
import { quadrilateral } from "../../geometry/index.ts";
import { solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";
import { mapPoints, rectangle, twoSquares } from "../support/problems.ts";

const { cos, sin } = Math;
const sheet = (changes) =>
  twoSquares({ physics: "plane-stress", source: undefined, material: { young: 10, poisson: 0.25 }, ...changes });

test("slanted rollers give the turned solution", () => {
  const turn = ([x, y]) => [cos(0.6) * x - sin(0.6) * y, sin(0.6) * x + cos(0.6) * y];
  const problem = sheet();
  const boundary = [
    { on: "left.u0", normal: 0 },
    { on: ["left.v0", "right.v0"], normal: 0 },
    { on: "right.u1", pressure: -3 },
  ];
  const { probe, reactions } = solve({
    ...problem,
    geometry: { patches: mapPoints(problem.geometry.patches, turn) },
    boundary,
  });
  expectClose(
    [probe(...turn([2, 1])).value, ...reactions.map(({ value }) => value)],
    [turn([0.6, -0.075]), turn([-3, 0]), [0, 0]],
    1e-11,
  );
});

test("a roller along a polygon is warned of", () => {
  const geometry = {
    patches: [
      rectangle("left", 0, 0, 1, 1),
      quadrilateral("right", [
        [1, 0],
        [2, 0.1],
        [2, 1],
        [1, 1],
      ]),
    ],
  };
  const { warnings } = solve(sheet({ geometry, boundary: [{ on: ["left.v0", "right.v0", "left.u0"], normal: 0 }] }));
  expect(warnings).toEqual([expect.stringMatching(/shallow corner at \(1, 0\)/)]);
});

test("a corner inside one side gives each of its stretches its own normal", () => {
  const points = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1.5, 1],
    [0, 2],
    [1, 2],
  ];
  const patches = [
    {
      name: "a",
      degree: [1, 1],
      knots: [
        [0, 0, 1, 1],
        [0, 0, 0.5, 1, 1],
      ],
      points,
    },
  ];
  const boundary = [
    { on: "a.u1", normal: "exact" },
    { on: "rest", traction: "exact" },
  ];
  const problem = sheet({ geometry: { patches }, mesh: {}, exact: ["1 + x - y", "2 + x + y"], boundary });
  expect(solve(problem).errors.h1).toBeLessThan(1e-11);
  // Without a load, the corner goes where both normals send it.
  const { probe } = solve({ ...problem, exact: undefined, boundary: [{ on: "a.u1", normal: "2 * nx - ny" }] });
  expectClose(probe(0, 0).value, [2, -1], 1e-11);
});
