// What a solve is expected to cost with each solver, from the counts of the mesh alone. The constants are fitted to
// `npm run bench`; only their ratios matter for the choice.
import type { Layout } from "../../geometry/layout.ts";
import type { SolverReport } from "../linalg/solver.ts";
import { meshSize } from "../mesh/knots.ts";
import type { MeshRule } from "../mesh/rules.ts";
import { LIMITS } from "../problem/limits.ts";
import type { Overrides } from "../problem/types.ts";
import type { SolverChoice } from "./choose.ts";

export interface Cost {
  readonly bytes: number;
  readonly seconds: number;
}

export interface Costs {
  readonly dofs: number;
  readonly direct: Cost;
  readonly multigrid: Cost;
  /** The seconds of one iteration of multigrid. */
  readonly iteration: number;
}

/** Bytes that a coefficient takes outside the matrices: vectors, T, and the ordering or the levels' vectors. */
const BYTES_PER_DOF = 260;
/** Bytes that a Gauss point of one direction takes in its tables. It counts on very long, thin meshes. */
const BYTES_PER_LINE_POINT = 400;

/** `loads` is the number of loads that will be solved for. */
export function estimateCosts(
  { patches, interfaces }: Pick<Layout, "patches" | "interfaces">,
  meshes: readonly (readonly MeshRule[])[],
  components: number,
  loads: number = 1,
): Costs {
  let [dofs, entries, factor, flops, shared, edge, deep] = [0, 0, 0, 0, 0, 0, 0];
  patches.forEach((patch, i) => {
    const [u, v] = patch.knots.map((knots, d) => meshSize(knots, meshes[i][d]));
    const own = components * u.count * v.count;
    // Each level of nested dissection adds about 7.75 p² entries for each unknown, less near the patch's sides.
    const narrowest = Math.min(u.count / u.degree, v.count / v.degree);
    const separator = components * u.degree * v.degree;
    dofs += own;
    entries += own * components * (2 * u.degree + 1) * (v.degree + 1);
    factor += own * separator * Math.max(6, 7.75 * (Math.log2(narrowest) - 2.2));
    flops += 17 * own * separator ** 2 * narrowest;
    shared += own * BYTES_PER_DOF + BYTES_PER_LINE_POINT * (u.count * (u.degree + 1) + v.count * (v.degree + 1));
    edge += (components * (u.count + v.count)) / 2;
    // Grading makes elements thin across an interface, and the strip along it then takes a good part of the patch.
    const grading = Math.max(...meshes[i].flatMap((rule) => (rule.knots.length > 0 ? [Infinity] : rule.grading)));
    if (grading > 1 && interfaces.length > 0)
      deep += own * Math.min(1, 2 * (5 / Math.min(u.count, v.count)) ** (1 / grading));
  });
  // The interfaces' unknowns. Multigrid couples them anew on each level, and solves on strips along them.
  const tied = (edge * interfaces.length) / patches.length;
  const inStrips = deep / dofs;
  const factorising = 3e-6 * dofs + flops / 1.5e10 + factor * 2.2e-8;
  const iteration = 1e-7 * dofs + 7e-9 * entries + 1e-5 * components * tied + inStrips * 1.2e-8 * factor;
  const setup =
    0.04 + 1e-6 * dofs + 4e-8 * entries + 3e-3 * interfaces.length + 2e-4 * components * tied + inStrips * factorising;
  return {
    dofs,
    direct: {
      bytes: shared + 8 * (entries + 1.15 * factor),
      seconds: factorising + loads * 4e-9 * factor,
    },
    multigrid: {
      bytes: shared + 8 * 2.7 * entries + 3e4 * components * tied + inStrips * (8 * factor + 24 * entries),
      seconds: setup + loads * (components === 1 ? 5 : 7) * (tied > 0 ? 2 : 1) * iteration,
    },
    iteration,
  };
}

/** The solver that is asked for or, for `auto`, the faster of those that fit in the limit of gigabytes. */
export function pickSolver(
  costs: Costs,
  { solver = "auto", maxMemory = LIMITS.memory }: Overrides,
): SolverReport["method"] {
  if (solver !== "auto") return solver;
  const { direct, multigrid } = costs;
  if (Math.max(direct.bytes, multigrid.bytes) > maxMemory * 1e9)
    return direct.bytes < multigrid.bytes ? "direct" : "multigrid";
  return direct.seconds < multigrid.seconds ? "direct" : "multigrid";
}

/** The coefficients, and the bytes of the solver that would be picked. */
export function estimateMemory(costs: Costs, overrides: Overrides): { dofs: number; bytes: number } {
  return { dofs: costs.dofs, bytes: costs[pickSolver(costs, overrides)].bytes };
}

/** Iterations at which multigrid gives up if nothing else can solve, or if it was asked for by name. */
const MOST_ITERATIONS = 1000;

/** How long multigrid may try, and why nothing else would be left if it failed. */
export function fallbackOf(
  { direct, iteration }: Costs,
  { solver = "auto", maxMemory = LIMITS.memory }: Overrides,
): Pick<SolverChoice, "patience" | "noFallback"> {
  if (direct.bytes <= maxMemory * 1e9)
    return { patience: solver === "auto" ? Math.max(30, direct.seconds / iteration / 2) : MOST_ITERATIONS };
  const need = `the direct solver needs about ${Number((direct.bytes / 1e9).toPrecision(2))} GB, above the limit of ${maxMemory} GB`;
  return { patience: MOST_ITERATIONS, noFallback: `${need}; use a coarser mesh, or raise the limit with --max-memory` };
}
