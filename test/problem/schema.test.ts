import Ajv from "ajv";
import { expect, test } from "vitest";
import { problemJsonSchema } from "../../solver/problem/schema.ts";
import { example, exampleNames } from "../support/problems.ts";

const validate = new Ajv({ strict: true, allowUnionTypes: true }).compile(problemJsonSchema());

test.each(exampleNames)("the JSON Schema takes %s", (name) => {
  validate({ $schema: "schema.json", ...example(name) });
  expect(validate.errors).toBeNull();
});

test.each([
  { physics: "heat" },
  { mseh: {} },
  { mesh: { degree: 0 } },
  { exact: {} },
  { boundary: [{ value: 0 }] },
  { probes: [[1, 2, 3]] },
])("it refuses %j", (change) => {
  expect(validate({ ...example("curved-interface"), ...change })).toBe(false);
});
