// The jet of N / w is a combination of N, ∂N/∂u and ∂N/∂v. The integrand of a form therefore has nine terms
// C_αβ ∂_α N ∂_β N′, with α and β running over (none, u, v).
import type { PatchGrid } from "../../geometry/grid.ts";

/**
 * Writes the nine C_αβ of each point of the grid's line, times its quadrature weight. `block` is the 3 × 3 part of
 * the form that joins two components, by rows over (value, x, y); `hasValues` tells if its first row or column counts.
 */
export function pullBack(
  grid: PatchGrid,
  block: readonly Float64Array[],
  hasValues: boolean,
  weights: Float64Array,
  lineWeight: number,
  out: Float64Array,
): void {
  const { du: xu, dv: xv } = grid.x;
  const { du: yu, dv: yv } = grid.y;
  const { value: w, du: wu, dv: wv } = grid.weight;
  const { determinant } = grid;
  const [oo, ox, oy, xo, xx, xy, yo, yx, yy] = block;
  for (let q = 0; q < weights.length; q++) {
    // The gradients of u and v, each times the Jacobian's determinant.
    const ux = yv[q],
      uy = -xv[q],
      vx = -yu[q],
      vy = xu[q];
    // Turn the terms between gradients from (x, y) to (u, v).
    const inverse = 1 / w[q];
    const scale = (weights[q] * lineWeight * inverse * inverse) / Math.abs(determinant[q]);
    const uu = scale * (ux * (xx[q] * ux + xy[q] * uy) + uy * (yx[q] * ux + yy[q] * uy));
    const uv = scale * (ux * (xx[q] * vx + xy[q] * vy) + uy * (yx[q] * vx + yy[q] * vy));
    const vu = scale * (vx * (xx[q] * ux + xy[q] * uy) + vy * (yx[q] * ux + yy[q] * uy));
    const vv = scale * (vx * (xx[q] * vx + xy[q] * vy) + vy * (yx[q] * vx + yy[q] * vy));
    // Dividing by w adds (a, b) N to the gradient of N.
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
    if (!hasValues) continue;
    // Add the terms in which one function, or both, stand without a derivative.
    const mixed = scale * determinant[q];
    const ou = mixed * (ox[q] * ux + oy[q] * uy),
      ov = mixed * (ox[q] * vx + oy[q] * vy),
      uo = mixed * (xo[q] * ux + yo[q] * uy),
      vo = mixed * (xo[q] * vx + yo[q] * vy);
    out[at] += mixed * determinant[q] * oo[q] + a * (ou + uo) + b * (ov + vo);
    out[at + 1] += ou;
    out[at + 2] += ov;
    out[at + 3] += uo;
    out[at + 6] += vo;
  }
}
