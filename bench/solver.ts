import { execFileSync } from "node:child_process";
import { bestTimes, COMMAND, fastestOfEach, type Measurement, runOnce, solveOnce } from "./measure.ts";
import { PEER_PACKAGES, race } from "./peers.ts";
import { type CaseName, example, PROBLEMS } from "./problems.ts";
import type { Section, Target } from "./report.ts";

function measure(names: CaseName[], repeats?: number): [Measurement[], NonNullable<Section["runs"]>] {
  const results = fastestOfEach(
    names.map((name) => [PROBLEMS[name]()]),
    repeats,
  );
  return [results, names.map((name, i) => [name, results[i]])];
}

/** Each case with the most that our whole job may take of the better peer's solve, and the rounds that are run. */
const RACES: [CaseName, number, number][] = [
  ["annulus", 1.2, 5],
  ["degree 5", 0.6, 3],
  ["plane strain", 0.4, 2],
  ["million", 0.6, 1],
];

export function peers(): Section {
  const races = RACES.map(([name, most, rounds]) => ({ name, most, ...race(PROBLEMS[name](), rounds) }));
  const { memory, energy } = races[0].ours;
  return {
    runs: races.map(({ name, ours }) => [name, ours]),
    targets: [
      ...races.flatMap(({ name, most, ours, peers: found }): Target[] =>
        found.length === 0
          ? []
          : [
              ...found.map(({ peer, seconds, iterations }): Target => [
                `${name}: ${peer}${iterations > 0 ? ` (${iterations} iterations)` : ""}, seconds`,
                seconds,
              ]),
              [
                `${name}: total / the better peer`,
                ours.seconds.total / Math.min(...found.map(({ seconds }) => seconds)),
                most,
              ],
              [`${name}: difference of the solutions`, Math.max(...found.map(({ difference }) => difference)), 1e-7],
            ],
      ),
      ["annulus: peak MB", memory / 1e6, 350],
      ["annulus: relative error of twice the energy", Math.abs((2 * energy) / 0.1440036527513 - 1), 1e-6],
    ],
    notes:
      races[0].peers.length > 0 ? [] : [`Install ${PEER_PACKAGES} to time hypre and CHOLMOD on the same matrices.`],
  };
}

export function coupling(): Section {
  const [[enhanced, dual, single, thinEnhanced, thinDual, annulus, tiled], runs] = measure([
    "curved, enhanced",
    "curved, dual",
    "curved, one patch",
    "thin, enhanced",
    "thin, dual",
    "annulus",
    "16 x 16 patches",
  ]);
  return {
    runs,
    targets: [
      ["curved: total / one patch", enhanced.seconds.total / single.seconds.total],
      ["curved: total, dual / enhanced", dual.seconds.total / enhanced.seconds.total],
      ["thin: total, dual / enhanced", thinDual.seconds.total / thinEnhanced.seconds.total],
      ["16 x 16 patches: total / one patch", tiled.seconds.total / annulus.seconds.total],
    ],
  };
}

export function scaling(): Section {
  const [[small, million, curved, single], runs] = measure(
    ["100,000", "million", "curved, a million", "one patch, a million"],
    2,
  );
  const [[largest], more] = measure(["five million"], 1);
  return {
    runs: [...runs, ...more],
    targets: [
      ["ten times the unknowns: time", million.seconds.total / small.seconds.total, 12],
      ["ten times the unknowns: peak memory", million.memory / small.memory, 12],
      ["a million unknowns: peak GB", million.memory / 1e9, 1],
      ["five million unknowns: peak GB", largest.memory / 1e9, 8],
      ["curved, a million: total / one patch", curved.seconds.total / single.seconds.total, 1.3],
    ],
  };
}

/** What multigrid finds hard: elasticity on real parts, and a mesh graded towards its interfaces. */
export function stubborn(): Section {
  const elastic = {
    "connecting-link": 4,
    "cook-membrane": 5,
    "plate-with-hole": 4,
    "thick-cylinder": 5,
    "two-material-disc": 4,
    "curved-interface-elasticity": 5,
  };
  const runs = Object.entries(elastic).map(
    ([name, refine]) => [name, solveOnce(example(name), "--refine", String(refine), "--solver", "multigrid")] as const,
  );
  const [graded, chosen, direct] = fastestOfEach(
    ["multigrid", "auto", "direct"].map((solver) => [example("l-shape"), "--refine", "5", "--solver", solver]),
    2,
  );
  return {
    runs: [...runs, ["l-shape, multigrid", graded], ["l-shape, auto", chosen], ["l-shape, direct", direct]],
    targets: [
      ["elastic examples: the most iterations", Math.max(...runs.map(([, { solver }]) => solver.iterations)), 25],
      ["l-shape: multigrid / direct", graded.seconds.total / direct.seconds.total],
      ["l-shape: auto / direct", chosen.seconds.total / direct.seconds.total, 1.3],
    ],
  };
}

export function modes(): Section {
  const problem = PROBLEMS.annulus();
  const rounds = [0, 1, 2].map(() => [
    solveOnce(problem, "--solver", "direct").seconds.total,
    runOnce("modes", problem, "--count", "10").seconds.total,
  ]);
  const [direct, ten] = [0, 1].map((k) => Math.min(...rounds.map((round) => round[k])));
  return {
    targets: [
      ["ten modes of the annulus, seconds", ten],
      ["ten modes / the direct solve", ten / direct, 5],
    ],
  };
}

export function startup(): Section {
  // Extra certificates slow every start of Node, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const node = (...args: string[]): unknown => execFileSync(process.execPath, args, { env });
  const [empty, whole] = bestTimes([() => node("-e", "0"), () => node(COMMAND, "solve", "curved-interface")], 15);
  return {
    targets: [
      ["node -e 0, seconds", empty],
      ["solve curved-interface, whole process / node -e 0", whole / empty, 6],
    ],
  };
}
