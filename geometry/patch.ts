import type { KnotVector } from "../src/spline/knots.ts";
import { refineGrid, refinementMatrix } from "../src/spline/refine.ts";
import { splineAt } from "../src/spline/tensor.ts";
import { boundingBox, type Box } from "./box.ts";
import { controlPoints, Curve, type Point } from "./curve.ts";

/** `u0` is the side where u is least, and so on. Other programs number them 1 to 4 in this order. */
export const SIDES = ["u0", "u1", "v0", "v1"] as const;
export type SideName = (typeof SIDES)[number];
export type KnotPair = readonly [u: KnotVector, v: KnotVector];

/** The direction that runs along a side: 0 for u, 1 for v. */
export const along = (side: SideName): 0 | 1 => (side[0] === "u" ? 1 : 0);

/** The parameters (u, v) of the point t of a side. */
export function sideParameters([u, v]: KnotPair, side: SideName, t: number): Point {
  const across = side[0] === "u" ? u : v;
  const fixed = side[1] === "0" ? across.start : across.end;
  return side[0] === "u" ? [fixed, t] : [t, fixed];
}

/** The indices of a side's control points, or of `count` of them, in the grid of a patch with u running fastest. */
export function sideIndices(
  knots: KnotPair,
  side: SideName,
  from: number = 0,
  count: number = knots[along(side)].count,
): Int32Array {
  const [u, v] = knots;
  const first = side === "u1" ? u.count - 1 : side === "v1" ? u.count * (v.count - 1) : 0;
  const step = side[0] === "u" ? u.count : 1;
  return new Int32Array(count).map((_, i) => first + (from + i) * step);
}

/** A point of a patch with the derivatives of the map and of the weight function. */
export interface PatchPoint {
  readonly x: number;
  readonly y: number;
  readonly xu: number;
  readonly xv: number;
  readonly yu: number;
  readonly yv: number;
  readonly determinant: number;
  /** w, ∂w/∂u and ∂w/∂v. */
  readonly weight: readonly [number, number, number];
}

/** A plane NURBS patch on open knots, held as the B-spline surface (w x, w y, w) with u running fastest. */
export class Patch {
  readonly name: string;
  readonly knots: KnotPair;
  readonly net: Float64Array;
  readonly region?: string;
  readonly partOf: readonly string[];
  private foundBox?: Box;
  private isRational?: boolean;

  constructor(name: string, knots: KnotPair, net: Float64Array, region?: string, partOf: readonly string[] = []) {
    this.partOf = partOf;
    this.name = name;
    this.region = region;
    this.knots = knots;
    this.net = net;
  }

  /** Whether the weights differ. If not, they are all one. */
  get rational(): boolean {
    return (this.isRational ??= this.net.some((value, i) => i % 3 === 2 && value !== 1));
  }

  weights(): Float64Array {
    return this.net.filter((_, i) => i % 3 === 2);
  }

  /** The box around the control points, which holds the patch. */
  box(): Box {
    return (this.foundBox ??= boundingBox(controlPoints(this.net)));
  }

  at(u: number, v: number): PatchPoint {
    const [wx, wy, w, wxu, wyu, wu, wxv, wyv, wv] = splineAt(this.knots, this.net, 3, u, v);
    const x = wx / w;
    const y = wy / w;
    const xu = (wxu - x * wu) / w;
    const xv = (wxv - x * wv) / w;
    const yu = (wyu - y * wu) / w;
    const yv = (wyv - y * wv) / w;
    return { x, y, xu, xv, yu, yv, determinant: xu * yv - xv * yu, weight: [w, wu, wv] };
  }

  side(side: SideName): Curve {
    const indices = sideIndices(this.knots, side);
    const net = new Float64Array(3 * indices.length).map((_, k) => this.net[3 * indices[Math.floor(k / 3)] + (k % 3)]);
    return new Curve(this.knots[along(side)], net);
  }

  /** The same surface on finer knots, or on a part of its range. */
  refine(knots: KnotPair): Patch {
    const [u, v] = knots.map((fine, d) => refinementMatrix(this.knots[d], fine));
    return new Patch(this.name, knots, refineGrid(u, v, this.net, 3), this.region, this.partOf);
  }

  /** The parts before and after an inner parameter of direction 0 (u) or 1 (v). */
  split(direction: 0 | 1, at: number): Patch[] {
    const [u, v] = this.knots;
    const cut = this.knots[direction];
    return [cut.restrict(cut.start, at), cut.restrict(at, cut.end)].map((part) =>
      this.refine(direction === 0 ? [part, v] : [u, part]),
    );
  }
}
