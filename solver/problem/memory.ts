import type { Patch } from "../../geometry/patch.ts";
import { InputError } from "../../src/base/errors.ts";
import { meshSize } from "../mesh/knots.ts";
import { type Plan, planMesh, type PlannedInterface } from "../mesh/plan.ts";
import { type MeshRule, meshRules } from "../mesh/rules.ts";
import { traceKnots } from "../mesh/trace.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import { LIMITS } from "./limits.ts";
import type { Model } from "./model.ts";
import type { Overrides } from "./types.ts";

/** Bytes that a coefficient takes outside K and the factor: vectors, T, the ordering and the fronts' rows. */
const BYTES_PER_DOF = 260;
/** Bytes that a point of one line of Gauss points takes in assembly. It counts on very long, thin meshes. */
const BYTES_PER_LINE_POINT = 400;
/** Arrays are indexed by 32-bit integers. */
const MOST_DOFS = 2e7;

/** The memory that a solve is expected to need, from the counts of the mesh alone. */
export function estimateMemory(
  patches: readonly Patch[],
  meshes: readonly (readonly MeshRule[])[],
  components: number,
): { dofs: number; bytes: number } {
  let dofs = 0;
  let bytes = 0;
  patches.forEach((patch, i) => {
    const [u, v] = patch.knots.map((knots, d) => meshSize(knots, meshes[i][d]));
    const own = components * u.count * v.count;
    const stencil = (2 * u.degree + 1) * (v.degree + 1);
    // Each level of nested dissection adds about 7.75 p² entries for each unknown, less near the patch's sides.
    const levels = Math.log2(Math.min(u.count / u.degree, v.count / v.degree));
    const fill = u.degree * v.degree * Math.max(6, 7.75 * (levels - 2.2));
    dofs += own;
    bytes += own * (8 * components * (stencil + 1.15 * fill) + BYTES_PER_DOF);
    bytes += BYTES_PER_LINE_POINT * (u.count * (u.degree + 1) + v.count * (v.degree + 1));
  });
  return { dofs, bytes };
}

/** Refuses work that would pass the limit, which is in gigabytes. */
export function checkMemory(
  { dofs, bytes }: { dofs: number; bytes: number },
  limit: number = LIMITS.memory,
  what: string = "this mesh",
): void {
  const count = (): string => (dofs < 1e12 ? dofs.toLocaleString("en") : dofs.toExponential(1));
  if (bytes > limit * 1e9) {
    const need = `${what}, with ${count()} coefficients, needs about ${Number((bytes / 1e9).toPrecision(2))} GB`;
    throw new InputError(
      `${need}, above the limit of ${limit} GB; use a coarser mesh, or raise the limit with --max-memory`,
      { path: ["mesh"] },
    );
  }
  if (dofs > MOST_DOFS)
    throw new InputError(`${count()} coefficients pass the limit of ${MOST_DOFS.toLocaleString("en")}`, {
      path: ["mesh"],
    });
}

/** Bytes of the dense blocks that exact duals put in T and in Tᵀ K T, where p + 1 rows of the slave meet the master. */
function denseCouplingMemory({ knots, interfaces }: Plan, components: number): number {
  const entries = ({ contact: { first, second }, ranges }: PlannedInterface): number => {
    const [slave, master] = [traceKnots(knots, first), traceKnots(knots, second)];
    return ((2 * slave.degree + 6) * slave.count * master.count + slave.count ** 2 + master.count ** 2) / ranges.length;
  };
  return interfaces.reduce((sum, each) => sum + (each.kind === "mortar" ? 24 * components ** 2 * entries(each) : 0), 0);
}

/** Settles a model's knots and slaves, after checking that solving it with these kinds of coupling would fit. */
export function planWithinMemory(
  { problem, layout, physics, coupling, cuts }: Model,
  kinds: readonly Multipliers[],
  overrides: Overrides,
): Plan & { estimate: { dofs: number; bytes: number } } {
  const { slaveSide, maxMemory } = overrides;
  const rules = meshRules(problem.mesh, layout.patches, overrides);
  const estimate = estimateMemory(layout.patches, rules, physics.components);
  checkMemory(estimate, maxMemory);
  const plan = planMesh(layout, rules, slaveSide ? { ...coupling, slaves: [], slaveSide } : coupling, cuts);
  if (kinds.includes("dual")) {
    estimate.bytes += denseCouplingMemory(plan, physics.components);
    checkMemory(estimate, maxMemory, "dual coupling on this mesh");
  }
  return { ...plan, estimate };
}
