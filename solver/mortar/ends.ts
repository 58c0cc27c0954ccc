// At the end of a mortar interface, the slave's value may differ from the master's. The gap closes as the mesh is refined.
import { Partition } from "../../src/base/partition.ts";
import { ON_RIGID, RANKS, type Relation } from "../constraints/relation.ts";
import type { Interface, Piece } from "./interface.ts";

/** One end of an interface, with its node on each side. */
export interface End {
  readonly piece: Piece;
  readonly slave: number;
  readonly master: number;
  /** The slave's parameter there. */
  readonly t: number;
  /** For each component, what would close the gap: slave − turn · master = jump. */
  readonly ties: readonly Pick<Relation, "dofs" | "factors" | "value">[];
}

export function endsOfInterface({ contact, slave, master, pieces }: Interface): End[] {
  return [true, false].map((isStart) => {
    const piece = pieces.at(isStart ? 0 : -1)!;
    const opposite = isStart === contact.reversed ? master.nodes.length - 1 : 0;
    const nodes = { slave: slave.nodes.at(isStart ? 0 : -1)!, master: master.nodes[opposite] };
    const ties = piece.turn.map((row, c) => ({
      dofs: [nodes.slave * row.length + c, ...row.map((_, d) => nodes.master * row.length + d)],
      factors: [1, ...row.map((factor) => -factor)],
      value: piece.jumps?.[c][opposite] ?? 0,
    }));
    return { piece, ...nodes, t: isStart ? slave.knots.start : slave.knots.end, ties };
  });
}

/**
 * The ties of the ends that rigid stretches reach. Those would carry the gap along all their length, and so slip past
 * their neighbour or their periodic image. Across a spring or a conductance a gap is right. `same` joins glued nodes.
 */
export function rigidEnds(
  relations: readonly Relation[],
  interfaces: readonly Interface[],
  same: Partition,
  components: number,
): Relation[] {
  const rigid = relations.filter(({ rank }) => rank === RANKS.rigid);
  if (rigid.length === 0) return [];
  const ends = interfaces
    .filter(({ kind, pieces }) => kind === "mortar" && !pieces[0].law?.stiffness)
    .flatMap(endsOfInterface);
  // Several patches may meet in one vertex, of which only one has the rigid stretch.
  const vertices = new Partition();
  for (const { slave, master } of ends) vertices.join(same.find(slave), same.find(master));
  const vertexOf = (node: number): number => vertices.find(same.find(node));
  const entryAt = new Map(
    rigid.flatMap(({ dofs, entry }) => dofs.map((dof) => [vertexOf(Math.floor(dof / components)), entry])),
  );
  return ends.flatMap(({ slave, ties }) => {
    const entry = entryAt.get(vertexOf(slave));
    return entry === undefined ? [] : ties.map((tie) => ({ ...tie, entry, slack: ON_RIGID, rank: RANKS.rigid }));
  });
}
