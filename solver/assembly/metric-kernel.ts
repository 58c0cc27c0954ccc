// The work of assembly at each point of a line. Arrays of `points` numbers stand one behind the other.
//
// The jet of N / w is a combination of N, ∂N/∂u and ∂N/∂v. The integrand of a form therefore has nine terms
// C_αβ ∂_α N ∂_β N′, with α and β running over (none, u, v).
import { defineKernel, type Memory } from "../linalg/kernel.ts";
import { WASM_BASE64 } from "./metric-kernel.generated.ts";

/** The arrays that `measure` writes, in their order. */
export const METRIC = {
  x: 0,
  y: 1,
  ux: 2,
  uy: 3,
  vx: 4,
  vy: 5,
  a: 6,
  b: 7,
  determinant: 8,
  scale: 9,
  load: 10,
  count: 11,
} as const;

export interface MetricLoops {
  /**
   * From (w x, w y, w), its derivative by u, and that by v, to the metric: the point; the gradients of u and v times
   * the Jacobian's determinant; (a, b) = −∇w / w in u and v; and the quadrature weight's factors for a form and a load.
   */
  measure(map: number, weights: number, lineWeight: number, points: number, metric: number): void;
  /**
   * Writes the nine C_αβ. From `block` on stand the offsets of the nine entries of the form that join two components,
   * by rows over (value, x, y). `hasValues` tells if its first row or column counts.
   */
  pullBack(metric: number, block: number, hasValues: boolean, points: number, terms: number): void;
}

const plainLoops = ({ heap }: Memory): MetricLoops => ({
  measure(map, weights, lineWeight, points, metric) {
    for (let q = 0; q < points; q++) {
      const given = (k: number): number => heap[map + k * points + q];
      const inverse = 1 / given(2);
      const [x, y, a, b] = [given(0) * inverse, given(1) * inverse, -given(5) * inverse, -given(8) * inverse];
      const [xu, yu] = [given(3) * inverse + a * x, given(4) * inverse + a * y];
      const [xv, yv] = [given(6) * inverse + b * x, given(7) * inverse + b * y];
      const determinant = xu * yv - xv * yu;
      const weight = heap[weights + q] * lineWeight * inverse;
      const area = Math.abs(determinant);
      const entries = [x, y, yv, -xv, -yu, xu, a, b, determinant, (weight * inverse) / area, weight * area];
      entries.forEach((value, k) => (heap[metric + k * points + q] = value));
    }
  },
  pullBack(metric, block, hasValues, points, terms) {
    const [oo, ox, oy, xo, xx, xy, yo, yx, yy] = heap.subarray(block, block + 9);
    for (let q = 0; q < points; q++) {
      const given = (k: number): number => heap[metric + k * points + q];
      const [ux, uy, vx, vy, a, b, scale] = [given(2), given(3), given(4), given(5), given(6), given(7), given(9)];
      // Turn the terms between gradients from (x, y) to (u, v).
      const between = (px: number, py: number, qx: number, qy: number): number =>
        scale * (px * (heap[xx + q] * qx + heap[xy + q] * qy) + py * (heap[yx + q] * qx + heap[yy + q] * qy));
      const uu = between(ux, uy, ux, uy);
      const uv = between(ux, uy, vx, vy);
      const vu = between(vx, vy, ux, uy);
      const vv = between(vx, vy, vx, vy);
      // Likewise those in which one function, or both, stand without a derivative.
      const mixed = hasValues ? scale * given(8) : 0;
      const [ou, ov] = [
        mixed * (heap[ox + q] * ux + heap[oy + q] * uy),
        mixed * (heap[ox + q] * vx + heap[oy + q] * vy),
      ];
      const [uo, vo] = [
        mixed * (heap[xo + q] * ux + heap[yo + q] * uy),
        mixed * (heap[xo + q] * vx + heap[yo + q] * vy),
      ];
      // Dividing by w adds (a, b) N to the gradient of N.
      const [left, lower] = [uo + a * uu + b * uv, vo + a * vu + b * vv];
      const corner = mixed * given(8) * heap[oo + q] + a * (ou + left) + b * (ov + lower);
      [corner, ou + a * uu + b * vu, ov + a * uv + b * vv, left, uu, uv, lower, vu, vv].forEach(
        (value, k) => (heap[terms + k * points + q] = value),
      );
    }
  },
});

export const createMetricKernel = defineKernel(WASM_BASE64, plainLoops);
