// A mortar coupling leaves the two ends of an interface apart. Rigid stretches that end there would carry that gap
// along all their length, and slip past their neighbour or their periodic image. So those ends are tied.
import { Partition } from "../../src/base/partition.ts";
import { ON_RIGID, RANKS, type Relation } from "../constraints/relation.ts";
import type { Interface, Piece } from "./interface.ts";

/** One end of an interface: the slave's node there, and the position of the master's in its trace. */
interface End {
  readonly piece: Piece;
  readonly slave: number;
  readonly opposite: number;
}

/** The relations slave = turn · master + jump, at the ends that rigid stretches reach. `same` joins glued nodes. */
export function rigidEnds(
  relations: readonly Relation[],
  interfaces: readonly Interface[],
  same: Partition,
  components: number,
): Relation[] {
  const rigid = relations.filter(({ rank }) => rank === RANKS.rigid);
  if (rigid.length === 0) return [];
  const ends = interfaces.filter(({ kind, pieces }) => kind === "mortar" && !pieces[0].law?.stiffness).flatMap(endsOf);
  // Several patches may meet in one vertex, of which only one has the rigid stretch.
  const vertices = new Partition();
  for (const { piece, slave, opposite } of ends)
    vertices.join(same.find(slave), same.find(piece.master.nodes[opposite]));
  const vertexOf = (node: number): number => vertices.find(same.find(node));
  const entryAt = new Map(
    rigid.flatMap(({ dofs, entry }) => dofs.map((dof) => [vertexOf(Math.floor(dof / components)), entry])),
  );
  return ends.flatMap(({ piece: { master, turn, jumps }, slave, opposite }) => {
    const entry = entryAt.get(vertexOf(slave));
    if (entry === undefined) return [];
    return turn.map((row, c) => ({
      dofs: [slave * components + c, ...row.map((_, d) => master.nodes[opposite] * components + d)],
      factors: [1, ...row.map((factor) => -factor)],
      value: jumps?.[c][opposite] ?? 0,
      entry,
      slack: ON_RIGID,
      rank: RANKS.rigid,
    }));
  });
}

function endsOf({ contact, slave, master, pieces }: Interface): End[] {
  const last = master.nodes.length - 1;
  return [
    { piece: pieces[0], slave: slave.nodes[0], opposite: contact.reversed ? last : 0 },
    { piece: pieces.at(-1)!, slave: slave.nodes.at(-1)!, opposite: contact.reversed ? 0 : last },
  ];
}
