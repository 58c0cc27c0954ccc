// Laws on interfaces, against closed forms on meshes that do not match.
import { describe, expect, test } from "vitest";
import { annularSector, splitPatch } from "../../geometry/index.ts";
import { modes, solve } from "../../solver/index.ts";
import { MULTIPLIERS } from "../../solver/mortar/multipliers.ts";
import { expectTrustedAccuracy } from "../support/accuracy.ts";
import { CORRECTED, on } from "../support/curves.ts";
import { expectClose } from "../support/numbers.ts";
import { expectOptimalRates, rectangle, twoSquares } from "../support/problems.ts";

const { PI, log } = Math;
const SOLVERS = ["direct", "multigrid"];
const law = (keys, between = ["in", "out"]) => ({ interfaces: [{ between, ...keys }] });
const bySquares = (keys) => law(keys, ["left", "right"]);
/** Two whole rings, from 1 to 1.5 and on to 2, whose seams are apart. */
const rings = on(
  [annularSector("in", [1, 1.5], [0, 2 * PI]), annularSector("out", [1.5, 2], [0.4, 0.4 + 2 * PI])],
  [4, 5],
  { degree: 4 },
);
const sectors = on([annularSector("in", [1, 1.5], [0, 1.2]), annularSector("out", [1.5, 2], [0, 1.2])], [4, 6]);
/** The same two as tubes of length 1 about the axis. */
const tubes = on([rectangle("in", 1, 0, 1.5, 1), rectangle("out", 1.5, 0, 2, 1)], [4, 5], { degree: 4 });
const polar = { r: "hypot(x, y)", a: "atan2(y, x)" };

describe("a contact conductance", () => {
  const pipe = (conductance, shape = rings) => ({
    physics: shape === tubes ? "poisson-axisymmetric" : "poisson",
    ...shape,
    material: { conductivity: 2, patches: { out: { conductivity: 5 } } },
    ...law({ conductance }),
    boundary: [
      { on: "in.u0", value: 100 },
      { on: "out.u1", value: 0 },
    ],
  });
  const heatThrough = (h) => (200 * PI) / (log(1.5) / 2 + 1 / (1.5 * h) + log(2 / 1.5) / 5);

  test.each([1e-6, 0.1, 7, 1e3, 1e6, 1e15])("of %d is one more resistance in a pipe's wall", (h) => {
    for (const shape of [rings, tubes])
      for (const solver of SOLVERS) {
        const { reactions, energy, warnings } = solve(pipe(h, shape), { solver });
        expectClose([reactions[0].value, reactions[1].value], [heatThrough(h), -heatThrough(h)], 1e-7);
        expectClose(energy, 50 * heatThrough(h), 1e-7);
        expect(warnings).toEqual([]);
      }
  });

  test.each(MULTIPLIERS)("gives the same jump and flux beside %s multipliers", (multipliers) => {
    const { probe, interfaces } = solve(pipe(7, tubes), { multipliers });
    expectClose(probe(1.5 - 1e-7, 0.3).value - probe(1.5 + 1e-7, 0.3).value, heatThrough(7) / (21 * PI), 1e-5);
    expectClose(Math.abs(interfaces[0].flux), heatThrough(7), 1e-7);
    expect(interfaces[0].laws).toEqual(["conductance"]);
  });

  // Inside, u = r² cos 2a. Outside, the flux is the same at r = 1.5, and the value is larger by the flux over h.
  test.each([2, 1e3, 1e9])("of %d converges at the optimal order on an arc", (h) => {
    const define = { ...polar, jump: 3 / h };
    const exact = "(r < 1.5 ? r^2 : r^2 + jump / 2 * (r^2 / 2.25 + 2.25 / r^2)) * cos(2 * a)";
    const boundary = [{ on: "rest", value: "exact" }];
    const problem = { physics: "poisson", ...sectors, define, exact, boundary, ...law({ conductance: h }) };
    expectOptimalRates(problem, { degree: [2, 3], refine: 2, cap: 5e-4 });
  });

  test("that varies, at a T-junction, leaves the other interface bonded", () => {
    const patches = [rectangle("a", 0, 0, 1, 1), ...splitPatch(rectangle("b", 1, 0, 2, 1), "v", 0.3, ["b", "c"])];
    const { errors } = solve({
      physics: "poisson",
      ...on(patches, [3, 2, 4]),
      exact: "x < 1 ? x : x + 1 + y",
      interfaces: ["b", "c"].map((other) => ({ between: [other, "a"], conductance: "1 / (1 + y)" })),
      boundary: [{ on: "rest", value: "exact" }],
    });
    expect(errors.h1).toBeLessThan(1e-11);
  });

  test("acts over the lesser thickness", () => {
    const material = { thickness: 3, patches: { right: { thickness: 2 } } };
    const boundary = [
      { on: "left.u0", value: 1 },
      { on: "right.u1", value: 0 },
    ];
    const { reactions } = solve(twoSquares({ source: 0, material, boundary, ...bySquares({ conductance: 4 }) }));
    expectClose(reactions[0].value, 1 / (1 / 3 + 1 / 8 + 1 / 2), 1e-12);
  });

  test("of zero parts the body in two", () => {
    const parted = twoSquares(bySquares({ conductance: 0 }));
    expect(() => solve(parted)).toThrow(/"right".* not held/);
    expect(
      modes({ ...parted, free: true, boundary: [] }, { count: 3 }).modes.map(({ eigenvalue }) => eigenvalue > 0),
    ).toEqual([false, false, true]);
  });

  // u = sin λx on the left and a cosine on the right, which fit where h = λ tan(2λ) / 2.
  test("lowers the first eigenvalue to its closed form", () => {
    const [first] = modes(twoSquares(bySquares({ conductance: 0.3 * Math.tan(1.2) })), { degree: 5, count: 1 }).modes;
    expectClose(first.eigenvalue, 0.36, 1e-10);
  });

  test("has an estimate close to the true error, and reaches an accuracy", () => {
    const exact = "(r < 1.5 ? r^2 : r^2 + 0.75 * (r^2 / 2.25 + 2.25 / r^2)) * cos(2 * a)";
    const boundary = [{ on: "rest", value: "exact" }];
    const problem = { physics: "poisson", ...sectors, define: polar, exact, boundary, ...law({ conductance: 2 }) };
    expectTrustedAccuracy(problem);
  });
});

describe("an interference fit", () => {
  const material = { young: 200, poisson: 0.3, patches: { out: { young: 70, poisson: 0.2 } } };
  /** Lamé's pressure between the two rings in plane stress, for an overlap of 0.01. */
  const compliance = 1.5 * ((6.25 / 1.75 + 0.2) / 70 + (3.25 / 1.25 - 0.3) / 200);
  const expectPressure = ({ probe }, pressure, y = 0) => {
    expectClose([probe(1, y).vonMises, probe(2, y).vonMises], [3.6 * pressure, (4.5 / 1.75) * pressure], 1e-4);
  };

  test.each([...CORRECTED, "nitsche"])("gives Lamé's stresses in a free body, with %s", (multipliers) => {
    for (const slaves of [["in"], ["out"]]) {
      const problem = { physics: "plane-stress", ...rings, material, free: true, ...law({ interference: 0.01 }) };
      const solution = solve({ ...problem, coupling: { slaves, multipliers } }, { refine: 1 });
      expectPressure(solution, 0.01 / compliance);
      expectClose(solution.energy, (0.5 * 0.01 * 3 * PI * 0.01) / compliance, 1e-7);
      expectClose([solution.loads, 1], [[0, 0], 1], 1e-12);
      expect(solution.warnings).toEqual([]);
    }
  });

  test.each(SOLVERS)("between tubes that may slide gives the same, with the %s solver", (solver) => {
    for (const normal of [1e2, 1e14]) {
      const keys = law({ interference: 0.01, spring: { normal } }, ["out", "in"]);
      const solution = solve(
        { physics: "axisymmetric", ...tubes, material, free: true, ...keys },
        { solver, refine: 1 },
      );
      expectPressure(solution, 0.01 / (compliance + 1 / normal), 0.3);
    }
  });

  test("converges at the optimal order", () => {
    const define = { ...polar, p: 0.01 / compliance };
    const radial = "(r < 1.5 ? -p * 1.8 * (0.7 + 1.3 / r^2) / 200 : p * 9 / 7 * (0.8 + 4.8 / r^2) / 70)";
    const boundary = [{ on: ["in.v0", "in.v1", "out.v0", "out.v1"], normal: 0 }];
    const exact = [`${radial} * x`, `${radial} * y`];
    const problem = { physics: "plane-stress", ...sectors, material, define, exact, boundary };
    expectOptimalRates({ ...problem, ...law({ interference: 0.01 }) }, { degree: [2, 3], refine: 1, cap: 2e-3 });
  });

  const vee = (name, left, right) => ({
    name,
    degree: [1, 1],
    knots: [
      [0, 0, 1, 1],
      [0, 0, 0.5, 1, 1],
    ],
    points: [0, 1, 2].flatMap((y) => [
      [left[y], y],
      [right[y], y],
    ]),
  });
  const wedged = (keys) => ({
    physics: "plane-stress",
    ...on([vee("in", [0, 0, 0], [1, 1.5, 1]), vee("out", [1, 1.5, 1], [3, 3, 3])], [3, 4]),
    material,
    boundary: [{ on: "in.u0", value: [0, 0] }],
    ...law({ interference: 0.01, ...keys }),
  });

  test("that may slide over a corner inside a side only shifts the free part", () => {
    const { probe, warnings } = solve(wedged({ spring: { normal: 1e12 } }));
    expectClose(probe(3, 2).value, [0.01 * Math.sqrt(1.25), 0], 1e-9);
    expect(warnings).toEqual([]);
  });

  test.each(["enhanced", "nitsche"])("that a corner or a clamp contradicts is warned of, with %s", (multipliers) => {
    const clamped = { ...wedged(), ...tubes, boundary: [{ on: ["in.v0", "out.v0"], value: [0, 0] }] };
    const sliding = { ...clamped, ...law({ interference: 0.01, spring: { normal: 1e9 } }) };
    for (const problem of [wedged(), clamped, sliding])
      for (const refine of [0, 2])
        expect(solve(problem, { multipliers, refine }).warnings).toEqual([
          expect.stringMatching(/^the interference cannot be met at \(1\.5, [01]\)/),
        ]);
  });

  test("with a step is warned of, but not with a clamp on one part or a load on its spring", () => {
    const patches = [rectangle("in", 0, 0, 6, 1), rectangle("left", 1, 1, 3, 1.2), rectangle("right", 3, 1, 5, 1.2)];
    const warningsOf = (overlaps, keys, ...boundary) =>
      solve({
        physics: "plane-stress",
        ...on(patches, [9, 7, 8]),
        material: { young: 1, poisson: 0.3 },
        boundary: [{ on: "in.v0", value: [0, 0] }, ...boundary],
        interfaces: ["left", "right"].map((name, k) => ({ between: ["in", name], interference: overlaps[k], ...keys })),
      }).warnings;
    expect(warningsOf([0.02, 0.019], {})).toEqual([
      expect.stringMatching(/^the interference cannot be met at \(3, 1\)/),
    ]);
    expect(warningsOf([0.02, 0.02], {}, { on: "left.u0", value: [0, 0] })).toEqual([]);
    const pressed = { on: { along: "y == 1.2 and 1.9 < x < 2.1" }, pressure: 0.1 };
    expect(warningsOf([0.02, 0.02], { spring: 10 }, pressed)).toEqual([]);
  });

  test("changes no mode", () => {
    const problem = { physics: "plane-stress", ...sectors, material: { ...material, density: 1 }, free: true };
    const values = (keys) => modes({ ...problem, ...keys }, { count: 5 }).modes.map(({ eigenvalue }) => eigenvalue);
    expectClose(values(law({ interference: 0.01 })), values({}), 1e-10);
  });
});

describe("an adhesive layer", () => {
  const sheet = { physics: "plane-stress", source: undefined, material: { young: 10, poisson: 0, density: 1 } };

  test.each([0.5, 1e3, 1e13])("of stiffness %d adds its slip to a twisted ring", (tangential) => {
    for (const solver of SOLVERS) {
      const { probe, reactions } = solve(
        {
          physics: "plane-strain",
          ...rings,
          material: { young: 2.6, poisson: 0.3 },
          ...law({ spring: { normal: 40, tangential } }),
          boundary: [
            { on: "in.u0", traction: ["-y", "x"] },
            { on: "out.u1", value: [0, 0] },
          ],
        },
        { solver, refine: 1 },
      );
      expectClose(probe(1, 0).value, [0, (1 - 1 / 4) / 2 + 1 / (1.5 ** 3 * tangential)], 1e-6);
      expectClose([reactions[0].value, 1], [[0, 0], 1], 1e-8);
    }
  });

  // Inside, the stress is uniform. Outside it is the same, and the patch has moved by what the springs yield.
  test("that is alike in all directions passes a uniform stress", () => {
    const boundary = [{ on: "rest", value: "exact" }];
    const exact = ["x < 1 ? x : x + 10 / 4", "x < 1 ? 2 * x : 2 * x + 10 / 4"];
    expect(solve(twoSquares({ ...sheet, exact, boundary, ...bySquares({ spring: 4 }) })).errors.h1).toBeLessThan(1e-12);
  });

  test("converges at the optimal order on an arc", () => {
    const define = { ...polar, turn: "r < 1.5 ? 1 / r^2 : 1 / r^2 - 2 / (1.5^3 * 3)" };
    const problem = {
      physics: "plane-strain",
      ...sectors,
      material: { young: 2.6, poisson: 0.3 },
      define,
      exact: ["-y * turn", "x * turn"],
      boundary: [{ on: "rest", value: "exact" }],
    };
    expectOptimalRates(
      { ...problem, ...law({ spring: { normal: 1e9, tangential: 3 } }) },
      { degree: [2, 3], refine: 1, cap: 2e-3 },
    );
  });

  test("that resists only along the normal lets a ring turn in the other", () => {
    const problem = {
      ...sheet,
      ...rings,
      boundary: [{ on: "out.u1", value: [0, 0] }],
      ...law({ spring: { normal: 5 } }),
    };
    expect(() => solve(problem)).toThrow(/"in".* not held.*rotate/);
    const values = modes({ ...problem, free: true }, { count: 2 }).modes.map(({ eigenvalue }) => eigenvalue > 0);
    expect(values).toEqual([false, true]);
  });

  test("gives a bar the frequency of its closed form", () => {
    const boundary = [
      { on: "left.u0", value: [0, 0] },
      { on: "rest", value: [null, 0] },
    ];
    const problem = twoSquares({ ...sheet, boundary, ...bySquares({ spring: 3 * Math.tan(1.2) }) });
    expectClose(modes(problem, { degree: 5, count: 1 }).modes[0].eigenvalue, 3.6, 1e-9);
  });
});

describe("a load on an interface", () => {
  test.each([...CORRECTED, "nitsche"])("heats a pipe's wall from within, with %s", (multipliers) => {
    for (const shape of [rings, tubes]) {
      const physics = shape === tubes ? "poisson-axisymmetric" : "poisson";
      const problem = { physics, ...shape, ...law({ flux: 2 }), boundary: [{ on: "out.u1", value: 0 }] };
      const { probe, loads, reactions } = solve(problem, { multipliers });
      expectClose(probe(1.2, 0.1).value, 3 * log(2 / 1.5), 1e-5);
      expectClose([loads, reactions[0].value], [6 * PI, -6 * PI], 1e-8);
    }
  });

  test.each(["enhanced", "nitsche"])("converges at the optimal order on an arc, with %s", (multipliers) => {
    const exact = "(r < 1.5 ? r^2 / 2.25 : 2.25 / r^2) * cos(2 * a)";
    const boundary = [{ on: "rest", value: "exact" }];
    const problem = { physics: "poisson", ...sectors, define: polar, exact, boundary };
    expectOptimalRates(
      { ...problem, ...law({ flux: "4 / 1.5 * cos(2 * a)" }) },
      { degree: [2, 3], multipliers, refine: 1, cap: 2e-3 },
    );
  });

  test("goes half to each side of a conductance", () => {
    const { probe } = solve(twoSquares({ source: 0, ...bySquares({ flux: 6, conductance: 2 }) }));
    expectClose([probe(0.5, 0.5).value, probe(1.5, 0.5).value], [3, 6 + 3 / 2], 1e-12);
  });

  test("has the normal that points from the first name to the second", () => {
    const boundary = [{ on: "left.u0", value: [0, 0] }];
    const sheet = {
      physics: "plane-stress",
      source: undefined,
      material: { young: 10, poisson: 0, thickness: 2 },
      boundary,
    };
    for (const [between, sign] of [
      [["left", "right"], 1],
      [["right", "left"], -1],
    ]) {
      const { probe, loads, reactions } = solve(twoSquares({ ...sheet, ...law({ traction: ["3 * nx", 0] }, between) }));
      expectClose(
        [probe(2, 0.2).value, loads, reactions[0].value],
        [
          [0.3 * sign, 0],
          [6 * sign, 0],
          [-6 * sign, 0],
        ],
        1e-12,
      );
    }
  });

  test("may balance a free body", () => {
    const problem = twoSquares({ source: -1, free: true, boundary: [], ...bySquares({ flux: 2 }) });
    const { probe } = solve(problem);
    expectClose(probe(1, 0.3).value - probe(0, 0.3).value, 0.5, 1e-12);
  });
});

const elastic = {
  physics: "plane-stress",
  source: undefined,
  material: { young: 1, poisson: 0 },
  boundary: [{ on: "left.u0", value: [0, 0] }],
};
const three = [rectangle("left", 0, 0, 1, 1), rectangle("right", 1, 0, 2, 1), rectangle("far", 2, 0, 3, 1)];

test.each([
  [bySquares({}), /^interfaces\[0\]: .*conductance/],
  [bySquares({ spring: 1 }), /^interfaces\[0\].spring: does not go with/],
  [bySquares({ interference: 1 }), /^interfaces\[0\].interference: does not go with/],
  [{ ...elastic, ...bySquares({ conductance: 1 }) }, /^interfaces\[0\].conductance: does not go with/],
  [bySquares({ conductence: 1 }), /^interfaces\[0\].*conductence.*"conductance"/],
  [bySquares({ conductance: -1 }), /^interfaces\[0\].conductance: /],
  [{ ...elastic, ...bySquares({ spring: { tangential: "y - 0.5" } }) }, /^interfaces\[0\].spring.tangential: /],
  [{ ...elastic, ...bySquares({ spring: {} }) }, /^interfaces\[0\].spring: should have "normal"/],
  [{ ...elastic, ...bySquares({ spring: [1, 2] }) }, /^interfaces\[0\].spring: /],
  [{ ...elastic, ...bySquares({ traction: 1 }) }, /^interfaces\[0\].traction: /],
  [{ exact: "x", ...bySquares({ flux: "exact" }) }, /^interfaces\[0\].flux: cannot be "exact"/],
  [law({ flux: 1 }, ["left", "rigth"]), /^interfaces\[0\].between\[1\]: .*"right"/],
  [law({ flux: 1 }, ["left", "left"]), /^interfaces\[0\].between: should name two different/],
  [law({ flux: 1 }, ["left"]), /^interfaces\[0\].between: /],
  [
    { geometry: { patches: three }, ...law({ flux: 1 }, ["left", "far"]) },
    /^interfaces\[0\].between: .* share no interface/,
  ],
  [
    {
      interfaces: [
        { between: ["left", "right"], flux: 1 },
        { between: ["right", "left"], flux: 2 },
      ],
    },
    /^interfaces\[1\].flux: is given a second time/,
  ],
  [
    {
      boundary: [{ on: "left.v0", value: 0 }],
      coupling: { periodic: [{ from: "left.u0", to: "right.u1" }] },
      ...bySquares({ flux: 1 }),
    },
    /^interfaces\[0\].between: .*periodic/,
  ],
])("a misused law is refused: %#", (changes, message) => {
  expect(() => solve(twoSquares(changes))).toThrow(message);
});
