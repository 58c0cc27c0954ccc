import { SparseMatrix, spread } from "../../src/base/sparse.ts";
import { splineValues, tabulate } from "../../src/spline/table.ts";
import { type Operator, withAdded } from "../linalg/operator.ts";
import { combine, dot } from "../linalg/vectors.ts";
import type { Space } from "../mesh/space.ts";
import type { Physics } from "../physics/physics.ts";
import type { Constraints } from "./constraints.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";

/** What a kind of coupling starts from. */
export interface Joints {
  readonly space: Space;
  readonly physics: Physics;
  readonly constraints: Constraints;
  /** The factor of the couplings that have a penalty. */
  readonly penalty?: number;
  /** Of all interfaces that are not glued. */
  readonly pieces: readonly Piece[];
}

/**
 * A way of joining the patches. Its extension reduces any matrix, reduces any load, and expands a solution. It owns
 * no K, no f and no solver, so that one coupling serves any number of systems.
 */
export interface Coupling {
  readonly extension: Extension;
  /** Conditions B û = h on the tied unknowns, which are left to multipliers. */
  readonly constraint?: { readonly matrix: SparseMatrix; readonly target: Float64Array };
  /** Terms that it adds to the form: their matrix on the tied coefficients, their product with all of u, and any load. */
  readonly added?: {
    readonly matrix: SparseMatrix;
    readonly apply: Operator["apply"];
    readonly load?: Float64Array;
    /** Their part of a(u, u), where a jump counts only beyond the one that periodic sides are given. */
    readonly work: (u: Float64Array) => number;
  };
  /** The matrix that ties each piece's slave to its master, for one component. */
  readonly ties: ReadonlyMap<Piece, SparseMatrix>;
  /** Over all coefficients: C with C u = 0 for some pieces or, if the coupling adds terms, their part of those. */
  interfaceMatrix(pieces: readonly Piece[]): SparseMatrix;
  /** The map from a piece's sources to its slave's coefficients, with both ends at zero, if there is one. */
  readonly slaveMap?: (piece: Piece) => SparseMatrix;
  /** What the interfaces carry in a solution. */
  recover(state: CoupledState): Recovered;
}

export interface CoupledState {
  /** u, as a sum. A correction that is too small to be added to it stands on its own. */
  readonly parts: readonly Float64Array[];
  /** K u − f with the added terms, at the tied and the prescribed coefficients. */
  readonly residual: Float64Array;
  /** The multipliers of `constraint`. */
  readonly multipliers: Float64Array;
}

export interface Recovered {
  /** The residual less the forces of this coupling. The supports and the glued interfaces exert what is left. */
  readonly remainder: Float64Array;
  /** At the points of a piece's rule, the flux out of the slave times its measure, per unit of the slave's parameter. */
  flux(piece: Piece, component: number): Float64Array;
}

/** K with the terms that a coupling adds. */
export function coupledStiffness(stiffness: Operator, { added, extension }: Coupling): Operator {
  if (!added) return stiffness;
  const sum = withAdded(stiffness, spread(added.matrix, extension.support.tiedDofs, stiffness.size), 0);
  return { ...sum, apply: (u) => combine(stiffness.apply(u), 1, added.apply(u)) };
}

/** A matrix whose columns stand for some nodes, repeated for each component and spread over all coefficients. */
export function onCoefficients(
  matrix: SparseMatrix,
  nodes: ArrayLike<number>,
  components: number,
  size: number,
): SparseMatrix {
  const { starts, indices, values } = matrix;
  return SparseMatrix.fromRows(matrix.rows * components, size, (row, sum) => {
    const i = Math.floor(row / components);
    for (let k = starts[i]; k < starts[i + 1]; k++)
      sum.add(nodes[indices[k]] * components + (row % components), values[k]);
  });
}

/** `Recovered.flux`, which is w Λ, from the B-spline coefficients of Λ. */
export function fluxOfSpline({ slave, rule }: Piece, coefficients: Float64Array): Float64Array {
  const table = tabulate(slave.knots, rule.slave);
  const weights = splineValues(table, slave.weights);
  return splineValues(table, coefficients).map((value, q) => value * weights[q]);
}

/**
 * The moments ∫ Λ N_i dt, from the residual on the slave's nodes. At the two ends the residual also holds the forces of
 * other sides; there the moments follow from Λ being orthogonal to φ and ψ.
 */
export function fluxMoments({ slave: { weights }, ends }: Piece, residual: Float64Array): Float64Array {
  const last = weights.length - 1;
  const moments = weights.map((weight, i) => (i === 0 || i === last ? 0 : residual[i] / weight));
  [moments[0], moments[last]] = ends.map((spline) => -dot(spline, moments));
  return moments;
}

/** One component of some forces on all coefficients, at the nodes of a piece's slave. */
export const onSlave = ({ slave }: Piece, forces: Float64Array, components: number, component: number): Float64Array =>
  Float64Array.from(slave.nodes, (node) => forces[node * components + component]);
