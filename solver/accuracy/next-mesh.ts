// Chooses the next mesh. Each row of elements, and each singularity, can be refined in steps that each have a forecast
// error and cost some unknowns. The steps are chosen to minimise error + λ × unknowns, with the Lagrange multiplier λ
// found by bisection so that the errors sum to the goal.
import type { Layout } from "../../geometry/layout.ts";
import { subdivide } from "../../src/spline/table.ts";
import { newMultiplicity } from "../mesh/knots.ts";
import { errorsAcross } from "./across.ts";
import type { Difference } from "./difference.ts";
import { canSplit, DEPTH, type ElementMesh, gradedTowards, withBreaks } from "./meshes.ts";
import { elementsAt, type Singularity } from "./singular.ts";

interface Refinement {
  /** The squared error that is left by each step, from none, and the unknowns that a step costs. */
  readonly errors: readonly number[];
  readonly cost: number;
  readonly take: (steps: number) => void;
}

/** An element is divided into at most so many parts at once, since a forecast holds only so far. */
const MOST_PARTS = 4;
/** The duals are validated up to this degree. */
const HIGHEST_DEGREE = 8;
/** One more degree is taken to leave this part of a smooth squared error. */
const BY_DEGREE = 0.4;

/** The degree that pays at an accuracy. With full smoothness a degree costs few unknowns, but more time for each. */
const degreeFor = (accuracy: number): number => Math.min(HIGHEST_DEGREE, Math.round(1.6 - 0.9 * Math.log10(accuracy)));

/** A mesh on which the error should fall by the factor `reduction`, to `goal`, or nothing if none can be finer. */
export function refinedMesh(
  layout: Layout,
  {
    mesh,
    difference,
    singularities,
  }: { mesh: ElementMesh; difference: Difference; singularities: readonly Singularity[] },
  reduction: number,
  goal: number,
): ElementMesh | undefined {
  const indicators = difference.patches.map((errors) => errors.indicators.map((values) => values.slice()));
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
  const wanted = reduction ** 2 * indicators.flat().reduce((all, values) => all + sum(values), 0);
  const added = mesh.map((lines) => lines.map((): number[] => []));
  const counts = mesh.map((lines) =>
    lines.map((line) => line.breaks.length * newMultiplicity(line.degree, line) + line.degree),
  );

  // The error of the elements at a singularity falls by a fixed factor with each halving towards it.
  const refinements = singularities.flatMap(({ locations, exponent }) =>
    locations.map((location): Refinement => {
      const { patch, u, v } = location;
      let error = 0;
      for (const { element } of elementsAt(mesh[patch], location)) {
        for (const values of indicators[patch]) {
          error += values[element];
          values[element] = 0;
        }
      }
      return {
        errors: Array.from({ length: DEPTH + 1 }, (_, levels) => error * 4 ** (-Math.max(exponent, 0.1) * levels)),
        cost: counts[patch][0] + counts[patch][1],
        take: (levels) =>
          mesh[patch].forEach(({ breaks }, d) => added[patch][d].push(...gradedTowards(breaks, [u, v][d], levels))),
      };
    }),
  );
  const caused = errorsAcross(layout, mesh, indicators);
  const unknowns = counts.reduce((all, [u, v]) => all + u * v, 0);
  const degrees = mesh.map((lines, patch) =>
    lines.map(({ degree, breaks }, d) => {
      // A patch that holds more than its share of the error gets a higher degree first.
      const matters =
        sum(indicators[patch][0]) + sum(indicators[patch][1]) >
        (0.5 * wanted * counts[patch][0] * counts[patch][1]) / unknowns;
      const raised = matters ? Math.max(degree, Math.min(degree + 2, degreeFor(goal))) : degree;
      const errors = caused[patch][d];
      const width = lines[0].breaks.length - 1;
      indicators[patch][d].forEach(
        (error, element) => (errors[d === 0 ? element % width : Math.floor(element / width)] += error),
      );
      errors.forEach((error, k) => {
        const most = canSplit(breaks, breaks[k], breaks[k] + (breaks[k + 1] - breaks[k]) / 2) ? MOST_PARTS : 1;
        refinements.push({
          // Neighbours that stay coarse keep a part of the gain back.
          errors: Array.from(
            { length: most },
            (_, steps) => (error * BY_DEGREE ** (raised - degree)) / (steps + 1) ** Math.min(2 * raised, 12),
          ),
          cost: counts[patch][1 - d] * newMultiplicity(degree, lines[d]),
          take: (steps) => added[patch][d].push(...subdivide([breaks[k], breaks[k + 1]], steps + 1)),
        });
      });
      return raised;
    }),
  );

  applyCheapest(refinements, wanted);
  const next = mesh.map((lines, patch) =>
    lines.map((line, d) => ({ ...line, degree: degrees[patch][d], breaks: withBreaks(line.breaks, added[patch][d]) })),
  );
  const isFiner = next.some((lines, patch) =>
    lines.some(
      ({ degree, breaks }, d) => degree > mesh[patch][d].degree || breaks.length > mesh[patch][d].breaks.length,
    ),
  );
  return isFiner ? next : undefined;
}

/** Takes the steps that reach a squared error with the fewest unknowns. */
function applyCheapest(refinements: readonly Refinement[], wanted: number): void {
  const stepsAt = ({ errors, cost }: Refinement, lambda: number): number =>
    errors.reduce(
      (best, error, steps) => (error + lambda * cost * steps < errors[best] + lambda * cost * best ? steps : best),
      0,
    );
  const left = (lambda: number): number =>
    refinements.reduce((all, refinement) => all + refinement.errors[stepsAt(refinement, lambda)], 0);
  // What cannot be reached in one step must not make every element split.
  const target = Math.max(wanted, 2 * left(0));
  let [low, high] = [1e-30, 10];
  for (let step = 0; step < 30; step++) {
    const lambda = Math.sqrt(low * high);
    if (left(lambda) > target) high = lambda;
    else low = lambda;
  }
  for (const refinement of refinements) if (stepsAt(refinement, low) > 0) refinement.take(stepsAt(refinement, low));
}
