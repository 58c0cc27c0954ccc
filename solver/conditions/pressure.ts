import type { Expression } from "../expression/types.ts";
import { expression } from "../schema/parts.ts";
import { LOAD } from "./condition.ts";
import type { Kind } from "./kind.ts";

export const pressure: Kind<Expression> = {
  description: "Positive pushes inward.",
  schema: expression,
  forms: { vector: [["Pressure", ["Pressure"], ([given]) => given]] },
  read(given, reader) {
    const p = reader.datum(given).expr;
    const data = reader.padded(["-p * nx", "-p * ny"].map((text) => reader.formula(text, { p })));
    return { action: LOAD, data: () => data, isNormal: true };
  },
};
