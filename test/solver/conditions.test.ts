// Closed forms for the conditions and materials, and what is refused.
import { expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { check, readGeometry, readProblem, solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";
import { example, exampleText, mapPoints, meshOf, rectangle, twoSquares } from "../support/problems.ts";

const { PI, cos, sin } = Math;
const sheet = (changes) =>
  twoSquares({ physics: "plane-stress", source: undefined, material: { young: 10, poisson: 0.25 }, ...changes });
const pulled = [
  { on: "left.u0", normal: 0 },
  { on: { point: [0, 0] }, value: [null, 0] },
  { on: "right.u1", total: [6, 0] },
];

test("a wall between two fluids passes the heat of three resistances in a row", () => {
  const boundary = [
    { on: "left.u0", convection: { coefficient: 4, ambient: 100 } },
    { on: "right.u1", convection: { coefficient: 2, ambient: 20 } },
  ];
  const { reactions, loads, probe, warnings } = solve(
    twoSquares({ source: 0, material: { conductivity: 8, thickness: 3 }, boundary }),
  );
  expectClose([...reactions.map(({ value }) => value), loads], [240, -240, 0], 1e-12);
  expectClose([probe(0, 0.5).value, ...probe(1.3, 0.2).flux], [80, -80, 0], 1e-12);
  expect(warnings).toEqual([]);
});

test("a bar on springs moves by the load over their stiffness, and they carry it", () => {
  const { reactions, probe } = solve(
    sheet({ material: { young: 10, poisson: 0 }, boundary: [{ on: "left.u0", spring: 3 }, pulled[2]] }),
  );
  expectClose(
    [reactions[0].value, probe(2, 0.3).value],
    [
      [-6, 0],
      [2 + 1.2, 0],
    ],
    1e-12,
  );
});

test("a total is spread over the thickness, and a pin that carries nothing is not warned of", () => {
  const { probe, reactions, warnings, loads } = solve(
    sheet({ material: { young: 10, poisson: 0.25, thickness: 2 }, boundary: pulled }),
  );
  const { value, stress, strain, principal, stressZ } = probe(2, 1);
  expectClose(
    [value, stress, strain, principal, stressZ],
    [[0.6, -0.075], [3, 0, 0], [0.3, -0.075, 0], [3, 0], 0],
    1e-12,
  );
  expectClose(
    [loads, reactions.map((each) => each.value)],
    [
      [6, 0],
      [
        [-6, 0],
        [0, 0],
      ],
    ],
    1e-12,
  );
  expect(warnings).toEqual([]);
});

test("a beam on two points shares a point load by the lever rule, and is warned of all three", () => {
  const boundary = [
    { on: { point: [0, 0] }, value: [0, 0] },
    { on: { point: [1.6, 0.3] }, value: [null, 0] },
    { on: { point: [0.4, 0.77] }, total: [0, -8] },
  ];
  const { reactions, warnings, probe } = solve(sheet({ boundary }));
  expectClose(
    [reactions.map(({ value }) => value), probe(1.6, 0.3).value[1]],
    [
      [
        [0, 6],
        [0, 2],
      ],
      0,
    ],
    1e-10,
  );
  expect(warnings.map((warning) => /^boundary\[(\d)\].*does not converge/.exec(warning)[1])).toEqual(["0", "1", "2"]);
});

test("a point source in a disc gives the logarithm away from it, also on a collapsed side", () => {
  for (const on of [{ point: [0, 0] }, "disc.u0"]) {
    const geometry = { patches: [annularSector("disc", [0, 1], [0, 2 * PI])] };
    const { probe } = solve({
      physics: "poisson",
      geometry,
      mesh: { subdivisions: [32, 2] },
      boundary: [
        { on, total: 2 * PI },
        { on: "rest", value: 0 },
      ],
    });
    expectClose(probe(0.3, 0.4).value, Math.LN2, 1e-5);
  }
});

test("a sheet that is turned against its fibres follows the compliance of lamination theory", () => {
  const [e1, e2, nu, g, angle] = [140, 10, 0.3, 5, 0.5];
  const [c, s] = [cos(angle), sin(angle)];
  const along = c ** 4 / e1 + (1 / g - (2 * nu) / e1) * (c * s) ** 2 + s ** 4 / e2;
  const shear = (2 / e1 + (2 * nu) / e1 - 1 / g) * s * c ** 3 - (2 / e2 + (2 * nu) / e1 - 1 / g) * s ** 3 * c;
  const boundary = [{ on: ["left.u0", "right.u1"], pressure: -1 }];
  const { strain, stress } = solve(
    sheet({ material: { young: [e1, e2], poisson: nu, shear: g, angle }, boundary, free: true }),
  ).probe(0.5, 0.5);
  expectClose([strain[0], 2 * strain[2]], [along, shear], 1e-11);
  expectClose(stress, [1, 0, 0], 1e-11);
});

test.each([
  ["plane-stress", [-20, 0, 0], 0],
  ["plane-strain", [-20 / 0.75, 0, 0], -20 / 0.75],
])("a heated bar between walls, in %s", (physics, stress, stressZ) => {
  const boundary = [{ on: ["left.u0", "right.u1"], normal: 0 }];
  const solution = solve(
    sheet({ physics, material: { young: 10, poisson: 0.25, expansion: 0.02 }, temperature: 100, boundary, free: true }),
  );
  const probe = solution.probe(0.7, 0.5);
  expectClose([probe.stress, probe.stressZ, probe.value, solution.loads], [stress, stressZ, [0, 0], [0, 0]], 1e-11);
});

test("a pipe that is heated from inside has the textbook's hoop stress, from a heat problem in a file", async () => {
  const patches = [rectangle("in", 1, 0, 1.4, 0.5), rectangle("out", 1.4, 0, 2, 0.5)];
  const shared = {
    geometry: { file: "pipe.json" },
    mesh: meshOf(
      patches,
      [
        [6, 2],
        [7, 3],
      ],
      { degree: 5 },
    ),
  };
  const files = {
    "pipe.json": { patches },
    "heat/pipe.json": { patches },
    "heat/a.json": {
      ...shared,
      physics: "poisson-axisymmetric",
      define: { hot: 1 },
      boundary: [
        { on: "in.u0", value: "hot" },
        { on: "out.u1", value: 0 },
      ],
    },
  };
  const text = JSON.stringify({
    ...shared,
    physics: "axisymmetric",
    material: { young: 7, poisson: 0.3, expansion: 0.1 },
    temperature: { problem: "heat/a.json" },
    boundary: [{ on: { where: "y == 0 or y == 0.5" }, normal: 0 }],
  });
  const problem = await readProblem(text, { readFile: (path) => JSON.stringify(files[path]) });
  const expected = ((7 * 0.1 * 50) / (2 * 0.7 * Math.LN2)) * (1 - (8 / 3) * Math.LN2);
  expectClose(solve(problem, { set: { hot: 50 } }).probe(1, 0.2).stressZ, expected, 1e-5);
  const moved = { ...problem, geometry: { patches: mapPoints(patches, ([x, y]) => [x + 0.1, y]) } };
  expect(() => solve(moved)).toThrow(/temperature.problem.geometry: differs .* in patch "in"/);
});

test("a solid cylinder leaves its axis out of the rest, and counts the full turn", () => {
  const { probe, reactions } = solve(
    twoSquares({
      physics: "poisson-axisymmetric",
      source: 4,
      boundary: [
        { on: { where: "y == 0 or y == 1" }, flux: 0 },
        { on: "rest", value: 0 },
      ],
    }),
  );
  expectClose([probe(0, 0.5).value, reactions[0].value], [4, -16 * PI], 1e-12);
});

test("a spinning solid cylinder has equal radial and hoop stresses on its axis", () => {
  const boundary = [{ on: { where: "y == 0 or y == 1" }, normal: 0 }];
  const { probe, extremes } = solve(sheet({ physics: "axisymmetric", source: ["x", 0], boundary }), { degree: 3 });
  const centre = (((3 - 2 * 0.25) / (1 - 0.25)) * 4) / 8;
  expectClose(
    [probe(0, 0.3).stress[0], probe(0, 0.3).stressZ, extremes.stressZ.max.value],
    [centre, centre, centre],
    1e-8,
  );
});

test("a free body's mean motion is zero, for each of its parts", () => {
  const geometry = { patches: [rectangle("left", 0, 0, 1, 1), rectangle("right", 3, 0, 5, 1)] };
  const { probe } = solve(sheet({ geometry, free: true, boundary: [{ on: "rest", pressure: 4 }] }));
  expectClose(
    [probe(0.5, 0.5).value, probe(5, 1).value],
    [
      [0, 0],
      [-0.3, -0.15],
    ],
    1e-11,
  );
});

test("periodic sides may be chosen in part, and cell pieces that only they join are one body", () => {
  const geometry = { patches: [rectangle("left", 0, 0, 0.4, 1), rectangle("right", 0.6, 0.3, 1, 1.5)] };
  const periodic = [{ from: { along: "x == 0 and y > 0.3" }, to: { along: "x == 1 and y < 1" }, jump: 2 }];
  const problem = twoSquares({ geometry, source: 0, coupling: { periodic }, boundary: [{ on: "left.u1", value: 5 }] });
  expectClose(solve(problem).probe(0.7, 1.4).value, 7, 1e-10);
  expect(check(problem).sides.find(({ side }) => side === "left.u0").roles).toEqual(["outer", "periodic"]);
});

test("constants stand in coordinates, and `set` changes them", async () => {
  const problem = await readProblem(exampleText("thick-sphere"));
  const { probes, lines } = solve(problem, { set: { b: "2 * 1.5", p: 52 }, refine: 1 });
  expectClose([probes[0].stressZ, lines[0].at(-1).point], [29, [0, 3]], 1e-3);
  expect((await readGeometry(exampleText("thick-sphere"))).patches[1].points[3]).toEqual([2, 2]);
  expect(() => solve(problem, { set: { B: 1 } })).toThrow(/"B" cannot be set.*choose from a, b/);
});

test("extremes are found between the samples, and lines leave holes empty", () => {
  const exact = "3 - (x - 1.2345)^2 - 2 * (y - 0.6789)^2 + (x - 1.2345) * (y - 0.6789)";
  const { extremes } = solve(twoSquares({ source: undefined, exact, boundary: [{ on: "rest", value: "exact" }] }));
  expectClose(extremes.u.max.value, 3, 1e-9);
  expectClose(extremes.u.max.point, [1.2345, 0.6789], 1e-4);
  expect(extremes.u.min.point).toEqual([0, 1]);
  const geometry = { patches: [annularSector("ring", [1, 2], [0, 2 * PI])] };
  const [line] = solve({
    physics: "poisson",
    geometry,
    boundary: [{ on: "rest", value: "x" }],
    lines: [{ from: [-2, 0], to: [2, 0], points: 5 }],
  }).lines;
  expect(line.map(({ distance, value }) => [distance, value && Math.round(value)])).toEqual([
    [0, -2],
    [1, -1],
    [2, null],
    [3, 1],
    [4, 2],
  ]);
});

test.each(["connecting-link", "plate-with-hole", "two-material-disc"])("no probe of %s passes its extremes", (name) => {
  const solution = solve({ ...example(name), lines: [] });
  const { min, max } = solution.extremes.vonMises;
  const near = [-1e-3, 0, 1e-3].flatMap((dx) => [-1e-3, 0, 1e-3].map((dy) => [max.point[0] + dx, max.point[1] + dy]));
  const values = near.flatMap((point) => {
    try {
      return solution.probe(...point).vonMises;
    } catch {
      return [];
    }
  });
  expect(Math.max(...values)).toBeLessThanOrEqual(max.value * (1 + 1e-8));
  expect(Math.max(...values)).toBeGreaterThan(max.value * 0.99);
  expect(min.value).toBeLessThan(Math.min(...solution.probes.map(({ vonMises }) => vonMises)));
});

test.each([
  [
    sheet({ free: true, boundary: [pulled[2]] }),
    /free: .*do not balance: the net force is \(6, 0\), and the moment about the origin is -3/,
  ],
  [twoSquares({ free: true, boundary: [] }), /the net flux with the sources is 2/],
  [
    sheet({ boundary: [pulled[0]] }),
    /it can translate along y; give a side or a "point" of it a "value", or set "free"/,
  ],
  [sheet({ boundary: [{ on: "left.u0", spring: [1, 0] }] }), /it can translate along y/],
  [
    sheet({ boundary: [pulled[0], { on: "left.u0", pressure: 1 }] }),
    /boundary\[1\].on: left.u0 already has a condition/,
  ],
  [
    sheet({
      boundary: [
        { on: "left.u0", value: [0, null] },
        { on: "left.u0", traction: [1, 0] },
      ],
    }),
    /already has a condition/,
  ],
  [sheet({ boundary: [{ on: "left.u0", spring: -1 }] }), /spring: it must be at least 0/],
  [sheet({ boundary: [{ on: { point: [1, 1] }, traction: [1, 0] }] }), /cannot stand on a point.*"total"/],
  [sheet({ boundary: [{ on: { point: [3, 1] }, value: [0, 0] }] }), /on.point: the point \(3, 1\) lies outside/],
  [sheet({ boundary: [{ on: "left.u0", total: ["x", 0] }] }), /total\[0\]: should be a constant/],
  [twoSquares({ boundary: [{ on: "left.u0", normal: 0 }] }), /normal: does not go with this physics/],
  [
    twoSquares({
      material: {
        conductivity: [
          [1, 2],
          [2, 1],
        ],
      },
    }),
    /material.conductivity: its determinant must be above 0 for a positive definite/,
  ],
  [
    twoSquares({
      material: {
        conductivity: [
          [1, 0.2],
          [0, 1],
        ],
      },
    }),
    /its asymmetry/,
  ],
  [twoSquares({ material: { conductivity: [1, 2] } }), /conductivity: has the wrong number of entries.*2 lists of 2/],
  [twoSquares({ material: { absorption: "x - 1" } }), /absorption: it must be at least 0, but is .* at /],
  [twoSquares({ physics: "poisson-axisymmetric", material: { thickness: 2 } }), /not thickness/],
  [sheet({ material: { young: [1, 9], poisson: 0.4, shear: 1 } }), /material.poisson: .*positive definite/],
  [sheet({ material: { young: [1, 9], poisson: 0.1 } }), /material.shear: is missing/],
  [sheet({ material: { young: 1, poisson: 0.1, shear: 3 } }), /shear would go unused/],
  [
    sheet({
      material: {
        stiffness: [
          [1, 0, 0],
          [0, 1, 2],
          [0, 2, 1],
        ],
      },
    }),
    /material.stiffness: its determinant/,
  ],
  [sheet({ temperature: 5 }), /material.expansion: is missing/],
  [twoSquares({ temperature: 5 }), /poisson has no thermal strain/],
  [
    twoSquares({
      physics: "poisson-axisymmetric",
      geometry: { patches: [rectangle("right", -1, 0, 1, 1)] },
      boundary: [],
    }),
    /x is the radius/,
  ],
  [
    twoSquares({ coupling: { periodic: [{ from: "left.u0", to: ["left.v1", "right.v1"] }] } }),
    /periodic\[0\]: no shift or turn .* 1 and 2 long/,
  ],
  [twoSquares({ coupling: { periodic: [{ from: "left.u0", to: "right.u1" }] } }), /left.u0 is an interface/],
  [twoSquares({ probes: [["x", 0]] }), /probes\[0\]\[0\]: should be a constant/],
  [twoSquares({ lines: [{ from: [5, 5], to: [6, 6] }] }), /lines\[0\]: all its points lie outside/],
])("refusal %#", (problem, message) => {
  expect(() => solve(problem)).toThrow(message);
});
