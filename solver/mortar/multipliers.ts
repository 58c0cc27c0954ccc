import { DUAL_KINDS } from "../../src/duals/duals.ts";
import { bezierCoupling } from "./bezier.ts";
import type { Coupling, Joints, StrongCoupling } from "./coupling.ts";
import { correctedRule, dualCoupling, plainRule, splineDuals } from "./dual.ts";
import type { Piece } from "./interface.ts";
import { coupleWeakly } from "./nitsche.ts";
import { standardCoupling } from "./standard.ts";

/** The kinds of coupling, by the name that `--multipliers` takes. */
export const MULTIPLIERS = [...DUAL_KINDS, "standard", "bezier", "nitsche", "penalty"] as const;
export type Multipliers = (typeof MULTIPLIERS)[number];

export const DEFAULT_MULTIPLIERS = "enhanced";

export function couple(joints: Joints, kind: Multipliers): Coupling {
  const hasMultipliers = kind !== "nitsche" && kind !== "penalty";
  // A law with a stiffness lets the sides part, so it is a term whatever the kind is.
  const isWeak = ({ law }: Piece): boolean => !hasMultipliers || law?.stiffness !== undefined;
  if (hasMultipliers && !joints.pieces.some(isWeak)) return coupleStrongly(joints, kind);
  const weak = coupleWeakly({ ...joints, pieces: joints.pieces.filter(isWeak) }, kind === "penalty");
  const rest = { ...joints, constraints: weak.constraints, pieces: joints.pieces.filter((piece) => !isWeak(piece)) };
  const strong = coupleStrongly(rest, hasMultipliers ? kind : DEFAULT_MULTIPLIERS);
  return { ...strong, term: weak.term, ties: new Map([...strong.ties, ...weak.ties]) };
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
