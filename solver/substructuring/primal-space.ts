// Solves with S on the torn vectors that meet the primal constraints, G B u = 0. That is S̃⁻¹.
//
// The constraints read a few numbers y_k = Q_k u_k of each patch; the rows of Q_k are its readings. Ψ_k gives the
// vector of least energy that has such numbers, and y = R ŷ gives all those that meet the constraints. Then
//
//     S̃⁻¹ r = Σ (a solve on patch k with y_k = 0)  +  Ψ R (Rᵀ Ψᵀ S Ψ R)⁻¹ Rᵀ Ψᵀ r.
import { groupBy, range } from "../../src/base/collections.ts";
import { floats } from "../../src/base/pool.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { quote } from "../../src/base/suggest.ts";
import { addTransposed, type Dense, denseCholesky, times } from "../linalg/dense.ts";
import type { Operator } from "../linalg/operator.ts";
import { ILL_CONDITIONED, NotPositiveDefinite } from "../linalg/solver.ts";
import { addScaled, combine, dot, norm } from "../linalg/vectors.ts";
import type { Jumps } from "./jumps.ts";
import { alongDiagonal, assembledSolver, type Setting } from "./method.ts";
import type { Subdomain, TornSystem } from "./torn.ts";

export function primalSolver({ torn, monitor }: Setting, jumps: Jumps): Operator["apply"] {
  const { readings, spread } = readingsOf(torn, jumps);
  const patches = torn.subdomains.map((subdomain, k) => {
    monitor.progress("subdomains", k / readings.length);
    return constrained(subdomain, readings[k], torn.diagonal.subarray(subdomain.start));
  });
  const placeOf = readings.flatMap((rows, k) => rows.map(() => k));
  const places = torn.subdomains.map(({ middle }) => middle);
  const energies = alongDiagonal(patches.map(({ energy }) => energy));
  const solveCoarse = assembledSolver(spread, energies, { places, placeOf }, monitor);
  const gathering = spread.transpose();
  const firsts = startsOf(readings);

  return (load) => {
    const loads = torn.subdomains.map(({ start, end }) => load.subarray(start, end));
    const coarseLoad = new Float64Array(spread.rows);
    patches.forEach(({ shapes }, k) => coarseLoad.set(times(shapes, loads[k]), firsts[k]));
    const y = spread.apply(solveCoarse(gathering.apply(coarseLoad)));
    return torn.bySubdomain((_, k) =>
      patches[k].solve(loads[k], y.subarray(firsts[k], firsts[k] + readings[k].length)),
    );
  };
}

/** Where each of some lists starts if they are joined, and where the last one ends. */
function startsOf(lists: readonly Dense[]): number[] {
  const starts = [0];
  for (const { length } of lists) starts.push(starts.at(-1)! + length);
  return starts;
}

interface Constrained {
  /** The columns of Ψ_k, and Ψ_kᵀ S_k Ψ_k. */
  readonly shapes: Dense;
  readonly energy: Dense;
  /** The patch's answer to a load, if Q_k u must be y. */
  readonly solve: (load: Float64Array, y: Float64Array) => Float64Array;
}

/** A patch may float. Springs on Q u make S definite, and change nothing where Q u is given. */
function constrained({ name, schur }: Subdomain, readings: Dense, diagonal: Float64Array): Constrained {
  const factorised = (matrix: Dense): Operator["apply"] => {
    const solve = denseCholesky(matrix);
    if (solve) return solve;
    throw new NotPositiveDefinite(`round-off keeps ieti from solving on patch ${quote(name)}; ${ILL_CONDITIONED}`);
  };
  const sprung = schur.map((row) => row.slice());
  for (const reading of readings) {
    const flexibility = reading.reduce((sum, factor, i) => sum + factor ** 2 / diagonal[i], 0);
    reading.forEach((factor, i) => factor !== 0 && addScaled(sprung[i], factor / flexibility, reading));
  }
  const solveSprung = factorised(sprung);
  const responses = readings.map(solveSprung);
  const forcesFor = factorised(responses.map((response) => times(readings, response)));
  const shapes = readings.map((_, j) =>
    addTransposed(floats(schur.length), responses, forcesFor(floats(readings.length).fill(1, j, j + 1))),
  );
  return {
    shapes,
    energy: shapes.map((shape) => times(shapes, times(schur, shape))),
    solve(load, y) {
      const u = solveSprung(load);
      return addTransposed(u, shapes, combine(y, -1, times(readings, u)));
    },
  };
}

/** A reading that the earlier ones give to within this part is no new one. Any more would change the constraints. */
const ROUNDING = 1e-13;

/**
 * Each Q_k, and R. A constraint belongs to the patch whose coefficients follow. Its parts on other patches are the coarse
 * unknowns ŷ, as far as they are independent, and its own part is the negative of their sum.
 */
function readingsOf(torn: TornSystem, jumps: Jumps): { readings: Dense[]; spread: SparseMatrix } {
  const constraints = jumps.primals.times(jumps.matrix);
  const leading = torn.subdomains.map((): Float64Array[] => []);
  const following = torn.subdomains.map((): { reading: Float64Array; terms: [number, Float64Array][] }[] => []);
  jumps.subdomainOf.forEach((own, row) => {
    const parts = partsOf(torn, constraints, row);
    const terms = [...parts].flatMap(([k, part]): [number, Float64Array][] =>
      k === own ? [] : [[k, expressedIn(leading[k], part)]],
    );
    following[own].push({ reading: parts.get(own)!, terms });
  });

  const firsts = startsOf(leading);
  const rows = leading.flatMap((basis, k) => [
    ...basis.map((_, i) => [[firsts[k] + i, 1]]),
    ...following[k].map(({ terms }) =>
      terms.flatMap(([other, factors]) => Array.from(factors, (factor, i) => [firsts[other] + i, -factor])),
    ),
  ]);
  return {
    readings: leading.map((basis, k) => [...basis, ...following[k].map(({ reading }) => reading)]),
    spread: SparseMatrix.fromRows(rows.length, firsts.at(-1)!, (i, sum) => {
      for (const [unknown, factor] of rows[i]) sum.add(unknown, factor);
    }),
  };
}

/** A row over torn vectors, as a dense row for each subdomain that it reaches. */
function partsOf(torn: TornSystem, { starts, indices, values }: SparseMatrix, row: number): Map<number, Float64Array> {
  const places = range(starts[row + 1] - starts[row]).map((k) => starts[row] + k);
  const parts = new Map<number, Float64Array>();
  for (const [k, own] of groupBy(places, (at) => torn.subdomainOf[indices[at]])) {
    const { start, end } = torn.subdomains[k];
    const part = floats(end - start);
    for (const at of own) part[indices[at] - start] = values[at];
    parts.set(k, part);
  }
  return parts;
}

/** The factors of a vector in an orthonormal basis, which grows if it must. The vector is used up. */
function expressedIn(basis: Float64Array[], vector: Float64Array): Float64Array {
  const size = norm(vector);
  const factors = basis.map(() => 0);
  // A second pass of Gram–Schmidt removes what rounding left of the first.
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((unit, k) => {
      const share = dot(unit, vector);
      factors[k] += share;
      addScaled(vector, -share, unit);
    });
  }
  const rest = norm(vector);
  if (rest > ROUNDING * size) {
    basis.push(vector.map((value) => value / rest));
    factors.push(rest);
  }
  return Float64Array.from(factors);
}
