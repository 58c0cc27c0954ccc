import { range } from "../../src/base/collections.ts";

export interface Balance {
  /** All that is applied, for each component. */
  readonly loads: number[];
  /** |loads + reactions| over the sum of their parts' sizes, and that sum. */
  readonly imbalance: number;
  readonly size: number;
}

/** Net forces below this part of the forces on single coefficients are a balanced system, such as a pure moment. */
const CANCELLED = 1e-6;
/** Forces below this part of what the prescribed values would exert alone are the rounding of a rigid motion. */
const RIGID = 1e-12;

/** Net forces by the entry of the boundary list that exerts them, and the sizes of their shares on single coefficients. */
export class ForceSums {
  readonly byEntry = new Map<number, number[]>();
  singles = 0;
  readonly components: number;

  constructor(components: number) {
    this.components = components;
  }

  add(entry: number, dof: number, force: number): void {
    if (!this.byEntry.has(entry)) this.byEntry.set(entry, range(this.components).fill(0));
    this.byEntry.get(entry)![dof % this.components] += force;
    this.singles += Math.abs(force);
  }
}

/** `drive` is the size of K g, once the forces are exact. */
export function measureBalance(
  applied: Float64Array,
  { byEntry, singles, components }: ForceSums,
  drive: number,
): Balance {
  const loads = range(components).fill(0);
  let loadSize = 0;
  for (let dof = 0; dof < applied.length; dof++) {
    loads[dof % components] += applied[dof];
    loadSize += Math.abs(applied[dof]);
  }
  const reactions = [...byEntry.values()];
  const net = loads.map((load, c) => reactions.reduce((sum, force) => sum + force[c], load));
  const parts = reactions.reduce((sum, force) => sum + Math.hypot(...force), loadSize);
  let size = parts < CANCELLED * singles ? singles : parts;
  if (parts + singles < RIGID * drive) size = drive;
  return { loads, imbalance: Math.hypot(...net) / size || 0, size };
}
