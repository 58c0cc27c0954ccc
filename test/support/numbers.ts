import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const reference = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), "utf8"));

const flat = (values) => (typeof values === "number" ? [values] : Array.from(values).flatMap(flat));

export const largest = (values) => flat(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The largest difference between two numbers, vectors or matrices, relative to the largest expected entry. */
export function relativeError(actual, expected) {
  const [a, b] = [flat(actual), flat(expected)];
  expect(a.length).toBe(b.length);
  return largest(a.map((value, i) => value - b[i])) / (largest(b) || 1);
}

export function expectClose(actual, expected, tolerance) {
  expect(relativeError(actual, expected)).toBeLessThanOrEqual(tolerance);
}

export function expectBetween(value, low, high) {
  expect(value).toBeGreaterThan(low);
  expect(value).toBeLessThan(high);
}

export const range = (count, start = 0) => Array.from({ length: count }, (_, i) => start + i);
