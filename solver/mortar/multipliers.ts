import { DUAL_KINDS } from "../../src/duals/duals.ts";
import { bezierCoupling } from "./bezier.ts";
import type { Coupling, Joints, StrongCoupling } from "./coupling.ts";
import { correctedRule, dualCoupling, plainRule, splineDuals } from "./dual.ts";
import { coupleWeakly } from "./nitsche.ts";
import { standardCoupling } from "./standard.ts";

/** The kinds of coupling, by the name that `--multipliers` takes. */
export const MULTIPLIERS = [...DUAL_KINDS, "standard", "bezier", "nitsche", "penalty"] as const;
export type Multipliers = (typeof MULTIPLIERS)[number];

export const DEFAULT_MULTIPLIERS = "enhanced";

export function couple(joints: Joints, kind: Multipliers): Coupling {
  if (kind !== "nitsche" && kind !== "penalty") return coupleStrongly(joints, kind);
  const { term, ties, constraints } = coupleWeakly(joints, kind);
  return { ...coupleStrongly({ ...joints, constraints, pieces: [] }, DEFAULT_MULTIPLIERS), term, ties };
}

function coupleStrongly(joints: Joints, kind: Exclude<Multipliers, "nitsche" | "penalty">): StrongCoupling {
  if (kind === "standard") return standardCoupling(joints);
  if (kind === "bezier") return bezierCoupling(joints);
  // The approximate duals are there for comparison, and so stay as published. A preconditioner needs no patch test.
  const isPlain = kind === "approximate" || joints.mesh.isCoarsened;
  return dualCoupling(joints, (piece) => {
    const duals = splineDuals(piece, kind);
    return isPlain ? plainRule(piece, duals) : correctedRule(joints, piece, duals);
  });
}
