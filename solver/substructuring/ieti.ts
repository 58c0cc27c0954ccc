// IETI-DP. Forces λ on the interfaces close the jumps that the primal constraints leave:
//
//     u = S̃⁻¹ (g − Bᵀ λ),      B S̃⁻¹ Bᵀ λ = B S̃⁻¹ g,      preconditioned by B_D S B_Dᵀ.
import { conjugateGradients } from "../linalg/conjugate-gradients.ts";
import type { Operator } from "../linalg/operator.ts";
import { combine, dot } from "../linalg/vectors.ts";
import { jumpsOf } from "./jumps.ts";
import type { Method } from "./method.ts";
import { primalSolver } from "./primal-space.ts";

/** A jump below this part of the torn solution is rounding. */
const NOISE = 1e-14;

export const ieti: Method = (setting) => {
  const { torn, tolerance } = setting;
  const jumps = jumpsOf(setting);
  const solvePrimal = primalSolver(setting, jumps);
  // The primal constraints hold already, so each makes one multiplier needless. I − Gᵀ G takes those out.
  const needless = jumps.primals.transpose();
  const project: Operator["apply"] = (lambda) => combine(lambda, -1, needless.apply(jumps.primals.apply(lambda)));
  const jumpOf: Operator["apply"] = (u) => project(jumps.matrix.apply(u));
  const precondition: Operator["apply"] = (jump) =>
    project(jumps.scaled(torn.applySchur(jumps.scaledTransposed(project(jump)))));

  return (load, watcher) => {
    const stateAt: Operator["apply"] = (lambda) => solvePrimal(combine(load, -1, jumps.transposed.apply(lambda)));
    const start = solvePrimal(load);
    // r · M r bounds the error's energy. That of the torn solution falls with each step, down to the coupled one's.
    const tornEnergy = dot(load, start);
    const floor = (NOISE / tolerance) ** 2 * Math.abs(tornEnergy);
    const { x, history, isConverged } = conjugateGradients({
      apply: (lambda) => jumpOf(solvePrimal(jumps.transposed.apply(lambda))),
      precondition,
      load: jumpOf(start),
      isDone: (product, first, found) =>
        Math.abs(product) <= tolerance ** 2 * Math.max(Math.min(first, tornEnergy - found), floor),
      onStep: (lambda, _, residuals) => watcher(residuals, () => stateAt(lambda)),
    });
    const u = stateAt(x);
    const coupled = jumps.average(u);
    const gap = combine(u, -1, torn.extension.apply(coupled));
    const error = Math.sqrt(Math.abs(dot(gap, torn.applySchur(gap))) / Math.max(dot(load, u), floor));
    return { x: coupled, history, isConverged, error };
  };
};
