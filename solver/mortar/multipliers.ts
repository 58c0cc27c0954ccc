import { DUAL_KINDS } from "../../src/duals/duals.ts";

/** The kinds of Lagrange multiplier. The duals are condensed away; `standard` stays as a saddle point problem. */
export const MULTIPLIERS = [...DUAL_KINDS, "standard"] as const;
export type Multipliers = (typeof MULTIPLIERS)[number];

export const DEFAULT_MULTIPLIERS: Multipliers = "enhanced";
