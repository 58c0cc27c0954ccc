// How good a solution is, from its residuals and its corners, with no second solve.
import { once } from "../../src/base/collections.ts";
import type { Condition } from "../conditions/condition.ts";
import { merged, type RoughPoint, roughPointsOf } from "../corners/rough-points.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import { indicatorsOf, type Subject } from "../estimate/indicators.ts";
import { largestOf } from "../linalg/vectors.ts";
import type { Model } from "../model/model.ts";
import { stretchesOf } from "../model/sides.ts";
import type { Piece } from "../mortar/interface.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { Field } from "../physics/field.ts";
import { moduliReader } from "../physics/moduli.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { workOnJumps } from "../results/interfaces.ts";
import type { Singularity } from "../results/summary.ts";
import type { SolutionField } from "../space/field.ts";
import { isExcited } from "./excited.ts";

/** A solution under loads, or one mode. */
export interface Trial {
  readonly field: SolutionField;
  readonly quadrature: Quadrature;
  /** The points of conditions that carry a force. */
  readonly loadedPoints: Condition["points"];
  /** The pieces of interfaces whose coupling leaves the work of the flux on the jump out of the weak form. */
  readonly pieces: readonly Piece[];
  /** Under loads: a(u, u) of the volume, from the work of the forces. */
  readonly volumeWork?: number;
  /** Under loads: the relative error that round-off may have left, which no residual shows. */
  readonly roundOff?: number;
  /** For a mode. Its shape has ∫ ρ u² dm = 1. */
  readonly eigenvalue?: number;
  /** That of the heat problem that gives its temperature, if one does. */
  readonly heat?: Trial;
}

export interface Verdict {
  readonly field: SolutionField;
  readonly patches: readonly PatchErrors[];
  /** The squares of the energy norms of the solution and of its error. */
  readonly norm: number;
  readonly energy: number;
  /** The error, relative to the exact solution's norm. */
  readonly error: number;
  /** Twice the work of the flux on the jumps that the coupling leaves. With `energy`, it is by how much an eigenvalue is too high, or a(u, u) under loads too low. */
  readonly slip: () => number;
  /** The root mean square of the flux. */
  readonly flux: number;
  /** The points at which it is rough. */
  readonly excited: readonly RoughPoint[];
}

export const relativeError = (energy: number, norm: number): number => energy && Math.sqrt(energy / (norm + energy));

/** The rough points at which the flux has no bound. */
export const singularOf = ({ excited }: Verdict): RoughPoint[] => excited.filter(({ isBounded }) => !isBounded);

/** Those of any of some solutions, the strongest first. */
export function singularitiesOf(verdicts: readonly Verdict[]): Singularity[] {
  const byPlace = new Map(verdicts.flatMap(singularOf).map((each) => [each.point.join(), each]));
  const found = Array.from(byPlace.values(), ({ point, exponent }) => ({
    point: [...point],
    exponent: Number(exponent.toFixed(6)),
  }));
  return found.toSorted((a, b) => a.exponent - b.exponent);
}

/**
 * A solution whose energy norm is below this part of what its values could give is a constant or a rigid motion. The
 * work of the forces is rounded more than the energy of the strains.
 */
const ROUND_OFF = { strains: 1e-9, work: 1e-6 };

/** A body that expands freely has no stress. Its flux then counts as this part of what its strain would give. */
const LEAST_FLUX = 1e-4;

/** The stations that a rough error may take: a few, and then one for every second coefficient. */
export const budgetFor = ({ coefficients }: SolutionField): number => 5500 + coefficients.length / 2;

/** For `Trial.pieces`. Nitsche's method and springs have the work on the jump in their terms. */
export const slippingPieces = (pieces: readonly Piece[], kind: Multipliers): readonly Piece[] =>
  kind === "nitsche" ? [] : pieces.filter(({ law }) => !law?.stiffness);

/** Judges any number of solutions of one model, on any meshes. The rough points are found once, with the scales and the spring forces of the first. */
export class Judge {
  private readonly model: Model;
  private readonly shared: () => Pick<Subject, "stretches" | "moduliAt"> & { volume: number };
  private readonly ofHeat: () => Judge;
  private corners?: readonly RoughPoint[];

  constructor(model: Model) {
    this.model = model;
    this.ofHeat = once(() => new Judge(model.heat!()));
    this.shared = once(() => ({
      stretches: stretchesOf(model),
      moduliAt: moduliReader(model.physics),
      volume: volumeOf(model),
    }));
  }

  /** With a `budget` of stations the error is only rough, and its elements are not to be refined by. */
  verdictOn(
    { field, quadrature, pieces, loadedPoints, volumeWork, roundOff = 0, eigenvalue, heat }: Trial,
    budget?: number,
  ): Verdict {
    const { model } = this;
    const { size } = model.layout;
    const sourceOn = (patch: number): Field | undefined =>
      eigenvalue === undefined ? model.physics.patches[patch].source : inertiaOn(field, patch, eigenvalue);
    const { volume, ...shared } = this.shared();
    const subject = { ...shared, model, field, quadrature, sourceOn };
    // The errors of a temperature are needed on the same elements as those of the displacement.
    const { patches, energy: strainEnergy, squares, impedance } = indicatorsOf(subject, heat ? undefined : budget);
    const slip = once(() => 2 * workOnJumps(field, pieces));
    const norm = Math.max(0, eigenvalue ?? strainEnergy ?? volumeWork!);
    const noise =
      (ROUND_OFF[(eigenvalue ?? strainEnergy) === undefined ? "work" : "strains"] * largestOf(field.coefficients)) /
      size;
    // A solution without energy may still have a residual, on a mesh too coarse to respond to the load.
    const seen = norm + patches.reduce((sum, each) => sum + each.energyOf(), 0);
    if (eigenvalue === 0 || seen <= noise ** 2 * impedance * volume)
      return {
        field,
        patches: patches.map((each) => each.emptied()),
        norm,
        energy: 0,
        error: 0,
        slip,
        flux: 0,
        excited: [],
      };

    const gradient = Math.sqrt(seen / impedance / volume);
    const flux = Math.max(Math.sqrt(squares / volume), LEAST_FLUX * impedance * gradient);
    this.corners ??= roughPointsOf(subject, subject.stretches, { flux, value: gradient * size });
    const forces = loadedPoints.map(({ point, location }) => ({
      point,
      locations: [location],
      exponent: 0,
      energyExponent: 0,
      sectors: [],
      reach: 0,
      isBounded: false,
      isForced: true,
      isConcentrated: true,
    }));
    const candidates =
      forces.length > 0 ? merged([...forces, ...this.corners], 2 * model.layout.tolerance) : this.corners;
    const fluxError = relativeError(seen - norm, norm) * Math.max(flux, impedance * gradient);
    const excited = candidates.filter((point) => isExcited(point, subject, patches, flux, fluxError));
    for (const point of excited) addUnseen(point, patches);
    if (heat) addHeat(field, this.ofHeat().verdictOn(heat), patches, subject);
    const energy = patches.reduce((sum, each) => sum + each.energyOf(), roundOff ** 2 * norm);
    const isInfinite = !Number.isFinite(energy) || excited.some(({ energyExponent }) => energyExponent === 0);
    return { field, patches, norm, energy, error: isInfinite ? 1 : relativeError(energy, norm), slip, flux, excited };
  }
}

/** ∫ dm, about. */
function volumeOf({ layout, physics }: Model): number {
  return layout.patches.reduce((sum, patch, k) => {
    const [u, v] = patch.knots.map(({ start, end }) => (start + end) / 2);
    const { x, y } = patch.at(u, v);
    return sum + layout.areas[k] * physics.patches[k].measure({ x: Float64Array.of(x), y: Float64Array.of(y) })[0][0];
  }, 0);
}

/** λ ρ u dm, the load of a mode on itself. */
export function inertiaOn({ physics }: SolutionField, patch: number, eigenvalue: number): Field {
  const { coefficients, outputs } = physics.patches[patch].mass().form;
  return (at) => {
    const masses = coefficients(at);
    return physics.pde.components.map((_, c) =>
      at.jet![3 * c].map((value, q) => eigenvalue * masses[outputs[3 * c][3 * c]!][q] * value),
    );
  };
}

/** Waves that vanish at a singular point miss a part of its error, the more the stronger it is. The factor is fitted to exponents from 0.1 to 2/3. */
function addUnseen({ locations, energyExponent: exponent }: RoughPoint, patches: readonly PatchErrors[]): void {
  const factor = exponent > 0 && exponent < 1 ? exponent ** -Math.max(1, 1.7 - 2 * exponent) : 1;
  for (const location of locations) {
    const errors = patches[location.patch];
    for (const element of errors.elementsAt(location)) {
      // A gap is seen up to the point itself, so less of its error is missed.
      const ofGaps = errors.gaps[element] / errors.energyOf(element) || 0;
      for (const energies of errors.energy) energies[element] *= (1 - ofGaps) * factor + ofGaps * Math.sqrt(factor);
    }
  }
}

/** A wrong temperature gives a wrong stress, to which the body then yields. */
function addHeat(field: SolutionField, heat: Verdict, patches: readonly PatchErrors[], { moduliAt }: Subject): void {
  patches.forEach((errors, index) => {
    const theirs = heat.patches[index];
    for (let element = 0; element < errors.volume.length; element++) {
      const [u, v] = errors.middleOf(element);
      const [source] = theirs.elementsAt({ u, v });
      const point = field.at(index, u, v);
      const at = {
        ...point,
        jet: point.jet.map(() => Float64Array.of(0)),
        temperature: [Float64Array.of(theirs.value[source])],
      };
      const stress = Math.max(...field.physics.patches[index].flux(at).map(([value]) => Math.abs(value)));
      const [stiffness] = moduliAt(index, at)[0].alongWave(1, 0, 1, 0);
      // A wave's mean square is about a quarter of the square of its crest.
      const energy = (errors.volume[element] * stress ** 2) / (4 * stiffness);
      for (const d of [0, 1])
        errors.add(d, element, (energy * theirs.energy[d][source]) / theirs.energyOf(source) || 0, stress, 0);
    }
  });
}

/** A verdict with the energy of its errors times a factor. */
export function scaled(verdict: Verdict, factor: number): Verdict {
  const energy = factor * verdict.energy;
  const patches = verdict.patches.map((errors) => errors.scaled(factor));
  return { ...verdict, patches, energy, error: Math.max(verdict.error, relativeError(energy, verdict.norm)) };
}
