// Error bars of the quantities, from the largest errors of the flux and of the value on each element.
import { distance, type Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { memoised, once, range } from "../../src/base/collections.ts";
import { findSpan } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { PatchErrors } from "../estimate/errors.ts";
import type { Points } from "../physics/field.ts";
import type { Physics } from "../physics/physics.ts";
import type { Survey } from "../results/extremes.ts";
import { gridReader, type Mask } from "../results/scan.ts";
import { fluxAt } from "../space/field.ts";
import { relativeError, type Verdict } from "./judge.ts";

/** A bar is this many times the estimate. A traction t that a small hole still lacks will raise its stress by 3 t. */
const MARGIN = 3;
/** A value also feels the errors of elements that lie further off. */
const VALUE_MARGIN = 6;
/** An element's bar is at least this part of a neighbour's, since an error can be small on one element by chance. */
const FROM_NEIGHBOURS = 0.5;
/** A small component of a flux, such as the shear on a line of symmetry, is as wrong as if it were this part of the whole. */
const LEAST_COMPONENT = 0.5;
/** Nearer to a singular point than this part of the model's size, its elements' own errors outweigh those from afar. */
const NEAREST = 1e-3;
/** No bar is less than this part of its value, since no residual shows round-off. */
const ROUND_OFF = 1e-9;

/** Whether quantity k is a value of the solution, and not made of its derivatives. */
export const isValue = ({ pde, quantities }: Physics, k: number): boolean =>
  k >= pde.quantities.length || quantities[k].key === "u" || pde.components.includes(quantities[k].key);

/** One element, with the most that sign × quantity is found to be on it, and its bar. */
export interface Reach {
  readonly patch: number;
  readonly element: number;
  readonly height: number;
  readonly bar: number;
}

type Place = Pick<Location, "patch" | "u" | "v">;

/** An element at a singular point, with the distance from the point to its middle. */
interface Source {
  readonly patch: number;
  readonly element: number;
  readonly point: Point;
  readonly exponent: number;
  readonly radius: number;
}

export class Bars {
  private readonly verdict: Verdict;
  private readonly size: number;
  /** By patch, quantity and element: the quantity's change for each unit of the flux. */
  private readonly gains: (patch: number) => Float64Array[];
  private readonly largestValue: () => number;
  private readonly sources = once(() => this.findSources());

  /** `size` is the model's. */
  constructor(verdict: Verdict, size: number) {
    this.size = size;
    this.verdict = verdict;
    this.gains = memoised((patch) => gainsOn(verdict, patch));
    this.largestValue = once(() => spreadOf(verdict.field));
  }

  /** The bar of quantity k at a location, where it has the given value. */
  at(location: Place, k: number, value: number): number {
    const { field, patches, energy, norm } = this.verdict;
    const { patch } = location;
    const elements = patches[patch].elementsAt(location);
    const own = Math.max(...elements.map((element) => this.on(patch, element, k, value)));
    const bar = this.radiated(location, k).reduce((most, source) => Math.max(most, source.bar), own);
    if (isValue(field.physics, k)) return Math.max(bar, this.nearness(location) * this.fromAfar());
    // The flux is read inside an element, since it has no value at a pole or on an axis.
    const flux = Math.hypot(...fluxAt(field, patch, patches[patch].middleOf(elements[0])));
    return Math.max(bar, this.gainAt(location, k) * LEAST_COMPONENT * flux * relativeError(energy, norm));
  }

  /**
   * The elements at singular points, each with the bar that its error gives quantity k at a location. Round a point
   * where u ~ r^λ, an error dies away as r^−λ. A faint singularity does more harm that way than its energy tells.
   */
  radiated(location: Place, k: number): Omit<Reach, "height">[] {
    const { field, patches } = this.verdict;
    const isFlux = !isValue(field.physics, k);
    const factor = isFlux ? this.gainAt(location, k) : VALUE_MARGIN;
    const here = this.pointOf(location);
    return this.sources().map(({ patch, element, point, exponent, radius }) => {
      const left = Math.min(1, radius / distance(point, here)) ** (isFlux ? exponent + 1 : exponent);
      return { patch, element, bar: factor * left * patches[patch][isFlux ? "flux" : "value"][element] };
    });
  }

  private findSources(): Source[] {
    const { patches, excited } = this.verdict;
    return excited
      .filter(({ exponent }) => exponent > 0 && exponent < 1)
      .flatMap(({ point, locations, exponent }) =>
        locations.flatMap(({ patch, u, v }) =>
          patches[patch].elementsAt({ u, v }).map((element) => {
            const [s, t] = patches[patch].middleOf(element);
            return { patch, element, point, exponent, radius: distance(point, this.pointOf({ patch, u: s, v: t })) };
          }),
        ),
      );
  }

  private pointOf({ patch, u, v }: Place): Point {
    const { x, y } = this.verdict.field.space.patches[patch].patch.at(u, v);
    return [x, y];
  }

  private gainAt(location: Place, k: number): number {
    const gains = this.gains(location.patch)[k];
    return Math.max(...this.verdict.patches[location.patch].elementsAt(location).map((element) => gains[element]));
  }

  /** What errors anywhere do to a value. They reach it as they do the energy. */
  private fromAfar(): number {
    const { energy, norm, slip } = this.verdict;
    return energy > 0 ? ((energy + Math.abs(slip())) / (norm + energy)) * this.largestValue() : 0;
  }

  /** How many times more that is near a singular point. */
  private nearness(location: Place): number {
    const here = this.pointOf(location);
    return this.verdict.excited.reduce((most, { point, exponent }) => {
      const apart = Math.max(distance(point, here) / this.size, NEAREST);
      return exponent < 1 ? Math.max(most, apart ** -exponent) : most;
    }, 1);
  }

  /** The elements on which sign × quantity k may pass some height, outside a mask. The survey is of the same field. */
  reaching(survey: Survey, k: number, sign: number, height: number, mask?: Mask): Reach[] {
    const found: Reach[] = [];
    this.verdict.patches.forEach((errors, patch) => {
      const ceiling = survey.ceilingOn(patch, k, sign);
      if (!errors.flux.some((_, element) => ceiling + this.on(patch, element, k, ceiling) > height)) return;
      heightsOn(this.verdict, patch, survey.density, k, sign, mask).forEach((own, element) => {
        const bar = own > -Infinity ? this.on(patch, element, k, own) : 0;
        if (own + bar > height) found.push({ patch, element, height: own, bar });
      });
    });
    return found;
  }

  /** Errors elsewhere reach an element too, and its flux by up to the relative error itself. */
  private on(patch: number, element: number, k: number, value: number): number {
    const { field, patches, energy, norm } = this.verdict;
    const errors = patches[patch];
    const error = Math.max(relativeError(energy, norm), ROUND_OFF);
    if (isValue(field.physics, k))
      return VALUE_MARGIN * (around(errors, errors.value, element) + this.fromAfar() + ROUND_OFF * this.largestValue());
    return Math.max(
      MARGIN * this.gains(patch)[k][element] * around(errors, errors.flux, element),
      error * Math.abs(value),
    );
  }
}

/** The greatest of sign × quantity k on each element of a patch, from at most `density` steps across it. */
function heightsOn(
  { field, patches }: Verdict,
  patch: number,
  density: number,
  k: number,
  sign: number,
  mask?: Mask,
): Float64Array {
  const errors = patches[patch];
  const parameters = errors.breaks.map((breaks, d) =>
    subdivide(breaks, Math.max(2, Math.min(density, field.space.patches[patch].knots[d].degree))),
  );
  const [columns, rows] = parameters.map((list, d) => list.map((t) => findSpan(errors.breaks[d], 0, t)));
  const heights = new Float64Array(errors.flux.length).fill(-Infinity);
  gridReader(field, patch, mask)(parameters[0], parameters[1], (line, quantities) => {
    const first = errors.elementAt(0, 0, rows[line]);
    for (let q = 0; q < columns.length; q++)
      if (sign * quantities[k][q] > heights[first + columns[q]]) heights[first + columns[q]] = sign * quantities[k][q];
  });
  return heights;
}

function around({ breaks }: PatchErrors, errors: Float64Array, element: number): number {
  const width = breaks[0].length - 1;
  const column = element % width;
  const left = column > 0 ? errors[element - 1] : 0;
  const right = column < width - 1 ? errors[element + 1] : 0;
  return Math.max(
    errors[element],
    FROM_NEIGHBOURS * Math.max(left, right, errors[element - width] ?? 0, errors[element + width] ?? 0),
  );
}

/** The largest difference between two coefficients of one component. */
function spreadOf({ coefficients, physics: { components } }: Verdict["field"]): number {
  const [least, most] = [Infinity, -Infinity].map((start) => new Float64Array(components).fill(start));
  coefficients.forEach((value, k) => {
    least[k % components] = Math.min(least[k % components], value);
    most[k % components] = Math.max(most[k % components], value);
  });
  return Math.max(...most.map((value, c) => value - least[c]));
}

/** Tries unit gradients, a shear without a change of volume, and a hoop strain, at the middle of each element. */
function gainsOn({ field, patches }: Verdict, patch: number): Float64Array[] {
  const { components, pde, quantities } = field.physics;
  const physics = field.physics.patches[patch];
  const errors = patches[patch];
  const count = errors.flux.length;
  const middles = range(physics.stiffness.constant ? 1 : count).map((element) =>
    field.space.patches[patch].patch.at(...errors.middleOf(element)),
  );
  const [x, y] = [Float64Array.from(middles, (point) => point.x), Float64Array.from(middles, (point) => point.y)];
  const pointsWith = (jet: readonly number[]): Points => ({
    x,
    y,
    jet: range(3 * components).map((k) => x.map((radius) => (jet[k] ?? 0) * (k % 3 === 0 ? radius : 1))),
  });
  const units = range(3 * components).flatMap((k) =>
    k % 3 > 0 || (k === 0 && pde.axis && pde.isVector) ? [[...range(k).fill(0), 1]] : [],
  );
  const atRest = physics.quantities(pointsWith([])).map((values) => values.slice());
  const gains = quantities.map(() => new Float64Array(x.length));
  for (const jet of pde.isVector ? [...units, [0, 1, 0, 0, 0, -1]] : units) {
    const at = pointsWith(jet);
    const [flux, forces] = [physics.linearFlux(at), physics.forces(at)];
    const [measure] = physics.measure(at);
    const sizes = x.map((radius, q) =>
      Math.hypot(...flux.map((values) => values[q]), pde.axis ? (forces[0][q] * radius) / measure[q] : 0),
    );
    const changed = physics.quantities(at);
    gains.forEach((gain, k) =>
      sizes.forEach((size, q) => (gain[q] = Math.max(gain[q], Math.abs(changed[k][q] - atRest[k][q]) / size))),
    );
  }
  return x.length === count ? gains : gains.map(([gain]) => new Float64Array(count).fill(gain));
}
