// The errors of what a user reads off a solution, its probes and its extremes, and the elements that make them too large.
import { distance } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { isList } from "../../src/base/collections.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import type { Model } from "../model/model.ts";
import type { Physics } from "../physics/physics.ts";
import { Bars, isValue } from "../quality/bars.ts";
import type { Verdict } from "../quality/judge.ts";
import { awayDiscs, jumpDiscs, Peaks } from "../quality/peaks.ts";
import type { End, Extremes, Summit } from "../results/extremes.ts";
import type { Disc, Mask } from "../results/scan.ts";
import type { Wish } from "./mark.ts";

/** A value with its error bar. */
export interface Reading {
  readonly value: number;
  readonly error: number;
  /** What must be refined for the bar to fall to a given one. */
  readonly wishes: (allowed: number) => Wish[];
}

/** The quantities that each key of a probe reports. */
export const probeQuantities = ({ pde }: Physics): Map<string, readonly string[]> =>
  new Map(Object.entries(pde.probe).map(([name, keys]) => [name, isList(keys) ? keys : [keys]]));

/** A wish asks for this part of what is allowed, so that a slight miss costs no further step. */
const AIM_BELOW = 0.5;
/** The change of a value since the mesh before, scaled by the fall of its bar, counts this many times. */
const CHANGE = 1.5;

/** The readings of one solution. */
export class Readings {
  readonly verdict: Verdict;
  readonly peaks: Peaks;
  private readonly model: Model;
  private readonly bars: Bars;
  private readonly before?: { readonly verdict: Verdict; readonly bars: Bars };

  /** `previous` is the verdict on the mesh before. */
  constructor(model: Model, verdict: Verdict, previous?: Verdict) {
    this.model = model;
    this.verdict = verdict;
    this.peaks = new Peaks(verdict.field, model.layout, () => verdict, true);
    this.bars = new Bars(verdict, model.layout.size);
    this.before = previous && { verdict: previous, bars: new Bars(previous, model.layout.size) };
  }

  get extremes(): Extremes {
    return this.peaks.extremes;
  }

  /** The point at which a quantity grows past its present extreme, if it does anywhere. */
  singularPoint(key: string, end: End): RoughPoint | undefined {
    const at = this.peaks.roughPointAt(this.numberOf(key), end);
    return at && !at.isBounded ? at : this.peaks.overtakingPoint(this.numberOf(key), end);
  }

  /** A quantity at a location. It has no reading where it is singular or jumps. */
  at(location: Location, key: string): Reading | undefined {
    const k = this.numberOf(key);
    const { field, patches, excited } = this.verdict;
    const { x, y, regular } = field.at(location.patch, location.u, location.v);
    const rough = excited.find(({ point }) => distance(point, [x[0], y[0]]) <= this.model.layout.tolerance);
    if (isValue(field.physics, k) ? rough?.isConcentrated : rough || !regular) return undefined;
    const { value, error } = this.barAt(location, k);
    const own = patches[location.patch]
      .elementsAt(location)
      .map((element) => ({ patch: location.patch, element, bar: error }));
    const wishes = (allowed: number): Wish[] =>
      [...own, ...this.bars.radiated(location, k)]
        .filter(({ bar }) => bar > allowed)
        .map(({ patch, element, bar }) => ({ patch, element, reduction: (AIM_BELOW * allowed) / bar }));
    return { value, error, wishes };
  }

  /** An extreme or, with `isAway`, the one away from singularities. Any element may hold the true one. */
  peak(key: string, end: End, isAway: boolean = false): Reading {
    const { verdict } = this;
    const k = this.numberOf(key);
    const sign = end === "max" ? 1 : -1;
    const extreme = this.peaks.summit(k, end, isAway);
    const { location } = extreme;
    const own = this.barAt(location, k);
    const height = sign * extreme.value;
    const mask =
      isValue(verdict.field.physics, k) && !verdict.excited.some(({ isConcentrated }) => isConcentrated)
        ? undefined
        : this.maskFor(extreme);
    const reaching = this.bars.reaching(this.peaks.survey, k, sign, height, mask);
    const error = reaching.reduce((most, each) => Math.max(most, each.height + each.bar - height), own.error);
    const wishes = (allowed: number): Wish[] => {
      if (!(error > allowed)) return [];
      const passing = reaching.map(({ patch, element, height: theirs, bar }) => ({
        patch,
        element,
        reduction: (AIM_BELOW * allowed + height - theirs) / bar,
      }));
      return [...passing.filter(({ reduction }) => reduction < 1), ...(this.at(location, key)?.wishes(allowed) ?? [])];
    };
    return { value: extreme.value, error, wishes };
  }

  private numberOf(key: string): number {
    return this.verdict.field.quantities.findIndex((quantity) => quantity.key === key);
  }

  private barAt(location: Location, k: number): { value: number; error: number } {
    const { patch, u, v } = location;
    const { field } = this.verdict;
    const point = field.at(patch, u, v);
    // At a pole, derivatives can be read only beside the point.
    if (!isValue(field.physics, k) && !point.regular) return { value: 0, error: this.bars.at(location, k, 0) };
    const [value] = field.quantitiesAt(patch, point)[k];
    const bar = this.bars.at(location, k, value);
    if (!this.before) return { value, error: bar };
    const fall = Math.min(1, bar / this.before.bars.at(location, k, value));
    const earlier = this.before.verdict.field;
    const [was] = earlier.quantitiesAt(patch, earlier.at(patch, u, v))[k];
    return { value, error: Math.max(bar, CHANGE * fall * Math.abs(value - was) || 0) };
  }

  /** What an extreme's bar says nothing of: the discs round rough points, narrowed where the extreme itself lies in one. */
  private maskFor({ point: [x, y] }: Summit): Mask {
    const discs = awayDiscs(this.verdict, this.model.layout).map(({ point, radius }): Disc => {
      const apart = distance(point, [x, y]);
      return { point, radius: apart < 0.99 * radius ? apart / 2 : radius };
    });
    return [...discs, ...jumpDiscs(this.verdict)];
  }
}
