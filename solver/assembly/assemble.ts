import type { KernelName } from "../linalg/kernel.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import type { Space } from "../mesh/space.ts";
import { hasValueTerms, type Physics } from "../physics/physics.ts";
import { FOR_ASSEMBLY, planQuadrature, type Quadrature, type Rigour } from "./blocks.ts";
import { addBoundaryLoads, type BoundaryCondition } from "./boundary.ts";
import { columnsOf } from "./columns.ts";
import { createMetricKernel } from "./metric-kernel.ts";
import { addSprings, type Spring } from "./springs.ts";
import { ColumnSweep, type Integrand, workspaceOf } from "./sweep.ts";

/** K and f of the patches, each on its own, before any constraint. */
export interface Assembled {
  readonly stiffness: TensorMatrix;
  /** All of f; its sources, fluxes and forces; and its part from the temperature. The springs' part is theirs. */
  readonly load: Float64Array;
  readonly applied: Float64Array;
  readonly thermal?: Float64Array;
  readonly springs: readonly Spring[];
  readonly quadrature: Quadrature;
  /** Whether the form has terms in the value of v, so that a constant is not in the kernel of K. */
  readonly absorbs: boolean;
}

/** Assembles with p + 1 Gauss points in each direction, and with more where the data is rough. */
export function assemble(
  space: Space,
  physics: Physics,
  conditions: readonly BoundaryCondition[],
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
  rigour: Rigour = FOR_ASSEMBLY,
): Assembled {
  const quadrature = planQuadrature(space, (index) => physics.patches[index].data, rigour, physics.tolerance);
  const integrands = physics.patches.map(({ stiffness, source }) => ({ form: stiffness, source }));
  const { matrix, load: applied } = integrate(space, integrands, quadrature, onProgress, preferred);
  addBoundaryLoads(space, physics.components, conditions, applied);
  const springs = addSprings(space, physics.components, conditions, matrix);
  const load = springs.length > 0 ? applied.slice() : applied;
  for (const spring of springs) spring.load.forEach((pull, i) => (load[spring.dofs[i]] += pull));
  return {
    stiffness: matrix,
    load,
    applied,
    springs,
    quadrature,
    absorbs: integrands.some(({ form }) => hasValueTerms(form)),
  };
}

/** The matrix of any form, and the load of any source, given for each patch. */
export function integrate(
  space: Space,
  integrands: readonly Integrand[],
  { blocks }: Quadrature,
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
): { matrix: TensorMatrix; load: Float64Array } {
  const sweeps = space.patches.flatMap((patch, index) =>
    blocks[index].flatMap((block) => columnsOf(block[0]).map((column) => ({ patch, index, block, column }))),
  );
  let [room, work] = [0, 0];
  for (const { patch, index, block, column } of sweeps) {
    room = Math.max(room, workspaceOf(patch, integrands[index].form, column.elements * column.depth, 0).end);
    work += column.elements * block[1].points.length;
  }
  const matrix = new TensorMatrix(space.patches, integrands[0].form.outputs.length / 3, room, preferred);
  const target = { matrix, metric: createMetricKernel(matrix.kernel).loops, load: new Float64Array(matrix.size) };
  let done = 0;
  for (const { patch, index, block, column } of sweeps) {
    new ColumnSweep(target, index, patch, integrands[index], column, block).run((lines) =>
      onProgress?.((done += lines * column.elements) / work),
    );
  }
  return { matrix, load: target.load };
}
