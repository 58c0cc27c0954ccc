import type { Datum } from "../expression/data.ts";
import type { Expression } from "../expression/types.ts";
import { NOT_NEGATIVE } from "../physics/pde.ts";
import { described, object } from "../schema/lenient.ts";
import { expression } from "../schema/parts.ts";
import { resisting } from "./condition.ts";
import { isExact, type Kind } from "./kind.ts";

export const convection: Kind<{ coefficient: Expression; ambient?: Expression }> = {
  description: "k ∂u/∂n = coefficient × (ambient − u).",
  schema: object({ coefficient: expression, ambient: described('Default 0. Also "exact".', expression) }),
  forms: {
    scalar: [["Convection", ["Coefficient", "Ambient"], ([coefficient, ambient]) => ({ coefficient, ambient })]],
  },
  read({ coefficient, ambient = 0 }, reader) {
    const transfer = reader.datum(coefficient, "coefficient");
    const h = transfer.expr;
    const outside = isExact(ambient) ? undefined : reader.datum(ambient, "ambient").expr;
    const pull = (patch: number, c: number): Datum => {
      if (outside) return reader.formula("h * u", { h, u: outside });
      const { values, normalFlux } = reader.exact();
      return reader.formula("h * u + flux", { h, u: values[c], flux: normalFlux(patch)[c] }, "the exact ambient");
    };
    const path = [...reader.path, "ambient"];
    const all = reader.pde.components;
    const data = (patch: number): Datum[] => [
      ...all.map(() => transfer),
      ...all.map((_, c) => ({ ...pull(patch, c), path })),
    ];
    return { action: resisting("fixed"), data, checks: [{ ...transfer, rule: NOT_NEGATIVE }] };
  },
};
