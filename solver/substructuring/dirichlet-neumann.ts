// The Dirichlet–Neumann method. The slaves take their values from the masters and give back a flux, and the masters are
// solved with that flux. With x for the masters' unknowns, and S_D for the slaves as those see them, that is
//
//     (S_N + S_D) x = g,      preconditioned by S_N⁻¹.
//
// Conjugate gradients take the place of the textbook's relaxation, whose factor would have to be guessed.
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { quote } from "../../src/base/suggest.ts";
import { conjugateGradients } from "../linalg/conjugate-gradients.ts";
import { type Dense, denseCholesky, zeros } from "../linalg/dense.ts";
import type { Operator } from "../linalg/operator.ts";
import { combine, dot } from "../linalg/vectors.ts";
import { alongDiagonal, assembledSolver, type Method, type Setting } from "./method.ts";
import type { Subdomain, TornSystem } from "./torn.ts";

export const dirichletNeumann: Method = (setting) => {
  const { torn, tolerance, monitor } = setting;
  const { subdomains, subdomainOf, extension } = torn;
  const masters = mastersOf(setting);
  const isOnMaster = (entry: number): boolean => masters.has(subdomainOf[entry]);
  // The slaves have a few unknowns of their own, such as their corners. They are part of the Dirichlet solves.
  const isShared = new Uint8Array(extension.columns);
  extension.forEach((entry, unknown) => (isShared[unknown] |= Number(isOnMaster(entry))));
  const [shared, own] = [1, 0].map((flag) => selection(isShared, flag));
  const [fromShared, fromOwn] = [shared, own].map((chosen) => extension.times(chosen));
  const [toShared, toOwn] = [fromShared.transpose(), fromOwn.transpose()];

  const where = { places: subdomains.map(({ middle }) => middle), placeOf: subdomainOf };
  const solverOf = (spread: SparseMatrix, blockOf: (subdomain: Subdomain, k: number) => Dense): Operator["apply"] =>
    assembledSolver(spread, alongDiagonal(subdomains.map(blockOf)), where, monitor);
  const solveOwn = solverOf(fromOwn, ({ schur }) => schur);
  const springs = springsOf(torn, isOnMaster);
  const solveNeumann = solverOf(fromShared, (subdomain, k) =>
    masters.has(k) ? held(subdomain, springs) : zeros(subdomain.schur.length, 0),
  );

  /** The slaves' own unknowns, and the flux that is out of balance, if the masters' unknowns are x. */
  const solveDirichlet = (x: Float64Array, load: Float64Array): { ofSlaves: Float64Array; flux: Float64Array } => {
    const forces = combine(load, -1, torn.applySchur(fromShared.apply(x)));
    const ofSlaves = solveOwn(toOwn.apply(forces));
    return { ofSlaves, flux: toShared.apply(combine(forces, -1, torn.applySchur(fromOwn.apply(ofSlaves)))) };
  };
  const unloaded = new Float64Array(torn.size);

  return (load, watcher) => {
    const unknownsAt: Operator["apply"] = (x) =>
      combine(shared.apply(x), 1, own.apply(solveDirichlet(x, load).ofSlaves));
    const stateAt = (x: Float64Array, correction: Float64Array): Float64Array => {
      const onMasters = fromShared.apply(correction).map((value, entry) => (isOnMaster(entry) ? value : 0));
      return combine(extension.apply(unknownsAt(x)), 1, onMasters);
    };
    const given = solveDirichlet(new Float64Array(shared.columns), load).flux;
    const { x, history, isConverged } = conjugateGradients({
      apply: (values) => solveDirichlet(values, unloaded).flux.map((flux) => -flux),
      precondition: solveNeumann,
      load: given,
      isDone: (product, first, found) => Math.abs(product) <= tolerance ** 2 * Math.min(first, found),
      onStep: (values, correction, residuals) => watcher(residuals, () => stateAt(values, correction)),
    });
    const { flux } = solveDirichlet(x, load);
    return {
      x: unknownsAt(x),
      history,
      isConverged,
      error: Math.sqrt(dot(flux, solveNeumann(flux)) / (dot(given, x) || 1)),
    };
  };
};

function mastersOf({ interfaces, torn }: Setting): Set<number> {
  const masters = new Set(interfaces.map(({ master }) => master.side.patch));
  const both = interfaces.find(({ slave }) => masters.has(slave.side.patch))?.slave.side;
  if (!both) return masters;
  const asMaster = interfaces.find(({ master }) => master.side.patch === both.patch)!.master.side;
  throw new InputError(
    `dirichlet-neumann needs every patch to be only a slave or only a master, but ${quote(torn.subdomains[both.patch].name)} is the slave on ${both.label} and the master on ${asMaster.label}; list every second patch in coupling.slaves, or use ieti`,
  );
}

/** The matrix that puts some numbers at the places with a given flag. */
function selection(flags: Uint8Array, flag: number): SparseMatrix {
  const places = range(flags.length).filter((k) => flags[k] === flag);
  return SparseMatrix.fromRows(places.length, flags.length, (k, sum) => sum.add(places[k], 1)).transpose();
}

/** For each entry of a master, about the stiffness that the slaves put against it. */
function springsOf({ extension, diagonal, size }: TornSystem, isOnMaster: (entry: number) => boolean): Float64Array {
  const ofUnknowns = new Float64Array(extension.columns);
  extension.forEach((entry, unknown, factor) => {
    if (!isOnMaster(entry)) ofUnknowns[unknown] += factor ** 2 * diagonal[entry];
  });
  const springs = new Float64Array(size);
  extension.forEach((entry, unknown, factor) => (springs[entry] += factor ** 2 * ofUnknowns[unknown]));
  return springs;
}

/** A pivot below this part of its diagonal entry shows that a patch floats. */
const FLOATING = 1e-9;

/** A master that floats has no Neumann solve. It gets weak springs, which resist a shift about as its slaves do. */
function held({ schur, start }: Subdomain, springs: Float64Array): Dense {
  if (denseCholesky(schur, FLOATING)) return schur;
  return schur.map((row, i) => row.with(i, (1 + FLOATING) * row[i] + springs[start + i] / schur.length));
}
