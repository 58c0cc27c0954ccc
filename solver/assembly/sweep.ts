// Sum factorisation. A column of elements is swept along v. The terms at each line of points are summed into the pairs
// of B-splines in v that the line reaches. Once a B-spline in v has had all its lines, its sums are integrated along u,
// which gives whole diagonals of the matrix. An element costs O(p⁴) that way, where a plain loop costs O(p⁶).
import { MAX_DEGREE } from "../../src/spline/knots.ts";
import type { QuadratureTable } from "../../src/spline/table.ts";
import type { LineLoops } from "../linalg/line-kernel.ts";
import { even, PatchLines } from "../linalg/lines.ts";
import { TensorMatrix } from "../linalg/tensor-matrix.ts";
import type { Field } from "../physics/field.ts";
import { type Form, hasValueTerms } from "../physics/physics.ts";
import type { Block } from "../quadrature/blocks.ts";
import type { PatchSpace } from "../space/space.ts";
import { type Column, placesOf } from "./columns.ts";
import { MapAlongLines } from "./map-along-lines.ts";
import { METRIC, type MetricLoops } from "./metric-kernel.ts";

/** What is integrated on one patch. */
export interface Integrand {
  readonly form: Form;
  readonly source?: Field;
}

/** Where the sweep of a column keeps its arrays in the kernel's heap. Most are counted in arrays of one line. */
export function workspaceOf({ patch, knots }: PatchSpace, { outputs }: Form, points: number, start: number): Workspace {
  const components = outputs.length / 3;
  const [p, q] = knots.map(({ degree }) => degree + 1);
  const group = q + 1;
  let end = start;
  const take = (size: number): number => {
    end += even(size);
    return end - even(size);
  };
  return {
    group,
    list: take(2 * Math.max(4 * group, MAX_DEGREE + 1)),
    blocks: take(9 * components ** 2),
    products: take(4 * p * p * points),
    values: take(p * points),
    weights: take(points),
    rows: take(6 * (patch.knots[1].degree + 1) * points),
    map: take(9 * points),
    metric: take(METRIC.count * points),
    coefficients: take(9 * components ** 2 * points),
    terms: take(9 * group * components ** 2 * points),
    sources: take(group * components * points),
    moments: take(points + p),
    zeros: take(points),
    sums: take(4 * q * q * components ** 2 * points),
    sourceSums: take(q * components * points),
    end: take(0),
  };
}

type Workspace = Record<
  | "group"
  | "list"
  | "blocks"
  | "products"
  | "values"
  | "weights"
  | "rows"
  | "map"
  | "metric"
  | "coefficients"
  | "terms"
  | "sources"
  | "moments"
  | "zeros"
  | "sums"
  | "sourceSums"
  | "end",
  number
>;

/**
 * A term multiplies the value or a derivative of one function with that of another:
 *
 *     first \ second   value  ∂u  ∂v
 *     value              0     1   2
 *     ∂u                 3     4   5
 *     ∂v                 6     7   8
 *
 * Their kind tells which of the two has ∂u: neither, the second, the first, or both. The term between gradients leads.
 */
const TERMS_BY_KIND = [[8, 0, 2, 6], [7, 1], [5, 3], [4]];

export class ColumnSweep {
  private readonly space: PatchSpace;
  private readonly lines: PatchLines;
  private readonly column: Column;
  private readonly table: QuadratureTable;
  private readonly integrand: Integrand;
  private readonly heap: Float64Array;
  private readonly loops: LineLoops;
  private readonly metric: MetricLoops;
  private readonly load: Float64Array;
  private readonly points: number;
  private readonly at: Workspace;
  private readonly map: MapAlongLines;
  /** The outputs of the form that it uses, and whether it has terms without a derivative. */
  private readonly used: number[];
  private readonly hasValues: boolean;

  constructor(
    target: Target,
    index: number,
    space: PatchSpace,
    integrand: Integrand,
    column: Column,
    [tableU, tableV]: Block,
  ) {
    this.space = space;
    this.lines = target.matrix.patches[index];
    this.column = column;
    this.table = tableV;
    this.integrand = integrand;
    this.heap = target.matrix.kernel.heap;
    this.loops = target.matrix.kernel.loops;
    this.metric = target.metric;
    this.load = target.load;
    this.points = column.elements * column.depth;
    this.at = workspaceOf(space, integrand.form, this.points, target.matrix.end);
    const { outputs } = integrand.form;
    this.used = [...new Set(outputs.flat())].filter((output) => output !== undefined);
    this.hasValues = hasValueTerms(integrand.form);
    const places = placesOf(column, tableU);
    const us = Float64Array.from(places, (q) => tableU.points[q < 0 ? column.extent[0] : q]);
    this.map = new MapAlongLines(space.patch, us, tableV.points, target.matrix.kernel, this.at);
    this.prepare(tableU, places);
  }

  /** Writes what does not change along v: the products of the B-splines in u, and where the form's entries lie. */
  private prepare({ width, basis, weights }: QuadratureTable, places: Int32Array): void {
    const { heap, at, points } = this;
    heap.fill(0, at.products, at.rows).fill(0, at.moments, at.end);
    for (let place = 0; place < points; place++) {
      if (places[place] < 0) continue;
      const row = 2 * width * places[place];
      heap[at.weights + place] = weights[places[place]];
      for (let i = 0, to = at.products + place; i < width; i++) {
        heap[at.values + i * points + place] = basis[row + i];
        for (let k = 0; k < width; k++, to += 4 * points) {
          heap[to] = basis[row + i] * basis[row + k];
          heap[to + points] = basis[row + i] * basis[row + width + k];
          heap[to + 2 * points] = basis[row + width + i] * basis[row + k];
          heap[to + 3 * points] = basis[row + width + i] * basis[row + width + k];
        }
      }
    }
    const { components } = this.lines;
    this.integrand.form.outputs.forEach((row, r) =>
      row.forEach((output, s) => {
        const pair = Math.floor(r / 3) * components + Math.floor(s / 3);
        heap[at.blocks + 9 * pair + 3 * (r % 3) + (s % 3)] =
          output === undefined ? at.zeros : at.coefficients + this.used.indexOf(output) * points;
      }),
    );
  }

  run(onLines: (count: number) => void): void {
    const { first, width } = this.table;
    for (let start = 0, end = 0; start < first.length; start = end) {
      // Take the lines of one element, and then finish the B-splines that no later line reaches.
      while (end < first.length && first[end] === first[start] && end - start < this.at.group)
        this.evaluate(end, end++ - start);
      this.sumAlongV(start, end);
      const next = Math.min(first[end] ?? Infinity, first[start] + width);
      for (let j = first[start]; j < next; j++) this.integrateAlongU(j);
      onLines(end - start);
    }
  }

  /** The terms and the source at one line, as member `slot` of its group. */
  private evaluate(line: number, slot: number): void {
    const { heap, at, points, integrand } = this;
    const { components } = this.lines;
    this.map.evaluate(line);
    this.metric.measure(at.map, at.weights, this.table.weights[line], points, at.metric);
    if (line === 0 || !integrand.form.constant) {
      const values = integrand.form.coefficients(this.map.points);
      this.used.forEach((output, k) => heap.set(values[output], at.coefficients + k * points));
    }
    for (let pair = 0; pair < components ** 2; pair++) {
      const terms = at.terms + 9 * (slot * components ** 2 + pair) * points;
      this.metric.pullBack(at.metric, at.blocks + 9 * pair, this.hasValues, points, terms);
    }
    integrand.source?.(this.map.points).forEach((values, c) => {
      const source = at.sources + (slot * components + c) * points;
      heap.set(values, source);
      this.loops.multiply(source, at.metric + METRIC.load * points, points);
    });
  }

  /** The four sums, by kind, between B-spline j in v and the one `back` before it, for a pair of components. */
  private sumsOf(j: number, back: number, pair: number): number {
    const { width } = this.table;
    return this.at.sums + 4 * (((j % width) * width + back) * this.lines.components ** 2 + pair) * this.points;
  }

  private sumAlongV(start: number, end: number): void {
    const { heap, at, points, loops } = this;
    const { width, first, basis } = this.table;
    const { components } = this.lines;
    const pairs = components ** 2;
    // Without weights, and without terms in the values, only the four terms between gradients are left.
    const whole = this.hasValues || this.map.rational;
    for (let j = 0; j < width; j++) {
      for (let k = 0; k <= j; k++) {
        for (let kind = 0; kind < 4; kind++) {
          // One list serves all pairs of components. Each pair's 3 × 3 terms, and its four sums, follow the pair before.
          const terms = TERMS_BY_KIND[kind];
          let count = 0;
          for (let line = start; line < end; line++) {
            for (let t = 0; t < (whole ? terms.length : 1); t++, count++) {
              const row = 2 * width * line;
              heap[at.list + 2 * count] = at.terms + (9 * (line - start) * pairs + terms[t]) * points;
              heap[at.list + 2 * count + 1] =
                basis[row + j + (terms[t] >= 6 ? width : 0)] * basis[row + k + (terms[t] % 3 === 2 ? width : 0)];
            }
          }
          const sums = this.sumsOf(first[start] + j, j - k, 0) + kind * points;
          for (let pair = 0; pair < pairs; pair++)
            if (k < j || pair % components <= Math.floor(pair / components))
              loops.addScaled(sums + 4 * pair * points, at.list, count, points, 9 * pair * points);
        }
      }
      for (let c = 0; c < components && this.integrand.source; c++) {
        for (let line = start; line < end; line++) {
          heap[at.list + 2 * (line - start)] = at.sources + ((line - start) * components + c) * points;
          heap[at.list + 2 * (line - start) + 1] = basis[2 * width * line + j];
        }
        const sums = at.sourceSums + (((first[start] + j) % width) * components + c) * points;
        loops.addScaled(sums, at.list, end - start, points, 0);
      }
    }
  }

  private integrateAlongU(j: number): void {
    const { heap, at, points, loops, lines } = this;
    const { components, degree } = lines;
    const { from, elements, depth } = this.column;
    for (let a = 0; a < components; a++) {
      const line = j * components + a;
      for (let back = 0; back <= lines.reach(line); back++) {
        const b = (line - back) % components;
        const sums = this.sumsOf(j, (back - a + b) / components, a * components + b);
        // Local functions i and k of all the elements give a stretch of one diagonal.
        for (let i = 0; i <= degree; i++) {
          for (let k = 0; k <= (back === 0 ? i : degree); k++) {
            const products = at.products + 4 * (i * (degree + 1) + k) * points;
            const diagonal = lines.diagonal(line, back, k - i) + from + i;
            loops.addProducts(diagonal, sums, elements, products, elements, 4 * depth, elements, 1);
          }
        }
        heap.fill(0, sums, sums + 4 * points);
      }
      if (this.integrand.source) this.integrateSource(j, a);
    }
  }

  private integrateSource(j: number, a: number): void {
    const { heap, at, points, load } = this;
    const { components, degree, size } = this.lines;
    const { from, elements, depth } = this.column;
    const { offset, weights } = this.space;
    const sums = at.sourceSums + ((j % this.table.width) * components + a) * points;
    for (let i = 0; i <= degree; i++)
      this.loops.addProducts(at.moments + i, sums, elements, at.values + i * points, elements, depth, elements, 1);
    for (let i = 0, node = j * size + from, count = Math.min(elements + degree, size - from); i < count; i++, node++)
      load[(offset + node) * components + a] += weights[node] * heap[at.moments + i];
    heap.fill(0, sums, sums + points).fill(0, at.moments, at.moments + elements + degree);
  }
}

/** What sweeps add to. */
export interface Target {
  readonly matrix: TensorMatrix;
  readonly metric: MetricLoops;
  readonly load: Float64Array;
}
