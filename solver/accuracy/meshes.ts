// Meshes as the adaptive loop handles them: for each patch and direction, a degree and the ends of the elements.
import type { Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { groupBy, range } from "../../src/base/collections.ts";
import { findSpan, MAX_DEGREE } from "../../src/spline/knots.ts";
import type { MeshRule } from "../mesh/rules.ts";
import type { Model } from "../model/model.ts";
import type { Meshing } from "../pipeline/meshing.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import type { Quadrature } from "../quadrature/blocks.ts";

export interface MeshLine {
  readonly degree: number;
  readonly breaks: readonly number[];
  /** The continuity at the breaks, if the problem asks for less than degree − 1. */
  readonly regularity?: number;
}

/** For each patch, along u and v. */
export type ElementMesh = readonly (readonly MeshLine[])[];

/** A point at which the solution may be singular, with its parameters in every patch that it touches. */
export interface Candidate {
  readonly point: Point;
  readonly locations: readonly Location[];
}

/** A reference mesh halves the elements at a candidate so many times more. */
export const DEPTH = 12;
/** More narrow peaks than these on one patch are a front, which the halved mesh feels. */
const MOST_PEAKS = 4;
/** No element is shorter than this part of its parameter, or than the next part of the whole range. */
const RESOLUTION = 2e-11;
const SHORTEST = 1e-13;

export const canSplit = (breaks: readonly number[], from: number, to: number): boolean =>
  Math.abs(to - from) > 2 * Math.max(RESOLUTION * Math.abs(from), SHORTEST * (breaks.at(-1)! - breaks[0]));

/** Some breaks and others, rising, without those of the others that nearly repeat one. */
export function withBreaks(breaks: readonly number[], added: readonly number[]): number[] {
  const existing = new Set(breaks);
  const all = [...new Set([...breaks, ...added])].toSorted((a, b) => a - b);
  const kept: number[] = [];
  all.forEach((t, k) => {
    const neighbours = [kept.at(-1), existing.has(all[k + 1]) ? all[k + 1] : undefined];
    if (existing.has(t) || neighbours.every((other) => other === undefined || canSplit(breaks, t, 2 * other - t)))
      kept.push(t);
  });
  return kept;
}

/** The mesh of a discretisation, joined with that of its heat problem. */
export function elementsOf({ space, heat, meshing }: Discretisation): ElementMesh {
  const spaces = heat ? [space, heat.space] : [space];
  return space.patches.map(({ knots }, index) =>
    knots.map((vector, d) => {
      const all = spaces.map(({ patches }) => patches[index].knots[d]);
      const breaks = all.flatMap((each) => each.breakpoints());
      const regularities = [meshing.rules, meshing.heat].flatMap((rules) => rules?.[index][d].regularity ?? []);
      return {
        degree: Math.max(...all.map(({ degree }) => degree)),
        breaks: withBreaks(vector.breakpoints(), breaks),
        regularity: regularities.length > 0 ? Math.min(...regularities) : undefined,
      };
    }),
  );
}

/** The rules that give just these elements, to a model and to its heat problem. */
export function meshingFor(model: Model, mesh: ElementMesh): Meshing {
  const rules = mesh.map((lines) =>
    lines.map(({ breaks, ...smoothness }): MeshRule => ({
      ...smoothness,
      knots: breaks.slice(1, -1),
      subdivisions: 1,
      grading: [1, 1],
    })),
  );
  return { rules, heat: model.heat && rules };
}

/** The breaks that halve the elements beside t again and again, towards it. */
export function gradedTowards(breaks: readonly number[], given: number, levels: number): number[] {
  const t = snapped(breaks, given);
  const ends = [breaks.findLast((other) => other < t), breaks.find((other) => other > t)];
  const halvings = (end: number): number[] => range(levels).map((k) => t + (end - t) / 2 ** (k + 1));
  return [t, ...ends.filter((end) => end !== undefined).flatMap(halvings)];
}

/** A parameter that was found from a point, as the break that it means. */
export function snapped(breaks: readonly number[], t: number): number {
  const k = findSpan(breaks, 0, t);
  const nearest = t - breaks[k] <= breaks[k + 1] - t ? breaks[k] : breaks[k + 1];
  return Math.abs(nearest - t) <= 1e-3 * (breaks[k + 1] - breaks[k]) ? nearest : t;
}

/** One more degree, half the element size, and a geometric grading towards each candidate and each narrow peak of the data. */
export function referenceMesh(
  mesh: ElementMesh,
  candidates: readonly Candidate[],
  peaks: Quadrature["peaks"],
): ElementMesh {
  const locations = candidates.flatMap((candidate) => candidate.locations);
  const places = groupBy(locations, ({ patch }) => patch);
  return mesh.map((lines, index) =>
    lines.map(({ degree, breaks, regularity }, d) => {
      // A B-spline of high degree spans so many elements that halving every second one refines it well enough.
      const isSparing = degree >= 5 && regularity === undefined && breaks.length > 12;
      const isSpared = (k: number): boolean => isSparing && Math.min(k, breaks.length - 2 - k) % 2 === 1;
      const middles = breaks.slice(1).flatMap((end, k) => (isSpared(k) ? [] : [(breaks[k] + end) / 2]));
      const halved = withBreaks(breaks, middles);
      const points = [...(places.get(index) ?? []).map(({ u, v }) => [u, v]), ...peaks[index].slice(0, MOST_PEAKS)];
      const graded = points.reduce((sofar, point) => withBreaks(sofar, gradedTowards(halved, point[d], DEPTH)), halved);
      return { degree: Math.min(degree + 1, MAX_DEGREE), breaks: graded, regularity };
    }),
  );
}
