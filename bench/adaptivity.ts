import { solve } from "../solver/index.ts";
import { HARD_PROBLEMS } from "./hard-problems.ts";
import { bestTimes } from "./measure.ts";
import type { Section, Target } from "./report.ts";

const CASES = [
  ["the L-shape", 1e-3],
  ["the L-shape", 1e-6],
  ["a circular front", 1e-4],
  ["a crack", 1e-3],
] as const;

/** The whole loop against one solve on its last mesh, both in this process. */
export function adaptivity(): Section {
  return {
    targets: CASES.flatMap(([name, accuracy]): Target[] => {
      const { adapted, unknowns, seconds } = solve(HARD_PROBLEMS[name], { accuracy });
      const [last] = bestTimes([() => solve(adapted!())], 2);
      const label = `${name} to ${accuracy.toExponential()}`;
      return [
        [`${label}: unknowns`, unknowns],
        [`${label}: seconds`, seconds.total],
        [`${label}: loop / last solve`, seconds.total / last, 15],
      ];
    }),
  };
}
