// Splits forces along a curve into local groups that each balance.
//
// Forces balance if they do no work on the functions 1, x and y. Those of one block of points do not, so each border
// between two blocks gets a carrier: a smooth force on those two blocks that does the same work as all forces before
// the border. A block's group is its own forces, plus the carrier at its start, less the carrier at its end.
//
//     blocks     |---- 0 ----|---- 1 ----|---- 2 ----|---- 3 ----|
//     carriers   '------ at 0|1 ---------'
//                            '------ at 1|2 ---------'
//     group 1    '-----------------------------------'
//
// The carriers cancel in the sum of the groups, which so gives the forces back.
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { addScaled, dot } from "../linalg/vectors.ts";

/** Points in their order along a curve, each with the length that it stands for. A point of no length gets no carrier. */
export interface CurvePoints {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly lengths: Float64Array;
}

/** Some sets of forces, on the points from `from` on. */
export interface Group {
  readonly from: number;
  readonly forces: readonly Float64Array[];
}

/** Points that leave a straight line by less than this part of their extent lie on it, but for rounding. */
const COLLINEAR = 1e-10;

/**
 * One group for each block. Block k holds the points from `borders[k]` up to `borders[k + 1]`. Whatever the forces
 * lack of balance as a whole, from rounding, is dropped.
 */
export function balancedGroups(
  points: CurvePoints,
  given: readonly Float64Array[],
  borders: readonly number[],
): Group[] {
  const blocks = borders.length - 1;
  const forces = given.map((set) => set.slice());
  const whole = { from: 0, forces };
  subtract(whole, carrierOf(whole, points, 0, borders[blocks]));
  if (blocks === 1) return [whole];

  const groups: Group[] = [];
  let incoming: Group | undefined;
  for (let k = 0; k < blocks; k++) {
    const from = borders[Math.max(k - 1, 0)];
    const to = borders[Math.min(k + 2, blocks)];
    const group = { from, forces: forces.map(() => new Float64Array(to - from)) };
    group.forces.forEach((set, s) => set.set(forces[s].subarray(borders[k], borders[k + 1]), borders[k] - from));
    incoming?.forces.forEach((set, s) => addScaled(group.forces[s], 1, set));
    incoming = carrierOf(group, points, borders[k], to);
    subtract(group, incoming);
    groups.push(group);
  }
  return groups;
}

function subtract(group: Group, { from, forces }: Group): void {
  forces.forEach((set, s) => addScaled(group.forces[s].subarray(from - group.from), -1, set));
}

/** The least forces on the points from `from` up to `to` that do the same work as a group on 1, x and y. */
function carrierOf(group: Group, { x, y, lengths }: CurvePoints, from: number, to: number): Group {
  const extent = lengths.subarray(from, to).reduce((sum, length) => sum + length);
  const middle = (from + to) >> 1;
  const linear = (q: number): number[] => [1, (x[q] - x[middle]) / extent, (y[q] - y[middle]) / extent];
  const weighted = Array.from({ length: to - from }, (_, k) =>
    linear(from + k).map((value) => value * Math.sqrt(lengths[from + k])),
  );
  const svd = new SingularValueDecomposition(new Matrix(weighted), { autoTranspose: true });
  const carrier = { from, forces: group.forces.map(() => new Float64Array(to - from)) };
  // Each singular value gives one of the linear functions that are orthonormal on these points.
  svd.diagonal.forEach((size, m) => {
    if (size <= COLLINEAR * svd.diagonal[0]) return;
    const [constant, inX, inY] = svd.rightSingularVectors.getColumn(m);
    const values = group.forces[0].map((_, k) => {
      const [, dx, dy] = linear(group.from + k);
      return (constant + inX * dx + inY * dy) / size;
    });
    const shape = Float64Array.from(svd.leftSingularVectors.getColumn(m), (u, k) => u * Math.sqrt(lengths[from + k]));
    carrier.forces.forEach((set, s) => addScaled(set, dot(group.forces[s], values), shape));
  });
  return carrier;
}
