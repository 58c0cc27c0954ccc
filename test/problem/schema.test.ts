import Ajv from "ajv";
import { expect, test } from "vitest";
import { problemJsonSchema } from "../../solver/problem/schema.ts";
import { fixture } from "../support/files.ts";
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
  JSON.parse(fixture("faults/schema-too-loose.json")),
  { geometry: { file: "a.txt", tolerance: 0.5 } },
  { geometry: { file: "a.txt", groups: {} } },
  { geometry: {} },
  { geometry: { patches: [] } },
  { mesh: { grading: { u0: 50 } } },
  { boundary: [{ on: {}, value: 0 }] },
  { boundary: [{ on: { where: "x == 0", group: 1 }, value: 0 }] },
  { boundary: [{ on: "rest" }] },
  { boundary: [{ on: "rest", value: 0, flux: 1 }] },
])("it refuses %j", (change) => {
  expect(validate({ ...example("curved-interface"), ...change })).toBe(false);
});
