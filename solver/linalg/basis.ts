/** Some orthonormal vectors, with the rows that they were made from. */
export interface Extended {
  readonly added: number[][];
  readonly chosen: number[];
  /** By how much the vectors before it missed each of those rows. These sizes fall. */
  readonly misses: number[];
}

/** Extends an orthonormal basis by Gram–Schmidt, always with the row that it misses most, until it misses none by more than `least`. */
export function extendBasis(
  start: readonly (readonly number[])[],
  rows: readonly (readonly number[])[],
  least: number,
): Extended {
  const without = (row: readonly number[], unit: readonly number[]): number[] => {
    const share = row.reduce((sum, value, k) => sum + value * unit[k], 0);
    return row.map((value, k) => value - share * unit[k]);
  };
  const found: Extended = { added: [], chosen: [], misses: [] };
  let left = rows.map((row) => start.reduce<number[]>(without, [...row]));
  while (start.length + found.added.length < rows[0]?.length) {
    const sizes = left.map((row) => Math.hypot(...row));
    const best = sizes.reduce((most, size, k) => (size > sizes[most] ? k : most), 0);
    if (!(sizes[best] > least)) break;
    const unit = left[best].map((value) => value / sizes[best]);
    found.added.push(unit);
    found.chosen.push(best);
    found.misses.push(sizes[best]);
    left = left.map((row) => without(row, unit));
  }
  return found;
}
