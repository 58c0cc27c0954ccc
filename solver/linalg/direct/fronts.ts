import type { Operator } from "../operator.ts";
import type { Ordering } from "./ordering.ts";
import { stripsFor } from "./strips.ts";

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

export const frontFlops = ({ pivots: k, rows: { length: r } }: Front): number => k ** 3 / 3 + k * r * (k + r);

/** How many of a front's later rows come before a position. */
export function rowsBefore({ rows }: Front, end: number): number {
  let count = 0;
  while (count < rows.length && rows[count] < end) count++;
  return count;
}

/** The roots of the tree of fronts. A front's parent is the one that holds its first later row, if any does. */
export function findFronts(matrix: Operator, { order, starts }: Ordering, position: Int32Array): Front[] {
  const blockAt = new Int32Array(matrix.size);
  const children = starts.slice(1).map((): Front[] => []);
  for (let block = 0; block < children.length; block++) blockAt.fill(block, starts[block], starts[block + 1]);
  const roots: Front[] = [];
  const columns = new Int32Array(matrix.longestRow);
  const seenAt = new Int32Array(matrix.size);
  const found = new Int32Array(matrix.size);
  children.forEach((below, block) => {
    const start = starts[block];
    const end = starts[block + 1];
    // A front reaches the later rows of its children, and those of its own pivots in the matrix.
    let count = 0;
    for (const { rows } of below) count = addLaterRows(rows, rows.length, undefined, end, seenAt, found, count);
    for (let pivot = start; pivot < end; pivot++) {
      count = addLaterRows(columns, matrix.row(order[pivot], columns), position, end, seenAt, found, count);
    }
    const rows = found.subarray(0, count).toSorted();
    const front = {
      start,
      pivots: end - start,
      rows,
      children: below,
      width: stripsFor(end - start),
      height: stripsFor(count),
    };
    (rows[0] < starts.at(-1)! ? children[blockAt[rows[0]]] : roots).push(front);
  });
  return roots;
}

/** Appends to `found` the rows from `end` on that it lacks, and returns its new length. */
function addLaterRows(
  list: Int32Array,
  length: number,
  position: Int32Array | undefined,
  end: number,
  seenAt: Int32Array,
  found: Int32Array,
  count: number,
): number {
  for (let k = 0; k < length; k++) {
    const row = position ? position[list[k]] : list[k];
    if (row >= end && seenAt[row] !== end) {
      seenAt[row] = end;
      found[count++] = row;
    }
  }
  return count;
}
