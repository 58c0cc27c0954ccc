import * as fc from "fast-check";
import { expect, test } from "vitest";
import { check, solve } from "../../solver/index.ts";
import { graphs, measureGraph, patchTestError } from "../support/graphs.ts";
import { expectClose, range } from "../support/numbers.ts";
import { example } from "../support/problems.ts";

// The plate is 10 across, so 5 decimals lie within the distance at which points are one, and 3 within the gaps that close.
test.each([15, 5, 4, 3])("random graphs in %i decimals keep their areas, and pass the patch test", async (decimals) => {
  const isSound = async (graph) => {
    const { geometry, report, miss } = await measureGraph(graph, decimals);
    expect(miss).toBeLessThan(Math.max(1e-10, 10 ** -decimals));
    expect(report).toMatchObject({ parts: 1, holes: 0, warnings: [] });
    expect(patchTestError(geometry, report.area)).toBeLessThan(1e-6);
  };
  await fc.assert(fc.asyncProperty(graphs, isSound), { numRuns: 25 });
});

test("the motor has the energy that FreeFEM finds", () => {
  // Quadratic triangles give 1.511806 with 150,000 unknowns, and 1.511920 with 960,000.
  expectClose(solve(example("motor-sector"), { accuracy: 2e-3 }).energy, 1.51192, 5e-5);
});

test("a plate with 2,000 holes opens", () => {
  const holes = range(2000).map((k) => ({ circle: [(k % 50) + 0.5, Math.floor(k / 50) + 0.5, 0.25] }));
  const report = check({ outline: [{ rectangle: [0, 0, 50, 40] }, ...holes] });
  expect(report).toMatchObject({ parts: 1, holes: 2000, warnings: [] });
  expectClose(report.area, 2000 * (1 - Math.PI / 16), 1e-10);
});
