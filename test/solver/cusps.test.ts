import { expect, test } from "vitest";
import { solve } from "../../solver/index.ts";
import { expectClose } from "../support/numbers.ts";

const tension = {
  physics: "plane-stress",
  geometry: { outline: [{ rectangle: [0, 0, 6, 4] }, { circle: [3, 1, 1], region: "insert" }] },
  material: { young: 1000, poisson: 0.3 },
  free: true,
  boundary: [{ on: { where: "x == 0 or x == 6" }, traction: ["nx", 0] }],
};

test.each([{}, { degree: 2 }, { refine: 1 }])("a uniform stress has no peak at a cusp, with %j", (options) => {
  const { extremes, probe } = solve(tension, options);
  const beside = [1e-2, 1e-3, 1e-4].map((x) => probe(3 + x, (x * x) / 4).vonMises);
  expectClose([extremes.vonMises.min.value, extremes.vonMises.max.value, ...beside], [1, 1, 1, 1, 1], 1e-3);
});

test.each([{ estimate: true }, { accuracy: 1e-3 }, { accuracy: 1e-3, goal: "peak" }])(
  "a true peak at a cusp is within its bar, with %j",
  (options) => {
    const geometry = { outline: [{ path: "M0 0H1V1A1 1 0 0 0 0 0" }] };
    // The gradients are largest at the tip, where one levels off and the other does not.
    for (const [exact, peak] of [
      ["sin(x + 2*y)", Math.sqrt(5)],
      ["exp(-x - y)", Math.SQRT2],
    ]) {
      const { extremes, accuracy } = solve(
        { physics: "poisson", geometry, exact, boundary: [{ on: "rest", value: "exact" }] },
        options,
      );
      const { error } = accuracy.extremes.flux.max;
      expect(Math.abs(extremes.flux.max.value - peak)).toBeLessThan(error);
      expect(error).toBeLessThan((options.goal ? 1e-3 : 0.25) * peak);
    }
  },
);
