import { range } from "../../src/base/collections.ts";
import { blockDiagonal, repeated, SparseMatrix } from "../../src/base/sparse.ts";
import { faceOf, type SideData } from "../quadrature/side-data.ts";
import { dofsOf, type Space } from "../space/space.ts";
import type { Term } from "./term.ts";

/** The axes along which stiffnesses count: those of the components, or the normal and the tangent in place of x and y. */
export type Axes = "fixed" | "side";

/** Component c of axis a, at a point with the given normal. */
export function axisOf(axes: Axes, a: number, c: number, nx: number, ny: number): number {
  if (axes === "fixed" || a > 1 || c > 1) return Number(a === c);
  return a === 0 ? [nx, ny][c] : [-ny, nx][c];
}

/**
 * ∫ (k u − pull) v ds along each axis, on a stretch: a spring, or a convection, whose pull is k times the ambient value.
 * The data are k for each axis, and then any pull for each, all times the measure. Each axis is a term of its own, so
 * that the rounding of a stiff one does not drown a soft one.
 */
export function springTerms(space: Space, count: number, part: SideData, axes: Axes, entry: number): Term[] {
  const face = faceOf(space, part);
  const { at, lengths } = face;
  const data = part.data(at).map((values) => values.map((value, q) => value * lengths[q]));
  const basis = repeated(face.basis(), count);
  return range(count).flatMap((a): Term[] => {
    if (!data[a].some(Boolean) && !data[count + a]?.some(Boolean)) return [];
    const along = SparseMatrix.fromRows(lengths.length, basis.columns, (q, sum) => {
      for (let c = 0; c < count; c++) sum.addRow(basis, q * count + c, axisOf(axes, a, c, at.nx[q], at.ny[q]));
    });
    const back = along.transpose();
    const term = {
      dofs: dofsOf(face.trace.nodes, count),
      matrix: back.times(blockDiagonal(lengths.length, 1, (q) => data[a][q]).times(along)),
      product: (u: Float64Array) => back.apply(along.apply(u).map((value, q) => value * data[a][q])),
      preload: data[count + a] && back.apply(data[count + a]),
      reaction: entry,
    };
    return [term];
  });
}
