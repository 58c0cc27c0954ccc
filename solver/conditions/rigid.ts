import * as z from "zod/mini";
import { rigidRelations } from "../constraints/rigid.ts";
import type { Action } from "./condition.ts";
import type { Kind } from "./kind.ts";

export const rigid: Kind<boolean> = {
  description: "The stretches share one unknown value, or move as one rigid body. They may carry a total and a moment.",
  schema: z.boolean("should be true or false"),
  forms: { scalar: [["One unknown value", [], () => true]], vector: [["Rigid", [], () => true]] },
  read: (_, reader) => ({ action: JOIN, data: () => [reader.datum(0)] }),
};

const JOIN: Action = {
  symbol: "rigid",
  isSupport: true,
  isPerArea: false,
  joins: true,
  relations: ({ parts, entry }, space, pde) => rigidRelations(space, pde, parts, entry),
};
