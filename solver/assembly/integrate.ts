import type { KernelName } from "../linalg/kernel.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import type { Space } from "../space/space.ts";
import { columnsOf } from "./columns.ts";
import { createMetricKernel } from "./metric-kernel.ts";
import { ColumnSweep, type Integrand, workspaceOf } from "./sweep.ts";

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
