import { type Box, magnitudeOf } from "../../geometry/box.ts";
import type { Range } from "../../geometry/curve.ts";
import { along, type KnotPair, sideIndices } from "../../geometry/patch.ts";
import { outwardNormal, type Segment, type Side } from "../../geometry/sides.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf, splineValues, tabulate } from "../../src/spline/table.ts";
import type { Points } from "../physics/field.ts";
import type { Space } from "./space.ts";

/** The basis functions that live on a stretch of a side, as an open knot vector with its own two ends. */
export interface Trace {
  readonly side: Side;
  readonly knots: KnotVector;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
}

/** The knots of a side between the two cuts (knots of multiplicity p, or ends) nearest to a range. */
function knotsBetween(knots: KnotVector, range: Range): KnotVector {
  if (range[0] === knots.start && range[1] === knots.end) return knots;
  const [start, end] = range.map((t) => {
    const isCut = (k: number): boolean => knots.multiplicity(knots.knots[k]) >= knots.degree;
    let [below, above] = [knots.span(t), knots.span(t) + 1];
    while (!isCut(below)) below--;
    while (!isCut(above)) above++;
    return t - knots.knots[below] <= knots.knots[above] - t ? knots.knots[below] : knots.knots[above];
  });
  return knots.restrict(start, end);
}

/** The knots of a segment's trace, from those of every patch. */
export function traceKnots(knots: readonly KnotPair[], { side, range }: Segment): KnotVector {
  return knotsBetween(knots[side.patch][along(side.name)], range);
}

/** A side of a patch as it is solved on, which may have been fitted to its neighbours. */
export function solvedSide(space: Space, side: Side): Side {
  const { patch, drawn } = space.patches[side.patch];
  return patch === drawn ? side : { ...side, curve: patch.side(side.name) };
}

export function traceOf(space: Space, { side, range }: Segment): Trace {
  const { knots: pair, weights, offset } = space.patches[side.patch];
  const whole = pair[along(side.name)];
  const knots = knotsBetween(whole, range);
  const first = whole.span(knots.start) - whole.degree;
  const local = sideIndices(pair, side.name, first, knots.count);
  return {
    side: solvedSide(space, side),
    knots,
    nodes: local.map((i) => offset + i),
    weights: Float64Array.from(local, (i) => weights[i]),
  };
}

/** A segment's ranges between the kinks of its curve, and some more cuts. */
export function smoothRanges({ side, range }: Segment, cuts: readonly number[] = []): Range[] {
  const kinks = side.curve.breaks().flatMap(({ knot, continuity }) => (continuity === 0 ? [knot] : []));
  const ends = breaksOf(range, [...kinks, ...cuts]);
  return ends.slice(1).map((end, i) => [ends[i], end]);
}

/** Points of a side with their normals, the speed |dX/dt| and the weight function. */
export interface SidePoints extends Points {
  readonly nx: Float64Array;
  readonly ny: Float64Array;
  readonly speed: Float64Array;
  readonly weight: Float64Array;
}

/**
 * `inset` moves the points a few rounding errors into the patch, so that a program's function which jumps across a
 * crack or an interface is taken from this side of it.
 */
export function sidePoints(side: Side, parameters: ArrayLike<number>, inset: number = 0): SidePoints {
  const [x, y, nx, ny, speed, weight] = Array.from({ length: 6 }, () => new Float64Array(parameters.length));
  for (let q = 0; q < parameters.length; q++) {
    const at = side.curve.at(parameters[q]);
    speed[q] = side.collapsed ? 0 : Math.sqrt(at.dx * at.dx + at.dy * at.dy);
    if (speed[q] > 0) {
      nx[q] = (side.outward * at.dy) / speed[q];
      ny[q] = (-side.outward * at.dx) / speed[q];
    } else [nx[q], ny[q]] = outwardNormal(side, parameters[q]);
    x[q] = at.x - inset * nx[q];
    y[q] = at.y - inset * ny[q];
    weight[q] = at.weight;
  }
  return { x, y, nx, ny, speed, weight };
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
  const indices = new Int32Array(first.length * width).map((_, k) => first[Math.floor(k / width)] + (k % width));
  const values = Float64Array.from(
    indices,
    (i, k) => (weights[i] * basis[k + width * Math.floor(k / width)]) / denominators[Math.floor(k / width)],
  );
  return new SparseMatrix(
    knots.count,
    new Int32Array(first.length + 1).map((_, q) => q * width),
    indices,
    values,
  );
}

/** F n for each component, from the flux F at some points of a side. */
export function normalFlux(flux: readonly Float64Array[], at: SidePoints): number[][] {
  return Array.from({ length: flux.length / 2 }, (_, c) =>
    Array.from(at.nx, (nx, q) => flux[2 * c][q] * nx + flux[2 * c + 1][q] * at.ny[q]),
  );
}
