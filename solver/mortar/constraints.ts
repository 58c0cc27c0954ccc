import { type Side, wholeSide } from "../../geometry/sides.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import type { Claim } from "../assembly/boundary.ts";
import type { Space } from "../mesh/space.ts";
import { type Trace, traceOf } from "../mesh/trace.ts";
import type { Interface } from "./interface.ts";

/** Some coefficients that are one, and that Dirichlet conditions prescribe. */
export interface Prescribed {
  readonly dofs: readonly number[];
  /** The first gives the value. */
  readonly claims: readonly Claim[];
}

/** What holds for every kind of coupling: which coefficients are one, which are prescribed, and which are tied. */
export interface Constraints {
  readonly size: number;
  readonly components: number;
  /** The least coefficient that is the same as this one. */
  readonly representative: (dof: number) => number;
  readonly prescribed: readonly Prescribed[];
  /** The collapsed sides. */
  readonly poles: readonly Trace[];
  /** The coefficients on interfaces and on collapsed sides, rising. `tiedIndex` leads back, and is −1 elsewhere. */
  readonly tiedDofs: Int32Array;
  readonly tiedIndex: Int32Array;
}

/** Joins the nodes of glued interfaces and of collapsed sides, and groups the Dirichlet data accordingly. */
export function findConstraints(
  space: Space,
  components: number,
  sides: readonly Side[],
  interfaces: readonly Interface[],
  claims: readonly Claim[],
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

  const tied = new Set<number>();
  for (const { nodes } of [...poles, ...interfaces.flatMap(({ slave, master }) => [slave, master])]) {
    for (const node of nodes) for (let c = 0; c < components; c++) tied.add(node * components + c);
  }
  const tiedDofs = Int32Array.from(tied).toSorted();
  const tiedIndex = new Int32Array(space.nodes * components).fill(-1);
  tiedDofs.forEach((dof, k) => (tiedIndex[dof] = k));

  const members = groupBy(tiedDofs, representative);
  const prescribed = Array.from(
    groupBy(claims, ({ dof }) => representative(dof)),
    ([first, own]) => ({ dofs: members.get(first) ?? [first], claims: own }),
  );
  return { size: tiedIndex.length, components, representative, prescribed, poles, tiedDofs, tiedIndex };
}
