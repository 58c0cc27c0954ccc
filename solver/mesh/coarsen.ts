import { conforms } from "../../geometry/contacts.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along, type KnotPair, Patch } from "../../geometry/patch.ts";
import { type Knot, KnotVector } from "../../src/spline/knots.ts";
import type { Cuts } from "./cuts.ts";
import type { Mesh, PlannedInterface } from "./plan.ts";
import { traceKnots } from "./segments.ts";

/** A level that keeps more than this part of the functions costs more than it helps. */
const WORTHWHILE = 0.85;

/**
 * The mesh with every second knot dropped, for multigrid, or nothing if that would save little. The cuts stay, and the
 * geometry's knots for as long as there are others to drop.
 */
export function coarsenMesh(mesh: Mesh, layout: Layout, { cuts }: Cuts): Mesh | undefined {
  const knots = mesh.knots.map((pair, i): KnotPair => {
    const [u, v] = pair.map((fine, d) => coarsened(fine, layout.patches[i], d, cuts[i][d]));
    return [u, v];
  });
  const nodes = (all: readonly KnotPair[]): number => all.reduce((sum, [u, v]) => sum + u.count * v.count, 0);
  if (nodes(knots) > WORTHWHILE * nodes(mesh.knots)) return undefined;
  // A glued interface whose two sides have dropped different knots is coupled like any other.
  const interfaces = mesh.interfaces.map((each): PlannedInterface => {
    const { contact, kind } = each;
    const [own, other] = [contact.first, contact.second].map((segment) => traceKnots(knots, segment));
    const isNested = (): boolean =>
      [contact.first, contact.second].every(({ side }) =>
        side.curve.knots.interior().every(({ knot }) => knots[side.patch][along(side.name)].multiplicity(knot) > 0),
      );
    return {
      ...each,
      kind: kind === "glued" && isNested() && conforms(contact, own, other, layout.tolerance) ? "glued" : "mortar",
    };
  });
  return { knots, interfaces, isCoarsened: true };
}

function coarsened(fine: KnotVector, patch: Patch, direction: number, cuts: readonly number[]): KnotVector {
  const geometry = patch.knots[direction];
  // A weight function needs all its knots. A polynomial map is only sampled, and needs none but its kinks.
  const keepsAll = patch.rational || fine.spans.length > 1.5 * geometry.spans.length;
  const isCut = new Set(cuts);
  const stays = ({ knot }: Knot): boolean =>
    isCut.has(knot) || geometry.multiplicity(knot) >= (keepsAll ? 1 : geometry.degree);
  const kept: Knot[] = [];
  let run: Knot[] = [];
  const closeRun = (): void => {
    // Count from both ends, so that a mirrored neighbour keeps the same knots. A lone direction keeps two elements.
    kept.push(...run.filter((_, k) => Math.min(k, run.length - 1 - k) % 2 === 1));
    run = [];
  };
  for (const knot of fine.interior()) {
    if (!stays(knot)) run.push(knot);
    else {
      closeRun();
      kept.push(knot);
    }
  }
  closeRun();
  return kept.length === 0 && fine.spans.length <= 3 ? fine : KnotVector.open(fine.degree, fine.start, fine.end, kept);
}
