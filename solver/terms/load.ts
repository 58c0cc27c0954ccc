import type { Location } from "../../geometry/invert.ts";
import { faceOf, type SideData } from "../quadrature/side-data.ts";
import { basisJets, dofsOf, type Space } from "../space/space.ts";
import type { Term } from "./term.ts";

/** −∫ t · v ds on a stretch, whose data are the components of t times the measure. */
export function sideLoadTerm(space: Space, part: SideData): Term {
  const face = faceOf(space, part);
  const loads = part.data(face.at);
  const dofs = dofsOf(face.trace.nodes, loads.length);
  const applied = new Float64Array(dofs.length);
  face
    .basis()
    .forEach((q, i, share) =>
      loads.forEach((values, c) => (applied[i * loads.length + c] += share * values[q] * face.lengths[q])),
    );
  return { dofs, applied };
}

/** A force or a flux at a point. */
export function pointLoadTerm(space: Space, { patch, u, v }: Location, values: readonly number[]): Term {
  const { nodes, jet } = basisJets(space.patches[patch], u, v);
  const applied = Float64Array.from(jet[0].flatMap((share) => values.map((value) => value * share)));
  return { dofs: dofsOf(nodes, values.length), applied };
}
