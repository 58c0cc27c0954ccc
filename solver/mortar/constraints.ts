import { type Side, wholeSide } from "../../geometry/sides.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import type { Prescribed } from "../assembly/boundary.ts";
import type { Space } from "../mesh/space.ts";
import { traceOf } from "../mesh/trace.ts";
import type { Interface } from "./interface.ts";

/** What holds for every kind of multiplier: which coefficients are one, which are given, and which lie on interfaces. */
export interface Constraints {
  readonly size: number;
  readonly components: number;
  /** The least coefficient that is the same as a given one. */
  readonly representative: (dof: number) => number;
  /** For each given coefficient, the conditions that prescribe it. The first gives its value. */
  readonly fixed: readonly (readonly Prescribed[])[];
  /** Γ: the coefficients on interfaces and on collapsed sides, rising. */
  readonly tiedDofs: Int32Array;
}

/** Joins the nodes of glued interfaces and of collapsed sides, and groups the Dirichlet data accordingly. */
export function findConstraints(
  space: Space,
  components: number,
  sides: readonly Side[],
  interfaces: readonly Interface[],
  prescribed: readonly Prescribed[],
): Constraints {
  const same = new Partition();
  const poles = sides.flatMap((side) => (side.collapsed ? [traceOf(space, wholeSide(side))] : []));
  for (const { nodes } of poles) for (const node of nodes) same.join(nodes[0], node);
  for (const { slave, master, contact } of interfaces.filter(({ kind }) => kind === "glued")) {
    const others = contact.reversed ? master.nodes.toReversed() : master.nodes;
    slave.nodes.forEach((node, i) => same.join(node, others[i]));
  }
  const representative = (dof: number): number =>
    same.find(Math.floor(dof / components)) * components + (dof % components);
  const fixed = groupBy(prescribed, ({ dof }) => representative(dof));
  const tied = new Set<number>();
  for (const { nodes } of [...poles, ...interfaces.flatMap(({ slave, master }) => [slave, master])]) {
    for (const node of nodes) for (let c = 0; c < components; c++) tied.add(node * components + c);
  }
  return {
    size: space.nodes * components,
    components,
    representative,
    fixed: [...fixed.values()],
    tiedDofs: Int32Array.from(tied).toSorted(),
  };
}
