import type { Location } from "../../geometry/invert.ts";
import { isList } from "../../src/base/collections.ts";
import { SolutionField } from "./field.ts";

/** What a probe reports. All but the value is null where the patch's map is singular. */
export interface Probe {
  point: number[];
  value: number | number[];
  gradient?: number[] | null;
  /** [xx, yy, xy]. */
  stress?: number[] | null;
  vonMises?: number | null;
  /** The name of the patch that it was read from. */
  patch: string;
}

export function probeAt(field: SolutionField, { patch, u, v }: Location, point: readonly number[]): Probe {
  const { pde, quantities, patches } = field.physics;
  const at = field.at(patch, u, v);
  const values = patches[patch].quantities(at);
  const one = (key: string): number => values[quantities.findIndex((quantity) => quantity.key === key)][0];
  const read = (keys: string | readonly string[]): number | number[] => (isList(keys) ? keys.map(one) : one(keys));
  const derived = Object.entries(pde.probe).flatMap(([name, keys]) =>
    name === "value" ? [] : [[name, at.regular ? read(keys) : null] as const],
  );
  return {
    point: [...point],
    value: read(pde.probe.value),
    ...Object.fromEntries(derived),
    patch: field.space.patches[patch].patch.name,
  };
}
