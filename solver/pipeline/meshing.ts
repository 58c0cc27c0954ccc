import { InputError, within } from "../../src/base/errors.ts";
import { type Mesh, planMesh, type PlannedInterface } from "../mesh/plan.ts";
import { meshRules, type MeshRules } from "../mesh/rules.ts";
import { traceKnots } from "../mesh/segments.ts";
import type { Model } from "../model/model.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import { LIMITS } from "../problem/limits.ts";
import { HEAT_PATH, type Overrides } from "../problem/types.ts";
import { estimateCosts, estimateMemory } from "./cost.ts";

/** Arrays are indexed by 32-bit integers. */
const MOST_DOFS = 2e7;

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
function denseCouplingMemory({ knots, interfaces }: Mesh, components: number): number {
  const entries = ({ contact: { first, second }, ranges }: PlannedInterface): number => {
    const [slave, master] = [traceKnots(knots, first), traceKnots(knots, second)];
    return ((2 * slave.degree + 6) * slave.count * master.count + slave.count ** 2 + master.count ** 2) / ranges.length;
  };
  return interfaces.reduce((sum, each) => sum + (each.kind === "mortar" ? 24 * components ** 2 * entries(each) : 0), 0);
}

/** The rules for a model's mesh, and for that of its heat problem. */
export interface Meshing {
  readonly rules: MeshRules;
  readonly heat?: MeshRules;
}

/** The rules that a problem and some options give. */
export function meshingOf(model: Model, overrides: Overrides): Meshing {
  const rulesOf = ({ problem, layout }: Model): MeshRules => meshRules(problem.mesh, layout.patches, overrides);
  const heat = model.heat?.();
  return { rules: rulesOf(model), heat: heat && within(HEAT_PATH, () => rulesOf(heat)) };
}

/** Settles the knots and the slaves, after checking that solving with these kinds of coupling would fit. */
export function meshWithinMemory(
  { layout, physics, coupling, cuts }: Model,
  rules: MeshRules,
  kinds: readonly Multipliers[],
  overrides: Overrides,
): Mesh & { estimate: { dofs: number; bytes: number } } {
  const { slaveSide, maxMemory } = overrides;
  const estimate = estimateMemory(estimateCosts(layout, rules, physics.components), overrides);
  checkMemory(estimate, maxMemory);
  const mesh = planMesh(layout, rules, slaveSide ? { ...coupling, slaves: [], slaveSide } : coupling, cuts);
  if (kinds.includes("dual")) {
    estimate.bytes += denseCouplingMemory(mesh, physics.components);
    checkMemory(estimate, maxMemory, "dual coupling on this mesh");
  }
  return { ...mesh, estimate };
}
