import { isList } from "../../src/base/collections.ts";
import type { Datum } from "../expression/data.ts";
import type { Components } from "../expression/types.ts";
import { NOT_NEGATIVE } from "../physics/pde.ts";
import { components } from "../schema/parts.ts";
import { RESIST } from "./condition.ts";
import { type Kind, nonzeroComponents, Reader } from "./kind.ts";

export const spring: Kind<Components> = {
  description: "The traction for each unit of displacement, against it: a number or [kx, ky].",
  schema: components,
  forms: { vector: [["Spring", ["Stiffness"], ([k]) => k]] },
  read(given, reader) {
    const stiffnesses = isList(given)
      ? reader.split(given).map(([k, keys]) => reader.datum(k, ...keys))
      : reader.pde.components.map(() => reader.datum(given));
    const data = [...diagonalOf(stiffnesses, reader), ...reader.padded([])];
    const checks = stiffnesses.map((k) => ({ ...k, rule: NOT_NEGATIVE }));
    return { action: RESIST, components: nonzeroComponents(stiffnesses), data: () => data, checks };
  },
};

/** A diagonal matrix, by rows. */
export const diagonalOf = (entries: readonly Datum[], reader: Reader): Datum[] =>
  entries.flatMap((entry, c) => entries.map((_, d) => (c === d ? entry : reader.datum(0))));
