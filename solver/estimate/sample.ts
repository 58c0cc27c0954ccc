// A rough error needs only some of the windows: those that promise the most error, and an even choice of the others,
// which stands for them all. The promise comes from the coefficients alone.
import { floats } from "../../src/base/pool.ts";
import { findSpan, type KnotVector } from "../../src/spline/knots.ts";
import type { ModuliReader } from "../physics/moduli.ts";
import type { SolutionField } from "../space/field.ts";
import type { Window } from "./windows.ts";

/** The sides of a window take as long as so many stations. */
const OVERHEAD = 700;
/** Each of the two choices has at least so many windows. */
const FEWEST = 4;

export const costOf = ({ spans: [u, v] }: Window): number => u.size * v.size + OVERHEAD;

/** Windows that cost about so many stations in all, with their weights. */
export function sampleOf(
  windows: readonly Window[],
  budget: number,
  field: SolutionField,
  moduliAt: ModuliReader,
): Window[] {
  const mean = windows.reduce((sum, window) => sum + costOf(window), 0) / windows.length;
  const count = Math.max(FEWEST, Math.round(budget / mean / 2));
  // No coefficient need show a peak of the data that the mesh has missed.
  const rough = windows.filter(({ spans }) => spans.some(({ hasRoughData }) => hasRoughData));
  const others = windows.filter(({ spans }) => !spans.some(({ hasRoughData }) => hasRoughData));
  if (others.length <= 2 * count) return [...windows];
  const ranked = others
    .map((window) => ({ window, promise: promiseOf(window, field, moduliAt) }))
    .toSorted((a, b) => b.promise - a.promise);
  const rest = ranked.slice(count);
  // Windows are picked at equal steps of their summed shares, half of which are equal and half by promise.
  const total = rest.reduce((sum, { promise }) => sum + promise, 0);
  const picked: Window[] = [];
  let reached = 0.5;
  for (const { window, promise } of rest) {
    const chance = count * (total > 0 ? (promise / total + 1 / rest.length) / 2 : 1 / rest.length);
    const hits = Math.floor(reached + chance) - Math.floor(reached);
    if (hits > 0) picked.push({ ...window, weight: hits / chance });
    reached += chance;
  }
  return [...rough, ...ranked.slice(0, count).map(({ window }) => window), ...picked];
}

/** The energy of the solution's highest powers on a window's elements, of which the error is the next term. */
function promiseOf({ patch, spans }: Window, field: SolutionField, moduliAt: ModuliReader): number {
  const { knots, patch: map } = field.space.patches[patch];
  const { components } = field.physics;
  const [u, v] = spans.map(({ range }) => (range[0] + range[1]) / 2);
  const { x, y, xu, xv, yu, yv, determinant } = map.at(u, v);
  const at = { x: Float64Array.of(x), y: Float64Array.of(y) };
  const stiffness = moduliAt(patch, at)[0].impedance * field.physics.patches[patch].measure(at)[0][0];
  const firsts = spans.map(({ range }, d) => findSpan(knots[d].knots, knots[d].degree, range[0]) - knots[d].degree);
  const counts = spans.map(({ range }, d) => findSpan(knots[d].knots, knots[d].degree, range[1]) + 1 - firsts[d]);
  const strides = [components, components * knots[0].count];
  const numerator = field.numerator(patch);
  let energy = 0;
  for (const d of [0, 1]) {
    const line = floats(counts[d]);
    const factors = powerFactors(knots[d], firsts[d], counts[d]);
    let squares = 0;
    for (let j = 0; j < counts[1 - d]; j++) {
      for (let c = 0; c < components; c++) {
        const start = firsts[d] * strides[d] + (firsts[1 - d] + j) * strides[1 - d] + c;
        gatherLine(line, numerator, start, strides[d]);
        squares += highestPowers(line, factors, knots[d].degree);
      }
    }
    const across = spans[1 - d].range;
    const metric = (d === 0 ? xv * xv + yv * yv : xu * xu + yu * yu) / Math.abs(determinant);
    energy += (squares / counts[1 - d]) * (across[1] - across[0]) * metric;
  }
  return stiffness * energy;
}

function gatherLine(line: Float64Array, from: Float64Array, start: number, stride: number): void {
  for (let i = 0; i < line.length; i++) line[i] = from[start + i * stride];
}

/**
 * What all lines of `count` coefficients from B-spline `first` on have in common, in rows of that length. Row k > 0 has the
 * factors of the differences that give the kth derivative over k!. Row 0 has each element's weight.
 */
function powerFactors({ knots, degree }: KnotVector, first: number, count: number): Float64Array {
  const factors = floats((degree + 1) * count);
  for (let order = 1; order <= degree; order++) {
    for (let i = order; i < count; i++) {
      const width = knots[first + i + degree + 1 - order] - knots[first + i];
      if (width > 0) factors[order * count + i] = (degree + 1 - order) / (width * order);
    }
  }
  // Over [0, 1], t^p differs from the lower powers by 4^−p.
  for (let i = degree; i < count; i++)
    factors[i] = (knots[first + i + 1] - knots[first + i]) ** (2 * degree - 1) / 16 ** degree;
  return factors;
}

/** Σ (a h^p)² / h over the elements, where a t^p is a spline's highest power. It overwrites the coefficients. */
function highestPowers(line: Float64Array, factors: Float64Array, degree: number): number {
  const count = line.length;
  for (let order = 1; order <= degree; order++)
    for (let i = count - 1; i >= order; i--) line[i] = (line[i] - line[i - 1]) * factors[order * count + i];
  let sum = 0;
  for (let i = degree; i < count; i++) sum += line[i] * line[i] * factors[i];
  return sum;
}
