// The weak form is a list of terms. Assembly, the correction of round-off, the force balance and the energy loop over it.
import { SparseMatrix } from "../../src/base/sparse.ts";
import { addScaled, combine, dot, gather } from "../linalg/vectors.ts";

/** One term a(u, v) − ℓ(v). Any part of it may be missing. */
export interface Term {
  /** The coefficients that it acts on, and that its matrix and vectors stand for. Default: all. */
  readonly dofs?: Int32Array;
  /** Its part of K, unless it is that of the volume. */
  readonly matrix?: SparseMatrix;
  /** Its part of K u, with less rounding than the matrix has. Default: the product with the matrix. */
  readonly product?: (u: Float64Array) => Float64Array;
  /** The load that it applies from outside. */
  readonly applied?: Float64Array;
  /** Any other force that it exerts at u = 0, as from a temperature or an ambient value. */
  readonly preload?: Float64Array;
  /** Its part of a(u, u), where that is not u · K u. */
  readonly work?: (u: Float64Array) => number;
  /** If its preload less its product need not sum to zero, the entry of the boundary list whose reaction that is. */
  readonly reaction?: number;
}

/** The entry of what the boundary list does not state: the axis, the pins of a free body, absorption and hoop stresses. */
export const IMPLIED = -1;

/** The part of a vector over all coefficients that a term acts on. */
const partOf = ({ dofs }: Term, u: Float64Array): Float64Array => (dofs ? gather(u, dofs) : u);

/** A term's part of K u, on its own coefficients. */
export const productOf = (term: Term, u: Float64Array): Float64Array | undefined =>
  term.product ? term.product(partOf(term, u)) : term.matrix?.apply(partOf(term, u));

/** The sum of one vector of each term, over all coefficients. */
function sumOf(terms: readonly Term[], size: number, vectorOf: (term: Term) => Float64Array | undefined): Float64Array {
  const sum = new Float64Array(size);
  for (const term of terms) {
    const { dofs } = term;
    const vector = vectorOf(term);
    if (vector && dofs) vector.forEach((value, k) => (sum[dofs[k]] += value));
    else if (vector) addScaled(sum, 1, vector);
  }
  return sum;
}

export const appliedBy = (terms: readonly Term[], size: number): Float64Array =>
  sumOf(terms, size, ({ applied }) => applied);

/** f. */
export const loadOf = (terms: readonly Term[], size: number): Float64Array =>
  sumOf(terms, size, ({ applied, preload }) =>
    applied && preload ? combine(applied, 1, preload) : (applied ?? preload),
  );

/** K u, without the rounding of K. */
export const exactProduct = (terms: readonly Term[], u: Float64Array): Float64Array =>
  sumOf(terms, u.length, (term) => productOf(term, u));

/** a(u, u). */
export function workOf(terms: readonly Term[], u: Float64Array): number {
  let work = 0;
  for (const term of terms) {
    if (term.work) work += term.work(partOf(term, u));
    else if (term.product ?? term.matrix) work += dot(partOf(term, u), productOf(term, u)!);
  }
  return work;
}
