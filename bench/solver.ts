import { execFileSync } from "node:child_process";
import { bestTimes, COMMAND, fastestOfEach, hasOctave, type Measurement, race } from "./measure.ts";
import { type CaseName, PROBLEMS } from "./problems.ts";
import type { Section, Target } from "./report.ts";

function measure(names: CaseName[], repeats?: number): [Measurement[], Section["runs"]] {
  const results = fastestOfEach(
    names.map((name) => PROBLEMS[name]()),
    repeats,
  );
  return [results, names.map((name, i) => [name, results[i]])];
}

export function cholmod(): Section {
  const names: CaseName[] = ["annulus", "plane strain", "degree 5"];
  const races = hasOctave() ? names.map((name) => race(PROBLEMS[name]())) : [];
  const results = races.length > 0 ? races.map(({ ours }) => ours) : measure(names)[0];
  const [{ seconds, memory, energy }] = results;
  return {
    runs: names.map((name, i) => [name, results[i]]),
    targets: [
      ...races.flatMap(({ ours, backslash, onUsedHeap, difference }, i): Target[] => [
        [`${names[i]}: backslash, seconds`, backslash],
        [`${names[i]}: total / backslash`, ours.seconds.total / backslash, i === 0 ? 0.7 : 1],
        [`${names[i]}: total / backslash on a used heap`, ours.seconds.total / onUsedHeap],
        [`${names[i]}: difference of the solutions`, difference, 1e-9],
      ]),
      ["annulus: assembly / total", seconds.assembly / seconds.total, 0.25],
      ["annulus: peak MB", memory / 1e6, 350],
      ["annulus: relative error of twice the energy", Math.abs((2 * energy) / 0.1440036527513 - 1), 1e-6],
    ],
    notes: [races[0]?.blas ?? "Install Octave (octave-cli on the PATH) to time CHOLMOD on the same matrices."],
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
  const against = (name: string, a: Measurement, b: Measurement): Target[] => [
    [`${name}: factor entries, dual / enhanced`, a.factor.nonzeros / b.factor.nonzeros],
    [`${name}: factorisation, dual / enhanced`, a.seconds.factorisation / b.seconds.factorisation],
    [`${name}: total, dual / enhanced`, a.seconds.total / b.seconds.total],
  ];
  return {
    runs,
    targets: [
      ["curved: coupling / total", enhanced.seconds.coupling / enhanced.seconds.total, 0.05],
      ["curved: total / one patch", enhanced.seconds.total / single.seconds.total, 1.3],
      ...against("curved", dual, enhanced),
      ...against("thin", thinDual, thinEnhanced),
      ["16 x 16 patches: total / one patch", tiled.seconds.total / annulus.seconds.total, 2],
    ],
  };
}

export function scaling(): Section {
  const [[small, large, million], runs] = measure(["annulus", "660,000", "million"], 2);
  return {
    runs,
    targets: [
      ["ten times the unknowns: assembly", large.seconds.assembly / small.seconds.assembly, 12],
      ["ten times the unknowns: factorisation", large.seconds.factorisation / small.seconds.factorisation, 35],
      ["ten times the unknowns: peak memory", large.memory / small.memory, 14],
      ["a million unknowns: peak GB", million.memory / 1e9, 6],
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
