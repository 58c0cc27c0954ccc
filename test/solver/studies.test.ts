import { XMLValidator } from "fast-xml-parser";
import { describe, expect, test } from "vitest";
import { drawLayout } from "../../report/drawing.ts";
import { convergenceFigure, dualsFigure, INTERFACE_FIGURES, projectionFigure } from "../../report/figures.ts";
import { plot } from "../../report/plot.ts";
import { tableCsv, tableText } from "../../report/table.ts";
import { compare, project, solve } from "../../solver/index.ts";
import { inspect } from "../../solver/studies/check.ts";
import { projectionSetups } from "../../solver/studies/project.ts";
import { study } from "../../solver/studies/study.ts";
import { expectBetween, expectClose } from "../support/numbers.ts";
import { example, exampleNames, rectangle, twoSquares } from "../support/problems.ts";

const curved = example("curved-interface");

// Each example's number comes from a closed form, from the literature, or from its load. The wall's and the motor's are from FreeFEM.
const PINNED = {
  "annulus-benchmark": [({ energy }) => 2 * energy, 0.1440036527513, 1e-6],
  "cad-interface": [
    ({ probes }) => probes[0].value,
    [(Math.sin(0.75) * Math.cosh(1.5)) / 1000, (Math.cos(0.75) * Math.sinh(1.5)) / 1000],
    1e-6,
  ],
  "connecting-link": [
    ({ reactions }) => reactions[0].value,
    [-400 * Math.PI * Math.cos(0.1), 400 * Math.PI * Math.sin(0.1)],
    1e-9,
  ],
  "cook-membrane": [({ probes }) => probes[0].value[1], 23.967, 2e-4],
  "curved-interface": [({ probes }) => probes[1].value, Math.sin(1.5) * Math.sin(1), 2e-5],
  "curved-interface-elasticity": [
    ({ probes }) => probes[0].value,
    [(Math.sin(0.75) * Math.sin(1)) / 10, (Math.cos(0.5) * Math.cos(1.5)) / 10],
    1e-5,
  ],
  bracket: [({ reactions }) => reactions[0].value, [0, 2000], 1e-10],
  "brick-wall": [({ probes }) => probes[0].value, [0.126436, -0.064167], 1e-3],
  checkerboard: [({ reactions }) => reactions[0].value, -16, 1e-10],
  "cooled-plate": [({ probes }) => probes[0].value, 18.25, 1e-3],
  "elliptic-membrane": [({ extremes }) => extremes.stress_yy.max.value, 92.7, 1e-3],
  "hot-spot": [({ probes }) => probes[0].stress[1], 93.38, 1e-3],
  "shrink-fit": [({ probes }) => -probes[0].stress[0], 0.001 / ((5 / 3 + 0.33) / 70000 + 0.7 / 210000), 1e-5],
  "motor-sector": [({ energy }) => energy, 1.51192, 1e-2],
  "layered-cell": [({ energy }) => 2 * energy, 5, 1e-12],
  "tapered-membrane": [({ reactions }) => reactions[0].value, [0, 9.81 * 8000 * 30], 1e-10],
  "thick-sphere": [({ reactions }) => reactions[0].value, [0, -100 * Math.PI], 1e-10],
  "l-shape": [({ probes }) => probes[0].value, 0.5 ** (1 / 3), 1e-3],
  "patch-test": [({ probes }) => probes[0].value, [0.15, -0.05], 1e-12],
  "plate-with-hole": [({ probes }) => probes[0].stress[0], 30, 2e-3],
  "thick-cylinder": [({ probes }) => probes[0].stress, [-100, 500 / 3, 0], 1e-3],
  "two-material-disc": [({ probes }) => probes[0].value, [(-0.1875 * 1.3) / 300, (0.125 * 2.6) / 300], 1e-3],
};

test.each(exampleNames)("the example %s gives its known number", (name) => {
  const [pick, expected, tolerance] = PINNED[name];
  const solution = solve(example(name));
  expect(solution.warnings).toEqual([]);
  expectClose(pick(solution), expected, tolerance);
});

describe("compare", () => {
  test("gives a series for each degree, slave side and kind, with rates from the second level", () => {
    const { series, reference } = compare(curved, {
      levels: 2,
      degree: [2, 3],
      slaveSide: ["finer", "coarser"],
      multipliers: ["dual", "standard"],
    });
    expect(reference).toBe("exact");
    expect(
      series.map(({ degree, slaveSide, multipliers }) => `${degree} ${slaveSide} ${multipliers}`).slice(2, 5),
    ).toEqual(["2 coarser dual", "2 coarser standard", "3 finer dual"]);
    expect(series[7]).toMatchObject({
      optimal: { l2: 4, h1: 3 },
      levels: [{ rates: { l2: null, h1: null } }, { rates: { h1: expect.closeTo(3, 0) } }],
    });
    expect(series[6].levels[1].errors).toEqual(solve(curved, { degree: 3, refine: 1, multipliers: "dual" }).errors);
  });

  test("without an exact solution, measures nearly the true errors against a finer one", () => {
    const unknown = {
      ...curved,
      exact: undefined,
      source: "13 * sin(3*x) * sin(2*y)",
      boundary: [{ on: "rest", value: curved.exact }],
    };
    const [estimated, known] = [unknown, curved].map((problem) =>
      compare(problem, { levels: 3, degree: 2, multipliers: "enhanced" }),
    );
    expect(estimated.reference).toBe("finer");
    for (const [k, { errors }] of known.series[0].levels.entries()) {
      for (const norm of ["l2", "h1"]) expectClose(estimated.series[0].levels[k].errors[norm], errors[norm], 0.01);
    }
  });

  test("marks the rows that round-off limits, and no others", () => {
    const { levels } = compare(curved, { levels: 4, degree: 7, multipliers: "dual" }).series[0];
    expect(levels.map(({ roundOff }) => roundOff)).toEqual([false, false, false, true]);
    expectBetween(levels[2].rates.l2, 7.8, 8.6);
    expect(levels[3].rates.l2).toBeLessThan(7);
  });

  test("refuses too many levels before it solves any", () => {
    const onSolution = () => expect.unreachable();
    expect(() => compare(curved, { levels: 12, onSolution })).toThrow(
      /the last of the levels.*above the limit of 8 GB/,
    );
  });
});

test("project takes a function, knots and coarse knots of one's own", () => {
  const options = { knots: [0, 0, 0, 0.5, 1, 1, 1.7, 2, 3, 3, 3], coarse: [1, 1], levels: 7 };
  const [before, last] = project({ ...options, function: "abs(t - 1) * exp(t)" }).cases.slice(-2);
  const rate = (kind) => Math.log2(before[kind] / last[kind]);
  expect(last).toMatchObject({ degree: 2, elements: 320, roundOff: false });
  expectBetween(rate("enhanced"), 2.95, 3.4);
  expectBetween(rate("approximate"), 1.45, 1.55);
  expect(project({ ...options, function: (t) => Math.abs(t - 1) }).cases.every(({ roundOff }) => roundOff)).toBe(true);
});

describe("users' text stays text", () => {
  const hostile = '</text><script>&"\u0007';

  test("in every figure and in the drawing", () => {
    const patches = [rectangle(hostile, 0, 0, 1, 1), rectangle("right", 1, 0, 2, 1)];
    const problem = twoSquares({
      title: hostile,
      geometry: { patches, groups: { [hostile]: ["right.u1"] } },
      exact: "sin(x*y)",
      source: undefined,
      boundary: [{ on: "rest", value: "exact" }],
    });
    const details = ["dual", "standard"].map((multipliers) => study(problem, { multipliers })[0].details()[0].read());
    const figures = [
      convergenceFigure(compare(problem, { levels: 2 })),
      convergenceFigure(compare(problem, { levels: 2, multipliers: "all" }), true),
      ...Object.values(INTERFACE_FIGURES).map((figure) => figure(details)),
      projectionFigure(project({ function: "t < 0.5", levels: 1 }).cases),
      projectionFigure(project({ function: "0", levels: 2 }).cases),
      dualsFigure(projectionSetups({})[0]),
    ];
    const { layout, report } = inspect(problem, {});
    for (const svg of [...figures.map((figure) => plot(figure)), drawLayout(layout, report)]) {
      expect(XMLValidator.validate(svg)).toBe(true);
      expect(svg).not.toMatch(/<script|NaN|Infinity|undefined/);
      expect(svg).not.toContain("\u0007");
    }
  });

  test("in CSV and on a terminal", () => {
    const table = {
      columns: [{ key: "name" }, { key: "x" }],
      rows: [
        ["=1+1", -2],
        ['a,"b"', null],
        [" @cmd\n\u001b[2J", 0.1],
      ],
    };
    expect(tableCsv(table)).toBe(`name,x\n'=1+1,-2\n"a,""b""",\n' @cmd  [2J,0.1\n`);
    expect(tableText(table)).not.toContain("\u001b");
  });
});

test("a convergence plot has a legend, labelled axes, and triangles for the optimal and the stalled slope", () => {
  const figure = convergenceFigure(compare(curved, { levels: 3 }));
  expect(figure.panels.map(({ slopes }) => slopes.map(({ order }) => order))).toEqual([
    [5, 3],
    [4, 2],
  ]);
  const texts = Array.from(plot(figure).matchAll(/>([^<>\n]+)</g), ([, text]) => text);
  expect(texts).toEqual(
    expect.arrayContaining([
      "dual",
      "approximate",
      "enhanced",
      "L² error",
      "H¹ error",
      "element size h / h₀",
      "5",
      "4",
    ]),
  );
});

test("the sparsity plot holds every entry of the coupling", () => {
  const [outcome] = study(example("two-material-disc"), {});
  const { runs, nonzeros } = outcome.details()[0].read().pattern;
  expect(runs.reduce((sum, [, first, last]) => sum + last - first + 1, 0)).toBe(nonzeros);
  expect(nonzeros).toBeGreaterThan(100);
});
