import type { Ordering } from "./ordering.ts";
import { panelOffset, stripsFor, triangleOffset } from "./strips.ts";
import { rowBuffers, type SymmetricMatrix } from "./symmetric.ts";

/** One block of the ordering as a front. Rows and pivots are positions in the order of elimination. */
export interface Front {
  readonly start: number;
  readonly pivots: number;
  /** The later rows that the pivots reach, rising. */
  readonly rows: Int32Array;
  readonly children: readonly Front[];
  /** Strips of pivots, and strips of later rows. */
  readonly width: number;
  readonly height: number;
}

/** The structure of a Cholesky factor. */
export interface Structure {
  readonly order: Int32Array;
  /** The inverse of `order`. */
  readonly position: Int32Array;
  /** Children come right before their parent. Each has the place of its update in the workspace. */
  readonly schedule: readonly { front: Front; update: number }[];
  /** Numbers in the workspace. It starts with room for the largest panel. */
  readonly workspace: number;
  /** Numbers that the factor stores, with padding, and its entries without. */
  readonly stored: number;
  readonly nonzeros: number;
  readonly flops: number;
}

export const panelSize = ({ width, height }: Front): number => panelOffset(width + height, width);

export const frontFlops = ({ pivots: k, rows: { length: r } }: Front): number => k ** 3 / 3 + k * r * (k + r);

/** Finds the fronts. Any ordering gives a right factor; a good one gives a small factor. */
export function analyse(matrix: SymmetricMatrix, { order, starts }: Ordering): Structure {
  const position = new Int32Array(matrix.size);
  const blockAt = new Int32Array(matrix.size);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  const children = starts.slice(1).map((end, block): Front[] => (blockAt.fill(block, starts[block], end), []));
  const roots: Front[] = [];
  const findRows = rowFinder(matrix, order, position);
  children.forEach((below, block) => {
    const pivots = starts[block + 1] - starts[block];
    const rows = findRows(starts[block], starts[block + 1], below);
    const front = {
      start: starts[block],
      pivots,
      rows,
      children: below,
      width: stripsFor(pivots),
      height: stripsFor(rows.length),
    };
    (rows.length > 0 ? children[blockAt[rows[0]]] : roots).push(front);
  });
  const { schedule, workspace } = plan(roots);
  const total = (measure: (front: Front) => number): number =>
    schedule.reduce((sum, { front }) => sum + measure(front), 0);
  const nonzeros = total(({ pivots, rows }) => pivots * ((pivots + 1) / 2 + rows.length));
  return { order, position, schedule, workspace, stored: total(panelSize), nonzeros, flops: total(frontFlops) };
}

function rowFinder(
  matrix: SymmetricMatrix,
  order: Int32Array,
  position: Int32Array,
): (start: number, end: number, children: Front[]) => Int32Array {
  const [columns, values] = rowBuffers(matrix);
  const seenAt = new Int32Array(matrix.size);
  const found = new Int32Array(matrix.size);
  return (start, end, children) => {
    let count = 0;
    for (const { rows } of children) {
      for (let k = 0; k < rows.length; k++) {
        const row = rows[k];
        if (row >= end && seenAt[row] !== end) seenAt[(found[count++] = row)] = end;
      }
    }
    for (let pivot = start; pivot < end; pivot++) {
      const length = matrix.row(order[pivot], columns, values);
      for (let k = 0; k < length; k++) {
        const row = position[columns[k]];
        if (row >= end && seenAt[row] !== end) seenAt[(found[count++] = row)] = end;
      }
    }
    return found.subarray(0, count).toSorted();
  };
}

/** Walks the tree depth first. Updates go on two stacks by turns, so a parent's never lies on top of its children's. */
function plan(roots: Front[]): Pick<Structure, "schedule" | "workspace"> {
  const visits: { front: Front; stack: number }[] = [];
  for (const pending = roots.map((front) => ({ front, stack: 0 })); pending.length > 0;) {
    const visit = pending.pop()!;
    visits.push(visit);
    for (const front of visit.front.children) pending.push({ front, stack: 1 - visit.stack });
  }
  const tops = [0, 0];
  const peaks = [0, 0];
  let panel = 0;
  const placed = visits.toReversed().map(({ front, stack }) => {
    const offset = tops[stack];
    tops[stack] += triangleOffset(front.height);
    peaks[stack] = Math.max(peaks[stack], tops[stack]);
    for (const child of front.children) tops[1 - stack] -= triangleOffset(child.height);
    panel = Math.max(panel, panelSize(front));
    return { front, stack, offset };
  });
  const schedule = placed.map(({ front, stack, offset }) => ({ front, update: panel + stack * peaks[0] + offset }));
  return { schedule, workspace: panel + peaks[0] + peaks[1] };
}
