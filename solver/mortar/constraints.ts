import { type Side, wholeSide } from "../../geometry/sides.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import type { Claim } from "../constraints/dirichlet.ts";
import { inOrder, type Relation } from "../constraints/relation.ts";
import { dofsOf, type Space } from "../space/space.ts";
import { type Trace, traceOf } from "../space/trace.ts";
import { rigidEnds } from "./ends.ts";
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
  readonly relations: readonly Relation[];
  /** The collapsed sides. */
  readonly poles: readonly Trace[];
  /** The coefficients on interfaces, on collapsed sides and in relations, rising. `tiedIndex` leads back, and is −1 elsewhere. */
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
  given: readonly Relation[] = [],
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
  const relations = inOrder([...given, ...rigidEnds(given, interfaces, same, components)], representative);

  const traces = [...poles, ...interfaces.flatMap(({ slave, master }) => [slave, master])];
  const tiedNodes = [
    ...traces.flatMap(({ nodes }) => [...nodes]),
    ...relations.flatMap(({ dofs }) => dofs.map((dof) => Math.floor(dof / components))),
  ];
  const { tiedDofs, tiedIndex } = tiedCoefficients(tiedNodes, space.nodes * components, components);

  const members = groupBy(tiedDofs, representative);
  const prescribed = Array.from(
    groupBy(claims, ({ dof }) => representative(dof)),
    ([first, shared]) => ({ dofs: members.get(first) ?? [first], claims: shared }),
  );
  return { size: tiedIndex.length, components, representative, prescribed, relations, poles, tiedDofs, tiedIndex };
}

/** The same constraints with some more nodes tied. */
export function withTied(constraints: Constraints, nodes: readonly number[]): Constraints {
  if (nodes.length === 0) return constraints;
  const { tiedDofs, size, components } = constraints;
  const known = Array.from(tiedDofs, (dof) => Math.floor(dof / components));
  return { ...constraints, ...tiedCoefficients([...known, ...nodes], size, components) };
}

function tiedCoefficients(
  nodes: readonly number[],
  size: number,
  components: number,
): Pick<Constraints, "tiedDofs" | "tiedIndex"> {
  const tiedDofs = dofsOf(Int32Array.from(new Set(nodes)).toSorted(), components);
  const tiedIndex = new Int32Array(size).fill(-1);
  tiedDofs.forEach((dof, k) => (tiedIndex[dof] = k));
  return { tiedDofs, tiedIndex };
}
