// Stretches that move as one rigid body. A few of their coefficients give its motion, and all the others follow.
import { inverse, Matrix } from "ml-matrix";
import type { Segment } from "../../geometry/sides.ts";
import { extendBasis } from "../linalg/basis.ts";
import type { Pde } from "../physics/pde.ts";
import { dofsOf, type Space } from "../space/space.ts";
import { traceOf } from "../space/trace.ts";
import { ON_RIGID, RANKS, type Relation } from "./relation.ts";
import { frameOfStretches, motionsOnTrace } from "./rigid-motions.ts";

export function rigidRelations(space: Space, pde: Pde, stretches: readonly Segment[], entry: number): Relation[] {
  const count = pde.components.length;
  const frame = frameOfStretches(stretches);
  // Each coefficient, with its value in each rigid motion.
  const motionsOf = new Map<number, number[]>();
  for (const trace of stretches.map((stretch) => traceOf(space, stretch))) {
    const motions = motionsOnTrace(pde, frame, trace);
    dofsOf(trace.nodes, count).forEach((dof, k) =>
      motionsOf.set(
        dof,
        motions.map((motion) => motion[k]),
      ),
    );
  }
  const dofs = [...motionsOf.keys()];
  const rows = [...motionsOf.values()];
  const { chosen } = extendBasis([], rows, 0);
  const shares = new Matrix(rows).mmul(inverse(chosen.map((k) => rows[k]))).to2DArray();
  return dofs.flatMap((dof, k) => {
    if (chosen.includes(k)) return [];
    const relation = {
      dofs: [dof, ...chosen.map((lead) => dofs[lead])],
      factors: [1, ...shares[k].map((share) => -share)],
    };
    return [{ ...relation, value: 0, entry, lead: Math.floor(dof / count), slack: ON_RIGID, rank: RANKS.rigid }];
  });
}
