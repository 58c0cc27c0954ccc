// A fine side that is coupled to a coarse one must follow it. The error then shows in the fine side's elements along the
// interface, and only refining the coarse side cures it.
import { roughLength, swapSides } from "../../geometry/contacts.ts";
import { Correspondence } from "../../geometry/correspondence.ts";
import { distance } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { along } from "../../geometry/patch.ts";
import { findSpan } from "../../src/spline/knots.ts";
import type { ElementMesh } from "./meshes.ts";

/** One side counts as coarser if its elements are this much longer. */
const COARSER = 1.3;

/** For each patch, direction and row of elements, the squared error that it may cause in finer neighbours. */
export function errorsAcross(
  { interfaces, patches: drawn }: Layout,
  mesh: ElementMesh,
  indicatorsOf: readonly (readonly Float64Array[])[],
): number[][][] {
  const caused = mesh.map((lines) => lines.map(({ breaks }) => breaks.slice(1).map(() => 0)));
  for (const contact of interfaces.flatMap((each) => [each, swapSides(each)])) {
    const { side, range } = contact.first;
    const other = contact.second.side;
    const [d, otherD] = [along(side.name), along(other.name)];
    const breaksAlong = mesh[side.patch][d].breaks;
    const across = mesh[side.patch][1 - d].breaks;
    const theirs = mesh[other.patch][otherD].breaks;
    const correspondence = new Correspondence(contact);
    const width = mesh[side.patch][0].breaks.length - 1;
    breaksAlong.slice(1).forEach((end, i) => {
      const middle = (breaksAlong[i] + end) / 2;
      if (middle < range[0] || middle > range[1]) return;
      const span = findSpan(theirs, 0, correspondence.map(middle));
      const length = roughLength(side.curve, [breaksAlong[i], end]);
      if (roughLength(other.curve, [theirs[span], theirs[span + 1]]) < COARSER * length) return;
      // The error reaches into the patch about as far as one of its elements is long.
      const start = side.curve.point(middle);
      for (let layer = 0, depth = 0; layer < across.length - 1 && depth < length; layer++) {
        const j = side.name[1] === "0" ? layer : across.length - 2 - layer;
        for (const indicators of indicatorsOf[side.patch])
          caused[other.patch][otherD][span] += indicators[d === 0 ? j * width + i : i * width + j];
        const far = across[side.name[1] === "0" ? j + 1 : j];
        const { x, y } = d === 0 ? drawn[side.patch].at(middle, far) : drawn[side.patch].at(far, middle);
        depth = distance(start, [x, y]);
      }
    });
  }
  return caused;
}
