import { type Box, magnitudeOf } from "../../geometry/box.ts";
import { along, sideIndices } from "../../geometry/patch.ts";
import { outwardNormal, type Segment, type Side } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import { floats, integers } from "../../src/base/pool.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { splineValues, tabulate } from "../../src/spline/table.ts";
import { knotsBetween } from "../mesh/segments.ts";
import type { Points } from "../physics/field.ts";
import type { Space } from "./space.ts";

/** The basis functions that live on a stretch of a side, as an open knot vector with its own two ends. */
export interface Trace {
  readonly side: Side;
  readonly knots: KnotVector;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
}

/** A side of a patch as it is solved on, which may have been fitted to its neighbours. */
export function solvedSide(space: Space, side: Side): Side {
  const { patch, drawn } = space.patches[side.patch];
  return patch === drawn ? side : { ...side, curve: patch.side(side.name) };
}

export function traceOf(space: Space, { side, range: ends }: Segment): Trace {
  const { knots: pair, weights, offset } = space.patches[side.patch];
  const whole = pair[along(side.name)];
  const knots = knotsBetween(whole, ends);
  const first = whole.span(knots.start) - whole.degree;
  const local = sideIndices(pair, side.name, first, knots.count);
  return {
    side: solvedSide(space, side),
    knots,
    nodes: local.map((i) => offset + i),
    weights: Float64Array.from(local, (i) => weights[i]),
  };
}

/** Points of a side with their normals, the speed |dX/dt| and the weight function. */
export interface SidePoints extends Points {
  readonly nx: Float64Array;
  readonly ny: Float64Array;
  readonly speed: Float64Array;
  readonly weight: Float64Array;
}

/** A part of a normal below this is rounding, which would make `nx > 0` flicker along a level side. */
const UPRIGHT = 1e-12;

/**
 * `inset` moves the points a few rounding errors into the patch, so that a program's function which jumps across a
 * crack or an interface is taken from this side of it.
 */
export function sidePoints(side: Side, parameters: ArrayLike<number>, inset: number = 0): SidePoints {
  const [x, y, nx, ny, speed, weight] = range(6).map(() => floats(parameters.length));
  for (let q = 0; q < parameters.length; q++) {
    const at = side.curve.at(parameters[q]);
    speed[q] = side.collapsed ? 0 : Math.sqrt(at.dx * at.dx + at.dy * at.dy);
    if (speed[q] > 0) {
      nx[q] = (side.outward * at.dy) / speed[q];
      ny[q] = (-side.outward * at.dx) / speed[q];
    } else [nx[q], ny[q]] = outwardNormal(side, parameters[q]);
    if (Math.abs(nx[q]) < UPRIGHT) nx[q] = 0;
    if (Math.abs(ny[q]) < UPRIGHT) ny[q] = 0;
    x[q] = at.x - inset * nx[q];
    y[q] = at.y - inset * ny[q];
    weight[q] = at.weight;
  }
  return { x, y, nx, ny, speed, weight };
}

/** The parameters of a trace's ends. A corner belongs to the span after it, so the second lies a rounding error short. */
export function endsOf({ start, end }: KnotVector): number[] {
  return [start, end - Number.EPSILON * Math.max(Math.abs(start), Math.abs(end))];
}

/** The `inset` for points on a contact, in a model of the given extent. */
export function insetFor(gap: number, box: Box): number {
  return 2 * Math.abs(gap) + 16 * Number.EPSILON * magnitudeOf(box);
}

/** The trace's NURBS basis at some parameters, one row for each. */
export function traceBasis({ knots, weights }: Trace, parameters: ArrayLike<number>): SparseMatrix {
  const table = tabulate(knots, parameters);
  const { width, first, basis } = table;
  const denominators = splineValues(table, weights);
  const starts = integers(first.length + 1);
  const indices = integers(first.length * width);
  const values = floats(indices.length);
  for (let q = 0, k = 0; q < first.length; starts[++q] = k) {
    for (let j = 0; j < width; j++, k++) {
      indices[k] = first[q] + j;
      values[k] = (weights[first[q] + j] * basis[2 * width * q + j]) / denominators[q];
    }
  }
  return new SparseMatrix(knots.count, starts, indices, values);
}
