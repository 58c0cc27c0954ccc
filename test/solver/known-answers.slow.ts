import { expect, test } from "vitest";
import { KNOWN, trialsOf } from "../../bench/trust.ts";
import { expectBetween } from "../support/numbers.ts";

test.each(Object.values(KNOWN).flatMap((problems) => Object.entries(problems)))(
  "the errors of %s can be trusted",
  (_, known) => {
    const { rough, overAccuracy, overBar, isReached } = trialsOf(known);
    expectBetween(rough[0], 1 / 3, 3);
    expect(isReached).toBe(true);
    expect(Math.max(...overAccuracy)).toBeLessThanOrEqual(1);
    expect(Math.max(...overBar)).toBeLessThanOrEqual(1);
  },
);
