// The three loops of assembly. They work on one line of Gauss points at a time, so an element costs O(p⁴) for each
// direction instead of the O(p⁶) of a plain loop over pairs of functions.
//
// The gradient of N / w is a combination of N, ∂N/∂u and ∂N/∂v. The integrand therefore has nine terms
// C_αβ ∂_α N ∂_β N′, with α and β running over (none, u, v).
import type { PatchGrid } from "../../geometry/grid.ts";
import type { QuadratureTable } from "../../src/spline/table.ts";

/**
 * Writes the nine C_αβ of each point, times its quadrature weight. `tensor` holds the physical 2 × 2 coefficient of
 * this pair of components, four numbers a point.
 */
export function pullBack(
  grid: PatchGrid,
  tensor: Float64Array,
  weights: Float64Array,
  lineWeight: number,
  out: Float64Array,
): void {
  const { du: xu, dv: xv } = grid.x;
  const { du: yu, dv: yv } = grid.y;
  const { value: w, du: wu, dv: wv } = grid.weight;
  const { determinant } = grid;
  for (let q = 0; q < weights.length; q++) {
    const inverse = 1 / w[q];
    const scale = (weights[q] * lineWeight * inverse * inverse) / Math.abs(determinant[q]);
    const ux = yv[q],
      uy = -xv[q],
      vx = -yu[q],
      vy = xu[q];
    const xx = tensor[4 * q] * scale,
      xy = tensor[4 * q + 1] * scale,
      yx = tensor[4 * q + 2] * scale,
      yy = tensor[4 * q + 3] * scale;
    const uu = ux * (xx * ux + xy * uy) + uy * (yx * ux + yy * uy);
    const uv = ux * (xx * vx + xy * vy) + uy * (yx * vx + yy * vy);
    const vu = vx * (xx * ux + xy * uy) + vy * (yx * ux + yy * uy);
    const vv = vx * (xx * vx + xy * vy) + vy * (yx * vx + yy * vy);
    const a = -wu[q] * inverse,
      b = -wv[q] * inverse;
    const at = 9 * q;
    out[at] = a * (a * uu + b * uv) + b * (a * vu + b * vv);
    out[at + 1] = a * uu + b * vu;
    out[at + 2] = a * uv + b * vv;
    out[at + 3] = a * uu + b * uv;
    out[at + 4] = uu;
    out[at + 5] = uv;
    out[at + 6] = a * vu + b * vv;
    out[at + 7] = vu;
    out[at + 8] = vv;
  }
}

/**
 * Integrates along u. For each pair (i, i′) it leaves four sums: those that still lack the values in v of both
 * functions, the derivative of the second, of the first, and of both.
 */
export function integrateU({ width, first, basis }: QuadratureTable, terms: Float64Array, sums: Float64Array): void {
  const p = width - 1;
  sums.fill(0);
  for (let q = 0; q < first.length; q++) {
    const at = 9 * q;
    const c00 = terms[at],
      c0u = terms[at + 1],
      c0v = terms[at + 2],
      cu0 = terms[at + 3],
      cuu = terms[at + 4];
    const cuv = terms[at + 5],
      cv0 = terms[at + 6],
      cvu = terms[at + 7],
      cvv = terms[at + 8];
    const row = 2 * width * q;
    for (let i = 0; i < width; i++) {
      const value = basis[row + i],
        slope = basis[row + width + i];
      const t0 = c00 * value + cu0 * slope,
        tu = c0u * value + cuu * slope,
        tv = c0v * value + cuv * slope;
      const v0 = cv0 * value,
        vu = cvu * value,
        vv = cvv * value;
      for (let k = row, to = 4 * (2 * p * (first[q] + i) + p + first[q]); k < row + width; k++, to += 4) {
        const other = basis[k],
          otherSlope = basis[k + width];
        sums[to] += t0 * other + tu * otherSlope;
        sums[to + 1] += tv * other;
        sums[to + 2] += v0 * other + vu * otherSlope;
        sums[to + 3] += vv * other;
      }
    }
  }
}

/** Adds the sums to one line of the matrix, with the values and slopes in v of its row's and its column's function. */
export function addLine(
  sums: Float64Array,
  value: number,
  slope: number,
  other: number,
  otherSlope: number,
  matrix: Float64Array,
  start: number,
): void {
  const f0 = value * other,
    f1 = value * otherSlope,
    f2 = slope * other,
    f3 = slope * otherSlope;
  for (let k = 0, to = start; k < sums.length; k += 4, to++) {
    matrix[to] += f0 * sums[k] + f1 * sums[k + 1] + (f2 * sums[k + 2] + f3 * sums[k + 3]);
  }
}
