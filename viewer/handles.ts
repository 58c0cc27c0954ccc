import { controlPoints, distance, type Point } from "../geometry/curve.ts";
import type { GeometryData } from "../geometry/data.ts";
import type { Layout } from "../geometry/layout.ts";
import { sideIndices } from "../geometry/patch.ts";
import type { Side } from "../geometry/sides.ts";
import { groupBy } from "../src/base/collections.ts";
import { Partition } from "../src/base/partition.ts";

/** A control point that the patches of an interface share, and that can be dragged. */
export interface Handle {
  readonly point: Point;
  /** Each copy's patch, and its position among that patch's points. */
  readonly members: readonly (readonly [patch: number, index: number])[];
  readonly label: string;
}

const MOST_HANDLES = 200;

/** A point can move only if every interface that it shapes has the same control points on both sides. */
export function findHandles({ patches, sides, interfaces, tolerance }: Layout, data: GeometryData): Handle[] {
  const points = patches.map(({ net }) => controlPoints(net));
  const key = (patch: number, index: number): number => index * patches.length + patch;
  const member = (id: number): [number, number] => [id % patches.length, Math.floor(id / patches.length)];
  const pointOf = (id: number): Point => points[member(id)[0]][member(id)[1]];
  const keysOf = ({ patch, name }: Side): number[] =>
    Array.from(sideIndices(patches[patch].knots, name), (index) => key(patch, index));
  // Clamping the knots of a patch changes its points, and the file's own can then no longer be edited one by one.
  const asWritten = points.map((own, i) =>
    own.every((point, k) => distance(point, [data.patches[i].points[k][0], data.patches[i].points[k][1]]) <= tolerance),
  );
  const same = new Partition();
  const [shared, pinned] = [new Set<number>(), new Set<number>()];
  for (const { first, second, reversed } of interfaces) {
    const [a, b] = [keysOf(first.side), reversed ? keysOf(second.side).toReversed() : keysOf(second.side)];
    const matches =
      a.length === b.length &&
      asWritten[first.side.patch] &&
      asWritten[second.side.patch] &&
      a.every((id, i) => distance(pointOf(id), pointOf(b[i])) <= tolerance);
    for (const id of [...a, ...b]) (matches ? shared : pinned).add(id);
    if (matches) a.forEach((id, i) => same.join(id, b[i]));
  }
  for (const id of sides.filter(({ collapsed }) => collapsed).flatMap(keysOf)) pinned.add(id);
  const groups = groupBy(shared, (id) => same.find(id));
  return [...groups.values()]
    .filter((ids) => !ids.some((id) => pinned.has(id)))
    .slice(0, MOST_HANDLES)
    .map((ids, i) => {
      const names = new Set(ids.map((id) => patches[member(id)[0]].name));
      return {
        point: pointOf(ids[0]),
        members: ids.map(member),
        label: `Control point ${i + 1}, of ${[...names].join(" and ")}`,
      };
    });
}
