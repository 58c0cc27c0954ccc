// The number of patches that cover a point changes only across the outer boundary. So if it is two anywhere, it is two
// just inside some stretch of that boundary, between the places where other stretches cross it.
import { approaches, sweptAngle } from "./approaches.ts";
import { Bezier, curvePieces } from "./bezier.ts";
import { indexBoxes, nearPairs } from "./box.ts";
import { roughLength } from "./contacts.ts";
import type { Point } from "./curve.ts";
import { Patch } from "./patch.ts";
import { outwardNormal, type Segment, type Side, wholeSide } from "./sides.ts";

/** A knot span of an outer side. */
export interface OuterPiece {
  readonly side: Side;
  readonly piece: Bezier;
}

/** Two patches, or one patch twice, with a point that both hold. */
export interface Overlap {
  readonly patches: readonly [number, number];
  readonly point: Point;
}

export const outerPieces = (boundary: readonly Segment[]): OuterPiece[] =>
  boundary.flatMap(({ side, range }) => curvePieces(side.curve, range).map((piece) => ({ side, piece })));

/** One overlap for each pair of patches that overlap, cross, or lie inside each other by more than the tolerance. */
export function findOverlaps(
  patches: readonly Patch[],
  sides: readonly Side[],
  outer: readonly OuterPiece[],
  tolerance: number,
): Overlap[] {
  const stops = outer.map(({ piece }) => [...piece.ranges[0]]);
  for (const [i, j] of nearPairs(
    outer.map(({ piece }) => piece.box),
    0,
  )) {
    for (const { parameters } of approaches(outer[i].piece, outer[j].piece, 0, tolerance)) {
      stops[i].push(parameters[0]);
      stops[j].push(parameters[1]);
    }
  }
  const covering = coverage(patches, sides);
  const found = new Map<string, Overlap>();
  outer.forEach(({ side }, k) => {
    const sorted = [...new Set(stops[k])].toSorted((a, b) => a - b);
    for (let i = 1; i < sorted.length; i++) {
      // Beside a corner or a very short stretch, the step inward could end in a neighbour's rounding.
      if (roughLength(side.curve, [sorted[i - 1], sorted[i]]) <= 8 * tolerance) continue;
      const t = (sorted[i - 1] + sorted[i]) / 2;
      const [[x, y], [nx, ny]] = [side.curve.point(t), outwardNormal(side, t)];
      const point: Point = [x - 1.5 * tolerance * nx, y - 1.5 * tolerance * ny];
      const holders = covering(point);
      if (holders.length < 2 || !holders.includes(side.patch)) continue;
      const other = holders.toSpliced(holders.indexOf(side.patch), 1)[0];
      const pair = [Math.min(side.patch, other), Math.max(side.patch, other)] as const;
      if (!found.has(pair.join())) found.set(pair.join(), { patches: pair, point: [x, y] });
    }
  });
  return [...found.values()];
}

/** Returns a function that lists the patches over a point, each as often as its outline winds around it. */
function coverage(patches: readonly Patch[], sides: readonly Side[]): (point: Point) => number[] {
  const index = indexBoxes(patches.map((patch) => patch.box()));
  const pieces = new Map<Side, Bezier[]>();
  const angle = (side: Side, point: Point): number => {
    if (!pieces.has(side)) pieces.set(side, curvePieces(side.curve, wholeSide(side).range));
    return side.outward * pieces.get(side)!.reduce((sum, piece) => sum + sweptAngle(piece, point), 0);
  };
  return (point) =>
    index.search(...point, ...point).flatMap((patch) => {
      const turns = sides.slice(4 * patch, 4 * patch + 4).reduce((sum, side) => sum + angle(side, point), 0);
      return Array.from({ length: Math.max(0, Math.round(turns / (2 * Math.PI))) }, () => patch);
    });
}
