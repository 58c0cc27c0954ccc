// The accuracy of modes. Each is measured against its projection on the reference's modes, so that clusters may mix.
import { Matrix, solve as solveDense } from "ml-matrix";
import { internalForces } from "../assembly/internal-forces.ts";
import { addScaled, dot } from "../linalg/vectors.ts";
import type { Model } from "../model/model.ts";
import type { Multipliers } from "../mortar/multipliers.ts";
import type { Settings } from "../pipeline/settings.ts";
import { type ModalRun, modesOf } from "../pipeline/shapes.ts";
import { Stopwatch } from "../pipeline/stopwatch.ts";
import { SolutionField } from "../space/field.ts";
import type { Analysis } from "./estimator.ts";
import { adapt, adaptedProblem, unreachedWarning } from "./loop.ts";

/** The reference has so many more modes, which completes a cluster that the last one belongs to. */
const SPARE = 3;

export function modesAccurately(
  model: Model,
  kinds: readonly Multipliers[],
  count: number,
  settings: Settings,
  watch: Stopwatch,
): ModalRun {
  const analysis: Analysis<ModalRun> = {
    solve: (meshing, options, isReference) =>
      isReference
        ? modesOf(model, meshing, kinds.slice(0, 1), count + SPARE, options)
        : modesOf(model, meshing, kinds, count, options),
    discretisation: (run) => run.discretisation,
    unknowns: (run) => run.result.unknowns,
    pairs: (run, better) =>
      run.fields.flatMap((field, k) => (run.result.modes[k].eigenvalue > 0 ? [[field, projected(field, better)]] : [])),
    peaks: () => [],
  };
  const { result: run, reference, convergence } = adapt(model, analysis, settings);
  const { result } = run;
  const modes = result.modes.map(({ eigenvalue }, k) => ({
    eigenvalue: Math.abs(eigenvalue - reference.result.modes[k].eigenvalue),
  }));
  result.warnings.push(...unreachedWarning(convergence));
  result.seconds.total = watch.read().total;
  const problem = adaptedProblem(run.discretisation, kinds[0], settings);
  return { ...run, result: { ...result, accuracy: { ...convergence, modes }, adapted: () => problem } };
}

/** The combination of some modes that is nearest to a field in the energy norm. */
function projected(field: SolutionField, { result, discretisation, fields }: ModalRun): SolutionField {
  const { space, quadrature } = discretisation;
  const products = [field, ...fields].map((each) => internalForces(each, quadrature, undefined, space));
  const flexible = [...fields.keys()].filter((k) => result.modes[k].eigenvalue > 0);
  // The modes are orthogonal but for springs and penalties, which this energy leaves out.
  const gram = new Matrix(flexible.map((a) => flexible.map((b) => dot(products[a + 1], fields[b].coefficients))));
  const shares = solveDense(
    gram,
    Matrix.columnVector(flexible.map((k) => dot(products[0], fields[k].coefficients))),
    true,
  ).getColumn(0);
  const coefficients = new Float64Array(products[0].length);
  flexible.forEach((k, j) => addScaled(coefficients, shares[j], fields[k].coefficients));
  return new SolutionField(field.physics, space, coefficients);
}
