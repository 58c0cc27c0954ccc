import { roughLength, segmentsOf, swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along } from "../../geometry/patch.ts";
import type { Segment, Side } from "../../geometry/sides.ts";

/** Inner parameters for each patch and direction. */
export interface Cuts {
  /** Where the mesh needs a knot of multiplicity p: at the seams, and where a neighbour or a condition begins or ends. */
  readonly cuts: readonly (readonly (readonly number[])[])[];
  /** Where the material jumps, in the patch itself or across an interface from it. */
  readonly seams: readonly (readonly (readonly number[])[])[];
}

/** `stretches` are those of the boundary conditions, and `jumps` the lines along which each patch's own material jumps. */
export function findCuts(layout: Layout, stretches: readonly Segment[], jumps: Cuts["seams"]): Cuts {
  const copyOfJumps = (): number[][][] => jumps.map((pair) => pair.map((list) => [...list]));
  const cuts = copyOfJumps();
  const seams = copyOfJumps();
  /** Adds a cut, or takes a cut or a knot that is as good as the same. */
  const cutAt = (side: Side, t: number): number => {
    const { knots } = side.curve;
    const known = cuts[side.patch][along(side.name)];
    const parallel = layout.sides
      .slice(4 * side.patch, 4 * side.patch + 4)
      .filter(({ name }) => name[0] === side.name[0]);
    const isSame = (other: number): boolean =>
      other === t || parallel.every(({ curve }) => roughLength(curve, [t, other]) <= layout.tolerance);
    const cut = [knots.nearest(t), ...known].find(isSame) ?? t;
    if (cut > knots.start && cut < knots.end && !known.includes(cut)) known.push(cut);
    return cut;
  };
  for (const { side, range } of [...segmentsOf(layout.interfaces), ...stretches]) for (const t of range) cutAt(side, t);

  // The flux across an interface jumps where either material does, so both sides are cut there.
  for (const contact of layout.interfaces.flatMap((each) => [each, swapSides(each)])) {
    const { first, second } = contact;
    const reaching = jumps[first.side.patch][along(first.side.name)].filter(
      (t) => t > first.range[0] && t < first.range[1],
    );
    if (reaching.length === 0) continue;
    const across = new Correspondence(contact);
    for (const t of reaching) seams[second.side.patch][along(second.side.name)].push(cutAt(second.side, across.map(t)));
  }
  return { cuts, seams };
}
