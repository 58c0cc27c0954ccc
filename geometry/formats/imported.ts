// What the readers of other programs' files share.
import { groupBy } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { boundingBox, diagonal } from "../box.ts";
import type { GeometryData } from "../data.ts";
import { createPatch, type PatchData } from "../patch-data.ts";
import { SIDES } from "../patch.ts";

/** The label of side 1 to 4 of the patch at a position counted from 1. */
export function sideLabel(patch: number, side: number): string {
  if (!(side - 1 in SIDES)) throw new InputError(`sides are numbered 1 to 4, not ${side}`);
  return `${patch}.${SIDES[side - 1]}`;
}

/** Drops the third coordinate, if all patches lie in one plane z = constant. */
function flatten(patches: readonly PatchData[]): PatchData[] {
  const points = patches.flatMap((patch) => patch.points);
  const size = diagonal(boundingBox(points.map(([x, y]) => [x, y])));
  const height = points[0][2] ?? 0;
  return patches.map((patch) => {
    if (patch.points.some(([, , z = 0]) => !(Math.abs(z - height) <= 1e-6 * size))) {
      throw new InputError(
        `patch ${patch.name} makes this a surface in 3D; only flat models in a plane z = constant are supported`,
      );
    }
    return { ...patch, points: patch.points.map((point) => point.slice(0, 2)) };
  });
}

/** Checks a patch as it is read, while its place in the file is known. Its points may still have a z. */
export function checkedPatch(patch: PatchData): PatchData {
  createPatch({ ...patch, points: patch.points.map((point) => point.slice(0, 2)) });
  return patch;
}

/** A geometry with a file's records. Without groups, a single patch's sides are groups 1 to 4. */
export function importedGeometry(
  patches: readonly PatchData[],
  groups: Map<string, string[]>,
  interfaces: string[][],
  warnings: readonly string[] = [],
): GeometryData {
  const boundary = [...new Set([...groups.values()].flat())];
  const named =
    groups.size === 0 && patches.length === 1
      ? SIDES.map((side, i) => [String(i + 1), [`1.${side}`]] as const)
      : [...groups];
  return {
    patches: flatten(patches),
    ...(named.length > 0 && { groups: Object.fromEntries(named) }),
    ...(boundary.length + interfaces.length > 0 && {
      declared: { boundary, ...(interfaces.length > 0 && { interfaces }) },
    }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Boundary k is group k. Those that have a name are also a group of that name, together. */
export function boundaryGroups(blocks: readonly { name?: string; sides: string[] }[]): Map<string, string[]> {
  const groups = new Map(blocks.map(({ sides }, i) => [String(i + 1), sides]));
  for (const [name, members] of groupBy(blocks, (block) => block.name))
    if (name)
      groups.set(
        name,
        members.flatMap(({ sides }) => sides),
      );
  return groups;
}
