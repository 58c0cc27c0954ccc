import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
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

function inTemporaryFolder<T>(work: (folder: string) => T): T {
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

const REPORT_MEMORY = "data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))";

/** Runs the real command in a new process, so that the time includes compiling and warming up. */
function solveOnce(problem: Problem, ...flags: string[]): Measurement {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ["--import", REPORT_MEMORY, COMMAND, "solve", "-", "--json", ...flags],
    {
      input: JSON.stringify(problem),
      encoding: "utf8",
    },
  );
  if (status !== 0) throw new Error(stderr);
  const summary: Summary = JSON.parse(stdout);
  return { ...summary, memory: 1024 * Number(stderr.trim().split("\n").at(-1)) };
}

const fastest = (runs: Measurement[]): Measurement =>
  runs.reduce((a, b) => (a.seconds.total <= b.seconds.total ? a : b));

/** The fastest run of each problem. They take turns, so that all meet the same load on the machine. */
export function fastestOfEach(problems: readonly Problem[], repeats: number = REPEATS): Measurement[] {
  const rounds = Array.from({ length: repeats }, () => problems.map((problem) => solveOnce(problem)));
  return problems.map((_, i) => fastest(rounds.map((round) => round[i])));
}

const READ_SYSTEM = `
function data = numbers(name)
  file = fopen(name); fgetl(file); data = sscanf(fread(file, Inf, "*char")', "%f"); fclose(file);
end
a = numbers("A.mtx"); L = sparse(a(4:3:end), a(5:3:end), a(6:3:end), a(1), a(2));
A = L + tril(L, -1)'; b = numbers("b.mtx")(3:end); ours = numbers("x.mtx")(3:end);
save -binary system.bin A b ours
`;

const TIME_BACKSLASH = `
tic; x = A \\ b; seconds = toc;
if (!strcmpi(matrix_type(A), "positive definite")) error("backslash did not use Cholesky"); end
printf("%g\\n%g\\n%s\\n", seconds, norm(x - ours) / norm(x), version("-blas"));
`;

export const hasOctave = (): boolean => spawnSync("octave-cli", ["--version"]).status === 0;

export interface Race {
  readonly ours: Measurement;
  /** Seconds in a new process, like ours. */
  readonly backslash: number;
  /** Seconds in a process that has parsed the Matrix Market files, and so has memory to reuse. */
  readonly onUsedHeap: number;
  /** The relative difference of the two solutions. */
  readonly difference: number;
  readonly blas: string;
}

/**
 * Our whole job against Octave's backslash, that is CHOLMOD, on the system that we solve. They take turns, so that
 * both meet the same load on the machine. Octave has one thread, and the BLAS kernel of its own choice.
 */
export function race(problem: Problem): Race {
  return inTemporaryFolder((folder) => {
    solveOnce(problem, "--matrix", folder);
    const threads = { OMP_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1", OPENBLAS_NUM_THREADS: "1" };
    const env = { ...process.env, ...threads, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    const octave = (script: string): string[] => {
      writeFileSync(join(folder, "script.m"), `1;${script}`);
      return execFileSync("octave-cli", ["--quiet", "--no-history", "script.m"], {
        cwd: folder,
        env,
        encoding: "utf8",
      }).split("\n");
    };
    const rounds = Array.from({ length: REPEATS }, () => ({
      ours: solveOnce(problem),
      used: octave(READ_SYSTEM + TIME_BACKSLASH),
      fresh: octave(`load system.bin${TIME_BACKSLASH}`),
    }));
    const [, difference, blas] = rounds[0].fresh;
    const best = (key: "used" | "fresh"): number => Math.min(...rounds.map((round) => Number(round[key][0])));
    return {
      ours: fastest(rounds.map(({ ours }) => ours)),
      backslash: best("fresh"),
      onUsedHeap: best("used"),
      difference: Number(difference),
      blas,
    };
  });
}
