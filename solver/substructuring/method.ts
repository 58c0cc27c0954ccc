// What a substructuring method is: a way to solve Tᵀ S T x = Tᵀ g for the tied unknowns x.
import type { Point } from "../../geometry/curve.ts";
import { range } from "../../src/base/collections.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import type { History } from "../linalg/conjugate-gradients.ts";
import type { Dense } from "../linalg/dense.ts";
import { choleskyOf } from "../linalg/direct/direct.ts";
import { dissectPlaces } from "../linalg/direct/ordering.ts";
import { type Operator, operatorOf } from "../linalg/operator.ts";
import type { Monitor } from "../linalg/solver.ts";
import type { Interface } from "../mortar/interface.ts";
import type { TornSystem } from "./torn.ts";

export interface Setting {
  readonly torn: TornSystem;
  readonly interfaces: readonly Interface[];
  readonly components: number;
  /** Whether the first two components are a displacement. */
  readonly isVector: boolean;
  /** The part of the error, in the energy norm, at which the iteration ends. */
  readonly tolerance: number;
  readonly monitor: Monitor;
}

export interface Attempt {
  readonly x: Float64Array;
  readonly history: History;
  readonly isConverged: boolean;
  /** The relative error of x, from a residual that is worked out anew. Round-off keeps it above the last of the history. */
  readonly error: number;
}

/** Sees the start and each step. `state` works out the torn vector that the patches hold then. */
export type Watcher = (residuals: readonly number[], state: () => Float64Array) => void;

export type Method = (setting: Setting) => (load: Float64Array, watcher: Watcher) => Attempt;

/**
 * Returns the function that solves with Rᵀ W R. The rows of R belong to some places in the plane, and W joins no rows
 * that R does not join or that have different places.
 */
export function assembledSolver(
  spread: SparseMatrix,
  weights: SparseMatrix,
  { places, placeOf }: { places: readonly Point[]; placeOf: ArrayLike<number> },
  monitor: Monitor,
): Operator["apply"] {
  const gathering = spread.transpose();
  const { rows, starts, indices } = gathering;
  const placesOf = range(rows).map((k) => Array.from(indices.subarray(starts[k], starts[k + 1]), (i) => placeOf[i]));
  const matrix = operatorOf(gathering.times(weights.times(spread, false), false));
  const { solve } = choleskyOf(matrix, dissectPlaces(places, placesOf), monitor);
  return (load) => solve(load);
}

/** Some square blocks along the diagonal. */
export function alongDiagonal(blocks: readonly Dense[]): SparseMatrix {
  let size = 0;
  const rows = blocks.flatMap((block) => {
    const start = size;
    size += block.length;
    return block.map((row) => ({ row, start }));
  });
  return SparseMatrix.fromRows(
    size,
    size,
    (i, sum) => rows[i].row.forEach((value, j) => sum.add(rows[i].start + j, value)),
    {
      expected: blocks.reduce((sum, { length }) => sum + length ** 2, 0),
    },
  );
}
