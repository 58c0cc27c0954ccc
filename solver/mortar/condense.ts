import { transposeOfFirst, type RowSum, SparseMatrix } from "../../src/base/sparse.ts";
import { copyRow, longestRow, type Operator, rowBuffers } from "../linalg/operator.ts";
import type { Support } from "../linalg/support.ts";
import type { Constraints } from "./constraints.ts";

/** The parts of an extension that condensation reads. */
interface Reduction {
  readonly size: number;
  readonly constraints: Constraints;
  readonly support: Support;
  readonly tied: SparseMatrix;
  expand(unknowns: Float64Array): Float64Array;
  reduceLoad(load: Float64Array): Float64Array;
}

/**
 * With T = diag(I, T_t), p for plain and t for tied,
 *
 *     Tᵀ K T = [ K_pp        K_pt T_t      ]
 *              [ T_tᵀ K_tp   T_tᵀ K_tt T_t ].
 *
 * Only the second row of blocks is computed, and stored with the transpose of its first block. K_pp is read from K
 * when it is asked for.
 */
export function condense(matrix: Operator, extension: Reduction): Operator {
  const { size, tied } = extension;
  const { plainIndex, plainDofs, tiedDofs, reach } = extension.support;
  const { tiedIndex } = extension.constraints;
  const plain = plainDofs.length;
  const [columns, values] = rowBuffers(matrix);
  // The tied coefficients' rows of K T. Columns of prescribed coefficients drop out.
  const fill = (i: number, sum: RowSum): void => {
    for (let k = 0, count = matrix.row(tiedDofs[i], columns, values); k < count; k++) {
      const dof = columns[k];
      if (plainIndex[dof] >= 0) sum.add(plainIndex[dof], values[k]);
      else if (tiedIndex[dof] >= 0) sum.addRow(tied, tiedIndex[dof], values[k], plain);
    }
  };
  // An operator's rows may come in any order, and sorting would take as long as the products.
  const timesT = SparseMatrix.fromRows(tiedDofs.length, size, fill, {
    expected: tiedDofs.length * Math.min(size, matrix.longestRow),
    sorts: false,
  });
  const tiedRows = reach.times(timesT, false);
  const tiedColumns = transposeOfFirst(tiedRows, plain);
  return {
    size,
    longestRow: Math.max(matrix.longestRow + tied.columns, longestRow(tiedRows)),
    apply: (x) => extension.reduceLoad(matrix.apply(extension.expand(x))),
    row(i, outColumns, outValues) {
      if (i >= plain) return copyRow(tiedRows, i - plain, outColumns, outValues, 0);
      // Keep the plain columns of K's row, in place, and append the tied ones.
      const count = matrix.row(plainDofs[i], outColumns, outValues);
      let kept = 0;
      for (let k = 0; k < count; k++) {
        const unknown = plainIndex[outColumns[k]];
        if (unknown < 0) continue;
        if (outValues && kept < k) outValues[kept] = outValues[k];
        outColumns[kept++] = unknown;
      }
      return copyRow(tiedColumns, i, outColumns, outValues, kept, plain);
    },
  };
}
