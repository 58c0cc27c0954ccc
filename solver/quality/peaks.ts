// Extremes that lie at a rough point, where the elements' value means nothing.
import type { Location } from "../../geometry/invert.ts";
import type { Layout } from "../../geometry/layout.ts";
import { once } from "../../src/base/collections.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import {
  byQuantity,
  type Disc,
  type End,
  type Extreme,
  type Extremes,
  type Summit,
  summitFinder,
  withoutLocation,
} from "../results/extremes.ts";
import type { SolutionField } from "../space/field.ts";
import { isValue } from "./bars.ts";
import { singularOf, type Verdict } from "./judge.ts";

/** "Away from a singularity" is this part of the model's size. */
export const AWAY = 0.02;
/** Elements overshoot beside a jump of the flux on every mesh. A fine one confines that to this part of its `reach`. */
const OVERSHOOT = 0.01;

/** Where elements overshoot. */
export const jumpDiscs = ({ excited }: Verdict): Disc[] =>
  excited.filter(({ isBounded }) => isBounded).map(({ point, reach }) => ({ point, radius: OVERSHOOT * reach }));

export const awayDiscs = (verdict: Verdict, { size }: Layout): Disc[] =>
  singularOf(verdict).map(({ point }) => ({ point, radius: AWAY * size }));

/** The extremes of a field. Each tells, when it is asked, whether it lies at a rough point. */
export class Peaks {
  readonly extremes: Extremes;
  private readonly verdict: () => Verdict;
  private readonly finders: Record<"all" | "away", () => (k: number, end: End) => Summit>;

  /** With `isGraded`, the mesh confines any overshoot at jumps, which is then left out. */
  constructor(field: SolutionField, layout: Layout, verdict: () => Verdict, isGraded: boolean = false) {
    const overshoots = (): Disc[] => (isGraded ? jumpDiscs(verdict()) : []);
    this.verdict = verdict;
    this.finders = {
      all: once(() => summitFinder(field, overshoots())),
      away: once(() => summitFinder(field, [...overshoots(), ...awayDiscs(verdict(), layout)])),
    };
    this.extremes = byQuantity(field.quantities, (k, end): Extreme => {
      const rough = once(() => this.roughPointAt(k, end));
      const away = (): Extreme => withoutLocation(this.summit(k, end, true));
      return {
        ...withoutLocation(this.summit(k, end)),
        get singular() {
          return rough()?.isBounded === false || undefined;
        },
        get away() {
          return this.singular && away();
        },
        get overshoots() {
          return (!isGraded && rough()?.isBounded) || undefined;
        },
      };
    });
  }

  summit(k: number, end: End, isAway: boolean = false): Summit {
    return this.finders[isAway ? "away" : "all"]()(k, end);
  }

  /** The rough point to which an extreme owes its size, if it lies in the quarter of an element that touches one. */
  roughPointAt(k: number, end: End): RoughPoint | undefined {
    const { value, location } = this.summit(k, end);
    const { field, patches, excited } = this.verdict();
    // The least of a size is never infinite, even if it lies beside a singularity.
    if (Math.sign(value) !== (end === "max" ? 1 : -1) || k >= field.physics.quantities.length) return undefined;
    const errors = patches[location.patch];
    const isAt = (other: Location): boolean =>
      other.patch === location.patch &&
      errors.elementsAt(other).some((element) => {
        const [u, v] = errors.middleOf(element);
        return (
          Math.abs(location.u - other.u) <= Math.abs(u - other.u) &&
          Math.abs(location.v - other.v) <= Math.abs(v - other.v)
        );
      });
    return excited.find((point) => (point.isConcentrated || !isValue(field.physics, k)) && point.locations.some(isAt));
  }
}
