// Across a periodic interface the slave sees Q u_m + j in place of the master's u_m, with a turn Q and a jump j.
import type { Contact } from "../../geometry/contacts.ts";
import type { Point } from "../../geometry/curve.ts";
import { type Motion, movePoint, turnMatrix } from "../../geometry/motion.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { projectOnTrace } from "../assembly/boundary.ts";
import type { Trace } from "../mesh/trace.ts";
import type { Field, Points } from "../physics/field.ts";
import type { Piece } from "./interface.ts";

export function movePoints(motion: Motion, { x, y }: Points): Points {
  const moved = Array.from(x, (own, q): Point => movePoint(motion, [own, y[q]]));
  return { x: Float64Array.from(moved, (point) => point[0]), y: Float64Array.from(moved, (point) => point[1]) };
}

/** j for each component, as coefficients of the master's trace. `jump` is u(to) − u(from), on the side `to`. */
export function jumpOnMaster(
  { motion, isForward }: NonNullable<Contact["period"]>,
  master: Trace,
  jump: Field,
): Float64Array[] {
  const data: Field = (at) => {
    if (isForward) return jump(movePoints(motion, at));
    const values = jump(at);
    return turnMatrix(motion, values.length).map((row) =>
      at.x.map((_, q) => row.reduce((sum, factor, d) => sum - factor * values[d][q], 0)),
    );
  };
  return projectOnTrace(master, { data, breaks: [], step: 0, inset: 0 });
}

/** Some rows of the form matrix × u[dofs] + offsets. */
export interface Rows {
  readonly dofs: Int32Array;
  readonly matrix: SparseMatrix;
  readonly offsets: Float64Array;
}

/** A matrix whose columns stand for a piece's sources and then some of the slave's nodes, for every component. */
export function forComponents(
  { sources, master, motion, jumps }: Piece,
  scalar: SparseMatrix,
  slaveNodes: ArrayLike<number>,
  components: number,
): Rows {
  const { starts, indices, values } = scalar;
  const turn = turnMatrix(motion, components);
  const first = jumps ? master.nodes.indexOf(sources[0]) : 0;
  const offsets = new Float64Array(scalar.rows * components);
  const dofs = new Int32Array(scalar.columns * components).map((_, k) => {
    const j = Math.floor(k / components);
    return (j < sources.length ? sources[j] : slaveNodes[j - sources.length]) * components + (k % components);
  });
  if (components === 1 && !jumps) return { dofs, matrix: scalar, offsets };
  const matrix = SparseMatrix.fromRows(offsets.length, dofs.length, (row, sum) => {
    const [i, c] = [Math.floor(row / components), row % components];
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = indices[k];
      if (j >= sources.length) sum.add(j * components + c, values[k]);
      else {
        for (let d = 0; d < components; d++) if (turn[c][d] !== 0) sum.add(j * components + d, turn[c][d] * values[k]);
        if (jumps) offsets[row] += values[k] * jumps[c][first + j];
      }
    }
  });
  return { dofs, matrix, offsets };
}

/** The matrix of some rows, with a column for each of `size` coefficients, or for their numbers in `index`. */
export function widened(
  { dofs, matrix: { starts, indices, values } }: Rows,
  size: number,
  index?: Int32Array,
): SparseMatrix {
  return SparseMatrix.fromRows(starts.length - 1, size, (i, sum) => {
    for (let k = starts[i]; k < starts[i + 1]; k++) sum.add(index?.[dofs[indices[k]]] ?? dofs[indices[k]], values[k]);
  });
}
