import { rowBuffers } from "../../solver/linalg/operator.ts";
import { range } from "./numbers.ts";

export function denseOf(matrix) {
  const [columns, values] = rowBuffers(matrix);
  return range(matrix.size).map((i) => {
    const row = range(matrix.size).fill(0);
    for (const k of range(matrix.row(i, columns, values))) row[columns[k]] += values[k];
    return row;
  });
}

/** A Matrix Market text as dense rows, read here without the product's code. */
export function readMarket(text) {
  const [header, sizes, ...lines] = text.trim().split("\n");
  if (header === "%%MatrixMarket matrix array real general") return lines.map(Number);
  const [rows, columns, entries] = sizes.split(" ").map(Number);
  const symmetric = header.endsWith("symmetric");
  if (!/^%%MatrixMarket matrix coordinate real (symmetric|general)$/.test(header) || entries !== lines.length)
    throw new Error(`bad header: ${header} ${sizes}`);
  const dense = range(rows).map(() => range(columns).fill(0));
  for (const [i, j, value] of lines.map((line) => line.split(" ").map(Number))) {
    if ((symmetric && i < j) || dense[i - 1][j - 1] !== 0)
      throw new Error(`(${i}, ${j}) is above the diagonal, or stands twice`);
    dense[i - 1][j - 1] = value;
    if (symmetric) dense[j - 1][i - 1] = value;
  }
  return dense;
}

export const times = (dense, x) => dense.map((row) => row.reduce((sum, value, j) => sum + value * x[j], 0));
