import { InputError } from "../base/errors.ts";
import { SparseMatrix } from "../base/sparse.ts";
import { findSpan, type KnotVector } from "./knots.ts";

/**
 * The matrix that takes a spline's coefficients on `coarse` to its coefficients on `fine`. This is knot insertion,
 * degree elevation and restriction to a part of the range, in any combination.
 */
export function refinementMatrix(coarse: KnotVector, fine: KnotVector): SparseMatrix {
  checkNested(coarse, fine);
  if (fine.degree <= coarse.degree + 1) return blossomMatrix(coarse.knots, coarse.degree, fine);
  const step = coarse.elevate(coarse.degree + 1);
  return refinementMatrix(step, fine).times(blossomMatrix(coarse.knots, coarse.degree, step));
}

/**
 * `refinementMatrix` from bare knots, which need not be open, to the same degree or the next.
 *
 * A coefficient is the spline's blossom at the inner knots of its B-spline. One degree up, it is the mean of the
 * blossoms that leave out one of those knots.
 */
export function blossomMatrix(knots: ArrayLike<number>, degree: number, fine: KnotVector): SparseMatrix {
  const row = new Float64Array(degree + 1);
  const omissions = fine.degree === degree ? 1 : fine.degree;
  return SparseMatrix.fromRows(fine.count, knots.length - degree - 1, (i, sum) => {
    // The Oslo algorithm: de Boor's recurrence with another fine knot in each step.
    const span = findSpan(knots, degree, fine.knots[i]);
    for (let omitted = fine.degree + 1 - omissions; omitted <= fine.degree; omitted++) {
      row[0] = 1;
      for (let r = 1; r <= degree; r++) {
        const t = fine.knots[i + r + (fine.degree > degree && r >= omitted ? 1 : 0)];
        let carry = 0;
        for (let j = 0; j < r; j++) {
          const low = knots[span + j + 1 - r];
          const high = knots[span + j + 1];
          const value = row[j];
          row[j] = carry + value * ((high - t) / (high - low));
          carry = value * ((t - low) / (high - low));
        }
        row[r] = carry;
      }
      for (let j = 0; j <= degree; j++) sum.add(span - degree + j, row[j] / omissions);
    }
  });
}

function checkNested(coarse: KnotVector, fine: KnotVector): void {
  const rise = fine.degree - coarse.degree;
  if (rise < 0) throw new InputError(`refinement cannot lower the degree from ${coarse.degree} to ${fine.degree}`);
  if (fine.start < coarse.start || fine.end > coarse.end) {
    throw new InputError(`the fine knots must stay between ${coarse.start} and ${coarse.end}`);
  }
  for (const { knot, multiplicity } of coarse.interior()) {
    if (knot > fine.start && knot < fine.end && fine.multiplicity(knot) < multiplicity + rise) {
      throw new InputError(`the fine knots must hold ${knot} at least ${multiplicity + rise} times`);
    }
  }
}

/** Applies one matrix along u and one along v to a grid of `dimension` numbers a point, u running fastest. */
export function refineGrid(
  alongU: SparseMatrix,
  alongV: SparseMatrix,
  grid: Float64Array,
  dimension: number,
): Float64Array {
  const wide = refineAxis(alongU, grid, dimension);
  return refineAxis(alongV, wide, dimension * alongU.rows);
}

/** Applies a matrix to each run of `matrix.columns` items, where an item is `size` numbers. */
export function refineAxis(matrix: SparseMatrix, grid: Float64Array, size: number): Float64Array {
  const { rows, columns, starts, indices, values } = matrix;
  const runs = grid.length / (size * columns);
  const out = new Float64Array(runs * rows * size);
  for (let run = 0; run < runs; run++) {
    for (let i = 0; i < rows; i++) {
      const to = (run * rows + i) * size;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        const from = (run * columns + indices[k]) * size;
        for (let c = 0; c < size; c++) out[to + c] += values[k] * grid[from + c];
      }
    }
  }
  return out;
}
