import type { Pde } from "../physics/pde.ts";
import { bearing } from "./bearing.ts";
import { conductance } from "./conductance.ts";
import { convection } from "./convection.ts";
import { flux, traction } from "./flux.ts";
import { interference } from "./interference.ts";
import type { Kind } from "./kind.ts";
import { moment } from "./moment.ts";
import { normal } from "./normal.ts";
import { pressure } from "./pressure.ts";
import { rigid } from "./rigid.ts";
import { spring, springLaw } from "./spring.ts";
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
  bearing,
  rigid,
  moment,
};

/** The kinds of law, by their key in an entry of the list of interfaces. */
export const LAWS = {
  conductance,
  spring: springLaw,
  interference,
  flux,
  traction,
};

/** The keys of some kinds, each with the type of its value. */
export type KeysOf<Kinds> = { [Key in keyof Kinds]?: Kinds[Key] extends Kind<infer T> ? T : never };

/** Those of some kinds that go with a PDE, by key. */
export const kindsFor = (kinds: Readonly<Record<string, Kind<unknown>>>, pde: Pde): Map<string, Kind<unknown>> =>
  new Map(Object.entries(kinds).filter(([, { forms }]) => forms[familyOf(pde)]));

export const familyOf = ({ isVector }: Pde): "vector" | "scalar" => (isVector ? "vector" : "scalar");
