// The constrained Delaunay triangulation of the chords, and Ruppert's refinement of it.
import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { nearestOnChord } from "../bezier.ts";
import { boundingBox, diagonal, indexBoxes, widened } from "../box.ts";
import { distance, type Point } from "../curve.ts";
import { leftOf, middleOf, mix } from "../strokes/arcs.ts";
import type { Edge } from "./edges.ts";

/** One side of a triangle or a cell, with the inside on its left. */
export interface HalfEdge {
  readonly from: Point;
  readonly to: Point;
  /** The ring's edge that it runs along, forward or back. */
  readonly along?: { edge: Edge; ring: number; isForward: boolean };
  /** The same side, seen from the neighbour. */
  twin?: HalfEdge;
}

export interface Triangle {
  readonly halves: readonly HalfEdge[];
  readonly face: number;
}

/** What the next triangulation should have in addition. */
export interface Refinement {
  readonly edges: Set<Edge>;
  readonly points: Point[];
}

/** The faces on either side of a ring. */
export interface RingFaces {
  readonly left: number;
  readonly right: number;
}

export function triangulateRings(
  rings: readonly (readonly Edge[])[],
  faces: readonly RingFaces[],
  inner: readonly Point[],
): Triangle[] {
  // A face may touch itself, and its ring then passes a point twice.
  const vertices = [...new Map(rings.flat().map(({ from }) => [from.join(), from]))];
  const numbers = new Map(vertices.map(([key], k) => [key, k]));
  const edges = rings.flatMap((ring, index) => {
    const starts = ring.map(({ from }) => numbers.get(from.join())!);
    return ring.map((edge, k) => ({ edge, ring: index, from: starts[k], to: starts[(k + 1) % ring.length] }));
  });
  const box = boundingBox(edges.map(({ edge }) => edge.from));
  // A frame keeps the chords off the hull, where points in a row are a degenerate case.
  const { minX, minY, maxX, maxY } = widened(box, diagonal(box));
  const frame = [minX, maxX, maxX, minX].map((x, k): Point => [x, k < 2 ? minY : maxY]);
  const points = [...vertices.map(([, point]) => point), ...inner, ...frame];
  const delaunay = new Delaunator(Float64Array.from(points.flat()));
  const chords = edges.map(({ from, to }): [number, number] => [from, to]);
  new Constrainautor(delaunay, chords).delaunify(true);
  const { triangles: corners, halfedges } = delaunay;
  const byEnds = new Map(edges.map((chord) => [chord.from * points.length + chord.to, chord]));
  // Its triangles run clockwise, so each side is taken backwards.
  const halves = Array.from(corners, (to, k): HalfEdge => {
    const from = corners[k % 3 === 2 ? k - 2 : k + 1];
    const chord = byEnds.get(from * points.length + to) ?? byEnds.get(to * points.length + from);
    const along = chord && { edge: chord.edge, ring: chord.ring, isForward: chord.from === from };
    return { from: points[from], to: points[to], along };
  });
  halves.forEach((half, k) => (half.twin = halves[halfedges[k]]));
  // Spread each face from the edges beside it.
  const owners = new Map<number, number>();
  for (const [k, { along }] of halves.entries())
    if (along) owners.set(Math.floor(k / 3), along.isForward ? faces[along.ring].left : faces[along.ring].right);
  for (const [triangle, face] of owners) {
    for (let k = 3 * triangle; k < 3 * triangle + 3; k++)
      if (!halves[k].along && halfedges[k] >= 0 && !owners.has(Math.floor(halfedges[k] / 3)))
        owners.set(Math.floor(halfedges[k] / 3), face);
  }
  return Array.from({ length: halves.length / 3 }, (_, t) => ({
    halves: halves.slice(3 * t, 3 * t + 3).toReversed(),
    face: owners.get(t)!,
  }));
}

/** The sine of the least angle that a triangle should have. */
const SHARPEST = Math.sin(0.33);
/** How far from the shortest side of a thin triangle a new point may lie, in lengths of that side. */
const HEIGHTS = [2.9, 1.5, 0.9];
/** No refinement for shape goes below this part of the drawing's size. */
const FINEST = 1e-5;

/**
 * For each thin triangle, a point inside its circumcircle or else the edges that this would crowd. `tips` has the edges
 * at sharp corners, with the width between their far ends. Only a finer detail splits them.
 */
export function refineShapes(
  triangles: readonly Triangle[],
  tips: ReadonlyMap<Edge, number>,
  size: number,
): Refinement {
  const owner = new Map(triangles.flatMap((triangle) => triangle.halves.map((half) => [half, triangle] as const)));
  const borders = [...owner.keys()].filter(({ along }) => along);
  const circles = borders.map(({ from, to }) => widened(boundingBox([middleOf(from, to)]), distance(from, to) / 2));
  const index = indexBoxes(circles);
  const edges = new Set<Edge>();
  const candidates: { centre: Point; radius: number }[] = [];
  /** The edge that stands between a triangle and a point or, if none does, those whose circles hold the point. */
  const obstacles = (triangle: Triangle, point: Point): { halves: HalfEdge[]; blocks: boolean } => {
    for (let here = triangle, steps = 0; steps < 1000; steps++) {
      const exits = here.halves.filter((half) => leftOf(half, point) < 0);
      if (exits.length === 0) break;
      const open = exits.find(({ along }) => !along);
      if (!open) return { halves: [exits[0]], blocks: true };
      here = owner.get(open.twin!)!;
    }
    const crowds = (half: HalfEdge): boolean =>
      leftOf(half, point) >= 0 && distance(middleOf(half.from, half.to), point) < 0.5001 * distance(half.from, half.to);
    const near = index.search(...point, ...point).map((k) => borders[k]);
    return { halves: near.filter(crowds), blocks: false };
  };
  for (const triangle of triangles) {
    const [a, b, c] = triangle.halves.map(({ from }) => from);
    const [{ from, to }] = triangle.halves.toSorted((p, q) => distance(p.from, p.to) - distance(q.from, q.to));
    const [centre, middle, shortest] = [circumcentre(a, b, c), middleOf(from, to), distance(from, to)];
    const isTipTriangle = triangle.halves.filter(({ along }) => along && tips.has(along.edge)).length > 1;
    if (shortest >= 2 * SHARPEST * distance(centre, a) || isTipTriangle) continue;
    // Go towards the centre only as far as gives the shortest side a good triangle: Üngör's off-centre. If edges that
    // must stay whole are in the way, go less far.
    for (const height of HEIGHTS) {
      const [x, y] = mix(middle, centre, Math.min(1, (height * shortest) / distance(middle, centre)));
      const { halves, blocks } = obstacles(triangle, [x, y]);
      const halved = halves.filter(
        (half) =>
          shortest < (tips.get(half.along!.edge) ?? Infinity) / 2 &&
          distance(half.from, half.to) > Math.max(FINEST * size, shortest),
      );
      for (const { along } of halved) edges.add(along!.edge);
      const radius = Math.min(...[a, b, c].map((corner) => distance(corner, [x, y])));
      const isClear =
        !blocks && halves.every((half) => nearestOnChord([x, y], half.from, half.to).distance > 0.4 * radius);
      if (halved.length === 0 && isClear && radius > Math.max(FINEST * size, 0.7 * shortest))
        candidates.push({ centre: [x, y], radius });
      if (halved.length > 0 || isClear) break;
    }
  }
  // Of centres that lie in each other's circles, the one with the largest is taken.
  const sorted = candidates.toSorted((p, q) => q.radius - p.radius);
  const taken = new Set(sorted.keys());
  const near = sorted.length > 0 ? indexBoxes(sorted.map(({ centre }) => boundingBox([centre]))) : undefined;
  sorted.forEach(({ centre: [x, y], radius }, k) => {
    const isLarger = (other: number): boolean => other < k && taken.has(other);
    const larger = near!.search(x - radius, y - radius, x + radius, y + radius, isLarger);
    if (larger.length > 0) taken.delete(k);
  });
  return { edges, points: [...taken].map((k) => sorted[k].centre) };
}

function circumcentre([x, y]: Point, b: Point, c: Point): Point {
  const [bx, by, cx, cy] = [b[0] - x, b[1] - y, c[0] - x, c[1] - y];
  const [bb, cc, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  return [x + (cy * bb - by * cc) / twice, y + (bx * cc - cx * bb) / twice];
}
