// Springs and convection: ∫ k (u − ambient) · v ds.
import { SparseMatrix } from "../../src/base/sparse.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import { combine, gather } from "../linalg/vectors.ts";
import type { Space } from "../mesh/space.ts";
import { sidePoints, traceBasis, traceOf } from "../mesh/trace.ts";
import { type BoundaryCondition, sideQuadrature } from "./boundary.ts";

/** That term for one component on one stretch, as matrix × u[dofs] − load. */
export interface Spring {
  readonly entry: number;
  readonly patch: number;
  readonly component: number;
  readonly dofs: Int32Array;
  readonly matrix: SparseMatrix;
  readonly load: Float64Array;
}

export function springsOf(space: Space, components: number, conditions: readonly BoundaryCondition[]): Spring[] {
  return conditions
    .filter(({ role }) => role === "resists")
    .flatMap(({ entry, parts }) =>
      parts.flatMap((part) => {
        const trace = traceOf(space, part);
        const table = sideQuadrature(trace.knots, part);
        const at = sidePoints(trace.side, table.points, part.inset);
        const basis = traceBasis(trace, table.points);
        const data = part.data(at).map((values) => values.map((value, q) => value * at.speed[q] * table.weights[q]));
        return Array.from({ length: components }, (_, component): Spring => ({
          entry,
          patch: part.side.patch,
          component,
          dofs: trace.nodes.map((node) => node * components + component),
          matrix: basis
            .transpose()
            .times(
              SparseMatrix.fromRows(basis.rows, basis.columns, (q, sum) => sum.addRow(basis, q, data[component][q])),
            ),
          load: basis.transpose().apply(data[components + component]),
        }));
      }),
    );
}

/** Adds the springs to a matrix, and returns them. */
export function addSprings(
  space: Space,
  components: number,
  conditions: readonly BoundaryCondition[],
  stiffness: TensorMatrix,
): Spring[] {
  const springs = springsOf(space, components, conditions);
  for (const { dofs, matrix } of springs)
    matrix.forEach((i, j, value) => j <= i && stiffness.add(dofs[i], dofs[j], value));
  return springs;
}

/** The force that a spring exerts on each of its coefficients. */
export const springForces = ({ dofs, matrix, load }: Spring, u: Float64Array): Float64Array =>
  combine(load, -1, matrix.apply(gather(u, dofs)));

/** Adds the springs' part of K u to `out`. */
export function addSpringProducts(springs: readonly Spring[], u: Float64Array, out: Float64Array): Float64Array {
  for (const { dofs, matrix } of springs) matrix.apply(gather(u, dofs)).forEach((force, i) => (out[dofs[i]] += force));
  return out;
}
