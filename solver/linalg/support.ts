import { Patch } from "../../geometry/patch.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { KnotVector } from "../../src/spline/knots.ts";

/** A patch's basis functions, numbered from `offset` with u running fastest. */
export interface Grid {
  readonly patch: Patch;
  readonly knots: readonly KnotVector[];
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
  readonly tiedDofs: Int32Array;
}

/** The support for a matrix to which `links` is added between the tied unknowns. */
export function linked(support: Support, links: SparseMatrix): Support {
  return { ...support, reach: support.reach.plus(links.times(support.reach)) };
}
