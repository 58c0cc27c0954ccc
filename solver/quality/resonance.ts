// A mode resonates with the waves that its mesh lacks. The nearer their eigenvalue lies to its own, the more they add to
// its error, and if theirs is lower, the list of modes has skipped them. No residual shows either.
import type { Layout } from "../../geometry/layout.ts";
import { between } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import { errorLengths } from "../estimate/stations.ts";
import { largestOf } from "../linalg/vectors.ts";
import type { Points } from "../physics/field.ts";
import { type ModuliReader, moduliReader } from "../physics/moduli.ts";
import type { SolutionField } from "../space/field.ts";
import { inertiaOn, relativeError, type Verdict } from "./judge.ts";

/** Each patch is sampled at so many points each way. */
const SAMPLES = 3;
/** A mode lives on a patch if it has these parts of its largest coefficient in the middle, or anywhere on it. */
const LIVELY = { middle: 0.05, anywhere: 0.5 };

/** What one patch lacks. */
interface MissingWaves {
  /** By direction and row of elements, the eigenvalue of the first wave that is missing. */
  readonly eigenvalues: readonly Float64Array[];
  /** The patch's part of the model's area. */
  readonly share: number;
}

/** The verdicts on some modes, the lowest first, with what the missing waves add to their errors. A mode's `norm` is its eigenvalue. */
export function withResonance(verdicts: readonly Verdict[], { areas }: Layout): Verdict[] {
  const moduliAt = moduliReader(verdicts[0].field.physics);
  const largest = verdicts.map(({ field }) => largestOf(field.coefficients));
  const total = areas.reduce((a, b) => a + b);
  const missing = areas.map((area, index): MissingWaves | undefined => {
    // A narrow neck or a separate part has a lowest mode of its own.
    const lowest = verdicts.find(({ field }, k) => livesOn(field, index, largest[k]));
    return lowest && { eigenvalues: missingEigenvalues(lowest, index, moduliAt), share: area / total };
  });
  return verdicts.map((verdict) => (verdict.norm > 0 ? resonating(verdict, missing) : verdict));
}

const valuesOf = (field: SolutionField, { jet }: Points): number[] =>
  range(field.physics.components).map((c) => jet![3 * c][0]);

function livesOn(field: SolutionField, index: number, largest: number): boolean {
  if (largestOf(field.coefficientsOn(index)) >= LIVELY.anywhere * largest) return true;
  const [u, v] = field.space.patches[index].knots.map(({ start, end }) => (start + end) / 2);
  return Math.hypot(...valuesOf(field, field.at(index, u, v))) >= LIVELY.middle * largest;
}

/**
 * The lowest mode times a wave of number κ has the eigenvalue λ + κ² c², for the speed c. The first wave that is missing
 * has half its length between B-splines.
 */
function missingEigenvalues(
  { field, norm: least, patches }: Verdict,
  index: number,
  moduliAt: ModuliReader,
): Float64Array[] {
  const speeds = squaredSpeeds(field, index, moduliAt);
  return patches[index].breaks.map((ends, d) => {
    const middles = ends.slice(1).map((end, row) => (ends[row] + end) / 2);
    // An error's length is a quarter of the spacing of the B-splines.
    const lengths = errorLengths(field.space.patches[index].knots[d], middles);
    return lengths.map((length) => least + speeds[d] * (Math.PI / (4 * length)) ** 2);
  });
}

/** The mean of c² along u and along v of a patch, in the units of those parameters, weighted by a mode. */
function squaredSpeeds(field: SolutionField, index: number, moduliAt: ModuliReader): number[] {
  const { patch, knots } = field.space.patches[index];
  const inertia = inertiaOn(field, index, 1);
  const [us, vs] = knots.map(({ start, end }) => range(SAMPLES).map((k) => between([start, end], (k + 0.5) / SAMPLES)));
  const stiffnesses = [0, 0];
  let mass = 0;
  for (const u of us) {
    for (const v of vs) {
      const at = field.at(index, u, v);
      const { xu, xv, yu, yv, determinant } = patch.at(u, v);
      const area = Math.abs(determinant);
      const values = valuesOf(field, at);
      mass += area * inertia(at).reduce((sum, [force], c) => sum + force * values[c], 0);
      const [moduli] = moduliAt(index, at);
      const [[measure]] = field.physics.patches[index].measure(at);
      const size = Math.hypot(...values);
      const normals = [
        [yv, -xv],
        [-yu, xu],
      ];
      normals.forEach(([nx, ny], d) => {
        const [stiffness] = moduli.alongWave(nx, ny, values[0] / size, values[1] / size);
        stiffnesses[d] += area * measure * stiffness * (size / determinant) ** 2 || 0;
      });
    }
  }
  return stiffnesses.map((stiffness) => stiffness / mass);
}

function resonating(verdict: Verdict, missing: readonly (MissingWaves | undefined)[]): Verdict {
  const { norm: eigenvalue } = verdict;
  let energy = verdict.energy;
  const patches = verdict.patches.map((errors, index): PatchErrors => {
    const waves = missing[index];
    if (!waves) return errors;
    const raised = errors.scaled(1);
    raised.energy.forEach((energies, d) =>
      energies.forEach((own, element) => {
        // The mode's energy on the element, if it were spread evenly.
        const even = eigenvalue * waves.share * errors.partOf(element);
        const ratio = eigenvalue / waves.eigenvalues[d][errors.numberOf(element, d)];
        const added = even * fallOf(own / even, ratio) - own;
        if (!(added > 0)) return;
        energies[element] += added;
        energy += added;
      }),
    );
    return raised;
  });
  return { ...verdict, patches, energy, error: Math.max(verdict.error, relativeError(energy, eigenvalue)) };
}

/**
 * The part of itself by which an eigenvalue falls when a wave joins the basis, from the 2 × 2 eigenproblem of the two.
 * `coupling` is that part if the wave lies far higher, and `ratio` is the eigenvalue over the wave's.
 */
function fallOf(coupling: number, ratio: number): number {
  const gap = (1 - ratio) / Math.max(1, ratio);
  const root = Math.sqrt(gap * gap + 4 * coupling);
  return gap > 0 ? (2 * coupling) / (root + gap) : (root - gap) / 2;
}
