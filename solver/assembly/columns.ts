import type { Range } from "../../geometry/curve.ts";
import type { QuadratureTable } from "../../src/spline/table.ts";
import { even } from "../linalg/lines.ts";

/**
 * Some elements along u, with their quadrature points arranged so that loops run across the elements: point g of
 * element e stands at g × elements + e. Element e is that of the B-splines from `from` + e on. Where knots repeat, or an
 * element has fewer points, the gaps are filled with points of no weight.
 */
export interface Column {
  readonly from: number;
  readonly elements: number;
  /** The most points of any element. */
  readonly depth: number;
  /** The table's points that it holds: from the first up to the second. */
  readonly extent: Range;
}

/** A column's products of B-splines take about this many numbers, so that they stay in the second-level cache. */
const CACHE = 40_000;

export function columnsOf({ first, width }: QuadratureTable): Column[] {
  const most = Math.max(8, 8 * Math.floor(CACHE / (32 * width ** 3)));
  const columns: Column[] = [];
  for (let start = 0, end = 0; start < first.length; start = end) {
    let depth = 0;
    for (let run = 0; end < first.length && first[end] < first[start] + most; end++) {
      run = end > start && first[end] === first[end - 1] ? run + 1 : 1;
      depth = Math.max(depth, run);
    }
    columns.push({
      from: first[start],
      elements: even(first[end - 1] - first[start] + 1),
      depth,
      extent: [start, end],
    });
  }
  return columns;
}

/** For each place of a column, the table's point that stands there, or −1 for a gap. */
export function placesOf({ from, elements, depth, extent }: Column, { first }: QuadratureTable): Int32Array {
  const places = new Int32Array(elements * depth).fill(-1);
  for (let q = extent[0], g = 0; q < extent[1]; q++) {
    g = q > extent[0] && first[q] === first[q - 1] ? g + 1 : 0;
    places[g * elements + first[q] - from] = q;
  }
  return places;
}
