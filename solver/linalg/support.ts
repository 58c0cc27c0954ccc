import { type KnotPair, Patch } from "../../geometry/patch.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";

/** A patch's basis functions, numbered from `offset` with u running fastest. */
export interface Grid {
  readonly patch: Patch;
  readonly knots: KnotPair;
  readonly weights: Float64Array;
  readonly offset: number;
}

/** Where the unknowns of a system lie: which coefficients (function × components + component) each of them moves. */
export interface Support {
  readonly grids: readonly Grid[];
  readonly components: number;
  /** The first unknowns are plain: each is one coefficient. `plainIndex` leads back to them, and is −1 elsewhere. */
  readonly plainDofs: Int32Array;
  readonly plainIndex: Int32Array;
  /** Each later unknown is tied, and has a row in `reach`, whose columns stand for `tiedDofs`. */
  readonly reach: SparseMatrix;
  /** Where the matrix joins tied unknowns whose functions do not meet, the reach with theirs added. */
  readonly linkedReach?: SparseMatrix;
  /** A left inverse of T: the tied unknowns from the tied coefficients. */
  readonly choice: SparseMatrix;
  readonly tiedDofs: Int32Array;
}

/** The support for a matrix to which `links` is added between the tied unknowns. */
export function linked(support: Support, links: SparseMatrix): Support {
  const { reach, linkedReach = reach } = support;
  return { ...support, linkedReach: linkedReach.plus(links.times(reach)) };
}
