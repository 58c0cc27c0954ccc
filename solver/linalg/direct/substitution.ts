// Forward and back substitution with the factor's panels, whose layout is that of strips.ts.
import { type Operator, rowBuffers } from "../operator.ts";
import { gather } from "../vectors.ts";
import type { Front } from "./fronts.ts";
import { panelOffset, stripsFor } from "./strips.ts";
import type { Subdomain } from "./subdomains.ts";
import type { Structure } from "./symbolic.ts";

type Step = (panel: Float64Array, width: number, strips: number, x: Float64Array) => void;

/**
 * Solves A x = b by blocks, with S the subdomains and B the separators:
 *
 *     x_B = (L_BB L_BBᵀ)⁻¹ (b_B − A_BS A_SS⁻¹ b_S),    x_S = A_SS⁻¹ (b_S − A_SB x_B).
 *
 * If some unknowns were not eliminated, `solveRest` gives them from the load that reaches them.
 */
export function substitute(
  matrix: Operator,
  structure: Structure,
  panels: ReadonlyMap<Front, Float64Array>,
  b: Float64Array,
  solveRest?: Operator["apply"],
): Float64Array {
  const { order, position, subdomains, separators, kept, eliminated } = structure;
  const y = gather(b, order);
  const work = new Float64Array(y.length + 8);
  const [columns, values] = rowBuffers(matrix);
  const solveFronts = (fronts: readonly Front[], between?: Operator["apply"]): void => {
    for (const front of fronts) withFront(front, kept.get(front)!, y, work, panels.get(front)!, forward);
    if (between) y.set(between(y.slice(eliminated)), eliminated);
    for (const front of fronts.toReversed()) withFront(front, kept.get(front)!, y, work, panels.get(front)!, backward);
  };
  const subtractCoupling = ({ start, end, border }: Subdomain, outwards: boolean): void => {
    for (let i = 0; i < border.length; i++) {
      const count = matrix.row(order[border[i]], columns, values);
      for (let k = 0; k < count; k++) {
        const inner = position[columns[k]];
        if (inner < start || inner >= end) continue;
        if (outwards) y[border[i]] -= values[k] * y[inner];
        else y[inner] -= values[k] * y[border[i]];
      }
    }
  };
  // Take each subdomain's load to its border.
  for (const subdomain of subdomains) {
    const given = y.slice(subdomain.start, subdomain.end);
    if (given.every((value) => value === 0)) continue;
    solveFronts(subdomain.fronts);
    subtractCoupling(subdomain, true);
    y.set(given, subdomain.start);
  }
  // Solve on the separators, and then inside each subdomain.
  solveFronts(separators, solveRest);
  for (const subdomain of subdomains) {
    subtractCoupling(subdomain, false);
    solveFronts(subdomain.fronts);
  }
  return gather(y, position);
}

/** Runs a step on the front's pivots and its first `kept` rows of y, gathered and padded in `work`. */
function withFront(
  { start, pivots, rows, width }: Front,
  kept: number,
  y: Float64Array,
  work: Float64Array,
  panel: Float64Array,
  step: Step,
): void {
  const strips = width + stripsFor(kept);
  work.fill(0, 0, 4 * strips);
  for (let j = 0; j < pivots; j++) work[j] = y[start + j];
  for (let i = 0; i < kept; i++) work[4 * width + i] = y[rows[i]];
  step(panel, width, strips, work);
  for (let j = 0; j < pivots; j++) y[start + j] = work[j];
  for (let i = 0; i < kept; i++) y[rows[i]] = work[4 * width + i];
}

function forward(panel: Float64Array, width: number, strips: number, x: Float64Array): void {
  for (let s = 0, top = 0; s < strips; s++, top += 4) {
    let at = panelOffset(s, width);
    let x0 = x[top],
      x1 = x[top + 1],
      x2 = x[top + 2],
      x3 = x[top + 3];
    // Subtract the known unknowns from four rows, and then solve with their diagonal tile.
    for (let j = 0, end = 4 * Math.min(s, width); j < end; j++, at += 4) {
      const known = x[j];
      x0 -= panel[at] * known;
      x1 -= panel[at + 1] * known;
      x2 -= panel[at + 2] * known;
      x3 -= panel[at + 3] * known;
    }
    if (s < width) {
      x0 *= panel[at];
      x1 = (x1 - panel[at + 1] * x0) * panel[at + 5];
      x2 = (x2 - panel[at + 2] * x0 - panel[at + 6] * x1) * panel[at + 10];
      x3 = (x3 - panel[at + 3] * x0 - panel[at + 7] * x1 - panel[at + 11] * x2) * panel[at + 15];
    }
    x[top] = x0;
    x[top + 1] = x1;
    x[top + 2] = x2;
    x[top + 3] = x3;
  }
}

function backward(panel: Float64Array, width: number, strips: number, x: Float64Array): void {
  for (let s = strips - 1, top = 4 * s; s >= 0; s--, top -= 4) {
    let at = panelOffset(s, width);
    let x0 = x[top],
      x1 = x[top + 1],
      x2 = x[top + 2],
      x3 = x[top + 3];
    // Solve with the diagonal tile, and then take these four unknowns out of the earlier rows.
    if (s < width) {
      const tile = at + 16 * s;
      x[top + 3] = x3 *= panel[tile + 15];
      x[top + 2] = x2 = (x2 - panel[tile + 11] * x3) * panel[tile + 10];
      x[top + 1] = x1 = (x1 - panel[tile + 7] * x3 - panel[tile + 6] * x2) * panel[tile + 5];
      x[top] = x0 = (x0 - panel[tile + 3] * x3 - panel[tile + 2] * x2 - panel[tile + 1] * x1) * panel[tile];
    }
    for (let j = 0, end = 4 * Math.min(s, width); j < end; j++, at += 4) {
      x[j] -= panel[at] * x0 + panel[at + 1] * x1 + (panel[at + 2] * x2 + panel[at + 3] * x3);
    }
  }
}
