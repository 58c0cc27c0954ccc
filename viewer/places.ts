// What a click on the model may mean, in words of the problem file that do not depend on the mesh.
import { nearestOnChord } from "../geometry/bezier.ts";
import { boundingBox, contains, formatPoint } from "../geometry/box.ts";
import { distance, type Point } from "../geometry/curve.ts";
import type { Layout } from "../geometry/layout.ts";
import { between, outwardNormal, type Segment } from "../geometry/sides.ts";
import type { Selection } from "../solver/problem/types.ts";
import { subdivide } from "../src/spline/table.ts";

export interface Choice {
  readonly label: string;
  readonly on: Selection;
  readonly segments: readonly Segment[];
}

/** A boundary counts as meant within this part of the model's size. */
const REACH = 0.02;

const samplesOf = ({ side, range }: Segment): Point[] => subdivide(range, 16).map((t) => side.curve.point(t));
const digits = (value: number): number => Number(value.toPrecision(10));

export function nearestSegment({ boundary, size, patches }: Layout, point: Point): Segment | undefined {
  let best = { gap: REACH * size, segment: undefined as Segment | undefined };
  for (const segment of boundary.filter(({ side }) => contains(patches[side.patch].box(), point, REACH * size))) {
    const points = samplesOf(segment);
    const gap = Math.min(...points.slice(1).map((end, k) => nearestOnChord(point, points[k], end).distance));
    if (gap < best.gap) best = { gap, segment };
  }
  return best.segment;
}

/** The choices for a click, the likeliest first: a hole, the curve up to its corners, a named group, and the point. */
export function choicesAt(layout: Layout, point: Point): Choice[] {
  const segment = nearestSegment(layout, point);
  const corner = segment?.range
    .map((t) => segment.side.curve.point(t))
    .find((end) => distance(end, point) < REACH * layout.size);
  const [x, y] =
    corner?.map(digits) ??
    point.map((c) => Number(c.toFixed(Math.min(100, Math.max(0, 3 - Math.floor(Math.log10(layout.size)))))));
  const atPoint = { label: `the point ${formatPoint([x, y])}`, on: { point: [x, y] }, segments: [] };
  if (!segment) return [atPoint];
  const groups = [...layout.groups]
    .filter(([, sides]) => sides.includes(segment.side))
    .toSorted((a, b) => a[1].length - b[1].length)
    .map(([group, sides]): Choice => ({
      label: `all of ${group}`,
      on: { group },
      segments: layout.boundary.filter(({ side }) => sides.includes(side)),
    }));
  const isHole = ({ label }: Choice): boolean => /^all of hole-\d+$/.test(label);
  const others = groups.filter((group) => !isHole(group));
  return [...groups.filter(isHole), curveThrough(layout, segment), ...others, atPoint];
}

type End = Record<"point" | "normal", Point>;

/** The run of the boundary that goes on smoothly from a stretch, and is as straight or as curved. */
function curveThrough({ boundary, tolerance }: Layout, first: Segment): Choice {
  const endsOf = ({ side, range }: Segment): End[] =>
    [1e-9, 1 - 1e-9].map((part) => ({
      point: side.curve.point(between(range, part)),
      normal: outwardNormal(side, between(range, part)),
    }));
  const isStraight = (segment: Segment): boolean =>
    samplesOf(segment).every((point, _, all) => nearestOnChord(point, all[0], all.at(-1)!).distance <= tolerance / 10);
  const [straight, ends] = [isStraight(first), new Map(boundary.map((segment) => [segment, endsOf(segment)]))];
  const run = new Set([first]);
  for (const member of run) {
    const meet = (a: End, b: End): boolean =>
      distance(a.point, b.point) <= 4 * tolerance && distance(a.normal, b.normal) < (straight ? 1e-6 : 0.3);
    const joins = (other: Segment): boolean => ends.get(member)!.some((a) => ends.get(other)!.some((b) => meet(a, b)));
    for (const other of boundary) if (!run.has(other) && joins(other) && isStraight(other) === straight) run.add(other);
  }
  const segments = [...run];
  if (!straight) return { label: "this curve", on: [...new Set(segments.map(({ side }) => side.label))], segments };
  const [nx, ny] = ends.get(first)![0].normal.map((c) => (Math.abs(c) < 1e-9 ? 0 : digits(c)));
  const points = segments.flatMap(({ side, range }) => range.map((t) => side.curve.point(t)));
  const [[x, y], box] = [points[0], boundingBox(points)];
  let line = `${nx} * (x - ${digits(x)}) + ${ny} * (y - ${digits(y)}) == 0`;
  if (ny === 0) line = `x == ${digits(x)}`;
  if (nx === 0) line = `y == ${digits(y)}`;
  const extent =
    Math.abs(nx) > Math.abs(ny)
      ? `${digits(box.minY)} <= y <= ${digits(box.maxY)}`
      : `${digits(box.minX)} <= x <= ${digits(box.maxX)}`;
  return {
    label: "this line",
    on: { along: `${line} and ${extent}`.replaceAll(/([-+]) -/g, (_, sign) => (sign === "-" ? "+ " : "- ")) },
    segments,
  };
}
