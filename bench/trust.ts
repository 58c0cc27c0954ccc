// How far the estimates can be trusted, on problems with known answers.
import type { Problem } from "../solver/index.ts";
import { checkedProblem } from "../solver/problem/read.ts";
import { analyse, type StudyRequest } from "../solver/studies/study.ts";
import { FIRST } from "./known-first.ts";
import { LAST } from "./known-last/index.ts";
import { LATER } from "./known-later.ts";
import { MODES } from "./known-modes.ts";
import type { Section, Target } from "./report.ts";
import { trueErrorOf, truePeakOf, truePeakOnEdge } from "./truth.ts";

/** A problem with an `exact` solution, or with its lowest eigenvalues. */
export interface Known {
  readonly problem: Problem;
  readonly eigenvalues?: readonly number[];
}

export const KNOWN = { "written first": FIRST, "written later": { ...LATER, ...MODES }, "written last": LAST };

/** One result against the truth. */
interface Scored {
  readonly trueError: number;
  readonly roughError: number;
  readonly estimate?: number;
  readonly isReached?: boolean;
  /** The true error of the peak, or of the worst eigenvalue, over its bar. */
  readonly overBar: number;
}

function score({ problem, eigenvalues }: Known, request: StudyRequest): Scored {
  const [outcome] = analyse(checkedProblem(problem), { ...request, modes: eigenvalues?.length });
  const { roughError, accuracy } = outcome.result;
  const common = { roughError, estimate: accuracy?.energy, isReached: accuracy?.reached };
  if (!("run" in outcome)) {
    const { modes, accuracy: bars } = outcome.result;
    const misses = modes.map(({ eigenvalue }, k) => eigenvalue - eigenvalues![k]);
    // Less the work on the jumps, an eigenvalue is too high by the energy of its mode's error.
    const errors = misses.map((miss, k) =>
      eigenvalues![k] > 0 ? Math.sqrt(Math.abs(miss - outcome.verdicts()[k].slip()) / eigenvalues![k]) : 0,
    );
    const overBars = misses.map((miss, k) => (bars && miss !== 0 ? Math.abs(miss) / bars.modes[k].eigenvalue : 0));
    return { ...common, trueError: Math.max(...errors), overBar: Math.max(...overBars) };
  }
  const { result, run } = outcome;
  const trueError = trueErrorOf(run.field);
  if (!result.accuracy) return { ...common, trueError, overBar: 0 };
  const { layout } = run.discretisation.model;
  const { quantities, pde } = run.field.physics;
  const key = pde.headline.find((each) => each !== "u")!;
  const { error, singular } = result.accuracy.extremes[key].max;
  const { value, point } = singular?.away ?? result.extremes[key].max;
  // A peak that is not singular is still only the greatest away from the points that are.
  const discs = result.accuracy.singularities.map(({ point: [x, y] }) => {
    const [radius, apart] = [0.02 * layout.size, Math.hypot(x - point[0], y - point[1])];
    return { point: [x, y] as const, radius: apart < 0.99 * radius ? apart / 2 : radius };
  });
  const k = quantities.findIndex((quantity) => quantity.key === key);
  const peak = Math.max(
    truePeakOf(run.field, k, discs),
    ...discs.map((disc) => truePeakOnEdge(run.field, layout, k, disc)),
  );
  return { ...common, trueError, overBar: Math.abs(value - peak) / (singular?.away.error ?? error!) };
}

const RUNS = [{ accuracy: 1e-2 }, { accuracy: 1e-3, goal: "peak" }] as const;

/** Ratios to the truth, from a plain solve, an estimate, and two adaptive runs. */
export function trialsOf(
  known: Known,
): Record<"rough" | "estimates" | "overAccuracy" | "overBar", number[]> & { isReached: boolean } {
  const plain = score(known, {});
  const estimated = score(known, { estimate: true });
  const adapted = RUNS.map((run) => score(known, known.eigenvalues ? { accuracy: run.accuracy } : run));
  return {
    rough: [plain.roughError / plain.trueError],
    // A mesh may come to hold a solution exactly, and no residual shows the round-off that is left.
    estimates: adapted.flatMap(({ estimate, trueError }) => (trueError > 1e-9 ? estimate! / trueError : [])),
    overAccuracy: adapted.map(({ trueError }, k) => trueError / RUNS[k].accuracy),
    overBar: [estimated, ...adapted].map(({ overBar }) => overBar),
    isReached: adapted.every(({ isReached }) => isReached),
  };
}

export function trust(): Section {
  const targets = Object.entries(KNOWN).flatMap(([group, problems]): Target[] => {
    const trials = Object.values(problems).map(trialsOf);
    const all = (key: "rough" | "estimates" | "overAccuracy" | "overBar"): number[] =>
      trials.flatMap((trial) => trial[key]).toSorted((a, b) => a - b);
    if (all("overBar").some(Number.isNaN)) throw new Error("a bar is not a number");
    const median = (values: number[]): number => values[values.length >> 1];
    return [
      [`${group}: problems`, trials.length],
      [`${group}: runs that say that their goal is out of reach`, trials.filter(({ isReached }) => !isReached).length],
      [`${group}: roughError / true error, greatest`, all("rough").at(-1)!, 3],
      [`${group}: true error / roughError, greatest`, 1 / all("rough")[0], 3],
      [`${group}: adapted estimate / true error, least`, all("estimates")[0]],
      [`${group}: the same, median`, median(all("estimates"))],
      [`${group}: the same, greatest`, all("estimates").at(-1)!],
      [`${group}: true error / accuracy, greatest`, all("overAccuracy").at(-1)!, 1],
      [`${group}: true error of a peak / its bar, median`, median(all("overBar"))],
      [`${group}: the same, greatest`, all("overBar").at(-1)!, 1],
    ];
  });
  return { targets };
}
