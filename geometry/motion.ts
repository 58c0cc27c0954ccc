import { controlPoints, Curve, type Point } from "./curve.ts";

/** A turn about the origin, and then a shift. */
export interface Motion {
  readonly cos: number;
  readonly sin: number;
  readonly shift: Point;
}

export const turnVector = ({ cos, sin }: Motion, [x, y]: readonly number[]): Point => [
  cos * x - sin * y,
  sin * x + cos * y,
];

export function movePoint(motion: Motion, point: Point): Point {
  const [x, y] = turnVector(motion, point);
  return [x + motion.shift[0], y + motion.shift[1]];
}

export function inverseMotion({ cos, sin, shift }: Motion): Motion {
  const [x, y] = turnVector({ cos, sin: -sin, shift }, shift);
  return { cos, sin: -sin, shift: [-x, -y] };
}

export function moveCurve(motion: Motion, { knots, net }: Curve): Curve {
  const moved = controlPoints(net).flatMap((point, i) =>
    [...movePoint(motion, point), 1].map((c) => c * net[3 * i + 2]),
  );
  return new Curve(knots, Float64Array.from(moved));
}
