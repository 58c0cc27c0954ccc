// Coons patches on exact sides, in homogeneous coordinates, and the proof that one is not folded.
import { range } from "../../src/base/collections.ts";
import { binomial } from "../../src/duals/combinatorics.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { PatchData } from "../patch-data.ts";
import { type Arc, arcLength, elevatedArc, mix, pointOf, splitArc } from "../strokes/arcs.ts";

/** Control points (w x, w y, w) by row and column. */
type Net = readonly (readonly (readonly number[])[])[];

/** Joints of opposite sides that are within this part of each other share a knot. */
const SHARED = 0.02;
/** An element is quartered at most so many times. One that needs more is so nearly folded that smaller patches serve better. */
const PROOF_DEPTH = 4;

export const reversedArcs = (arcs: readonly Arc[]): Arc[] => arcs.toReversed().map((arc) => arc.toReversed());

/** Two opposite sides on the same knots, which follow the lengths of their arcs. */
function matched(sides: readonly (readonly Arc[])[]): { degree: number; breaks: number[]; rows: Arc[] } {
  const degree = Math.max(...sides.flat().map((arc) => arc.length - 1));
  const [first, given] = sides.map((arcs) => {
    const ends = [0];
    // No span may be so short that its knots would count as one.
    const lengths = arcs.map(arcLength);
    for (const length of lengths)
      ends.push(ends.at(-1)! + Math.max(length, 1e-3 * Math.max(...lengths)) + Number.MIN_VALUE);
    return ends.map((end) => end / ends.at(-1)!);
  });
  const second = given.map((end, k) => {
    const reach = Math.min(SHARED, (end - given[k - 1]) / 3, (given[k + 1] - end) / 3);
    return first.find((other) => Math.abs(other - end) < reach) ?? end;
  });
  const breaks = [...new Set([...first, ...second])].toSorted((a, b) => a - b);
  const rows = [first, second].map((ends, s) => {
    const spans = breaks.slice(1).map((end, k) => {
      const i = ends.findLastIndex((start) => start < end);
      const [from, to] = [breaks[k], end].map((t) => (t - ends[i]) / (ends[i + 1] - ends[i]));
      const head = to < 1 ? splitArc(sides[s][i], to)[0] : sides[s][i];
      return elevatedArc(from > 0 ? splitArc(head, from / to)[1] : head, degree);
    });
    return [spans[0][0], ...spans.flatMap((arc) => arc.slice(1))];
  });
  return { degree, breaks, rows };
}

/** The patch inside four sides that run anticlockwise from v0, or nothing if it cannot be proved unfolded. */
export function coonsPatch([bottom, right, top, left]: readonly (readonly Arc[])[]): PatchData | undefined {
  const [u, v] = [matched([bottom, reversedArcs(top)]), matched([reversedArcs(left), right])];
  const [us, vs] = [u, v].map(({ breaks, degree }) => subdivide(breaks, degree));
  const [[low, high], [near, far]] = [u.rows, v.rows];
  const net: Net = vs.map((t, j) =>
    us.map((s, i) => {
      if (j === 0 || j === vs.length - 1) return (j === 0 ? low : high)[i];
      if (i === 0 || i === us.length - 1) return (i === 0 ? near : far)[j];
      const across = mix(low[i], high[i], t);
      const along = mix(near[j], far[j], s);
      const corners = mix(mix(low[0], high[0], t), mix(low.at(-1)!, high.at(-1)!, t), s);
      return across.map((value, c) => value + along[c] - corners[c]);
    }),
  );
  const all = net.flat();
  // A weight near zero would throw its control point far away.
  if (all.some(([, , w]) => !(w > 0.05))) return undefined;
  for (let j = 0; j + 1 < vs.length; j += v.degree) {
    for (let i = 0; i + 1 < us.length; i += u.degree) {
      const element = net.slice(j, j + v.degree + 1).map((row) => row.slice(i, i + u.degree + 1));
      if (!isUnfolded(element, PROOF_DEPTH)) return undefined;
    }
  }
  const knots = [u, v].map(({ breaks, degree }) => [0, ...breaks.flatMap((t) => range(degree).fill(t)), 1]);
  const weights = all.map(([, , w]) => w);
  return {
    degree: [u.degree, v.degree],
    knots,
    points: all.map(pointOf),
    ...(weights.some((w) => Math.abs(w - 1) > 1e-15) && { weights }),
  };
}

/** The product of two polynomials whose Bernstein coefficients hold their binomial factors. */
function product(a: number[][], b: number[][]): number[][] {
  const out = range(a.length + b.length - 1).map(() => range(a[0].length + b[0].length - 1).fill(0));
  for (let j = 0; j < a.length; j++)
    for (let i = 0; i < a[j].length; i++)
      for (let l = 0; l < b.length; l++) for (let k = 0; k < b[l].length; k++) out[j + l][i + k] += a[j][i] * b[l][k];
  return out;
}

/**
 * Whether det(P, A, B) is positive for every control point P, leg A along u and leg B along v. Each Bézier coefficient
 * below is a mean of those, so this quick test settles most elements.
 */
function hasPositiveLegs(net: Net, alongU: Net, alongV: Net): boolean {
  for (const rowA of alongU)
    for (const a of rowA)
      for (const rowB of alongV)
        for (const b of rowB) {
          const x = a[1] * b[2] - a[2] * b[1];
          const y = a[2] * b[0] - a[0] * b[2];
          const w = a[0] * b[1] - a[1] * b[0];
          for (const row of net) for (const p of row) if (!(p[0] * x + p[1] * y + p[2] * w > 0)) return false;
        }
  return true;
}

/**
 * The Jacobian has the sign of det(P, ∂P/∂u, ∂P/∂v), a polynomial. If none of its Bézier coefficients is negative, it
 * is positive inside the element. Otherwise the quarters of the element are tried.
 */
function isUnfolded(element: Net, depth: number): boolean {
  const [x, y] = pointOf(element[0][0]);
  const net = element.map((row) => row.map(([wx, wy, w]) => [wx - w * x, wy - w * y, w]));
  const less = (a: readonly number[], b: readonly number[]): number[] => a.map((value, c) => value - b[c]);
  const alongU = net.map((row) => row.slice(1).map((point, i) => less(point, row[i])));
  const alongV = net.slice(1).map((row, j) => row.map((point, i) => less(point, net[j][i])));
  if (hasPositiveLegs(net, alongU, alongV)) return true;
  const factor = (grid: readonly (readonly unknown[])[], j: number, i: number): number =>
    binomial(grid.length - 1, j) * binomial(grid[0].length - 1, i);
  const polynomials = (grid: Net): number[][][] =>
    [0, 1, 2].map((c) => grid.map((row, j) => row.map((point, i) => point[c] * factor(grid, j, i))));
  const values = polynomials(net);
  const byU = polynomials(alongU);
  const byV = polynomials(alongV);
  const [first, second, third] = values.map((value, c) => {
    const minus = product(byU[(c + 2) % 3], byV[(c + 1) % 3]);
    const minor = product(byU[(c + 1) % 3], byV[(c + 2) % 3]).map((row, j) => less(row, minus[j]));
    return product(value, minor);
  });
  const signs = first.map((row, j) =>
    row.map((value, i) => (value + second[j][i] + third[j][i]) / factor(first, j, i)),
  );
  // A collapsed side, or a handle of no length, gives zeros that rounding may have moved.
  const largest = Math.max(...signs.flat());
  const isPositive = (value: number): boolean => largest > 0 && value >= -1e-8 * largest;
  if (signs.flat().every(isPositive)) return true;
  if (depth === 0 || ![signs[0], signs.at(-1)!].every((row) => isPositive(row[0]) && isPositive(row.at(-1)!)))
    return false;
  const transposed = (grid: Net): Net => grid[0].map((_, i) => grid.map((row) => row[i]));
  const halves = (grid: Net): Net[] => [0, 1].map((half) => grid.map((row) => splitArc(row, 0.5)[half]));
  return halves(net).every((half) =>
    halves(transposed(half)).every((quarter) => isUnfolded(transposed(quarter), depth - 1)),
  );
}
