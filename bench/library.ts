import { analyseGeometry } from "../geometry/index.ts";
import { dualMatrix, enhancedDualMatrix, gramMatrix, type Knot, KnotVector, refinementMatrix } from "../src/index.ts";
import { bestTimes, REPEATS } from "./measure.ts";
import { tiles } from "./problems.ts";
import type { Section, Target } from "./report.ts";

/** The best times of a small and a large job that take turns, and their ratio. */
function growth(what: string, jobs: (() => unknown)[], most: number): Target[] {
  const [short, long] = bestTimes(jobs, REPEATS + 2);
  return [
    [`${what}: the larger, seconds`, long],
    [`${what}: ratio`, long / short, most],
  ];
}

export function duals(): Section {
  const kinds = { enhanced: [1e5, 1e6], sharpened: [2e4, 2e5], windowed: [2e4, 2e5] } as const;
  return {
    targets: (["enhanced", "sharpened", "windowed"] as const).flatMap((kind) => {
      const jobs = kinds[kind].map((elements) => {
        const knots = KnotVector.uniform(3, elements);
        const coarse = [1, 2, 3, 4, 5].map((k) => ({ knot: knots.nearest(k / 6), multiplicity: 1 }));
        return () => dualMatrix(knots, kind, { coarse });
      });
      return growth(`${kind} duals, ${kinds[kind][1]} against ${kinds[kind][0]} knots`, jobs, 12);
    }),
  };
}

export function interfaces(): Section {
  const jobs = [10, 32].map((n) => {
    const patches = tiles(n);
    return () => analyseGeometry({ patches });
  });
  return { targets: growth("finding interfaces, 1,024 against 100 patches", jobs, 15) };
}

/** The worst coefficient error in reproducing the coarse B-splines, over every multiplicity of three coarse knots. */
function reproductionError(degree: number, breaks: number[]): number {
  const errors = Array.from({ length: degree }, (_, i) => {
    const coarse: Knot[] = [10, 20, 32].map((k) => ({ knot: breaks[k], multiplicity: i + 1 }));
    const simple = breaks.slice(1, -1).map((knot) => ({ knot, multiplicity: 1 }));
    const knots = KnotVector.open(degree, breaks[0], breaks[40], simple).insert(coarse);
    const splines = refinementMatrix(KnotVector.open(degree, knots.start, knots.end, coarse), knots);
    return Math.max(
      0,
      ...enhancedDualMatrix(knots, coarse)
        .times(gramMatrix(knots).times(splines))
        .plus(splines, -1)
        .values.map(Math.abs),
    );
  });
  return Math.max(...errors);
}

export function reproduction(): Section {
  const steps = Array.from({ length: 41 }, (_, i) => i);
  const layouts = {
    "graded 1:1000": steps.map((i) => 1000 ** (i / 39)),
    "on [1000, 1001]": steps.map((i) => 1000 + i / 40),
  };
  return {
    targets: Object.entries(layouts).flatMap(([name, breaks]) =>
      [2, 4, 6, 7, 8].map((degree): Target => [
        `reproduction error, ${name}, p = ${degree}`,
        reproductionError(degree, breaks),
        1e-9,
      ]),
    ),
  };
}
