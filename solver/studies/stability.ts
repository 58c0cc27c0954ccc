import { SymmetricBand } from "../../src/base/band.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { spectralRadius } from "../linalg/lanczos.ts";
import { type Operator, rowBuffers } from "../linalg/operator.ts";
import type { Coupling } from "../mortar/coupling.ts";
import { type Interface, type Piece, slaveFace } from "../mortar/interface.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import type { System } from "../pipeline/system.ts";
import type { Space } from "../space/space.ts";
import { traceBasis } from "../space/trace.ts";

export interface Stability {
  /** The largest L² norm of an interface's map from the master's trace to the slave's, or null if there is no such map. */
  projectionNorm: number | null;
  /** The condition number of the diagonally scaled system, or null if it has no unknown. */
  condition: number | null;
}

export function measureStability({ space, interfaces }: Discretisation, { ties }: Coupling, system: System): Stability {
  const norms = interfaces
    .filter(({ pieces }) => ties.get(pieces[0])?.slaveMap)
    .map((each) => projectionNorm(space, each, (piece) => ties.get(piece)!.slaveMap!()));
  return {
    projectionNorm: norms.length > 0 ? norms.reduce((a, b) => Math.max(a, b)) : null,
    condition: system.matrix.size > 0 ? conditionNumber(system) : null,
  };
}

/** The slave's end coefficients are unknowns of their own, and count as zero. */
function projectionNorm(space: Space, { master, pieces }: Interface, slaveMap: (piece: Piece) => SparseMatrix): number {
  const { degree, count } = master.knots;
  const gram = new SymmetricBand(count, degree);
  const images = pieces.map((piece) => {
    const { sources, rule } = piece;
    const face = slaveFace(space, piece);
    const { lengths } = face;
    const basis = traceBasis(master, rule.master);
    lengths.forEach((length, q) =>
      gram.addOuter(basis.indices[basis.starts[q]], length, basis.values, basis.starts[q], degree + 1),
    );
    const first = master.nodes.indexOf(sources[0]);
    const toPoints = face.basis();
    const map = slaveMap(piece);
    return { first, lengths, toPoints, map, fromPoints: toPoints.transpose(), mapBack: map.transpose() };
  });
  const solve = gram.solver();
  const sparse = gram.toSparse();
  // The norm squared is the largest eigenvalue of G_m⁻¹ Pᵀ G_s P.
  const apply = (x: Float64Array): Float64Array => {
    const out = new Float64Array(count);
    for (const { first, lengths, toPoints, map, fromPoints, mapBack } of images) {
      const values = toPoints.apply(map.apply(x.subarray(first, first + map.columns)));
      mapBack
        .apply(fromPoints.apply(values.map((value, q) => value * lengths[q])))
        .forEach((value, j) => (out[first + j] += value));
    }
    return solve(out);
  };
  return Math.sqrt(spectralRadius(apply, count, (x) => sparse.apply(x)));
}

function conditionNumber({ matrix, solver }: System): number {
  const scales = diagonalScales(matrix);
  const times = (x: Float64Array): Float64Array => x.map((value, i) => value * scales[i]);
  const over = (x: Float64Array): Float64Array => x.map((value, i) => value / scales[i]);
  const largest = spectralRadius((x) => over(matrix.apply(over(x))), matrix.size);
  return largest * spectralRadius((x) => times(solver.solve(times(x))), matrix.size);
}

/** The roots of the diagonal. A multiplier's row has none, and takes that of B D⁻¹ Bᵀ. */
function diagonalScales(matrix: Operator): Float64Array {
  const [columns, values] = rowBuffers(matrix);
  const diagonal = new Float64Array(matrix.size);
  for (let i = 0; i < matrix.size; i++) {
    const count = matrix.row(i, columns, values);
    for (let k = 0; k < count; k++) if (columns[k] === i) diagonal[i] += values[k];
    if (diagonal[i] === 0) for (let k = 0; k < count; k++) diagonal[i] += values[k] ** 2 / diagonal[columns[k]];
  }
  return diagonal.map(Math.sqrt);
}
