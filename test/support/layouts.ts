import { annularSector, arc, line, quadrilateral, ruledPatch, splitPatch } from "../../geometry/index.ts";
import { range } from "./numbers.ts";
import { example, rectangle } from "./problems.ts";

const { PI } = Math;
const polar = (r, a) => [r * Math.cos(a), r * Math.sin(a)];
const polyline = (points) => ({ degree: 1, knots: [0, ...points.map((_, i) => i / (points.length - 1)), 1], points });

/** n quadrilaterals around the origin. */
const star = (n) =>
  range(n).map((k) =>
    quadrilateral(`ray ${k}`, [
      [0, 0],
      polar(1, (2 * PI * k) / n),
      polar(1.3, (2 * PI * (k + 0.5)) / n),
      polar(1, (2 * PI * (k + 1)) / n),
    ]),
  );

const square = (r) =>
  polyline([
    [r, r],
    [-r, r],
    [-r, -r],
    [r, -r],
    [r, r],
  ]);
const kink = polyline([
  [0.5, 0],
  [0.8, 0.4],
  [0.4, 1],
]);
const [left, right] = example("curved-interface").geometry.patches;

/** A ring whose seam does not match itself: its two ends run through the radii at different speeds. */
function unevenSeam() {
  const rings = [1, 1.5, 2].map((radius) => arc([0, 0], radius, 0, 2 * PI));
  const { knots, weights } = rings[0];
  const points = weights.flatMap((_, j) =>
    rings.map((ring, i) => ring.points[j].map((c) => c * (i === 1 ? 1 + j / 100 : 1))),
  );
  return {
    name: "ring",
    degree: [2, 2],
    knots: [[0, 0, 0, 1, 1, 1], knots],
    points,
    weights: weights.flatMap((w) => [w, w, w]),
  };
}

const discCore = {
  name: "core",
  degree: [2, 2],
  knots: [
    [0, 0, 0, 1, 1, 1],
    [0, 0, 0, 1, 1, 1],
  ],
  points: [
    [0, -1],
    [1, -1],
    [1, 0],
    [-1, -1],
    [0, 0],
    [1, 1],
    [-1, 0],
    [-1, 1],
    [0, 1],
  ],
  weights: [1, Math.SQRT1_2, 1, Math.SQRT1_2, 0.5, Math.SQRT1_2, 1, Math.SQRT1_2, 1],
};

/** Each with its number of interfaces, subdivisions that do not match, and whether all is polynomial. */
export const LAYOUTS = {
  "one patch": {
    patches: [
      quadrilateral("one", [
        [0, 0],
        [1, 0.1],
        [1.2, 1],
        [-0.1, 0.9],
      ]),
    ],
    interfaces: 0,
    counts: [4],
    polynomial: true,
  },
  "three at a point": { patches: star(3), interfaces: 3, counts: [4, 5, 6], polynomial: true },
  "four at a point": { patches: star(4), interfaces: 4, counts: [4, 5, 6, 7], polynomial: true },
  "seven at a point": { patches: star(7), interfaces: 7, counts: [3, 4, 5, 3, 4, 5, 4], polynomial: true },
  "a T-junction": {
    patches: [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0, 2, 0.37), rectangle("c", 1, 0.37, 2, 1)],
    interfaces: 3,
    counts: [7, 4, 5],
    polynomial: true,
  },
  "a T-junction on a curve": {
    patches: [left, ...splitPatch(right, "v", 0.3)],
    interfaces: 3,
    counts: [11, 7, 9],
    polynomial: true,
  },
  "bricks that overlap in part": {
    patches: [rectangle("a", 0, 0, 1, 1), rectangle("b", 1, 0.35, 2, 1.6), rectangle("c", -0.7, 0.2, 0, 0.8)],
    interfaces: 2,
    counts: [7, 5, 3],
    polynomial: true,
  },
  "a kinked interface": {
    patches: [ruledPatch("a", line([0, 0], [0, 1]), kink), ruledPatch("b", kink, line([1.5, 0], [1.5, 1]))],
    interfaces: 1,
    counts: [4, 5],
    polynomial: true,
  },
  "a side that turns away at a kink": {
    patches: [
      ruledPatch("a", line([0, 0], [0, 1]), kink),
      quadrilateral("b", [
        [0.5, 0],
        [1.2, -0.2],
        [1.3, 0.3],
        [0.8, 0.4],
      ]),
    ],
    interfaces: 1,
    counts: [4, 5],
    polynomial: true,
  },
  "a closed square interface": {
    patches: [rectangle("core", -0.5, -0.5, 0.5, 0.5), ruledPatch("frame", square(0.5), square(1))],
    interfaces: 5,
    counts: [4, 5],
    polynomial: true,
  },
  "a collapsed side": {
    patches: [
      quadrilateral("wedge", [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
      ]),
      rectangle("b", 1, 0, 2, 1),
    ],
    interfaces: 1,
    counts: [4, 5],
    polynomial: true,
  },
  "an interface that ends in a pole": {
    patches: [
      quadrilateral("a", [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 0],
      ]),
      quadrilateral("b", [
        [0, 0],
        [1, 1],
        [0, 1],
        [0, 0],
      ]),
    ],
    interfaces: 1,
    counts: [4, 5],
    polynomial: true,
  },
  "a ring of two halves": {
    patches: [annularSector("top", [1, 2], [0, PI]), annularSector("bottom", [1, 2], [PI, 2 * PI])],
    interfaces: 2,
    counts: [6, 7],
  },
  "a ring glued to itself": { patches: [annularSector("ring", [1, 2], [0, 2 * PI])], interfaces: 1, counts: [6] },
  "a ring that does not match itself": { patches: [unevenSeam()], interfaces: 1, counts: [6] },
  "a closed circular interface": {
    patches: [annularSector("core", [0, 1], [0, 2 * PI]), annularSector("ring", [1, 1.5], [0, 2 * PI])],
    interfaces: 3,
    counts: [5, 6],
  },
  "circles whose seams are apart": {
    patches: [annularSector("in", [0.5, 1], [0, 2 * PI]), annularSector("out", [1, 1.5], [1, 1 - 2 * PI])],
    interfaces: 4,
    counts: [5, 6],
  },
  "singular corners": {
    patches: [discCore, annularSector("ring", [1, 1.5], [0, 2 * PI])],
    interfaces: 5,
    counts: [7, 6],
  },
};
