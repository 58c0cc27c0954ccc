import { SymmetricBand } from "../base/band.ts";
import type { SparseMatrix } from "../base/sparse.ts";
import type { KnotVector } from "./knots.ts";
import { quadrature } from "./table.ts";

/** Γ in band form, ready to be solved with. */
export function gramBand(knots: KnotVector): SymmetricBand {
  const { first, basis, weights, width } = quadrature(knots, knots.degree + 1);
  const gram = new SymmetricBand(knots.count, knots.degree);
  for (let q = 0; q < weights.length; q++) gram.addOuter(first[q], weights[q], basis, 2 * width * q, width);
  return gram;
}

/** The Gram matrix Γ, with entries ∫ N_i N_j. */
export function gramMatrix(knots: KnotVector): SparseMatrix {
  return gramBand(knots).toSparse();
}
