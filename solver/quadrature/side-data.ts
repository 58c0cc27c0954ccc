import type { Segment } from "../../geometry/sides.ts";
import { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf, quadrature, type QuadratureTable, subdivide } from "../../src/spline/table.ts";
import type { Field } from "../physics/field.ts";
import { Face } from "../space/face.ts";
import type { Space } from "../space/space.ts";
import { sidePoints, traceOf } from "../space/trace.ts";

/** Some data on a stretch of a side, with what it takes to integrate it. */
export interface SideData extends Segment {
  readonly data: Field;
  /** Its values, if they are the same everywhere. */
  readonly constants?: readonly number[];
  /** Where the data must be integrated in parts. */
  readonly breaks: readonly number[];
  /** Those of them at which it jumps or has a kink. */
  readonly switches: readonly number[];
  /** The length of the step inward from which data is read at its ends. */
  readonly step: number;
  /** See `sidePoints`. */
  readonly inset: number;
}

/** Gauss points beyond the degree. Sides are cheap, and their data and their lengths are no polynomials. */
const EXTRA_POINTS = 4;

export function sideQuadrature(knots: KnotVector, { breaks }: Pick<SideData, "breaks">): QuadratureTable {
  const all = breaksOf([knots.start, knots.end], [...knots.breakpoints(), ...breaks]);
  return quadrature(knots, knots.degree + EXTRA_POINTS, all);
}

/** The face on which some data is integrated. */
export function faceOf(space: Space, part: SideData): Face {
  const trace = traceOf(space, part);
  const { points, weights } = sideQuadrature(trace.knots, part);
  return new Face(space, trace, points, weights, part.inset);
}

/** The integral of each datum over its stretch, on no mesh: 12 Gauss points on eighths of the side's own spans. */
export function integrateOnSide({ side, range, breaks, data, inset }: SideData): number[] {
  const { knots } = side.curve;
  const table = quadrature(knots, 12, subdivide(breaksOf(range, [...knots.breakpoints(), ...breaks]), 8));
  const at = sidePoints(side, table.points, inset);
  return data(at).map((values) => values.reduce((sum, value, q) => sum + value * at.speed[q] * table.weights[q], 0));
}
