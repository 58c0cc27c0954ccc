// What holds a part against its rigid motions. A row says how much each of those goes against one restraint.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Point } from "../../geometry/curve.ts";
import { movePoint, turnMatrix } from "../../geometry/motion.ts";
import { outwardNormal, type Segment } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Model } from "./model.ts";

/** The rigid motions at a point of a patch, each by component. */
export type RigidMotions = (patch: number, point: Point) => number[][];

/** A motion is held if it goes against a row by more than the tolerance. Rows that are less exact than a point count for less. */
const WEIGHTS = {
  /** A normal that is taken from rounded coordinates is off by their rounding over the length of a span. */
  normal: 1 / 30,
  /** Periodic sides match only to the tolerance, and the turn between them is found from their ends. */
  periodic: 1 / 10,
};

/** The rows of values, rollers and periodic sides, which allow no motion against them. */
export function firmRestraints(
  { layout, physics, conditions }: Model,
  patches: ReadonlySet<number>,
  rigid: RigidMotions,
): number[][] {
  const rows: number[][] = [];
  const hold = (patch: number, point: Point, components: readonly number[]): void => {
    const motions = rigid(patch, point);
    for (const c of components) rows.push(motions.map((motion) => motion[c]));
  };
  const samples = ({ side, range }: Segment): number[] =>
    subdivide(range, (side.curve.knots.degree + 1) * side.curve.knots.spans.length);
  for (const { role, components, parts, points } of conditions) {
    if (role !== "prescribes" && role !== "slides") continue;
    for (const { location } of points.filter((point) => patches.has(point.location.patch))) {
      const { x, y } = layout.patches[location.patch].at(location.u, location.v);
      hold(location.patch, [x, y], components);
    }
    for (const part of parts.filter(({ side }) => patches.has(side.patch))) {
      const { side } = part;
      for (const t of samples(part)) {
        const point = side.curve.point(t);
        const [nx, ny] = outwardNormal(side, t);
        if (role === "slides") rows.push(rigid(side.patch, point).map(([x, y]) => (x * nx + y * ny) * WEIGHTS.normal));
        else hold(side.patch, point, components);
      }
    }
  }
  for (const { first, second, period } of layout.interfaces) {
    if (!period || !patches.has(first.side.patch)) continue;
    for (const point of samples(second).map((t) => second.side.curve.point(t))) {
      const here = rigid(first.side.patch, movePoint(period.motion, point));
      const there = rigid(second.side.patch, point);
      turnMatrix(period.motion, physics.components).forEach((row, c) => {
        const jumps = here.map((motion, k) => row.reduce((rest, factor, d) => rest - factor * there[k][d], motion[c]));
        rows.push(jumps.map((jump) => jump * WEIGHTS.periodic));
      });
    }
  }
  return rows;
}

/** A row of a spring or an absorption. The energy of a motion is `stiffness` times the square of its product with the row. */
export interface SoftRestraint {
  readonly row: number[];
  readonly stiffness: number;
}

/** An energy below this part of another is lost in the rounding of that. */
const ROUND_OFF = 1e-14;

/** The rows of a matrix a(z_m, z_n). There are none if it is lost beside the `material`'s own stiffness. */
export function softRestraints(energies: number[][], material: number): SoftRestraint[] {
  const matrix = new Matrix(energies);
  const symmetric = Matrix.add(matrix, matrix.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const stiffness = Math.max(...realEigenvalues);
  return realEigenvalues.flatMap((energy, m) => {
    if (energy <= ROUND_OFF * Math.max(stiffness, material)) return [];
    return [{ row: eigenvectorMatrix.getColumn(m).map((value) => value * Math.sqrt(energy / stiffness)), stiffness }];
  });
}
