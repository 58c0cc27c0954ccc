// Estimates the error against a reference solution on a finer mesh.
import type { Point } from "../../geometry/curve.ts";
import type { Model } from "../model/model.ts";
import type { Meshing } from "../pipeline/meshing.ts";
import type { Settings } from "../pipeline/settings.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import { SolutionField } from "../space/field.ts";
import { type Difference, measureDifference, STRESS_SLACK } from "./difference.ts";
import { type Candidate, type ElementMesh, elementsOf, meshingFor, referenceMesh } from "./meshes.ts";
import { confirmSingularities, likelyCandidates, singularCandidates, type Singularity } from "./singular.ts";

/** What the loop needs of a kind of analysis. */
export interface Analysis<T> {
  readonly solve: (meshing: Meshing, settings: Settings, isReference: boolean) => T;
  readonly discretisation: (result: T) => Discretisation;
  readonly unknowns: (result: T) => number;
  /** Each field of a result, with the better one that it is measured against. */
  readonly pairs: (result: T, better: T) => [SolutionField, SolutionField][];
  /** The places of peaks that will be reported, and so must be tried for singularities. */
  readonly peaks: (result: T) => Point[];
}

export interface Estimated<T> {
  readonly result: T;
  readonly reference: T;
  readonly mesh: ElementMesh;
  readonly difference: Difference;
  readonly singularities: readonly Singularity[];
}

/** The error that must fall below the accuracy. */
export const errorOf = ({ difference }: { difference: Difference }): number =>
  Math.max(difference.energy, difference.stress / STRESS_SLACK);

/** The part of the error at a new candidate that is worth a second reference: on the last mesh, and on one that will be refined anyway. */
const WORTH_REPEATING = { last: 0.01, earlier: 0.2 };

/** At a singularity a reference sees only a part of the error, unless it is graded towards it. So this keeps track of them. */
export class Estimator<T> {
  private readonly model: Model;
  private readonly analysis: Analysis<T>;
  private readonly accuracy: number;
  private readonly candidates: readonly Candidate[];
  /** Those that references are graded towards, and all that they ever were. */
  private graded: Candidate[];
  private readonly tried: Set<Candidate>;

  constructor(model: Model, analysis: Analysis<T>, accuracy: number) {
    this.model = model;
    this.analysis = analysis;
    this.accuracy = accuracy;
    this.candidates = singularCandidates(model);
    const points = new Set(model.conditions.flatMap((condition) => condition.points.map(({ location }) => location)));
    this.graded = this.candidates.filter(({ locations }) => locations.some((location) => points.has(location)));
    this.tried = new Set(this.graded);
  }

  estimate(result: T, settings: Settings): Estimated<T> {
    const first = this.againstReference(result, settings);
    const isLast = !(errorOf(first) > this.accuracy);
    const peaks = isLast ? this.analysis.peaks(first.reference) : [];
    const reach = 10 * this.model.layout.tolerance;
    const shares = likelyCandidates(this.candidates, first.difference, first.mesh, peaks, reach);
    const fresh = [...shares.keys()].filter((candidate) => !this.tried.has(candidate));
    for (const candidate of fresh) this.tried.add(candidate);
    this.graded.push(...fresh);
    const repeats = fresh.some((candidate) => shares.get(candidate)! > WORTH_REPEATING[isLast ? "last" : "earlier"]);
    const estimated = repeats ? this.againstReference(result, settings) : first;
    // A candidate stays if it proved singular, or if no reference has been graded towards it yet.
    const isSingular = ({ point }: Candidate): boolean => estimated.singularities.some((each) => each.point === point);
    this.graded = this.graded.filter((candidate) => isSingular(candidate) || (!repeats && fresh.includes(candidate)));
    return estimated;
  }

  private againstReference(result: T, settings: Settings): Estimated<T> {
    const { analysis, graded } = this;
    const discretisation = analysis.discretisation(result);
    const mesh = elementsOf(discretisation);
    const finer = meshingFor(this.model, referenceMesh(mesh, graded, discretisation.quadrature.peaks));
    // Round-off in a reference does not matter at a thousandth of the error that it measures.
    const reference = analysis.solve(
      finer,
      { ...settings, enough: 1e-3 * Math.min(settings.accuracy ?? 0, 1e-3) },
      true,
    );
    const pairs = analysis.pairs(result, reference);
    const singularities = confirmSingularities(
      graded,
      pairs.map(([, better]) => better),
    );
    return { result, reference, mesh, difference: measureDifference(pairs, mesh), singularities };
  }
}
