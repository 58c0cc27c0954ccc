import type { Pde } from "../physics/pde.ts";
import { convection } from "./convection.ts";
import { flux, traction } from "./flux.ts";
import type { Kind } from "./kind.ts";
import { normal } from "./normal.ts";
import { pressure } from "./pressure.ts";
import { spring } from "./spring.ts";
import { total } from "./total.ts";
import { value } from "./value.ts";

/** The kinds of condition, by their key in an entry of the boundary list. */
export const CONDITIONS = {
  value,
  flux,
  convection,
  traction,
  pressure,
  normal,
  spring,
  total,
};

/** The keys of some kinds, each with the type of its value. */
export type KeysOf<Kinds> = { [Key in keyof Kinds]?: Kinds[Key] extends Kind<infer T> ? T : never };

/** Those of some kinds that go with a PDE, by key. */
export const kindsFor = (kinds: Readonly<Record<string, Kind<unknown>>>, pde: Pde): Map<string, Kind<unknown>> =>
  new Map(Object.entries(kinds).filter(([, { forms }]) => forms[familyOf(pde)]));

export const familyOf = ({ isVector }: Pde): "vector" | "scalar" => (isVector ? "vector" : "scalar");
