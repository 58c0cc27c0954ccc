import type { Constraints } from "../mortar/constraints.ts";

export interface Balance {
  /** All that is applied, for each component. */
  readonly loads: number[];
  /** |loads + reactions| over the sum of their parts' sizes. */
  readonly imbalance: number;
}

/** Net forces below this part of the forces on single coefficients are a balanced system, such as a pure moment. */
const CANCELLED = 1e-6;
/** Forces below this part of what the prescribed values would exert alone are the rounding of a rigid motion. */
const RIGID = 1e-12;

/** `remainder` holds the reactions, `drive` is the size of K g once the forces are exact, and `taken` is K u if the form takes up forces itself. */
export function measureBalance(
  { components, prescribed }: Constraints,
  load: Float64Array,
  remainder: Float64Array,
  drive: number,
  taken?: Float64Array,
): Balance {
  const zeros = (): number[] => Array.from({ length: components }, () => 0);
  const loads = zeros();
  let loadSize = 0;
  for (let dof = 0; dof < load.length; dof++) {
    loads[dof % components] += load[dof];
    loadSize += Math.abs(load[dof]);
  }
  const byEntry = new Map<number, number[]>();
  const net = [...loads];
  let singles = 0;
  for (const { dofs, claims } of prescribed) {
    const force = dofs.reduce((sum, dof) => sum + remainder[dof], 0);
    if (!byEntry.has(claims[0].entry)) byEntry.set(claims[0].entry, zeros());
    byEntry.get(claims[0].entry)![dofs[0] % components] += force;
    net[dofs[0] % components] += force;
    singles += Math.abs(force);
  }
  // A form with terms in u itself, such as absorption, is one more support.
  const absorbed = zeros();
  taken?.forEach((force, dof) => (absorbed[dof % components] += force));
  absorbed.forEach((force, c) => (net[c] -= force));
  const parts = [...byEntry.values(), absorbed].reduce((sum, force) => sum + Math.hypot(...force), loadSize);
  const size = parts + singles < RIGID * drive ? drive : parts < CANCELLED * singles ? singles : parts;
  return { loads, imbalance: Math.hypot(...net) / size || 0 };
}
