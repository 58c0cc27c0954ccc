import type { Location } from "../../geometry/invert.ts";
import { faceOf, type SideData } from "../quadrature/side-data.ts";
import { Face } from "../space/face.ts";
import { basisJets, dofsOf, type Space } from "../space/space.ts";
import type { Term } from "./term.ts";

/** −∫ t · v ds on a stretch, whose data are the components of t times the measure. */
export function sideLoadTerm(space: Space, part: SideData): Term {
  const face = faceOf(space, part);
  const loads = part.data(face.at);
  return { dofs: dofsOf(face.trace.nodes, loads.length), applied: momentsOn(face, loads) };
}

/** A force or a flux at a point. */
export function pointLoadTerm(space: Space, { patch, u, v }: Location, values: readonly number[]): Term {
  const { nodes, jet } = basisJets(space.patches[patch], u, v);
  const applied = Float64Array.from(jet[0].flatMap((share) => values.map((value) => value * share)));
  return { dofs: dofsOf(nodes, values.length), applied };
}

/** ∫ f · v ds for each coefficient of a face's trace, from the components of f at its points. */
export function momentsOn(face: Face, components: readonly Float64Array[]): Float64Array {
  const count = components.length;
  const moments = new Float64Array(face.trace.nodes.length * count);
  face
    .basis()
    .forEach((q, i, share) =>
      components.forEach((values, c) => (moments[i * count + c] += share * values[q] * face.lengths[q])),
    );
  return moments;
}
