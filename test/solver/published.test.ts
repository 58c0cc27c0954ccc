import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BENCHMARKS } from "../../bench/published.ts";
import { expectClose } from "../support/numbers.ts";

const page = readFileSync("docs/verification.md", "utf8").split("\n");

test.each(BENCHMARKS)("$name, as $how", ({ how, margin, references, run }) => {
  const { results, mortars } = run();
  expect(mortars).toBeGreaterThan(0);
  const first = page.findIndex((line) => line.includes(`| ${how} |`));
  Object.values(references).forEach((reference, k) => {
    expectClose(results[k], reference, margin);
    expectClose(Number(page[first + k].split("|")[6]), results[k], 1e-6);
  });
});
