import { curvePieces } from "../../geometry/bezier.ts";
import type { Point } from "../../geometry/curve.ts";
import type { Segment } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Data, Points } from "../physics/field.ts";
import { sidePoints } from "../space/trace.ts";
import {
  type Cell,
  type Demands,
  findCrossings,
  isTangled,
  leavesOf,
  levelsAt,
  mayBreak,
  subdivideRegions,
} from "./cells.ts";

const DEMANDS: Demands = {
  needed: [1e-3, 1e-3],
  mostSplits: 20_000,
  wanted: [1e-9, 1e-12],
  cheapSplits: 300,
  singular: true,
};

/** A switch within this part of a segment's end is at that end. Gauss points before it would round to the end itself. */
const AT_END = 1e-14;

/** Where some data on a segment must be integrated in parts. */
export interface SideBreaks {
  /** The parameters at which it jumps or has a kink, rising. */
  readonly switches: readonly number[];
  /** Those, and others around its narrow peaks. */
  readonly all: readonly number[];
  /** A place at which it varies too finely to be followed. */
  readonly unresolved?: Point;
}

export function sideBreaks({ side, range }: Segment, data: Data | undefined): SideBreaks {
  if (!data || side.collapsed) return { switches: [], all: [] };
  const at = (t: number): Points => sidePoints(side, [t]);
  const region = { data, pieces: curvePieces(side.curve, range), at, outward: side.outward };
  const { trees, unresolved } = subdivideRegions([region], DEMANDS);
  const isInner = (t: number): boolean => Math.min(t - range[0], range[1] - t) > AT_END * (range[1] - range[0]);
  const switches = trees[0]
    .flatMap(leavesOf)
    .filter((cell) => mayBreak(cell) && !isTangled(cell))
    .flatMap(({ piece }) => findCrossings((t) => levelsAt(region, t, 0), piece.ranges[0], 0))
    .map(([, after]) => after)
    .filter(isInner);
  // A cell that was split only for a few switches has served its purpose. Any other keeps its parts, each halved.
  const isKept = (cell: Cell): boolean =>
    !mayBreak(cell) || isTangled(cell) || (cell.halves ?? []).some((half) => half.halves && isKept(half));
  const peakCuts = (cell: Cell): number[] =>
    cell.halves && isKept(cell) ? [...subdivide(cell.piece.ranges[0], 4), ...cell.halves.flatMap(peakCuts)] : [];
  return { switches, all: [...switches, ...trees[0].flatMap(peakCuts)], unresolved: unresolved?.piece.points[0] };
}
