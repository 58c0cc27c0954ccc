// The smoother works on each patch alone, so it cannot reach errors that are smooth across an interface but wave along
// it. Those reach into a patch about as far as their wavelength, which is many layers where elements are thin across
// the interface. So the tied unknowns and a strip of that depth are solved for exactly.
import { along, sideIndices, SIDES } from "../../../geometry/patch.ts";
import { grevillePoints } from "../../../src/spline/knots.ts";
import { directSolver } from "../direct/direct.ts";
import type { Operator } from "../operator.ts";
import type { Monitor } from "../solver.ts";
import type { Support } from "../support.ts";
import { GridLevel } from "./level.ts";

/** The strip is this many element lengths deep, measured along the interface. */
const DEPTH = 1.5;

/** Returns a function that corrects x so that the strip's equations hold, or nothing if no unknown is tied. */
export function stripSolver(
  level: GridLevel,
  monitor: Monitor,
): ((load: Float64Array, x: Float64Array) => void) | undefined {
  const { matrix, support } = level.system;
  const plain = support.plainDofs.length;
  if (matrix.size === plain) return undefined;
  const plainDofs = stripDofs(support);
  const unknowns = Int32Array.from([
    ...plainDofs.map((dof) => support.plainIndex[dof]),
    ...Array.from({ length: matrix.size - plain }, (_, k) => plain + k),
  ]);
  const plainIndex = new Int32Array(support.plainIndex.length).fill(-1);
  plainDofs.forEach((dof, k) => (plainIndex[dof] = k));
  const places = unknowns.map((unknown) => level.places[unknown]);
  const memberAt = new Int32Array(level.size).fill(-1);
  places.forEach((place, k) => (memberAt[place] = k));

  const rows = level.rowsOf(unknowns);
  const { starts, indices, values } = rows;
  const inner: Operator = {
    size: unknowns.length,
    longestRow: matrix.longestRow,
    apply: (x) => rows.apply(Float64Array.from(memberAt, (k) => (k < 0 ? 0 : x[k]))),
    row(i, columns, out) {
      let count = 0;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (memberAt[indices[k]] < 0) continue;
        if (out) out[count] = values[k];
        columns[count++] = memberAt[indices[k]];
      }
      return count;
    },
  };
  const { solve } = directSolver(inner, { ...support, plainDofs, plainIndex }, monitor);
  return (load, x) => {
    const residual = rows.apply(x);
    for (let k = 0; k < places.length; k++) residual[k] = load[places[k]] - residual[k];
    const change = solve(residual);
    for (let k = 0; k < places.length; k++) x[places[k]] += change[k];
  };
}

/** The plain coefficients that lie within the strip's depth of a tied one on their patch's side, rising. */
function stripDofs({ grids, components, plainIndex, tiedDofs }: Support): Int32Array {
  const tied = new Set(Array.from(tiedDofs, (dof) => Math.floor(dof / components)));
  const nodes = new Set<number>();
  for (const { patch, knots, offset } of grids) {
    const greville = knots.map(grevillePoints);
    for (const side of SIDES) {
      const d = along(side);
      const [lengthwise, across] = [greville[d], greville[1 - d]];
      const step = (side[1] === "0" ? 1 : -1) * (d === 0 ? knots[0].count : 1);
      sideIndices(knots, side).forEach((start, i, all) => {
        if (!tied.has(offset + start) || !tied.has(offset + all[i === 0 ? 1 : i - 1])) return;
        const span = knots[d].span(lengthwise[i]);
        const element = knots[d].knots[span + 1] - knots[d].knots[span];
        // Walk inward, and count each step in lengths of the element along the side.
        for (let layer = 1, depth = 0; layer < across.length && depth < DEPTH; layer++) {
          const [here, before] =
            side[1] === "0" ? [across[layer], across[layer - 1]] : [across.at(-1 - layer)!, across.at(-layer)!];
          const { xu, yu, xv, yv, determinant } =
            d === 0 ? patch.at(lengthwise[i], here) : patch.at(here, lengthwise[i]);
          depth +=
            Math.abs(determinant * (here - before)) / (element * (d === 0 ? xu * xu + yu * yu : xv * xv + yv * yv)) ||
            0;
          nodes.add(offset + start + layer * step);
        }
      });
    }
  }
  const dofs = [...nodes].flatMap((node) => Array.from({ length: components }, (_, c) => node * components + c));
  return Int32Array.from(dofs.filter((dof) => plainIndex[dof] >= 0)).toSorted();
}
