import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { quadrilateral } from "../../geometry/index.ts";
import { compare } from "../../solver/index.ts";
import { parseJson } from "../../solver/problem/json.ts";
import { expectBetween } from "./numbers.ts";

const folder = new URL("../../examples/", import.meta.url);

export const exampleNames = readdirSync(folder).map((file) => file.replace(/\.json$/, ""));
export const exampleText = (name) => readFileSync(new URL(`${name}.json`, folder), "utf8");
export const example = (name) => parseJson(exampleText(name)).value;

export const rectangle = (name, x0, y0, x1, y1) =>
  quadrilateral(name, [
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);

/** A mesh with the given subdivisions for the patches, in their order. */
export const meshOf = (patches, counts, general = {}) => ({
  ...general,
  patches: Object.fromEntries(patches.map(({ name }, i) => [name, { subdivisions: counts[i] }])),
});

const material = { young: 2, poisson: 0.3 };

export const SMOOTH = {
  poisson: { physics: "poisson", exact: "sin(1.5*x + 0.3) * cos(1.2*y - 0.4) + x" },
  elasticity: {
    physics: "plane-strain",
    material,
    exact: ["sin(1.5*x + 0.3) * cos(1.2*y - 0.4)", "cos(x - 1.3*y + 0.2)"],
  },
};

export const LINEAR = {
  poisson: { physics: "poisson", exact: "1 + 2*x - 3*y" },
  elasticity: { physics: "plane-stress", material, exact: ["1 + 2*x - 3*y", "x/2 + y"] },
};

export const clamped = [{ on: "rest", value: "exact" }];

/** A square of two patches, for tests that are about something else. */
export const twoSquares = (changes = {}) => ({
  physics: "poisson",
  geometry: { patches: [rectangle("left", 0, 0, 1, 1), rectangle("right", 1, 0, 2, 1)] },
  mesh: { degree: 2, subdivisions: 2, patches: { right: { subdivisions: 3 } } },
  source: 1,
  boundary: [{ on: "left.u0", value: 0 }],
  ...changes,
});

/**
 * The one test of convergence. On the last of the levels, the rates must be p + 1 and p: at most `below` under them
 * and at most `above` over them. The H¹ error there must be under `cap`.
 */
export function expectOptimalRates(problem, { cap, below = 0.2, above = 0.35, ...options }) {
  const { series } = compare(problem, { levels: 2, multipliers: "enhanced", ...options });
  for (const { degree, levels } of series) {
    const { rates, errors, roundOff } = levels.at(-1);
    expectBetween(rates.l2, degree + 1 - below, degree + 1 + above);
    expectBetween(rates.h1, degree - below, degree + above);
    expect(errors.h1).toBeLessThan(cap);
    expect(roundOff).toBe(false);
  }
}

/** The patch with u reversed (1), v reversed (2), and u and v exchanged (4), as the bits of `code` say. */
export function reorient(patch, code) {
  const [width, height] = patch.knots.map((knots, d) => knots.length - patch.degree[d] - 1);
  const knots = patch.knots.map((list, d) =>
    code & (1 << d) ? list.map((t) => list[0] + list.at(-1) - t).toReversed() : list,
  );
  const order = Array.from({ length: width * height }, (_, k) => {
    const [i, j] = code & 4 ? [Math.floor(k / height), k % height] : [k % width, Math.floor(k / width)];
    return (code & 1 ? width - 1 - i : i) + width * (code & 2 ? height - 1 - j : j);
  });
  const swap = (pair) => (code & 4 ? pair.toReversed() : pair);
  return {
    ...patch,
    degree: swap(patch.degree),
    knots: swap(knots),
    points: order.map((k) => patch.points[k]),
    weights: patch.weights && order.map((k) => patch.weights[k]),
  };
}

export const mapPoints = (patches, move) => patches.map((patch) => ({ ...patch, points: patch.points.map(move) }));
