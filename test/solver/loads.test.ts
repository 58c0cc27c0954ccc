// Bearings, springs by direction, sources by region and gravity.
import { describe, expect, test } from "vitest";
import { annularSector } from "../../geometry/index.ts";
import { modes, solve } from "../../solver/index.ts";
import { on } from "../support/curves.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";
import { expectOptimalRates, mapPoints, rectangle, twoSquares } from "../support/problems.ts";

const { PI } = Math;
const SOLVERS = ["direct", "multigrid"];
const halves = [annularSector("a", [1, 2], [0.3, 3]), annularSector("b", [1, 2], [3, 0.3 + 2 * PI])];
const [HOLE, RIM] = [
  ["a.u0", "b.u0"],
  ["a.u1", "b.u1"],
];
const material = { young: 2.6, poisson: 0.3, density: 1 };
const ring = (boundary, patches = halves) => ({
  physics: "plane-stress",
  ...on(patches, [6, 7], { degree: 4 }),
  material,
  boundary,
});
const sheet = (changes) =>
  twoSquares({
    physics: "plane-stress",
    source: undefined,
    material: { young: 10, poisson: 0, density: 2 },
    boundary: [{ on: "left.u0", value: [0, 0] }],
    ...changes,
  });

describe("a bearing", () => {
  const pinned = (bearing, patches) =>
    ring(
      [
        { on: HOLE, bearing },
        { on: RIM, value: [0, 0] },
      ],
      patches,
    );

  test.each(SOLVERS)("presses on half of its hole like a cosine, with the %s solver", (solver) => {
    const problem = { ...pinned([3, -4]), material: { ...material, thickness: 2 } };
    const { probe, loads, reactions, warnings } = solve(problem, { solver, refine: 2 });
    const pressureAt = ([c, s]) => {
      const [xx, yy, xy] = probe(c, s).stress;
      return -(xx * c * c + yy * s * s + 2 * xy * c * s);
    };
    // The peak is 2 F / (π r t).
    expectClose(
      [
        [0.6, -0.8],
        [1, 0],
        [0, -1],
        [-0.6, 0.8],
        [0, 1],
      ].map(pressureAt),
      [1, 0.6, 0.8, 0, 0].map((cosine) => (5 * cosine) / PI),
      2e-3,
    );
    expectClose(
      [loads, reactions[0].value],
      [
        [3, -4],
        [-3, 4],
      ],
      1e-8,
    );
    expect(warnings).toEqual([]);
  });

  test("gives the whole force in an oval hole, and where the thickness varies", () => {
    const oval = pinned(
      [3, -4],
      mapPoints(halves, ([x, y]) => [2 * x, y]),
    );
    for (const problem of [oval, { ...pinned([3, -4]), material: { ...material, thickness: "3 + x" } }])
      expectClose(solve(problem).reactions[0].value, [-3, 4], 1e-7);
  });

  test("on a part of a hole says how much it pushes sideways", () => {
    const quarter = on([annularSector("a", [1, 2], [0, PI / 2])], [4]);
    const { loads, warnings } = solve({
      ...ring([
        { on: "a.u0", bearing: [0, 1] },
        { on: "a.u1", value: [0, 0] },
      ]),
      ...quarter,
    });
    expectClose(loads, [2 / PI, 1], 1e-7);
    expect(warnings).toEqual([expect.stringMatching(/^boundary\[0\].bearing .* sideways, with 0.64/)]);
  });

  const plate = (holes, entry) => ({
    physics: "plane-stress",
    geometry: { outline: [{ rectangle: [-6, -4, 6, 4] }, ...holes] },
    mesh: { degree: 2, subdivisions: 1 },
    material,
    boundary: [
      { on: { group: "holes" }, ...entry },
      { on: { where: "x == -6" }, value: [0, 0] },
    ],
  });

  test("along a slot presses only on its end, and so does a pressure that switches with the normal", () => {
    const slot = [{ rectangle: [-2, -1, 2, 1], fillet: 1 }];
    for (const entry of [{ bearing: [2, 0] }, { pressure: "nx < 0 ? 1 : 0" }]) {
      const { loads, warnings } = solve(plate(slot, entry));
      expectClose(loads, [2, 0], 1e-5);
      expect(warnings).toEqual([]);
    }
  });

  test("on two holes at once is warned of", () => {
    const { warnings } = solve(plate([{ circle: [-2, 0, 1] }, { circle: [2, 0, 0.5] }], { bearing: [2, 0] }));
    expect(warnings).toEqual([expect.stringMatching(/^boundary\[0\].bearing lies on several holes/)]);
  });

  test("may balance a free body's weight, and reaches an accuracy", () => {
    const problem = { ...ring([{ on: HOLE, bearing: [0, 3 * PI] }]), gravity: [0, -1], free: true };
    const { energy, accuracy, loads } = solve(problem, { degree: 2, accuracy: 1e-2 });
    expectClose([loads, 1], [[0, 0], 1], 1e-7);
    expectBetween(Math.sqrt(1 - energy / solve(problem, { refine: 2 }).energy) / accuracy.energy, 0.7, 1.3);
  });

  test("on a spherical seat has the peak 3 F / (2π r²)", () => {
    const seat = on([annularSector("a", [1, 2], [0, 0.7]), annularSector("b", [1, 2], [0.7, PI / 2])], [6, 7], {
      degree: 4,
    });
    const boundary = [
      { on: HOLE, bearing: [0, 2 * PI] },
      { on: RIM, value: [0, 0] },
    ];
    const { probe, reactions, warnings } = solve(
      { physics: "axisymmetric", ...seat, material, boundary },
      { refine: 1 },
    );
    expectClose(probe(0, 1).stress[1], -3, 1e-3);
    expectClose(reactions[0].value[1], -2 * PI, 1e-8);
    expect(warnings).toEqual([]);
  });

  test.each([
    [sheet({ boundary: [{ on: "right.u1", bearing: [-1, 0] }] }), /^boundary\[0\].bearing: needs a rounded hole/],
    [
      { ...pinned([0, -1]), ...on([annularSector("a", [1, 2], [0, 1]), annularSector("b", [1, 2], [1, 2])], [2, 3]) },
      /^boundary\[0\].bearing: pushes on none/,
    ],
    [pinned(["x", 0]), /^boundary\[0\].bearing\[0\]: /],
    [pinned(5), /^boundary\[0\].bearing: /],
    [{ ...pinned([1, 0]), physics: "poisson", material: {} }, /^boundary\[0\].bearing: does not go with/],
    [
      {
        ...pinned([1, 0]),
        ...on([annularSector("a", [1, 2], [0, 1]), annularSector("b", [1, 2], [1, 1.5])], [2, 3]),
        physics: "axisymmetric",
      },
      /^boundary\[0\].bearing: should be \[0, Fy\]/,
    ],
  ])("is refused where it has no meaning: %#", (problem, message) => {
    expect(() => solve(problem)).toThrow(message);
  });
});

describe("springs along the normal and the tangent", () => {
  // A disc's displacement c (x, y) has the stress E c / (1 − ν), and its turn 1 / r² has the shear −2 G / r².
  const exact = ["x - y * (1 / (x^2 + y^2) + 0.25)", "y + x * (1 / (x^2 + y^2) + 0.25)"];
  const pressure = 2.6 / 0.7;
  const bedded = {
    ...ring([
      { on: HOLE, pressure: -pressure },
      { on: HOLE, traction: ["-2 * y", "2 * x"] },
      { on: RIM, spring: { normal: 3, tangential: 0.5 }, pressure: -pressure - 6 },
    ]),
    exact,
  };

  test.each(SOLVERS)("each take their own part of the load, with the %s solver", (solver) => {
    const { probe, reactions } = solve(bedded, { solver });
    expectClose(
      [probe(2, 0).value, probe(0, 2).value, reactions[0].value],
      [
        [2, 1],
        [-1, 2],
        [0, 0],
      ],
      1e-5,
    );
  });

  test("converge at the optimal order, also under an exact load", () => {
    expectOptimalRates(bedded, { degree: 3, refine: 1, cap: 2e-4 });
    const boundary = [{ on: "rest", spring: { normal: "3 + x", tangential: 1 }, traction: "exact" }];
    expectOptimalRates({ ...bedded, boundary }, { degree: 3, refine: 1, cap: 2e-4 });
  });

  test("along the normal alone let a ring turn, and a tube slide", () => {
    const turning = ring([{ on: RIM, spring: { normal: 3 } }]);
    expect(() => solve(turning)).toThrow(/not held.*rotate/);
    expect(modes({ ...turning, free: true }, { count: 2 }).modes.map(({ eigenvalue }) => eigenvalue > 0)).toEqual([
      false,
      true,
    ]);
    const tube = sheet({
      physics: "axisymmetric",
      boundary: [{ on: "right.u1", spring: { normal: 5 }, pressure: -20 }],
      free: true,
    });
    expectClose(solve(tube).probe(2, 0.5).value, [2, 0], 1e-11);
  });

  test("may not be negative", () => {
    expect(() => solve(ring([{ on: RIM, spring: { normal: -1 } }]))).toThrow(/^boundary\[0\].spring.normal: /);
  });
});

describe("sources", () => {
  test.each(SOLVERS)("add to the source in their patches, with the %s solver", (solver) => {
    const sources = [
      { in: "right", value: 2 },
      { in: ["left", "right"], total: 12 },
    ];
    const { probe, loads, reactions } = solve(twoSquares({ sources, material: { thickness: 3 } }), { solver });
    // The source is 3 on the left and 5 on the right.
    expectClose([probe(1, 0.3).value, probe(2, 0.3).value, loads, reactions[0].value], [6.5, 9, 24, -24], 1e-9);
  });

  test("spread a total over a region of a drawing, and over a body of revolution", () => {
    const outline = [
      {
        rectangle: [1, -1, 4, 1],
        name: "edge",
      },
      { circle: [2, 0, 0.5], region: "wire" },
    ];
    for (const physics of ["poisson", "poisson-axisymmetric"]) {
      const problem = { physics, geometry: { outline }, boundary: [{ on: "rest", value: 0 }] };
      const volume = physics === "poisson" ? PI / 4 : PI ** 2;
      const [whole, spread] = [{ total: 7 }, { value: 7 / volume }].map((keys) =>
        solve({ ...problem, sources: [{ in: "wire", ...keys }] }),
      );
      expectClose([whole.loads, whole.reactions[0].value], [7, -7], 1e-7);
      expectClose(whole.energy, spread.energy, 1e-9);
    }
  });

  test("may balance each other in a free body", () => {
    const sources = [
      { in: "left", total: [-4, 0] },
      { in: "right", value: [4, 0] },
    ];
    const { probe } = solve(sheet({ sources, free: true, boundary: [] }));
    expectClose(probe(2, 0.5).value, [0.2, 0], 1e-11);
  });

  test.each([
    [{ in: "middle", value: 1 }, /^sources\[0\].in: there is no patch "middle"/],
    [{ in: ["left", "rihgt"], value: 1 }, /^sources\[0\].in\[1\]: .*"right"/],
    [{ in: [], value: 1 }, /^sources\[0\].in: /],
    [{ in: "left" }, /^sources\[0\]: should have either/],
    [{ in: "left", value: 1, total: 1 }, /^sources\[0\]: should have either/],
    [{ in: "left", value: [1, 2] }, /^sources\[0\].value: /],
    [{ in: "left", total: "x" }, /^sources\[0\].total: /],
  ])("are refused if misused: %#", (entry, message) => {
    expect(() => solve(twoSquares({ sources: [entry] }))).toThrow(message);
  });
});

describe("gravity", () => {
  test.each(["plane-stress", "axisymmetric"])("shortens a column of two densities in %s", (physics) => {
    const { probe, loads, reactions } = solve({
      physics,
      ...on([rectangle("a", 0, 0, 1, 1), rectangle("b", 0, 1, 1, 2)], [2, 3]),
      material: { young: 10, poisson: 0, density: 2, patches: { b: { density: 4 } } },
      gravity: [0, -5],
      boundary: [
        { on: "a.v0", normal: 0 },
        { on: { point: [0, 0] }, value: [0, null] },
      ],
    });
    const weight = physics === "axisymmetric" ? 30 * PI : 30;
    expectClose(
      [probe(0.4, 2).value, loads, reactions[0].value],
      [
        [0, -3.5],
        [0, -weight],
        [0, weight],
      ],
      1e-11,
    );
  });

  test("adds to the source, and changes no mode", () => {
    const loaded = sheet({ gravity: [3, 0], source: [4, 0] });
    expectClose(solve(loaded).probe(2, 0.5).value, [2, 0], 1e-11);
    expect(modes(loaded, { count: 1 }).modes[0].eigenvalue).toBe(modes(sheet(), { count: 1 }).modes[0].eigenvalue);
  });

  test.each([
    [twoSquares({ gravity: [0, -1] }), /^gravity: poisson has no weight/],
    [sheet({ gravity: [0, -1], material: { young: 1, poisson: 0 } }), /^material.density: is missing; gravity/],
    [sheet({ gravity: [1, 0], physics: "axisymmetric" }), /^gravity\[0\]: should be 0/],
    [sheet({ gravity: 9.81 }), /^gravity: /],
  ])("is refused where it has no meaning: %#", (problem, message) => {
    expect(() => solve(problem)).toThrow(message);
  });
});
