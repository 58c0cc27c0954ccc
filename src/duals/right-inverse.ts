import { LuDecomposition, Matrix, QrDecomposition } from "ml-matrix";
import { InputError } from "../base/errors.ts";
import { SparseMatrix } from "../base/sparse.ts";
import type { Knot, KnotVector } from "../spline/knots.ts";
import { collocationMatrix, conditions } from "./conditions.ts";

/** `submatrix` inverts one column of A for each row. `moore-penrose` is Aᵀ (A Aᵀ)⁻¹. */
export type RightInverseKind = "submatrix" | "moore-penrose";

/** R, with A R = I. Coarse knots that are apart give separate blocks, and each block is inverted alone. */
export function rightInverse(
  knots: KnotVector,
  coarse: readonly Knot[],
  kind: RightInverseKind = "submatrix",
): SparseMatrix {
  if (kind !== "submatrix" && kind !== "moore-penrose") {
    throw new InputError(`the right inverse must be "submatrix" or "moore-penrose", not ${JSON.stringify(kind)}`);
  }
  const collocation = collocationMatrix(knots, coarse);
  const central = new Set(
    conditions(knots, coarse).map(({ index, derivative }) => index - knots.degree - 1 + derivative),
  );
  const transposed: { columns: number[]; values: number[] }[] = [];
  for (const { rows, columns } of blocks(collocation, (k) => kind === "moore-penrose" || central.has(k))) {
    const block = new Matrix(rows.map((i) => columns.map((k) => collocation.get(i, k))));
    // Derivatives differ in size by powers of the span, so each row is scaled to a largest entry of one.
    const scales = Matrix.abs(block).max("row");
    const inverse = invert(block.divColumnVector(scales)).divRowVector(scales);
    rows.forEach((_, i) => transposed.push({ columns, values: inverse.getColumn(i) }));
  }
  return SparseMatrix.fromRows(collocation.rows, collocation.columns, (i, sum) => {
    transposed[i].columns.forEach((k, j) => sum.add(k, transposed[i].values[j]));
  }).transpose();
}

function invert(block: Matrix): Matrix {
  if (block.isSquare()) return new LuDecomposition(block).solve(Matrix.eye(block.rows));
  return new QrDecomposition(block.transpose()).solve(Matrix.eye(block.columns)).transpose();
}

/** Splits a staircase matrix, in its used columns, into runs of rows that share no column with another run. */
function blocks(matrix: SparseMatrix, used: (column: number) => boolean): { rows: number[]; columns: number[] }[] {
  const found: { rows: number[]; columns: number[] }[] = [];
  for (let i = 0; i < matrix.rows; i++) {
    const columns = [...matrix.indices.subarray(matrix.starts[i], matrix.starts[i + 1])].filter(used);
    let block = { rows: [i], columns };
    // Merge with every earlier block that shares a column.
    while (found.length > 0 && found.at(-1)!.columns.at(-1)! >= block.columns[0]) {
      const previous = found.pop()!;
      const merged = [...new Set([...previous.columns, ...block.columns])].toSorted((a, b) => a - b);
      block = { rows: [...previous.rows, ...block.rows], columns: merged };
    }
    found.push(block);
  }
  return found;
}
