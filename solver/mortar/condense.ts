import { RowSum, SparseMatrix } from "../../src/spline/sparse.ts";
import { combine, copyRow, longestRow, multiply, rowBuffers, type SymmetricMatrix } from "../linalg/symmetric.ts";
import type { Extension } from "./extension.ts";

export interface LinearSystem {
  readonly matrix: SymmetricMatrix;
  readonly rhs: Float64Array;
}

/**
 * Tᵀ K T û = Tᵀ (f − K g).
 *
 * Most coefficients are an unknown of their own. Calling these I and the tied ones Γ, T = diag(I, T_Γ), and
 *
 *     Tᵀ K T = [ K_II        K_IΓ T_Γ      ]
 *              [ T_Γᵀ K_ΓI   T_Γᵀ K_ΓΓ T_Γ ].
 *
 * Only the second row of blocks is computed and stored, with its transpose. K_II is read from K when it is asked for.
 */
export function condense(
  stiffness: SymmetricMatrix,
  load: Float64Array,
  { map, transposed, offset }: Extension,
): LinearSystem {
  const size = map.columns;
  const { unknownOf, tiedAt, tied } = classify(transposed);
  const [columns, values] = rowBuffers(stiffness);
  const product = new RowSum(stiffness.size);
  const [dofs, entries] = [new Int32Array(stiffness.size), new Float64Array(stiffness.size)];
  const tiedRows = SparseMatrix.fromRows(tied.length, size, (row, sum) => {
    for (let at = transposed.starts[tied[row]]; at < transposed.starts[tied[row] + 1]; at++) {
      const count = stiffness.row(transposed.indices[at], columns, values);
      for (let k = 0; k < count; k++) product.add(columns[k], transposed.values[at] * values[k]);
    }
    const count = product.drain(dofs, entries, 0);
    for (let k = 0; k < count; k++) sum.addRow(map, dofs[k], entries[k]);
  });
  const { starts, indices, values: tiedValues } = tiedRows.transpose();

  const row = (i: number, outColumns: Int32Array, outValues?: Float64Array): number => {
    if (tiedAt[i] >= 0) return copyRow(tiedRows, tiedAt[i], outColumns, outValues, 0);
    const count = stiffness.row(transposed.indices[transposed.starts[i]], outColumns, outValues);
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const unknown = unknownOf[outColumns[k]];
      if (unknown < 0) continue;
      if (outValues && kept < k) outValues[kept] = outValues[k];
      outColumns[kept++] = unknown;
    }
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      if (outValues) outValues[kept] = tiedValues[k];
      outColumns[kept++] = tied[indices[k]];
    }
    return kept;
  };
  const matrix = { size, longestRow: Math.max(stiffness.longestRow + tied.length, longestRow(tiedRows)), row };
  return { matrix, rhs: transposed.apply(combine(load, -1, multiply(stiffness, offset))) };
}

/**
 * An unknown that moves one coefficient is that coefficient; `unknownOf` leads back to it, and is −1 elsewhere.
 * The other unknowns are `tied`; `tiedAt` leads back into that list.
 */
function classify({ rows, columns, starts, indices }: SparseMatrix): {
  unknownOf: Int32Array;
  tiedAt: Int32Array;
  tied: number[];
} {
  const unknownOf = new Int32Array(columns).fill(-1);
  const tiedAt = new Int32Array(rows).fill(-1);
  const tied: number[] = [];
  for (let k = 0; k < rows; k++) {
    if (starts[k + 1] === starts[k] + 1) unknownOf[indices[starts[k]]] = k;
    else tiedAt[k] = tied.push(k) - 1;
  }
  return { unknownOf, tiedAt, tied };
}
