import { blockDiagonal, repeated } from "../../src/base/sparse.ts";
import { faceOf, type SideData } from "../quadrature/side-data.ts";
import { dofsOf, type Space } from "../space/space.ts";
import { momentsOn } from "./load.ts";
import type { Term } from "./term.ts";

/**
 * ∫ (k u − pull) · v ds on a stretch: a spring, or a convection, whose pull is k times the ambient value. The data are the
 * matrix k by rows, and then the pull, all times the measure.
 */
export function springTerm(space: Space, components: number, part: SideData, entry: number): Term {
  const face = faceOf(space, part);
  const data = part.data(face.at);
  const values = repeated(face.basis(), components);
  const stiffness = blockDiagonal(
    face.lengths.length,
    components,
    (q, c, d) => data[c * components + d][q] * face.lengths[q],
  );
  return {
    dofs: dofsOf(face.trace.nodes, components),
    matrix: values.transpose().times(stiffness.times(values)),
    preload: momentsOn(face, data.slice(components ** 2)),
    reaction: entry,
  };
}
