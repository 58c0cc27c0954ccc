import { Patch } from "../../geometry/patch.ts";
import { type BasisTable, tabulate } from "../../src/spline/table.ts";
import type { Kernel } from "../linalg/kernel.ts";
import type { LineLoops } from "../linalg/line-kernel.ts";
import type { Points } from "../physics/field.ts";
import { METRIC } from "./metric-kernel.ts";

/**
 * A patch's (w x, w y, w) and its derivatives on lines of constant v, in a kernel's heap. Each row of control points is
 * evaluated along u once, so that a line is only a sum of a few such rows.
 */
export class MapAlongLines {
  readonly rational: boolean;
  /** The physical points of the current line, once its metric has been measured. */
  readonly points: Points;
  private readonly patch: Patch;
  private readonly tables: readonly BasisTable[];
  private readonly kernel: Kernel<LineLoops>;
  private readonly at: Record<"list" | "rows" | "map", number>;
  /** The first row that has not been evaluated. */
  private next = 0;

  constructor(
    patch: Patch,
    us: Float64Array,
    vs: Float64Array,
    kernel: Kernel<LineLoops>,
    at: Record<"list" | "rows" | "map" | "metric", number>,
  ) {
    const array = (k: number): Float64Array =>
      kernel.heap.subarray(at.metric + k * us.length, at.metric + (k + 1) * us.length);
    this.rational = patch.rational;
    this.points = { x: array(METRIC.x), y: array(METRIC.y) };
    this.patch = patch;
    this.tables = [tabulate(patch.knots[0], us), tabulate(patch.knots[1], vs)];
    this.kernel = kernel;
    this.at = at;
  }

  /** Lines must come by rising v. */
  evaluate(line: number): void {
    const { heap, loops } = this.kernel;
    const { list, rows, map } = this.at;
    const { width, first, basis } = this.tables[1];
    const count = this.points.x.length;
    for (this.next = Math.max(this.next, first[line]); this.next < first[line] + width; this.next++)
      this.evaluateRow(this.next);
    heap.fill(0, map, map + 9 * count);
    // The values in v give the map and its derivative by u; the slopes give that by v.
    for (let slope = 0; slope < 2; slope++) {
      for (let j = 0; j < width; j++) {
        heap[list + 2 * j] = rows + 6 * ((first[line] + j) % width) * count;
        heap[list + 2 * j + 1] = basis[width * (2 * line + slope) + j];
      }
      loops.addScaled(map + 6 * slope * count, list, width, (slope === 0 ? 6 : 3) * count, 0);
    }
  }

  private evaluateRow(row: number): void {
    const { heap } = this.kernel;
    const { net, knots } = this.patch;
    const { width, first, basis } = this.tables[0];
    const count = first.length;
    const to = this.at.rows + 6 * (row % this.tables[1].width) * count;
    for (let q = 0; q < count; q++) {
      for (let c = 0; c < 3; c++) {
        let value = 0,
          slope = 0;
        for (let i = 0, k = 3 * (row * knots[0].count + first[q]) + c; i < width; i++, k += 3) {
          value += basis[2 * width * q + i] * net[k];
          slope += basis[2 * width * q + width + i] * net[k];
        }
        heap[to + c * count + q] = value;
        heap[to + (3 + c) * count + q] = slope;
      }
    }
  }
}
