// The flux error of the elements at a cusp. Their own residuals say nothing of it, since they are sampled nearer to the tip
// than derivatives are ever read.
import { cuspsOf, depthIn } from "../space/cusps.ts";
import { fluxAt, type SolutionField } from "../space/field.ts";
import type { PatchErrors } from "./errors.ts";

/** Extrapolating from two points can triple their errors. */
const MARGIN = 3;

/** Such an element takes the error of the first one beyond, and what a line misses of the flux's bend. */
export function judgeCusps(errors: PatchErrors, field: SolutionField, index: number): void {
  for (const cusp of cuspsOf(field.space.patches[index])) {
    const { d, tip, step } = cusp;
    const breaks = errors.breaks[d];
    const isClear = breaks.slice(1).map((end, k) => Math.max(depthIn(cusp, breaks[k]), depthIn(cusp, end)) <= 0);
    const firstClear = step > 0 ? isClear.indexOf(true) : isClear.lastIndexOf(true);
    for (let element = 0; element < errors.flux.length; element++) {
      if (isClear[errors.numberOf(element, d)]) continue;
      const middle = errors.middleOf(element);
      const [first, second, third] = [1, 2, 3].map((steps) => fluxAt(field, index, middle.with(d, tip + steps * step)));
      const bend = Math.hypot(...first.map((value, c) => value - 2 * second[c] + third[c]));
      const beyond = firstClear < 0 ? element : errors.elementAt(d, firstClear, errors.numberOf(element, 1 - d));
      errors.flux[element] = MARGIN * (errors.flux[beyond] + bend);
    }
  }
}
