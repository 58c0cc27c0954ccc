// Files and results of GeoPDEs and G+Smo. Their licences keep them out of this repository, so these tests run only
// where ISOMORTAR_PEERS names a folder of them, or one lies beside the checkout.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check, readGeometry, readProblem, solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";

const folder = process.env.ISOMORTAR_PEERS ?? join(import.meta.dirname, "../../../shared/peers");
const present = existsSync(join(folder, "geometries.json"));
if (!present)
  process.stderr.write("Skipping the tests of other programs' files: set ISOMORTAR_PEERS to a folder of them.\n");
const readFile = (path) => readFileSync(join(folder, path));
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
