import { describe, test } from "vitest";
import { CORRECTED, CURVES, expectPatchTest } from "../support/curves.ts";

describe.each(Object.entries(CURVES))("the patch test on %s", (_, problem) => {
  test.each([2, 3, 4, 5, 6])("is within 3 times of Nitsche's error at degree %i, with every corrected kind", (degree) =>
    expectPatchTest(problem, degree, CORRECTED),
  );
});
