// Files and results of GeoPDEs and G+Smo.
import { describe, expect, test } from "vitest";
import { check, readGeometry, readProblem, solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";
import { present, readFile } from "../support/peers.ts";

const cases = (name) => (present ? JSON.parse(readFile(name).toString()) : [{}]);

describe.skipIf(!present)("other programs' files", () => {
  test.each(cases("geometries.json"))("$file", async ({ file, patches, interfaces, area, folded }) => {
    const report = check(await readGeometry(readFile(file)));
    expect([
      report.patches,
      report.interfaces.length,
      report.warnings.some((warning) => warning.includes("folded")),
    ]).toEqual([patches, interfaces, folded]);
    expectClose(report.area, area, 1e-6);
  });

  test.each(cases("solutions.json"))("GeoPDEs' $name", async ({ problem, l2, h1, values, tolerance }) => {
    const { errors, probes } = solve(await readProblem(JSON.stringify(problem), { readFile }));
    expectClose(errors.l2, l2, tolerance);
    expectClose(errors.h1, h1, tolerance);
    expectClose(
      probes.map(({ value }) => value),
      values,
      l2,
    );
  });
});
