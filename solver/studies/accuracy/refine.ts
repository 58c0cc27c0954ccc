// Chooses the next mesh. Each patch's elements along each direction, and each singularity, offer some refinements with a
// foreseen error and a cost in unknowns. One price for an unknown is found, at which their errors sum to the goal.
import type { Layout } from "../../../geometry/layout.ts";
import { subdivide } from "../../../src/spline/table.ts";
import { errorsAcross } from "./across.ts";
import type { Difference } from "./difference.ts";
import { canSplit, DEPTH, gradedTowards, type MeshLine, type OwnMesh, withBreaks } from "./meshes.ts";
import { elementsAt, type Singularity } from "./singular.ts";

interface Offer {
  /** The squared error that is left by each step, from none, and the unknowns that a step costs. */
  readonly errors: readonly number[];
  readonly cost: number;
  readonly take: (steps: number) => void;
}

const MOST_PARTS = 4;
const HIGHEST_DEGREE = 8;
/** One more degree is taken to leave this part of a smooth squared error. */
const BY_DEGREE = 0.4;

/** The degree that pays at an accuracy. With full smoothness a degree costs few unknowns, but more time for each. */
const degreeFor = (accuracy: number): number => Math.min(HIGHEST_DEGREE, Math.round(1.6 - 0.9 * Math.log10(accuracy)));

const multiplicityOf = ({ degree, regularity = degree }: MeshLine): number => Math.max(1, degree - regularity);

/** A mesh on which the error should fall by the factor `reduction`, to `goal`, or nothing if none can be finer. */
export function refinedMesh(
  layout: Layout,
  { mesh, difference, singularities }: { mesh: OwnMesh; difference: Difference; singularities: readonly Singularity[] },
  reduction: number,
  goal: number,
): OwnMesh | undefined {
  const guides = difference.patches.map((errors) => errors.guides.map((values) => values.slice()));
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
  const wanted = reduction ** 2 * guides.flat().reduce((all, values) => all + sum(values), 0);
  const added = mesh.map((lines) => lines.map((): number[] => []));
  const counts = mesh.map((lines) => lines.map((line) => line.breaks.length * multiplicityOf(line) + line.degree));

  // The error of the elements at a singularity falls by a fixed factor with each halving towards it.
  const offers = singularities.flatMap(({ locations, exponent }) =>
    locations.map((location): Offer => {
      const { patch, u, v } = location;
      let error = 0;
      for (const { element } of elementsAt(mesh[patch], location)) {
        for (const values of guides[patch]) {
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
  const caused = errorsAcross(layout, mesh, guides);
  const unknowns = counts.reduce((all, [u, v]) => all + u * v, 0);
  const degrees = mesh.map((lines, patch) =>
    lines.map(({ degree, breaks }, d) => {
      // A patch that holds more than its share of the error gets a higher degree first.
      const matters =
        sum(guides[patch][0]) + sum(guides[patch][1]) > (0.5 * wanted * counts[patch][0] * counts[patch][1]) / unknowns;
      const raised = matters ? Math.max(degree, Math.min(degree + 2, degreeFor(goal))) : degree;
      const errors = caused[patch][d];
      const width = lines[0].breaks.length - 1;
      guides[patch][d].forEach(
        (error, element) => (errors[d === 0 ? element % width : Math.floor(element / width)] += error),
      );
      errors.forEach((error, k) => {
        const most = canSplit(breaks, breaks[k], breaks[k] + (breaks[k + 1] - breaks[k]) / 2) ? MOST_PARTS : 1;
        offers.push({
          // Neighbours that stay coarse keep a part of the gain back.
          errors: Array.from(
            { length: most },
            (_, steps) => (error * BY_DEGREE ** (raised - degree)) / (steps + 1) ** Math.min(2 * raised, 12),
          ),
          cost: counts[patch][1 - d] * multiplicityOf(lines[d]),
          take: (steps) => added[patch][d].push(...subdivide([breaks[k], breaks[k + 1]], steps + 1)),
        });
      });
      return raised;
    }),
  );

  const stepsAt = ({ errors, cost }: Offer, price: number): number =>
    errors.reduce(
      (best, error, steps) => (error + price * cost * steps < errors[best] + price * cost * best ? steps : best),
      0,
    );
  const left = (price: number): number => offers.reduce((all, offer) => all + offer.errors[stepsAt(offer, price)], 0);
  // What cannot be reached in one step must not make every element split.
  const target = Math.max(wanted, 2 * left(0));
  let [low, high] = [1e-30, 10];
  for (let step = 0; step < 30; step++) {
    const price = Math.sqrt(low * high);
    if (left(price) > target) high = price;
    else low = price;
  }
  for (const offer of offers) if (stepsAt(offer, low) > 0) offer.take(stepsAt(offer, low));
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
