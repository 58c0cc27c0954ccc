// Forward and back substitution with the factor's panels, whose layout is that of strips.ts.
import { panelOffset } from "./strips.ts";
import type { Front, Structure } from "./symbolic.ts";

/** Solves L Lᵀ x = b. */
export function substitute(
  { order, schedule }: Structure,
  panels: readonly Float64Array[],
  b: Float64Array,
): Float64Array {
  const y = new Float64Array(b.length);
  for (let k = 0; k < y.length; k++) y[k] = b[order[k]];
  const work = new Float64Array(
    4 * schedule.reduce((most, { front }) => Math.max(most, front.width + front.height), 0),
  );
  schedule.forEach(({ front }, f) => withFront(front, y, work, panels[f], forward));
  for (let f = schedule.length - 1; f >= 0; f--) withFront(schedule[f].front, y, work, panels[f], backward);
  const x = new Float64Array(b.length);
  for (let k = 0; k < y.length; k++) x[order[k]] = y[k];
  return x;
}

type Step = (panel: Float64Array, width: number, strips: number, x: Float64Array) => void;

/** Runs a step on the front's part of y, gathered and padded in `work`. */
function withFront(
  { start, pivots, rows, width, height }: Front,
  y: Float64Array,
  work: Float64Array,
  panel: Float64Array,
  step: Step,
): void {
  work.fill(0, 0, 4 * (width + height));
  for (let j = 0; j < pivots; j++) work[j] = y[start + j];
  for (let i = 0; i < rows.length; i++) work[4 * width + i] = y[rows[i]];
  step(panel, width, width + height, work);
  for (let j = 0; j < pivots; j++) y[start + j] = work[j];
  for (let i = 0; i < rows.length; i++) y[rows[i]] = work[4 * width + i];
}

function forward(panel: Float64Array, width: number, strips: number, x: Float64Array): void {
  for (let s = 0, top = 0; s < strips; s++, top += 4) {
    let at = panelOffset(s, width);
    let x0 = x[top],
      x1 = x[top + 1],
      x2 = x[top + 2],
      x3 = x[top + 3];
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
