import type { SparseMatrix } from "../../src/base/sparse.ts";
import type { Support } from "../linalg/direct/ordering.ts";
import type { SymmetricMatrix } from "../linalg/operator.ts";
import type { LinearSystem } from "./condense.ts";
import type { Piece } from "./interface.ts";

/** A coupled problem, ready for a Cholesky factorisation. Each family of multipliers makes one. */
export interface Coupling {
  /** The system that is solved. */
  readonly system: LinearSystem;
  /** The positive definite matrix to factorise, and the coefficients that each of its unknowns reaches. */
  readonly definite: SymmetricMatrix;
  readonly support: Support;
  /** The matrix that ties each piece's slave to its master, for one component. */
  readonly ties: ReadonlyMap<Piece, SparseMatrix>;
  solve(inverse: (b: Float64Array) => Float64Array, onProgress: (fraction: number) => void): CoupledSolution;
}

export interface CoupledSolution {
  /** The solution of `system`. */
  readonly unknowns: Float64Array;
  /** All coefficients u. */
  readonly coefficients: Float64Array;
  /** The force on each given coefficient. */
  readonly reactions: Float64Array;
  /** The B-spline coefficients of Λ, where the flux out of the slave times ds is w Λ dt. */
  multiplier(piece: Piece, component: number): Float64Array;
}
