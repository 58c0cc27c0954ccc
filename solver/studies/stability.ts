import { SymmetricBand } from "../../src/base/band.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { spectralRadius } from "../linalg/lanczos.ts";
import { type Operator, rowBuffers } from "../linalg/operator.ts";
import { sidePoints, traceBasis } from "../mesh/trace.ts";
import type { Coupling } from "../mortar/coupling.ts";
import type { Interface, Piece } from "../mortar/interface.ts";
import type { Discretisation } from "../run.ts";
import type { System } from "../system.ts";

export interface Stability {
  /** The largest L² norm of an interface's map from the master's trace to the slave's, or null if there is no such map. */
  projectionNorm: number | null;
  /** The condition number of the diagonally scaled system, or null if it has no unknown. */
  condition: number | null;
}

export function measureStability({ interfaces }: Discretisation, coupling: Coupling, system: System): Stability {
  const { slaveMap } = coupling;
  const norms = interfaces.flatMap((each) =>
    slaveMap && each.kind === "mortar" ? [projectionNorm(each, slaveMap)] : [],
  );
  return {
    projectionNorm: norms.length > 0 ? norms.reduce((a, b) => Math.max(a, b)) : null,
    condition: system.matrix.size > 0 ? conditionNumber(system) : null,
  };
}

/** The slave's end coefficients are unknowns of their own, and count as zero. */
function projectionNorm({ master, pieces }: Interface, slaveMap: (piece: Piece) => SparseMatrix): number {
  const { degree, count } = master.knots;
  const gram = new SymmetricBand(count, degree);
  const images = pieces.map((piece) => {
    const { slave, sources, rule } = piece;
    const { speed } = sidePoints(slave.side, rule.slave);
    const lengths = rule.weights.map((weight, q) => weight * speed[q]);
    const basis = traceBasis(master, rule.master);
    lengths.forEach((length, q) =>
      gram.addOuter(
        basis.indices[basis.starts[q]],
        length,
        basis.values,
        basis.starts[q],
        basis.starts[q + 1] - basis.starts[q],
      ),
    );
    const first = master.nodes.indexOf(sources[0]);
    const [own, map] = [traceBasis(slave, rule.slave), slaveMap(piece)];
    return { first, lengths, own, map, ownBack: own.transpose(), mapBack: map.transpose() };
  });
  const solve = gram.solver();
  const sparse = gram.toSparse();
  // The norm squared is the largest eigenvalue of G_m⁻¹ Pᵀ G_s P.
  const apply = (x: Float64Array): Float64Array => {
    const out = new Float64Array(count);
    for (const { first, lengths, own, map, ownBack, mapBack } of images) {
      const values = own.apply(map.apply(x.subarray(first, first + map.columns)));
      mapBack
        .apply(ownBack.apply(values.map((value, q) => value * lengths[q])))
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
