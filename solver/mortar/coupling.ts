import { SparseMatrix } from "../../src/base/sparse.ts";
import type { Space } from "../mesh/space.ts";
import type { Constraints } from "./constraints.ts";
import { Extension } from "./extension.ts";
import type { Piece } from "./interface.ts";

/** What a kind of coupling starts from. */
export interface Joints {
  readonly space: Space;
  readonly constraints: Constraints;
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
  /** The matrix that ties each piece's slave to its master, for one component. */
  readonly ties: ReadonlyMap<Piece, SparseMatrix>;
  /** What the interfaces carry in a solution. */
  recover(state: CoupledState): Recovered;
}

export interface CoupledState {
  /** K u − f, at the tied and the prescribed coefficients. */
  readonly residual: Float64Array;
  /** The multipliers of `constraint`. */
  readonly multipliers: Float64Array;
}

export interface Recovered {
  /** The residual less the forces of this coupling. The supports and the glued interfaces exert what is left. */
  readonly remainder: Float64Array;
  /** The B-spline coefficients of Λ, where the flux out of the slave times its measure is w Λ dt. */
  multiplier(piece: Piece, component: number): Float64Array;
}
