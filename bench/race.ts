// The time to an accuracy, against FreeFEM on the same parts; and what the rough error adds to a plain solve.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Solution } from "../solver/index.ts";
import { bestTimes, COMMAND, PEAK_MEMORY, peakMemoryOf } from "./measure.ts";
import type { Section, Target } from "./report.ts";

const FOLDER = "bench/race";
const FREEFEM = "FreeFem++-nw";
const REPEATS = 3;

/** The converged energy, and FreeFEM's fastest order, density and way of meshing for an error of 1e-3. */
type Case = { energy: number; freefem: [order: number, density: number, mode: number] };

/** Node would read extra certificates before it starts, which no solve needs. */
const ENVIRONMENT = { FF_LOADPATH: "/usr/lib/freefem++", ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function run(program: string, words: readonly string[], cwd?: string): { stdout: string; stderr: string } {
  const { stdout, stderr, status } = spawnSync(program, words, {
    cwd,
    env: ENVIRONMENT,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`${program} failed: ${stderr || stdout}`);
  return { stdout, stderr };
}

const solveWords = (file: string, ...flags: string[]): string[] => [COMMAND, "solve", file, ...flags];

export const race = (): Section => raceOf("cases.json");
/** Parts of the same sort, which no constant of the loop was chosen on. */
export const otherRace = (): Section => raceOf("others.json");

/** The plates with many holes, whose ratio has a target of its own. */
const PERFORATED = ["holes", "stagger"];

function raceOf(list: string): Section {
  const cases: Record<string, Case> = JSON.parse(readFileSync(join(FOLDER, list), "utf8"));
  const hasPeer = !spawnSync(FREEFEM, ["-v", "0"], { env: ENVIRONMENT, input: "" }).error;
  const targets: Target[] = [];
  const ratios: number[] = [];
  for (const [name, { energy, freefem }] of Object.entries(cases)) {
    const ours = solveWords(join(FOLDER, `${name}.json`), "--accuracy", "1e-3");
    const { stdout, stderr } = run(process.execPath, [...PEAK_MEMORY, ...ours, "--json"]);
    const solution: Solution = JSON.parse(stdout);
    const theirs = [
      "-v",
      "0",
      "-ns",
      `${name}.edp`,
      `-DP${freefem[0]}ON=1`,
      "-m",
      `${freefem[1]}`,
      "-mode",
      `${freefem[2]}`,
    ];
    const jobs = [() => run(process.execPath, ours), ...(hasPeer ? [() => run(FREEFEM, theirs, FOLDER)] : [])];
    const [seconds, peerSeconds] = bestTimes(jobs, REPEATS);
    targets.push(
      [`${name}: unknowns`, solution.unknowns],
      [`${name}: estimated error`, solution.accuracy!.energy, 1e-3],
      [`${name}: error by the energy`, Math.sqrt(Math.abs(solution.energy / energy - 1)), 1e-3],
      [`${name}: GB`, peakMemoryOf(stderr) / 1e9, 1],
      [`${name}: seconds`, seconds],
    );
    if (!hasPeer) continue;
    ratios.push(seconds / peerSeconds);
    targets.push(
      [`${name}: FreeFEM's seconds`, peerSeconds],
      [`${name}: ratio`, ratios.at(-1)!, PERFORATED.includes(name) ? 2.5 : undefined],
    );
  }
  if (!hasPeer) return { targets, notes: ["For the ratios, install Debian's freefem++ and libfreefem++."] };
  return {
    targets: [...targets, ["geometric mean of the ratios", ratios.reduce((a, b) => a * b) ** (1 / ratios.length), 7]],
  };
}

/** A program that solves a problem file, reads its peak, and then its rough error. It prints the process's age before and after that. */
const READER = `
  import { readFileSync } from "node:fs";
  import { dirname, join } from "node:path";
  const [library, file, refine] = process.argv.slice(1);
  const { readProblem, solve } = await import(library);
  const readFile = async (name) => readFileSync(join(dirname(file), name));
  const solution = solve(await readProblem(readFileSync(file), { readFile }), { refine: Number(refine) });
  solution.extremes.u.max.value;
  const before = performance.now();
  solution.roughError;
  console.log(before, performance.now());`;

export function roughError(): Section {
  const parts = ["notch", "link", "sink", "holes"].map((name) => [name, join(FOLDER, `${name}.json`), "0"]);
  const annulus = ["0", "2"].map((refine) => [
    `annulus-benchmark, refined ${refine} times`,
    "examples/annulus-benchmark.json",
    refine,
  ]);
  const targets = [...parts, ...annulus].map(([name, file, refine]): Target => {
    const words = ["--input-type=module", "-e", READER, pathToFileURL(resolve("dist/index.js")).href, file, refine];
    const runs = Array.from({ length: REPEATS }, () => run(process.execPath, words).stdout.split(" ").map(Number));
    const added = Math.min(...runs.map(([before, after]) => after - before));
    return [`${name}: rough error / plain solve`, added / Math.min(...runs.map(([before]) => before)), 0.25];
  });
  return { targets };
}
