// The rigid motions of a PDE, scaled so that a turn is as large as a shift.
import { boundingBox, diagonal } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import type { Segment } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Field } from "../physics/field.ts";
import type { Pde } from "../physics/pde.ts";
import type { Trace } from "../space/trace.ts";
import { projectOnTrace } from "./dirichlet.ts";

/** The middle and the diagonal of some points. Motions are taken about the one, in units of the other. */
export interface Frame {
  readonly centre: Point;
  readonly size: number;
}

export function frameOf(points: readonly Point[]): Frame {
  const box = boundingBox(points);
  return { centre: [(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2], size: diagonal(box) };
}

export const frameOfStretches = (stretches: readonly Segment[]): Frame =>
  frameOf(stretches.flatMap(({ side, range }) => subdivide(range, 4).map((t) => side.curve.point(t))));

/** How far each of some motions goes in a direction. */
export const motionsAlong = (direction: readonly number[], motions: readonly number[][]): number[] =>
  motions.map((motion) => direction.reduce((sum, share, c) => sum + share * motion[c], 0));

export const rigidIn = (pde: Pde, { centre, size }: Frame, [x, y]: Point): number[][] =>
  pde.rigid([(x - centre[0]) / size, (y - centre[1]) / size]);

/** The coefficients of each rigid motion on a trace. A motion is affine, so they are its values at the control points. */
export function motionsOnTrace(pde: Pde, { centre, size }: Frame, trace: Trace): Float64Array[] {
  const data: Field = ({ x, y }) => [x, y].map((values, k) => values.map((value) => (value - centre[k]) / size));
  const [xs, ys] = projectOnTrace(trace, { data, breaks: [], step: 0, inset: 0 });
  const values = Array.from(xs, (x, i) => pde.rigid([x, ys[i]]));
  return values[0].map((_, m) => Float64Array.from(values.flatMap((motions) => motions[m])));
}
