import type { Point } from "./curve.ts";

/** A rectangle along the axes. */
export interface Box {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

export function boundingBox(points: Iterable<Point>): Box {
  let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
  }
  return { minX, minY, maxX, maxY };
}

export const diagonal = (box: Box): number => Math.hypot(box.maxX - box.minX, box.maxY - box.minY);

export function contains(box: Box, [x, y]: Point, margin: number): boolean {
  return x >= box.minX - margin && x <= box.maxX + margin && y >= box.minY - margin && y <= box.maxY + margin;
}

/** A point as messages show it. */
export function formatPoint([x, y]: Point): string {
  const noise = 1e-12 * Math.hypot(x, y);
  return `(${[x, y].map((value) => (Math.abs(value) < noise ? 0 : Number(value.toPrecision(6)))).join(", ")})`;
}
