import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Summary } from "../solver/index.ts";
import type { Problem } from "../solver/problem/types.ts";

export const REPEATS = 5;
export const COMMAND = "dist/cli/isomortar.js";

export interface Measurement extends Summary {
  /** The process's peak resident memory, in bytes. */
  readonly memory: number;
}

export function inTemporaryFolder<T>(work: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "isomortar-bench-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The least time of each job, in seconds. They take turns; other work on the machine only ever adds to a time. */
export function bestTimes(jobs: readonly (() => unknown)[], repeats: number): number[] {
  const rounds = Array.from({ length: repeats }, () =>
    jobs.map((job) => {
      const start = performance.now();
      job();
      return (performance.now() - start) / 1000;
    }),
  );
  return jobs.map((_, i) => Math.min(...rounds.map((round) => round[i])));
}

/** With these options Node prints its peak memory last, which `peakMemoryOf` reads as bytes. */
export const PEAK_MEMORY = [
  "--import",
  "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))",
];
export const peakMemoryOf = (stderr: string): number => 1024 * Number(stderr.trim().split("\n").at(-1));

/** Runs the real command in a new process, so that the time includes compiling and warming up. */
export const runOnce = (command: string, problem: Problem, ...flags: string[]): Measurement =>
  measured([command, "-", ...flags], JSON.stringify(problem));

export const solveFile = (file: string, ...flags: string[]): Measurement => measured(["solve", file, ...flags]);

function measured(words: readonly string[], input?: string): Measurement {
  const { stdout, stderr, status } = spawnSync(process.execPath, [...PEAK_MEMORY, COMMAND, ...words, "--json"], {
    input,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(stderr);
  const summary: Summary = JSON.parse(stdout);
  return { ...summary, memory: peakMemoryOf(stderr) };
}

export const solveOnce = (problem: Problem, ...flags: string[]): Measurement => runOnce("solve", problem, ...flags);

export const fastest = (runs: Measurement[]): Measurement =>
  runs.reduce((a, b) => (a.seconds.total <= b.seconds.total ? a : b));

/** The fastest run of each problem. They take turns, so that all meet the same load on the machine. */
export function fastestOfEach(jobs: readonly Parameters<typeof solveOnce>[], repeats: number = REPEATS): Measurement[] {
  const rounds = Array.from({ length: repeats }, () => jobs.map((job) => solveOnce(...job)));
  return jobs.map((_, i) => fastest(rounds.map((round) => round[i])));
}
