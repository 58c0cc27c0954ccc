// What holds a part against its rigid motions. A row says how much each of those goes against one restraint.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { Point } from "../../geometry/curve.ts";
import { movePoint } from "../../geometry/motion.ts";
import { outwardNormal, type Segment } from "../../geometry/sides.ts";
import { subdivide } from "../../src/spline/table.ts";
import { NORMAL_WEIGHT } from "../conditions/condition.ts";
import { type Frame, motionsAlong, motionsOnTrace } from "../constraints/rigid-motions.ts";
import { dot } from "../linalg/vectors.ts";
import type { Model } from "../model/model.ts";
import { turnMatrix } from "../physics/pde.ts";
import { hasValueTerms, type Physics } from "../physics/physics.ts";
import { FOR_ASSEMBLY, forEachLine, planQuadrature } from "../quadrature/blocks.ts";
import type { SideData } from "../quadrature/side-data.ts";
import { createSpace, type Space } from "../space/space.ts";
import { traceOf } from "../space/trace.ts";
import { type Axes, springTerms } from "../terms/spring.ts";
import { IMPLIED } from "../terms/term.ts";

/** The rigid motions at a point of a patch, each by component. */
export type RigidMotions = (patch: number, point: Point) => number[][];

/** Periodic sides match only to the tolerance, and the turn between them is found from their ends, so their rows count for less. */
const PERIODIC_WEIGHT = 1 / 10;

/** The rows of values, rollers, guided rigid stretches and periodic sides, which allow no motion against them. */
export function firmRestraints(
  { layout, physics, conditions }: Model,
  patches: ReadonlySet<number>,
  rigid: RigidMotions,
): number[][] {
  const rows: number[][] = [];
  const samples = ({ side, range: [from, to] }: Segment): number[] =>
    subdivide([from, to], (side.curve.knots.degree + 1) * side.curve.knots.spans.length);
  for (const condition of conditions) {
    const hold = (patch: number, point: Point, normal: Point): void => {
      for (const direction of condition.action.holds?.(condition, physics.components, normal) ?? [])
        rows.push(motionsAlong(direction, rigid(patch, point)));
    };
    for (const { location } of condition.points.filter((point) => patches.has(point.location.patch))) {
      const { x, y } = layout.patches[location.patch].at(location.u, location.v);
      hold(location.patch, [x, y], [0, 0]);
    }
    for (const part of condition.parts.filter(({ side }) => condition.action.holds && patches.has(side.patch)))
      for (const t of samples(part)) hold(part.side.patch, part.side.curve.point(t), outwardNormal(part.side, t));
    const patch = condition.parts[0]?.side.patch;
    if (condition.action.holdsTurn && physics.pde.isVector && patches.has(patch)) {
      // Not to turn is to keep two points of a level line at one height: uy(right) − uy(left) = 0.
      const [left, right] = [layout.box.minX, layout.box.minX + layout.size].map((x) => rigid(patch, [x, 0]));
      rows.push(right.map((motion, k) => motion[1] - left[k][1]));
    }
  }
  for (const { first, second, period } of layout.interfaces) {
    if (!period || !patches.has(first.side.patch)) continue;
    for (const point of samples(second).map((t) => second.side.curve.point(t))) {
      const here = rigid(first.side.patch, movePoint(period.motion, point));
      const there = rigid(second.side.patch, point);
      turnMatrix(physics.pde, period.motion).forEach((row, c) =>
        rows.push(motionsAlong(row, there).map((turned, k) => (here[k][c] - turned) * PERIODIC_WEIGHT)),
      );
    }
  }
  return rows;
}

/** A row of a spring or an absorption on one patch. A motion's energy is `stiffness` times the square of its product with the row. */
export interface SoftRestraint {
  readonly patch: number;
  readonly row: number[];
  readonly stiffness: number;
}

/**
 * The rows of springs, convection and absorption. Their energy is integrated on the mesh, since an expression may be
 * zero wherever the model lies without being zero as a formula.
 */
export function softRestraints(model: Model, space: Space, patches: readonly number[], frame: Frame): SoftRestraint[] {
  const { physics, conditions } = model;
  const isInside = new Set(patches);
  const ofSprings = conditions.flatMap(({ action: { axes }, parts }) =>
    axes
      ? parts
          .filter(({ side }) => isInside.has(side.patch))
          .flatMap((part) => springRestraints(physics, space, { ...part, axes }, frame))
      : [],
  );
  const ofMaterials = patches
    .filter((patch) => hasValueTerms(physics.patches[patch].stiffness))
    .flatMap((patch) =>
      rowsOf(materialEnergies(physics, space, patch, frame)).map((restraint) => ({ patch, ...restraint })),
    );
  return [...ofSprings, ...ofMaterials];
}

/** The rows of the springs on one stretch. */
export function springRestraints(
  { pde, components }: Physics,
  space: Space,
  spring: SideData & { axes: Axes },
  frame: Frame,
): SoftRestraint[] {
  const { patch } = spring.side;
  const weight = spring.axes === "side" ? NORMAL_WEIGHT : 1;
  const motions = motionsOnTrace(pde, frame, traceOf(space, spring));
  return springTerms(space, components, spring, spring.axes, IMPLIED)
    .flatMap(({ product }) => rowsOf(motions.map(product!).map((forces) => motions.map((z) => dot(z, forces)))))
    .map(({ row, stiffness }) => ({
      patch,
      row: row.map((value) => value * weight),
      stiffness: stiffness / weight ** 2,
    }));
}

/** a(z_m, z_n) of one patch's material, from the motions' exact jets, so that what strains nothing gives exactly zero. */
function materialEnergies(
  { pde, patches, tolerance }: Physics,
  space: Space,
  index: number,
  { centre, size }: Frame,
): number[][] {
  const { forces, stiffness, materialData } = patches[index];
  const { drawn, knots } = space.patches[index];
  const alone = createSpace([drawn], [stiffness.constant ? drawn.knots : knots]);
  const [atCentre, alongX, alongY] = [pde.rigid([0, 0]), pde.rigid([1, 0]), pde.rigid([0, 1])];
  const energies = atCentre.map(() => atCentre.map(() => 0));
  forEachLine(drawn, planQuadrature(alone, () => materialData, FOR_ASSEMBLY, tolerance).blocks[0], (at, areas) => {
    const jets = atCentre.map((motion, m) =>
      motion.flatMap((value, c) => {
        const [byX, byY] = [alongX, alongY].map((moved) => (moved[m][c] - value) / size);
        const values = at.x.map((x, q) => value + byX * (x - centre[0]) + byY * (at.y[q] - centre[1]));
        return [values, at.x.map(() => byX), at.x.map(() => byY)];
      }),
    );
    jets.forEach((jet, m) => {
      const weighted = forces({ ...at, jet }).map((values) => values.map((value, q) => value * areas[q]));
      jets.forEach((other, n) => other.forEach((values, k) => (energies[m][n] += dot(values, weighted[k]))));
    });
  });
  return energies;
}

/** An energy below this part of the greatest in its matrix is the rounding of that. */
const ROUND_OFF = 1e-14;

/** The rows of a matrix a(z_m, z_n). */
function rowsOf(energies: number[][]): Omit<SoftRestraint, "patch">[] {
  const matrix = new Matrix(energies);
  const symmetric = Matrix.add(matrix, matrix.transpose()).div(2);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(symmetric, { assumeSymmetric: true });
  const stiffness = Math.max(...realEigenvalues);
  return realEigenvalues.flatMap((energy, m) => {
    if (!(energy > ROUND_OFF * stiffness)) return [];
    return [{ row: eigenvectorMatrix.getColumn(m).map((value) => value * Math.sqrt(energy / stiffness)), stiffness }];
  });
}
