import type { Point } from "../../geometry/curve.ts";
import { floats } from "../../src/base/pool.ts";
import { findSpan } from "../../src/spline/knots.ts";
import { addScaled } from "../linalg/vectors.ts";
import { snapped } from "../mesh/breaks.ts";

/** Where the errors of a window go, and how many times their energy counts. */
export interface Tally {
  readonly errors: PatchErrors;
  readonly weight: number;
}

/** The estimated errors on the elements of one patch, u running fastest. */
export class PatchErrors {
  /** The ends of the elements along u and v. */
  readonly breaks: readonly (readonly number[])[];
  /** The energy of the error, by the direction along which finer elements would remove it. */
  readonly energy: readonly Float64Array[];
  /** The part of that, in both directions, which comes from gaps on the sides. */
  readonly gaps: Float64Array;
  /** The largest errors of the flux and of the value. */
  readonly flux: Float64Array;
  readonly value: Float64Array;
  /** ∫ dm. */
  readonly volume: Float64Array;

  constructor(breaks: readonly (readonly number[])[]) {
    const zeros = (): Float64Array => floats((breaks[0].length - 1) * (breaks[1].length - 1));
    this.breaks = breaks;
    this.energy = [zeros(), zeros()];
    this.gaps = zeros();
    this.flux = zeros();
    this.value = zeros();
    this.volume = zeros();
  }

  /** The element that has the number `along` in direction d, and `across` in the other. */
  elementAt(d: number, along: number, across: number): number {
    const width = this.breaks[0].length - 1;
    return d === 0 ? across * width + along : along * width + across;
  }

  /** The elements that meet at some parameters. */
  elementsAt({ u, v }: { readonly u: number; readonly v: number }): number[] {
    const [columns, rows] = this.breaks.map((breaks, d) => {
      const t = snapped(breaks, d === 0 ? u : v);
      const k = findSpan(breaks, 0, t);
      return t === breaks[k] && k > 0 ? [k - 1, k] : [k];
    });
    return rows.flatMap((row) => columns.map((column) => this.elementAt(0, column, row)));
  }

  /** An element's number along direction d. */
  numberOf(element: number, d: number): number {
    const width = this.breaks[0].length - 1;
    return d === 0 ? element % width : Math.floor(element / width);
  }

  middleOf(element: number): Point {
    const [u, v] = this.breaks.map(
      (breaks, d) => (breaks[this.numberOf(element, d)] + breaks[this.numberOf(element, d) + 1]) / 2,
    );
    return [u, v];
  }

  /** An element's part of the patch's parameters. */
  partOf(element: number): number {
    return this.breaks.reduce((part, breaks, d) => {
      const k = this.numberOf(element, d);
      return (part * (breaks[k + 1] - breaks[k])) / (breaks.at(-1)! - breaks[0]);
    }, 1);
  }

  /** The same elements without any error. */
  emptied(): PatchErrors {
    const empty = new PatchErrors(this.breaks);
    empty.volume.set(this.volume);
    return empty;
  }

  /** The same with the energy times a factor. */
  scaled(factor: number): PatchErrors {
    const scaled = this.emptied();
    this.energy.forEach((energies, d) => addScaled(scaled.energy[d], factor, energies));
    addScaled(scaled.flux, Math.sqrt(factor), this.flux);
    addScaled(scaled.value, Math.sqrt(factor), this.value);
    return scaled;
  }

  add(d: number, element: number, energy: number, flux: number, value: number): void {
    this.energy[d][element] += energy;
    if (flux > this.flux[element]) this.flux[element] = flux;
    if (value > this.value[element]) this.value[element] = value;
  }

  /** The energy along direction d, in each row of elements that this direction crosses. */
  byRow(d: number): number[] {
    const sums = this.breaks[d].slice(1).map(() => 0);
    this.energy[d].forEach((energy, element) => (sums[this.numberOf(element, d)] += energy));
    return sums;
  }

  /** The energy on one element, or on all. */
  energyOf(element?: number): number {
    const [alongU, alongV] = this.energy;
    if (element !== undefined) return alongU[element] + alongV[element];
    return alongU.reduce((sum, energy, k) => sum + energy + alongV[k], 0);
  }
}
