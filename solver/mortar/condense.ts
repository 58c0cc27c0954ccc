import { type RowSum, SparseMatrix } from "../../src/base/sparse.ts";
import { copyRow, gather, longestRow, rowBuffers, type SymmetricMatrix } from "../linalg/operator.ts";
import { type Extension, tiedIndex } from "./extension.ts";

export interface LinearSystem {
  readonly matrix: SymmetricMatrix;
  readonly rhs: Float64Array;
}

/**
 * Tᵀ K T û = Tᵀ (f − K g). With T = diag(I, T_Γ),
 *
 *     Tᵀ K T = [ K_II        K_IΓ T_Γ      ]
 *              [ T_Γᵀ K_ΓI   T_Γᵀ K_ΓΓ T_Γ ].
 *
 * Only the second row of blocks is computed, and stored with its transpose. K_II is read from K when it is asked for.
 */
export function condense(stiffness: SymmetricMatrix, load: Float64Array, extension: Extension): LinearSystem {
  const { places, plainDofs, tiedDofs, tied } = extension;
  const plain = plainDofs.length;
  const size = plain + tied.columns;
  const [columns, values] = rowBuffers(stiffness);
  const addTimesT = (dof: number, sum: RowSum): void => {
    for (let k = 0, count = stiffness.row(dof, columns, values); k < count; k++) {
      const place = places[columns[k]];
      if (place >= 0) sum.add(place, values[k]);
      else if (tiedIndex(place) >= 0) sum.addRow(tied, tiedIndex(place), values[k], plain);
    }
  };
  const transposed = tied.transpose();
  const tiedRows = transposed.times(
    SparseMatrix.fromRows(tiedDofs.length, size, (k, sum) => addTimesT(tiedDofs[k], sum)),
  );
  const tiedColumns = tiedRows.transpose();

  const row = (i: number, outColumns: Int32Array, outValues?: Float64Array): number => {
    if (i >= plain) return copyRow(tiedRows, i - plain, outColumns, outValues, 0);
    const count = stiffness.row(plainDofs[i], outColumns, outValues);
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const unknown = places[outColumns[k]];
      if (unknown < 0) continue;
      if (outValues && kept < k) outValues[kept] = outValues[k];
      outColumns[kept++] = unknown;
    }
    return copyRow(tiedColumns, i, outColumns, outValues, kept, plain);
  };

  const rhs = gather(load, plainDofs, size);
  const onTied = gather(load, tiedDofs);
  for (const [dof, offset] of extension.offsets()) {
    for (let k = 0, count = offset === 0 ? 0 : stiffness.row(dof, columns, values); k < count; k++) {
      const place = places[columns[k]];
      if (place >= 0) rhs[place] -= offset * values[k];
      else if (tiedIndex(place) >= 0) onTied[tiedIndex(place)] -= offset * values[k];
    }
  }
  rhs.set(transposed.apply(onTied), plain);
  return {
    matrix: { size, longestRow: Math.max(stiffness.longestRow + tied.columns, longestRow(tiedRows)), row },
    rhs,
  };
}
