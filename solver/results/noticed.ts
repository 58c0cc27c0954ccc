// How large a difference between two values must be to count. It does not depend on an offset, such as that of kelvins.
import type { SolutionField } from "../space/field.ts";

/** A difference counts above this part of the values' range, and above the second part of their size, which is round-off. */
export const [NOTICED, ROUND_OFF] = [1e-3, 1e-9];

/** The least difference that counts among some values, each of which stands at a coefficient. */
export function noticedAmong(values: Iterable<readonly [dof: number, value: number]>, components: number): number {
  const [low, high] = [Infinity, -Infinity].map((start) => Array<number>(components).fill(start));
  let size = 0;
  for (const [dof, value] of values) {
    const c = dof % components;
    [low[c], high[c], size] = [Math.min(low[c], value), Math.max(high[c], value), Math.max(size, Math.abs(value))];
  }
  return Math.max(ROUND_OFF * size, ...high.map((most, c) => NOTICED * (most - low[c])));
}

export const noticedIn = ({ coefficients, physics }: Pick<SolutionField, "coefficients" | "physics">): number =>
  noticedAmong(coefficients.entries(), physics.components);
