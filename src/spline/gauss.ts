import { requireInteger } from "../base/errors.ts";

/** A quadrature rule on [0, 1]. */
export interface GaussRule {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

const rules = new Map<number, GaussRule>();

/** The Gauss–Legendre rule with `count` points, exact up to degree 2 count − 1. */
export function gaussRule(count: number): GaussRule {
  let rule = rules.get(count);
  if (!rule) {
    requireInteger("the number of Gauss points", count, 1, 1000);
    const roots = Array.from({ length: count }, (_, i) => legendreRoot(count, i));
    rule = {
      points: roots.map((x) => (1 - x) / 2),
      weights: roots.map((x) => 1 / ((1 - x * x) * legendre(count, x).slope ** 2)),
    };
    rules.set(count, rule);
  }
  return rule;
}

function legendreRoot(degree: number, index: number): number {
  let x = Math.cos((Math.PI * (index + 0.75)) / (degree + 0.5));
  for (let step = 0; step < 8; step++) {
    const { value, slope } = legendre(degree, x);
    x -= value / slope;
  }
  return x;
}

function legendre(degree: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= degree; k++) {
    const next = ((2 * k - 1) * x * value - (k - 1) * previous) / k;
    previous = value;
    value = next;
  }
  return { value, slope: (degree * (x * value - previous)) / (x * x - 1) };
}
