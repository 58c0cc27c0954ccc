// The gradient of N / w is a combination of N, ∂N/∂u and ∂N/∂v. The stiffness integrand therefore has nine terms
// C_αβ ∂_α N ∂_β N′, with α and β running over (none, u, v).
import type { PatchGrid } from "../../geometry/grid.ts";
import type { Pde } from "../physics/pde.ts";

/** The 2 × 2 tensors, by rows, with which each modulus joins the gradients of components a and b. */
export function blockTensors(pde: Pde, a: number, b: number): Float64Array {
  return Float64Array.from(
    pde.moduli.flatMap(({ tensor }) => [0, 1, 2, 3].map((entry) => tensor(a, entry >> 1, b, entry & 1))),
  );
}

/** Writes the nine C_αβ of each point of the grid's line, times its quadrature weight. */
export function pullBack(
  grid: PatchGrid,
  moduli: readonly Float64Array[],
  tensors: Float64Array,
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
    let xx = 0,
      xy = 0,
      yx = 0,
      yy = 0;
    for (let m = 0; m < moduli.length; m++) {
      const modulus = moduli[m][q] * scale;
      xx += modulus * tensors[4 * m];
      xy += modulus * tensors[4 * m + 1];
      yx += modulus * tensors[4 * m + 2];
      yy += modulus * tensors[4 * m + 3];
    }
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
