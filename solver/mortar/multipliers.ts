import { DUAL_KINDS } from "../../src/duals/duals.ts";
import { bezierCoupling } from "./bezier.ts";
import type { Coupling, Joints } from "./coupling.ts";
import { correctedTie, dualCoupling, plainTie, splineDuals } from "./dual.ts";
import { nitscheCoupling } from "./nitsche.ts";
import { standardCoupling } from "./standard.ts";

/** The kinds of coupling, by the name that `--multipliers` takes. */
export const MULTIPLIERS = [...DUAL_KINDS, "standard", "bezier", "nitsche", "penalty"] as const;
export type Multipliers = (typeof MULTIPLIERS)[number];

export const DEFAULT_MULTIPLIERS: Multipliers = "enhanced";

export function couple(joints: Joints, kind: Multipliers): Coupling {
  if (kind === "standard") return standardCoupling(joints);
  if (kind === "bezier") return bezierCoupling(joints);
  if (kind === "nitsche" || kind === "penalty") return nitscheCoupling(joints, kind);
  // The approximate duals are there for comparison, and so stay as published.
  if (kind === "approximate") return dualCoupling(joints, (piece) => plainTie(piece, splineDuals(piece, kind)));
  return dualCoupling(joints, (piece) => correctedTie(joints, piece, splineDuals(piece, kind)));
}
