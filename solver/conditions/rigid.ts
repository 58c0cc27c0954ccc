import * as z from "zod/mini";
import { range } from "../../src/base/collections.ts";
import { rigidRelations } from "../constraints/rigid.ts";
import type { Pde } from "../physics/pde.ts";
import { matchWord, tidied } from "../schema/lenient.ts";
import type { Action } from "./condition.ts";
import type { Kind } from "./kind.ts";

export const rigid: Kind<boolean | "shift"> = {
  description:
    'The stretches share one unknown value, or move as one rigid body; with "shift", as one that cannot turn.',
  schema: tidied(
    (input) => (typeof input === "string" ? (matchWord(input, ["shift"]) ?? input) : input),
    z.literal([true, false, "shift"], 'should be true, false or "shift"'),
  ),
  forms: {
    scalar: [["One unknown value", [], () => true]],
    vector: [
      ["Rigid", [], () => true],
      ["Rigid, without turning", [], () => "shift"],
    ],
  },
  // A key that is false is never read. The action uses no datum, but its stretches are compiled with one.
  read: (given, reader) => ({ action: joining(given === "shift"), data: () => [reader.datum(0)] }),
};

const joining = (holdsTurn: boolean): Action => ({
  symbol: "rigid",
  isSupport: true,
  isPerArea: false,
  joins: true,
  holdsTurn,
  relations: ({ parts, entry }, space, pde) => rigidRelations(space, holdsTurn ? withoutTurn(pde) : pde, parts, entry),
  demands: (_condition, _data, count) => range(count).map((axis) => ({ axes: "fixed", axis, isHeld: true })),
});

/** The PDE with only its shifts as rigid motions. They are those that move the origin, about which the turn goes. */
const withoutTurn = (pde: Pde): Pde => ({
  ...pde,
  rigid: () => pde.rigid([0, 0]).filter((motion) => motion.some(Boolean)),
});
