import { type Knot, KnotVector } from "../../src/spline/knots.ts";
import type { MeshRule } from "./rules.ts";

/** A new knot gives way to a cut that is nearer than this part of its elements, which would leave a sliver. */
const CLEARANCE = 0.3;

/** The degree and the number of B-splines of `meshKnots` without cuts, found without building it. */
export function meshSize(geometry: KnotVector, rule: MeshRule): { degree: number; count: number } {
  const degree = Math.max(rule.degree, geometry.degree);
  const added = (rule.subdivisions - 1) * newMultiplicity(degree, rule) + degree - geometry.degree;
  const own = rule.knots.length * rule.subdivisions * newMultiplicity(degree, rule);
  return { degree, count: geometry.count + geometry.spans.length * added + own };
}

export const newMultiplicity = (degree: number, { regularity = degree }: Pick<MeshRule, "regularity">): number =>
  Math.max(1, degree - regularity);

/** The geometry's knots, elevated and then refined, with a knot of multiplicity p at each cut. */
export function meshKnots(geometry: KnotVector, rule: MeshRule, cuts: readonly number[]): KnotVector {
  const { degree } = meshSize(geometry, rule);
  const breaks = [...new Set([...geometry.breakpoints(), ...rule.knots])].toSorted((a, b) => a - b);
  const given = breaks.filter((knot) => geometry.multiplicity(knot) === 0 && !cuts.includes(knot));
  const added: Knot[] = [
    ...cuts.map((knot) => ({ knot, multiplicity: degree })),
    ...given.map((knot) => ({ knot, multiplicity: newMultiplicity(degree, rule) })),
  ];
  for (let e = 1; e < breaks.length; e++) {
    const [start, end] = [breaks[e - 1], breaks[e]];
    const spacing = graded(e === 1 ? rule.grading[0] : 1, e === breaks.length - 1 ? rule.grading[1] : 1);
    const knots = Array.from(
      { length: rule.subdivisions + 1 },
      (_, i) => start + (end - start) * spacing(i / rule.subdivisions),
    );
    const inSpan = cuts.filter((cut) => cut > start && cut < end);
    // Gauss points must stay distinct from the knots in floating point, however strong the grading.
    const finest = 1e-12 * Math.max(Math.abs(start), Math.abs(end));
    for (let i = 1, last = start; i < rule.subdivisions; i++) {
      // Leave out a knot that would make a sliver with its neighbour or with a cut.
      const clearance = CLEARANCE * Math.min(knots[i] - knots[i - 1], knots[i + 1] - knots[i]);
      if (
        knots[i] - last <= finest ||
        end - knots[i] <= finest ||
        inSpan.some((cut) => Math.abs(cut - knots[i]) < clearance)
      )
        continue;
      added.push({ knot: (last = knots[i]), multiplicity: newMultiplicity(degree, rule) });
    }
  }
  return geometry.elevate(degree).insert(added);
}

/** A map of [0, 1] onto itself that behaves as s^a at the start, and likewise with b at the end. */
function graded(a: number, b: number): (s: number) => number {
  if (b === 1) return (s) => s ** a;
  if (a === 1) return (s) => 1 - (1 - s) ** b;
  return (s) => (s <= 0.5 ? (2 * s) ** a / 2 : 1 - (2 - 2 * s) ** b / 2);
}

/** The knots with every element halved. */
export function halved(knots: KnotVector): KnotVector {
  return knots.insert(
    Array.from(knots.spans, (k) => ({ knot: (knots.knots[k] + knots.knots[k + 1]) / 2, multiplicity: 1 })),
  );
}

/**
 * The knots that a slave's piece needs for the corrections φ and ψ at its ends. Each of these spans p + 1 knots, and
 * must reach neither the other end nor a coarse knot: its vanishing moments hold only against polynomials. A piece that
 * `carriesMoment` needs two multipliers too, or it would be a hinge.
 */
export function endKnots(piece: KnotVector, coarse: readonly Knot[], carriesMoment: boolean): Knot[] {
  const { start, end, degree } = piece;
  if (coarse.length === 0) {
    const elements = carriesMoment && degree === 1 ? 3 : 2;
    return halvings(piece.breakpoints(), elements - piece.spans.length);
  }
  return [
    [start, coarse[0].knot],
    [end, coarse.at(-1)!.knot],
  ].flatMap(([from, to]) => {
    const inner = piece.knots.filter((t) => t !== from && (t - from) * (t - to) <= 0);
    return halvings(
      [...new Set([from, ...inner])].toSorted((a, b) => a - b),
      degree + 1 - inner.length,
    );
  });
}

/** The knots that halve the longest element between some breaks, so many times over. */
function halvings(given: readonly number[], count: number): Knot[] {
  const breaks = [...given];
  return Array.from({ length: Math.max(0, count) }, () => {
    const lengths = breaks.slice(1).map((t, e) => t - breaks[e]);
    const longest = lengths.indexOf(Math.max(...lengths));
    const knot = breaks[longest] + lengths[longest] / 2;
    breaks.splice(longest + 1, 0, knot);
    return { knot, multiplicity: 1 };
  });
}
