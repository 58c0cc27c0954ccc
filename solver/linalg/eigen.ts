// The lowest eigenpairs of K x = λ M x, by the block Lanczos method on K⁻¹ M, with full reorthogonalisation.
//
// A block of b vectors finds up to b copies of an eigenvalue. Where it has found that many, there may be more, so the
// method starts again with those that it has locked away, until a run adds no such cluster.
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { scrambled } from "./lanczos.ts";
import type { Operator } from "./operator.ts";
import { addScaled, dot } from "./vectors.ts";

export interface Pencil {
  readonly size: number;
  /** The dimension of the space that the solver's results span. */
  readonly rank: number;
  /** K⁻¹ and M. */
  readonly solve: Operator["apply"];
  readonly mass: Operator["apply"];
}

export interface Eigenpair {
  readonly value: number;
  /** It has xᵀ M x = 1. */
  readonly vector: Float64Array;
}

const BLOCK = 2;
/** A pair has converged when its residual is this part of 1 / λ. The error of λ goes with its square. */
const TOLERANCE = 1e-6;
/** Eigenvalues within this part of each other may hide a further one. */
const CLUSTER = 1e-3;

/** The vectors that a search for so many pairs keeps at most, as a rule. */
export const vectorsFor = (count: number): number => 2 * (4 * count + 30);

/** `kernel` spans the null space of K. Its pairs come first, with λ = 0. */
export function lowestEigenpairs(
  pencil: Pencil,
  count: number,
  kernel: readonly Float64Array[],
  onProgress: (fraction: number) => void,
): Eigenpair[] {
  const rigid = new Basis(pencil.mass);
  for (const vector of kernel) rigid.extend(vector.slice());
  const found: Eigenpair[] = rigid.vectors.map((vector) => ({ value: 0, vector }));
  for (let seed = 1; found.length < pencil.rank + kernel.length && kernel.length < count; seed += 1000) {
    const added = lanczos(pencil, found, count, seed, onProgress);
    found.push(...added);
    found.sort((a, b) => a.value - b.value);
    const last = found[count - 1]?.value ?? Infinity;
    const isFull = ({ value }: Eigenpair, k: number): boolean =>
      value < last * (1 - 1e-12) && added[k + BLOCK - 1]?.value <= value * (1 + CLUSTER);
    if (added.length === 0 || (found.length >= count && !added.some(isFull))) break;
  }
  return found.slice(0, count);
}

/** Vectors that are orthonormal in M, with their products with M. */
class Basis {
  readonly vectors: Float64Array[] = [];
  readonly images: Float64Array[] = [];
  private readonly mass: Operator["apply"];

  constructor(mass: Operator["apply"]) {
    this.mass = mass;
  }

  /** A load that does no work on these vectors. It changes the given one. */
  withoutOwn(load: Float64Array): Float64Array {
    this.vectors.forEach((vector, k) => addScaled(load, -dot(vector, load), this.images[k]));
    return load;
  }

  /** Adds what is new in x, if anything is, and returns the coordinates of x. It uses x up. */
  extend(x: Float64Array): number[] {
    const coordinates = this.vectors.map(() => 0);
    const remove = (k: number): void => {
      const share = dot(this.images[k], x);
      addScaled(x, -share, this.vectors[k]);
      coordinates[k] += share;
    };
    // In exact arithmetic only the last few count. One pass over all then removes the rounding, unless much cancels.
    for (let k = Math.max(0, coordinates.length - 2 * BLOCK); k < coordinates.length; k++) remove(k);
    for (let pass = 0; pass < 3; pass++) {
      const before = [...coordinates];
      coordinates.forEach((_, k) => remove(k));
      const image = this.mass(x);
      const length = Math.sqrt(dot(image, x));
      if (length < Math.hypot(...coordinates.map((value, k) => value - before[k]))) continue;
      if (!(length > 1e-13 * Math.hypot(...coordinates))) break;
      for (const vector of [x, image]) for (let i = 0; i < x.length; i++) vector[i] /= length;
      this.vectors.push(x);
      this.images.push(image);
      return [...coordinates, length];
    }
    return coordinates;
  }
}

/** One run, apart from the locked pairs. It returns its converged pairs, rising, once they reach past the wanted ones. */
function lanczos(
  { size, rank, solve, mass }: Pencil,
  locked: readonly Eigenpair[],
  count: number,
  seed: number,
  onProgress: (fraction: number) => void,
): Eigenpair[] {
  const basis = new Basis(mass);
  for (const { vector } of locked) basis.extend(vector.slice());
  const first = basis.vectors.length;
  const room = rank - locked.filter(({ value }) => value > 0).length;
  for (let k = 0; k < Math.min(BLOCK, room); k++)
    basis.extend(solve(basis.withoutOwn(mass(scrambled(size, seed + k)))));
  /** Column j holds the coordinates of K⁻¹ M v_j. */
  const columns: number[][] = [];
  for (let next = Math.max(8, Math.ceil(1.5 * (count - first))); ;) {
    const hasMore = (): boolean => first + columns.length < basis.vectors.length;
    if (hasMore()) columns.push(basis.extend(solve(basis.images[first + columns.length])).slice(first));
    const steps = columns.length;
    if (steps === 0) return [];
    if (steps < next && hasMore()) continue;
    next = steps + Math.max(2, steps >> 4);

    const projected = new Matrix(steps, steps);
    columns.forEach((column, j) =>
      column.slice(0, j + 1).forEach((entry, i) => projected.set(i, j, entry).set(j, i, entry)),
    );
    const { realEigenvalues: inverses, eigenvectorMatrix: ritz } = new EigenvalueDecomposition(projected, {
      assumeSymmetric: true,
    });
    // The residual of a Ritz pair lies in the vectors that have not been multiplied yet.
    const converged: number[] = [];
    for (let k = steps - 1; k >= Math.max(0, steps - room); k--) {
      const along = (row: number): number =>
        columns.reduce((sum, column, j) => sum + (column[row] ?? 0) * ritz.get(j, k), 0);
      const residual = Math.hypot(...Array.from({ length: BLOCK }, (_, b) => along(steps + b)));
      if (!(inverses[k] > 0 && residual <= TOLERANCE * inverses[k])) break;
      converged.push(k);
    }
    const reached = 1 / inverses[converged.at(-1) ?? -1];
    const known = converged.length + locked.filter(({ value }) => value === 0 || value <= reached).length;
    onProgress(Math.min(1, known / count));
    if (hasMore() && (known < count || converged.length === 0) && converged.length < room) continue;
    return converged.map((k) => {
      const vector = new Float64Array(size);
      for (let j = 0; j < steps; j++) addScaled(vector, ritz.get(j, k), basis.vectors[first + j]);
      return { value: 1 / inverses[k], vector };
    });
  }
}
