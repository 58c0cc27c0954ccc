import { RowSum, SparseMatrix } from "../../src/base/sparse.ts";
import { type Operator, rowBuffers } from "./operator.ts";

const LINES_PER_CHUNK = 20_000;

/** The lower triangle in Matrix Market's coordinate form, by columns, in chunks of text. */
export function* matrixMarket(matrix: Operator): Generator<string> {
  const [columns, values] = rowBuffers(matrix);
  const sum = new RowSum(matrix.size);
  const lowerColumn = (j: number): number => {
    const count = matrix.row(j, columns, values);
    for (let k = 0; k < count; k++) if (columns[k] >= j) sum.add(columns[k], values[k]);
    return sum.drain(columns, values, 0);
  };
  let entries = 0;
  for (let j = 0; j < matrix.size; j++) entries += lowerColumn(j);
  const lines = ["%%MatrixMarket matrix coordinate real symmetric\n", `${matrix.size} ${matrix.size} ${entries}\n`];
  for (let j = 0; j < matrix.size; j++) {
    const count = lowerColumn(j);
    for (let k = 0; k < count; k++) lines.push(`${columns[k] + 1} ${j + 1} ${values[k]}\n`);
    if (lines.length > LINES_PER_CHUNK) yield lines.splice(0).join("");
  }
  yield lines.join("");
}

/** A vector in Matrix Market's array form. */
export function* vectorMarket(vector: Float64Array): Generator<string> {
  yield `%%MatrixMarket matrix array real general\n${vector.length} 1\n`;
  for (let at = 0; at < vector.length; at += LINES_PER_CHUNK)
    yield `${vector.subarray(at, at + LINES_PER_CHUNK).join("\n")}\n`;
}

/** A matrix that need not be symmetric, in the coordinate form. It is built only when the text is asked for. */
export function* generalMarket(build: () => SparseMatrix): Generator<string> {
  const { rows, columns, nonzeros, starts, indices, values } = build();
  const lines = [`%%MatrixMarket matrix coordinate real general\n${rows} ${columns} ${nonzeros}\n`];
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) lines.push(`${i + 1} ${indices[k] + 1} ${values[k]}\n`);
    if (lines.length > LINES_PER_CHUNK) yield lines.splice(0).join("");
  }
  yield lines.join("");
}
