import { execFileSync, spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import type { Problem } from "../solver/index.ts";
import { fastest, inTemporaryFolder, type Measurement, solveOnce } from "./measure.ts";

export const PEER_PACKAGES = "Debian's libhypre-dev and libsuitesparse-dev";

export interface PeerRun {
  readonly peer: string;
  readonly seconds: number;
  readonly iterations: number;
  /** The relative difference of its solution from ours. */
  readonly difference: number;
}

const COMPILE = ["-O2", "-I/usr/include/hypre", "-I/usr/include/suitesparse", resolve("bench/peer-solvers.c")];

/**
 * Our whole job against the peers' solve alone, on the system that we solve. They take turns, each in a new process on
 * one thread, so that all meet the same load on the machine. Without the peers, only our time is taken.
 */
export function race(problem: Problem, repeats: number): { ours: Measurement; peers: PeerRun[] } {
  return inTemporaryFolder((folder) => {
    const program = join(folder, "peer-solvers");
    const isBuilt = spawnSync("mpicc", [...COMPILE, "-o", program, "-lHYPRE", "-lcholmod", "-lm"]).status === 0;
    const peers = isBuilt ? ["hypre", "CHOLMOD"] : [];
    const first = solveOnce(problem, ...(isBuilt ? ["--matrix", folder] : []));
    const threads = { OMP_NUM_THREADS: "1", OMP_THREAD_LIMIT: "1", OPENBLAS_NUM_THREADS: "1" };
    // The BLAS picks its own kernel.
    const env = { ...process.env, ...threads, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
    const run = (peer: string): PeerRun => {
      const output = execFileSync(program, [peer], { cwd: folder, env, encoding: "utf8" });
      const [seconds, iterations, difference] = output.split(" ").map(Number);
      return { peer, seconds, iterations, difference };
    };
    const rounds = Array.from({ length: repeats }, () => ({ ours: solveOnce(problem), theirs: peers.map(run) }));
    return {
      ours: fastest([first, ...rounds.map(({ ours }) => ours)]),
      peers: peers.map((_, k) =>
        rounds.map(({ theirs }) => theirs[k]).reduce((a, b) => (a.seconds <= b.seconds ? a : b)),
      ),
    };
  });
}
