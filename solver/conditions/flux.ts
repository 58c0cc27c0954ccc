import * as z from "zod/mini";
import type { Datum } from "../expression/data.ts";
import type { Components, Expression } from "../expression/types.ts";
import { expression, perComponent, perScalar } from "../schema/parts.ts";
import { LOAD } from "./condition.ts";
import { isExact, type Kind, nonzeroComponents, Reader, type Statement } from "./kind.ts";

export const flux: Kind<Components> = {
  description: 'k ∂u/∂n, or "exact".',
  schema: perScalar,
  forms: { scalar: [["Flux", ["k ∂u/∂n"], ([given]) => given]] },
  read: readLoad,
};

export const traction: Kind<string | readonly Expression[]> = {
  description: '[tx, ty], or "exact".',
  schema: z.union([z.string(), perComponent(expression, "[tx, ty]")], 'should be [tx, ty] or "exact"'),
  forms: { vector: [["Traction", ["Traction x", "Traction y"], (given) => given]] },
  read: readLoad,
};

/** F n, as an expression for each component. */
function readLoad(given: Components, reader: Reader): Statement {
  const exactLoad = (patch: number, c: number): Datum =>
    reader.formula("t", { t: reader.exact().normalFlux(patch)[c] }, `the exact ${reader.path.at(-1)}`);
  if (isExact(given)) {
    const data = (patch: number): Datum[] => reader.pde.components.map((_, c) => exactLoad(patch, c));
    return { action: LOAD, components: nonzeroComponents(data(0)), data, isExactLoad: true };
  }
  const entries = reader
    .split(given)
    .map(([entry, keys]) => (isExact(entry) ? undefined : reader.datum(entry, ...keys)));
  const data = (patch: number): Datum[] => entries.map((datum, c) => datum ?? exactLoad(patch, c));
  return { action: LOAD, components: nonzeroComponents(data(0)), data };
}
