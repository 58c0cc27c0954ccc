import { expect, test } from "vitest";
import { check, readGeometry, solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";
import { present, readFile } from "../support/peers.ts";

test.runIf(present)("real drawings have the measures that other programs found, and pass the patch test", async () => {
  const index = JSON.parse(readFile("drawings/index.json").toString());
  for (const { file, layers, tolerance, ...expected } of index.filter(({ area }) => area !== null)) {
    const geometry = await readGeometry(readFile(`drawings/${file}`), { layers });
    const { parts, holes, area, perimeter } = check(geometry);
    expect({ file, parts, holes }).toEqual({ file, parts: expected.parts, holes: expected.holes });
    expectClose([area / expected.area, perimeter / expected.perimeter], [1, 1], tolerance);
    const { errors } = solve({
      physics: "poisson",
      geometry,
      exact: "x + 2*y",
      boundary: [{ on: "rest", value: "exact" }],
    });
    expect(errors.h1 / Math.sqrt(5 * area)).toBeLessThan(1e-6);
  }
});
