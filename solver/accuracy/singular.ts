// Where a solution is singular. That can only be at corners of patches, at cuts, and at points that carry a force.
import { boundingBox, nearPairs } from "../../geometry/box.ts";
import { distance, type Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { findSpan } from "../../src/spline/knots.ts";
import { concatenate } from "../linalg/vectors.ts";
import type { Model } from "../model/model.ts";
import { sampleLines } from "../results/sampling.ts";
import { SolutionField } from "../space/field.ts";
import type { Difference } from "./difference.ts";
import { type Candidate, type ElementMesh, type MeshLine, snapped } from "./meshes.ts";

export interface Singularity extends Candidate {
  /** The solution behaves as r to this power. */
  readonly exponent: number;
  /** For each quantity, whether it grows without bound there. */
  readonly unbounded: readonly boolean[];
}

/** Every point at which the solution could be singular. */
export function singularCandidates({ layout, cuts: { cuts }, conditions }: Model): Candidate[] {
  const { patches, tolerance } = layout;
  const locations: Location[] = [
    ...patches.flatMap(({ knots }, patch) => {
      const [us, vs] = knots.map((vector, d) => [
        vector.start,
        vector.end,
        ...cuts[patch][d],
        ...vector.interior().flatMap(({ knot, multiplicity }) => (multiplicity >= vector.degree ? [knot] : [])),
      ]);
      const isCut = (t: number, d: number): boolean => cuts[patch][d].includes(t);
      return us.flatMap((u, i) =>
        vs.flatMap((v, j) => (i < 2 || j < 2 || (isCut(u, 0) && isCut(v, 1)) ? [{ patch, u, v, distance: 0 }] : [])),
      );
    }),
    ...conditions.flatMap(({ points }) => points.map(({ location }) => location)),
  ];
  const points = locations.map(({ patch, u, v }): Point => {
    const { x, y } = patches[patch].at(u, v);
    return [x, y];
  });
  const same = new Partition();
  const boxes = points.map((point) => boundingBox([point]));
  for (const [i, j] of nearPairs(boxes, 2 * tolerance)) same.join(i, j);
  return Array.from(groupBy(locations.keys(), (k) => same.find(k)).values(), (members) => ({
    point: points[members[0]],
    locations: members.map((k) => locations[k]),
  }));
}

/** The elements that meet at a location, each with its quarter there. */
export function elementsAt(lines: readonly MeshLine[], { u, v }: Location): { element: number; quarter: number }[] {
  const [alongU, alongV] = lines.map(({ breaks }, d) => {
    const t = snapped(breaks, [u, v][d]);
    const k = findSpan(breaks, 0, t);
    if (t === breaks[k] && k > 0) return [k - 1, k].map((index) => ({ index, half: k - index }));
    return [{ index: k, half: Number(2 * t > breaks[k] + breaks[k + 1]) }];
  });
  return alongV.flatMap(({ index: j, half: upper }) =>
    alongU.map(({ index, half }) => ({ element: j * (lines[0].breaks.length - 1) + index, quarter: 2 * upper + half })),
  );
}

/** A candidate is likely if the elements at it hold this part of the error, and the quarters at it the next part of theirs. */
const NOTABLE = 2e-3;
const CONCENTRATED = 0.5;

/** The candidates at which the error gathers, with its part there, and those at which a peak lies. */
export function likelyCandidates(
  candidates: readonly Candidate[],
  { patches }: Difference,
  mesh: ElementMesh,
  peaks: readonly Point[],
  reach: number,
): Map<Candidate, number> {
  const total = patches.reduce((sum, { quarters }) => quarters.reduce((a, b) => a + b, sum), 0);
  const shares = new Map<Candidate, number>();
  for (const candidate of candidates) {
    let [around, near] = [0, 0];
    for (const location of candidate.locations) {
      const { quarters } = patches[location.patch];
      for (const { element, quarter } of elementsAt(mesh[location.patch], location)) {
        around += quarters.subarray(4 * element, 4 * element + 4).reduce((a, b) => a + b);
        near += quarters[4 * element + quarter];
      }
    }
    if (peaks.some((peak) => distance(peak, candidate.point) <= reach)) shares.set(candidate, 1);
    else if (around > NOTABLE * total && near > CONCENTRATED * around) shares.set(candidate, around / total);
  }
  return shares;
}

/** A quantity is read so many halvings from the reference mesh's innermost element, and is unbounded if it grows by the factor between them. */
const NEAR = 3;
const FAR = 8;
const GROWTH = 1.04;

/** The candidates at which a reference solution, which is graded towards them, keeps growing. */
export function confirmSingularities(
  candidates: readonly Candidate[],
  fields: readonly SolutionField[],
): Singularity[] {
  return candidates.flatMap((candidate) => {
    const readings = fields.map((field) => [NEAR, FAR].map((level) => largestAround(field, candidate, level)));
    const growth = Math.max(...readings.map(([near, far]) => near[0] / far[0] || 0));
    if (!(growth > GROWTH)) return [];
    const [[near, far]] = readings;
    const unbounded = near.slice(1).map((value, k) => value > GROWTH * far[k + 1]);
    return [{ ...candidate, exponent: 1 - Math.log2(growth) / (FAR - NEAR), unbounded }];
  });
}

/** Around a point, the largest flux or stress, and then the largest size of each quantity. */
function largestAround(field: SolutionField, { locations }: Candidate, level: number): number[] {
  const largest = [0, ...field.physics.quantities.map(() => 0)];
  for (const { patch, u, v } of locations) {
    const [us, vs] = field.space.patches[patch].knots.map((knots, d) => {
      const breaks = knots.breakpoints();
      const t = snapped(breaks, [u, v][d]);
      const ends = [breaks.findLast((other) => other < t), breaks.find((other) => other > t)];
      return ends
        .flatMap((end) => (end === undefined ? [] : [0.2, 1].map((part) => t + part * (end - t) * 2 ** level)))
        .filter((s) => s > knots.start && s < knots.end);
    });
    if (us.length === 0 || vs.length === 0) continue;
    for (const list of [us, vs]) list.sort((a, b) => a - b);
    const { flux, quantities } = field.physics.patches[patch];
    sampleLines(field, patch, us, vs, false, (_, points) => {
      for (const [k, values] of [flux(points).reduce(concatenate), ...quantities(points)].entries())
        largest[k] = Math.max(largest[k], ...values.map(Math.abs));
    });
  }
  return largest;
}
