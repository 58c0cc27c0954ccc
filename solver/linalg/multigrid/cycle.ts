import { directSolver } from "../direct/direct.ts";
import { scrambled, tridiagonalRadius } from "../lanczos.ts";
import type { FactorCost, Monitor } from "../solver.ts";
import { addScaled, dot, scaleAndAdd } from "../vectors.ts";
import { IncompleteCholesky } from "./incomplete.ts";
import { GridLevel, type GridSystem } from "./level.ts";
import { stripSolver } from "./strip.ts";
import { Transfer } from "./transfer.ts";

export interface Cycle {
  /** Writes an approximate solution for a load. Both are vectors of a level. */
  readonly apply: (load: Float64Array, x: Float64Array) => void;
  /** Damps the smoothers where they overshoot, which makes the cycle positive definite. Few problems need it. */
  readonly damp: () => void;
  /** That of the coarsest level. */
  readonly factor: FactorCost;
}

/** The smoother is damped so that its product with the matrix has no eigenvalue above this. Beyond 2 it would diverge. */
const LARGEST_EIGENVALUE = 1.6;
const LANCZOS_STEPS = 8;
/** A level of at most so many unknowns is factorised. */
const COARSEST = 2000;

/** The V(1,1) cycle from a level down. It is symmetric. */
export function buildCycle(
  level: GridLevel,
  coarsen: (finer: GridSystem) => GridSystem | undefined,
  monitor: Monitor,
  isFinest: boolean = true,
): Cycle {
  const { matrix, support, tensor } = level.system;
  const coarser = isFinest || matrix.size > COARSEST ? coarsen(level.system) : undefined;
  if (!coarser) {
    const { solve, factor } = directSolver(matrix, support, monitor);
    const { places, weights } = level;
    const apply: Cycle["apply"] = (load, x) => {
      const unknowns = solve(weights.map((weight, k) => weight * load[places[k]]));
      x.fill(0);
      places.forEach((place, k) => (x[place] = weights[k] * unknowns[k]));
    };
    return { apply, damp: () => {}, factor };
  }
  const coarse = new GridLevel(coarser);
  const transfer = new Transfer(level, coarse);
  const below = buildCycle(coarse, coarsen, monitor, false);
  const smoother = monitor.time("factorisation", () => new IncompleteCholesky(tensor, level.holes));
  const solveStrip = stripSolver(level, monitor);
  const residual = new Float64Array(level.size);
  let damping = 1;
  const damp = (): void => {
    damping = Math.min(1, LARGEST_EIGENVALUE / largestEigenvalue(level, smoother, residual));
    below.damp();
  };
  const [coarseLoad, coarseX] = [new Float64Array(coarse.size), new Float64Array(coarse.size)];
  const findResidual = (load: Float64Array, x: Float64Array): Float64Array => {
    level.multiply(x, residual);
    return scaleAndAdd(residual, -1, load);
  };
  const apply: Cycle["apply"] = (load, x) => {
    addScaled(x.fill(0), damping, smoother.solve(load));
    solveStrip?.(load, x);
    transfer.restrict(findResidual(load, x), coarseLoad);
    below.apply(coarseLoad, coarseX);
    transfer.prolong(coarseX, x);
    solveStrip?.(load, x);
    addScaled(x, damping, smoother.solve(findResidual(load, x)));
  };
  return { apply, damp, factor: below.factor };
}

/**
 * The largest eigenvalue of smoother × matrix, from below, by a few steps of the Lanczos method in the form of
 * conjugate gradients. `residual` is room to work in.
 */
function largestEigenvalue(level: GridLevel, smoother: IncompleteCholesky, residual: Float64Array): number {
  // The image of a random vector has the sizes of the matrix's own rows, however these differ.
  const direction = level
    .loadOf(scrambled(level.places.length), new Float64Array(level.size))
    .subarray(0, level.system.tensor.vectorSize);
  residual.set(level.multiplyPlain(direction));
  const [diagonal, beside]: number[][] = [[], []];
  for (let step = 0, before = Infinity, length = 1; step < LANCZOS_STEPS; step++) {
    const smoothed = smoother.solve(residual);
    const energy = dot(smoothed, residual);
    const ratio = energy / before;
    if (!(energy > 0) || (step > 0 && ratio < 1e-20)) break;
    const image = level.multiplyPlain(scaleAndAdd(direction, ratio, smoothed));
    const next = energy / dot(direction, image);
    diagonal.push(1 / next + ratio / length);
    beside.push(Math.sqrt(ratio) / length);
    addScaled(residual, -next, image);
    [before, length] = [energy, next];
  }
  return tridiagonalRadius(diagonal, beside);
}
