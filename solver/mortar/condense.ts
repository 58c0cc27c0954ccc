import { RowSum, SparseMatrix } from "../../src/spline/sparse.ts";
import { combine, copyRow, longestRow, multiply, rowBuffers, type SymmetricMatrix } from "../linalg/symmetric.ts";
import type { Extension } from "./extension.ts";

export interface LinearSystem {
  readonly matrix: SymmetricMatrix;
  readonly rhs: Float64Array;
}

const GIVEN = -1;
const TIED = -2;

/**
 * Tᵀ K T û = Tᵀ (f − K g).
 *
 * Most coefficients are an unknown of their own. Calling them I and the tied ones Γ, T = [I 0; T_I T_Γ] up to order,
 * and a row of Tᵀ K T differs from its row of K only if it belongs to Γ or has a neighbour there. Only those rows
 * are computed and stored. The others are read from K when they are asked for.
 */
export function condense(
  stiffness: SymmetricMatrix,
  load: Float64Array,
  { map, transposed, offset }: Extension,
): LinearSystem {
  const size = map.columns;
  const [columns, values] = rowBuffers(stiffness);
  const unknownOf = plainUnknowns(map, transposed);
  const storedAt = new Int32Array(size).fill(-1);
  const special: number[] = [];
  const store = (k: number): void => {
    if (storedAt[k] < 0) storedAt[k] = special.push(k) - 1;
  };
  for (let dof = 0; dof < unknownOf.length; dof++) {
    if (unknownOf[dof] !== TIED) continue;
    for (let at = map.starts[dof]; at < map.starts[dof + 1]; at++) store(map.indices[at]);
    const count = stiffness.row(dof, columns, values);
    for (let k = 0; k < count; k++) if (unknownOf[columns[k]] >= 0) store(unknownOf[columns[k]]);
  }

  const product = new RowSum(stiffness.size);
  const [dofs, entries] = [new Int32Array(stiffness.size), new Float64Array(stiffness.size)];
  const stored = SparseMatrix.fromRows(special.length, size, (row, sum) => {
    for (let at = transposed.starts[special[row]]; at < transposed.starts[special[row] + 1]; at++) {
      const count = stiffness.row(transposed.indices[at], columns, values);
      for (let k = 0; k < count; k++) product.add(columns[k], transposed.values[at] * values[k]);
    }
    const count = product.drain(dofs, entries, 0);
    for (let k = 0; k < count; k++) sum.addRow(map, dofs[k], entries[k]);
  });

  const dofOf = transposed.indices;
  const { starts } = transposed;
  const row = (i: number, outColumns: Int32Array, outValues: Float64Array): number => {
    if (storedAt[i] >= 0) return copyRow(stored, storedAt[i], outColumns, outValues, 0);
    const count = stiffness.row(dofOf[starts[i]], outColumns, outValues);
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const unknown = unknownOf[outColumns[k]];
      if (unknown === GIVEN) continue;
      outColumns[kept] = unknown;
      outValues[kept++] = outValues[k];
    }
    return kept;
  };
  const matrix = { size, longestRow: Math.max(stiffness.longestRow, longestRow(stored)), row };
  return { matrix, rhs: transposed.apply(combine(load, -1, multiply(stiffness, offset))) };
}

/** For each coefficient: its unknown if the two are the same thing, or else GIVEN or TIED. */
function plainUnknowns({ rows, starts, indices }: SparseMatrix, transposed: SparseMatrix): Int32Array {
  const unknownOf = new Int32Array(rows);
  for (let dof = 0; dof < rows; dof++) {
    const count = starts[dof + 1] - starts[dof];
    const k = count === 0 ? GIVEN : indices[starts[dof]];
    unknownOf[dof] = count === 0 || (count === 1 && transposed.starts[k + 1] === transposed.starts[k] + 1) ? k : TIED;
  }
  return unknownOf;
}
