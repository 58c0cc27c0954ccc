// K and f with the loads that need a field to be integrated: those of a temperature, and the inertia of free bodies.
import { formatPoint } from "../geometry/box.ts";
import { assemble } from "./assembly/assemble.ts";
import { FOR_ASSEMBLY, type Rigour } from "./assembly/blocks.ts";
import type { BoundaryCondition } from "./assembly/boundary.ts";
import { addSpringProducts } from "./assembly/springs.ts";
import { checkBalance, MeanMotions } from "./free.ts";
import { combine } from "./linalg/vectors.ts";
import type { Space } from "./mesh/space.ts";
import type { Physics } from "./physics/physics.ts";
import type { FreeBody } from "./problem/solvable.ts";
import { SolutionField } from "./results/field.ts";
import { internalForces } from "./results/internal-forces.ts";
import type { Discretisation, Run, SolveOptions } from "./run.ts";

export function assembleLoaded(
  space: Space,
  physics: Physics,
  conditions: readonly BoundaryCondition[],
  bodies: readonly FreeBody[],
  { onProgress }: SolveOptions,
  rigour: Rigour,
): Pick<Discretisation, "assembled" | "free" | "warnings"> {
  let assembled = assemble(space, physics, conditions, (done) => onProgress?.("assembly", done), undefined, rigour);
  const { quadrature, applied } = assembled;
  if (physics.patches[0].thermal) {
    const atRest = new SolutionField(physics, space, new Float64Array(applied.length));
    const thermal = internalForces(atRest, quadrature, (patch) => patch.thermal!).map((force) => -force);
    assembled = { ...assembled, thermal, load: combine(assembled.load, 1, thermal) };
  }
  if (bodies.length === 0) return { assembled, warnings: [] };
  const means = new MeanMotions(physics, space, quadrature, bodies);
  const closer = (): Float64Array =>
    assemble(space, physics, conditions, undefined, undefined, { ...FOR_ASSEMBLY, extra: 6 }).applied;
  const { imbalance, warnings } = checkBalance(means, applied, closer, space, physics);
  const inertia = means.inertia(applied);
  return {
    assembled: { ...assembled, load: combine(assembled.load, 1, inertia), applied: combine(applied, 1, inertia) },
    free: { means, imbalance },
    warnings,
  };
}

/** K u without the rounding of K. */
export function forcesFromStrains({ physics, space, assembled }: Discretisation, u: Float64Array): Float64Array {
  return addSpringProducts(
    assembled.springs,
    u,
    internalForces(new SolutionField(physics, space, u), assembled.quadrature),
  );
}

/** A point that carries more than this part of all forces is a singularity. */
const CARRIES = 1e-5;

/** Names the points that carry a force, and those whose value other conditions overrule. */
export function pointWarnings({ discretisation: { model, constraints }, coupling, solution }: Run): string[] {
  const { balance, supports, coefficients } = solution;
  return model.conditions.flatMap(({ entry, role, points, parts }) => {
    if (points.length === 0) return [];
    const { patch, u, v } = points[0].location;
    const { x, y } = model.layout.patches[patch].at(u, v);
    const place = `boundary[${entry}], at ${formatPoint([x, y])}${points.length > 1 ? " and elsewhere" : ""},`;
    const forces = role === "loads" ? points.flatMap(({ values }) => values) : [supports.carried.get(entry) ?? 0];
    const what = model.physics.components === 1 ? "flux" : "force";
    const largest = coefficients.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const isOverruled =
      parts.length === 0 &&
      constraints.relations.some(
        (relation, k) => relation.entry === entry && Math.abs(coupling.extension.misses[k]) > 1e-3 * largest,
      );
    return [
      ...(forces.some((force) => Math.abs(force) > (role === "loads" ? 0 : CARRIES * balance.size))
        ? [
            `${place} puts a ${what} on a point, where the solution does not converge: it grows with every refinement. Spread it over a stretch to read results there`,
          ]
        : []),
      ...(isOverruled ? [`${place} is overruled by another condition that holds there`] : []),
    ];
  });
}
