import { DUAL_KINDS } from "../../src/duals/duals.ts";
import type { Coupling, Joints } from "./coupling.ts";
import { dualCoupling } from "./dual.ts";
import { standardCoupling } from "./standard.ts";

/** The kinds of coupling, by the name that `--multipliers` takes. */
export const MULTIPLIERS = [...DUAL_KINDS, "standard"] as const;
export type Multipliers = (typeof MULTIPLIERS)[number];

export const DEFAULT_MULTIPLIERS: Multipliers = "enhanced";

export function couple(joints: Joints, kind: Multipliers): Coupling {
  return kind === "standard" ? standardCoupling(joints) : dualCoupling(joints, kind);
}
