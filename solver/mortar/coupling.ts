import { SparseMatrix, spread } from "../../src/base/sparse.ts";
import { splineValues, tabulate } from "../../src/spline/table.ts";
import { type Operator, withAdded } from "../linalg/operator.ts";
import { combine, dot } from "../linalg/vectors.ts";
import type { Mesh } from "../mesh/plan.ts";
import type { Physics } from "../physics/physics.ts";
import { SolutionField } from "../space/field.ts";
import type { Space } from "../space/space.ts";
import { exactProduct, type Term } from "../terms/term.ts";
import type { Constraints } from "./constraints.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";

/** What a kind of coupling starts from. */
export interface Joints {
  readonly space: Space;
  readonly physics: Physics;
  readonly mesh: Mesh;
  /** The solution of the heat problem that gives the temperature, if one does. */
  readonly heat?: SolutionField;
  readonly constraints: Constraints;
  /** The factor of the couplings that have a penalty. */
  readonly penalty?: number;
  /** Of all interfaces that are not glued. */
  readonly pieces: readonly Piece[];
}

/** A coupling that restricts the space. It owns no K, no f and no solver, so that one serves any number of systems. */
export interface StrongCoupling {
  /** It reduces any matrix, reduces any load, and expands a solution. */
  readonly extension: Extension;
  /** Conditions B û = h on the tied unknowns, which are left to multipliers. */
  readonly constraint?: { readonly matrix: SparseMatrix; readonly target: Float64Array };
  readonly ties: ReadonlyMap<Piece, Tie>;
  /** The residual less the forces of this coupling. The supports and the glued interfaces exert what is left. */
  readonly remainder: (state: CoupledState) => Float64Array;
}

/** A way of joining the patches. Some pieces may be joined by a term of the weak form, which acts on the tied coefficients. */
export interface Coupling extends StrongCoupling {
  readonly term?: Term & { readonly matrix: SparseMatrix };
}

/** How one piece is joined. */
export interface Tie {
  /** The entries between its slave and its master, for one component. */
  readonly pattern: SparseMatrix;
  /** Over all coefficients: C with C u = 0 or, if a term joins it, its part of that term's matrix. */
  readonly matrix: () => SparseMatrix;
  /** The map from its sources to its slave's coefficients, with both ends at zero, if there is one. */
  readonly slaveMap?: () => SparseMatrix;
  /** At the points of its rule, the flux out of the slave times its measure, per unit of the slave's parameter. */
  readonly flux: (state: CoupledState, component: number) => Float64Array;
}

export interface CoupledState {
  /** u, as a sum. A correction that is too small to be added to it stands on its own. */
  readonly parts: readonly Float64Array[];
  /** K u − f with the coupling's term, at the tied and the prescribed coefficients. */
  readonly residual: Float64Array;
  /** The multipliers of `constraint`. */
  readonly multipliers: Float64Array;
}

/** Some terms, with that of a coupling. */
export const withTermOf = ({ term }: Coupling, terms: readonly Term[]): readonly Term[] =>
  term ? [...terms, term] : terms;

/** K with the term of a coupling. */
export function coupledStiffness(stiffness: Operator, { term, extension }: Coupling): Operator {
  if (!term) return stiffness;
  const sum = withAdded(stiffness, spread(term.matrix, extension.support.tiedDofs, stiffness.size), 0);
  return { ...sum, apply: (u) => combine(stiffness.apply(u), 1, exactProduct([term], u)) };
}

/** `Tie.flux`, which is w Λ, from the B-spline coefficients of Λ. */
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
export const onSlave = ({ slave, turn }: Piece, forces: Float64Array, component: number): Float64Array =>
  Float64Array.from(slave.nodes, (node) => forces[node * turn.length + component]);
