import { SparseMatrix } from "../../src/base/sparse.ts";
import { dofsOf } from "../space/space.ts";
import type { Piece } from "./interface.ts";

/** Some rows of the form matrix × u[dofs] + offsets. */
export interface Rows {
  readonly dofs: Int32Array;
  readonly matrix: SparseMatrix;
  readonly offsets: Float64Array;
}

/**
 * Rows for every component, from a matrix whose columns stand for a piece's sources and then for some of the slave's
 * nodes. The sources count as the slave sees them: turned, and with the given jump.
 */
export function forComponents(
  { sources, master, turn, jumps }: Piece,
  scalar: SparseMatrix,
  slaveNodes: Iterable<number>,
): Rows {
  const components = turn.length;
  const dofs = dofsOf([...sources, ...slaveNodes], components);
  const offsets = new Float64Array(scalar.rows * components);
  if (components === 1 && !jumps) return { dofs, matrix: scalar, offsets };
  const { starts, indices, values } = scalar;
  const firstSource = jumps ? master.nodes.indexOf(sources[0]) : 0;
  const matrix = SparseMatrix.fromRows(offsets.length, dofs.length, (row, sum) => {
    const [i, c] = [Math.floor(row / components), row % components];
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      if (j >= sources.length) sum.add(j * components + c, values[k]);
      else {
        for (let d = 0; d < components; d++) if (turn[c][d] !== 0) sum.add(j * components + d, turn[c][d] * values[k]);
        if (jumps) offsets[row] += values[k] * jumps[c][firstSource + j];
      }
    }
  });
  return { dofs, matrix, offsets };
}
