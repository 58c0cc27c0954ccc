// The accuracy of modes. Each is measured against its projection on the reference's modes, so that clusters may mix.
import { Matrix, solve as solveDense } from "ml-matrix";
import { addScaled, dot } from "../../linalg/vectors.ts";
import type { Multipliers } from "../../mortar/multipliers.ts";
import type { Model } from "../../problem/model.ts";
import { SolutionField } from "../../results/field.ts";
import { internalForces } from "../../results/internal-forces.ts";
import { type Settings, Stopwatch } from "../../run.ts";
import { type Modes, modesOf, shapesOf } from "../shapes.ts";
import { adapt, adaptedProblem, unreachedWarning } from "./loop.ts";

/** The reference has so many more modes, which completes a cluster that the last one belongs to. */
const SPARE = 3;

export function modesAccurately(
  model: Model,
  kinds: readonly Multipliers[],
  count: number,
  settings: Settings,
  watch: Stopwatch,
): Modes {
  const { result, reference, convergence } = adapt<Modes>(
    model,
    {
      solve: (own, options, isReference) =>
        modesOf(own, isReference ? kinds.slice(0, 1) : kinds, isReference ? count + SPARE : count, options),
      discretisation: (each) => shapesOf(each).discretisation,
      unknowns: (each) => each.unknowns,
      pairs: (own, better) =>
        shapesOf(own).fields.flatMap((field, k) =>
          own.modes[k].eigenvalue > 0 ? [[field, projected(field, better)]] : [],
        ),
      peaks: () => [],
    },
    settings,
  );
  const modes = result.modes.map(({ eigenvalue }, k) => ({
    eigenvalue: Math.abs(eigenvalue - reference.modes[k].eigenvalue),
  }));
  result.warnings.push(...unreachedWarning(convergence));
  result.seconds.total = watch.read().total;
  const adapted = adaptedProblem(shapesOf(result).discretisation, kinds[0], settings);
  return Object.assign(result, { accuracy: { ...convergence, modes }, adapted: () => adapted });
}

/** The combination of some modes that is nearest to a field in the energy norm. */
function projected(field: SolutionField, reference: Modes): SolutionField {
  const { discretisation, fields } = shapesOf(reference);
  const { space, assembled } = discretisation;
  const products = [field, ...fields].map((each) => internalForces(each, assembled.quadrature, undefined, space));
  const flexible = [...fields.keys()].filter((k) => reference.modes[k].eigenvalue > 0);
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
