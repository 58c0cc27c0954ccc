// Extremes that lie at a rough point, where the elements' value means nothing.
import type { Location } from "../../geometry/invert.ts";
import type { Layout } from "../../geometry/layout.ts";
import { between } from "../../geometry/sides.ts";
import { memoised, once } from "../../src/base/collections.ts";
import type { RoughPoint } from "../corners/rough-points.ts";
import {
  byQuantity,
  type End,
  type Extreme,
  type Extremes,
  type Summit,
  Survey,
  withoutLocation,
} from "../results/extremes.ts";
import type { Disc } from "../results/scan.ts";
import type { SolutionField } from "../space/field.ts";
import { isValue } from "./bars.ts";
import { singularOf, type Verdict } from "./judge.ts";

/** "Away from a singularity" is this part of the model's size. */
export const AWAY = 0.02;
/** Elements overshoot beside a jump of the flux on every mesh. A fine one confines that to this part of its `reach`. */
const JUMP_RADIUS = 0.01;
/** An extreme counts as infinite if so many more halvings would put it at a singular point. */
const FURTHER = 12;

/** Where elements overshoot. */
export const jumpDiscs = ({ excited }: Verdict): Disc[] =>
  excited.filter(({ isBounded }) => isBounded).map(({ point, reach }) => ({ point, radius: JUMP_RADIUS * reach }));

export const awayDiscs = (verdict: Verdict, { size }: Layout): Disc[] =>
  singularOf(verdict).map(({ point }) => ({ point, radius: AWAY * size }));

/** The extremes of a field. Each tells, when it is asked, whether it lies at a rough point. */
export class Peaks {
  readonly extremes: Extremes;
  readonly survey: Survey;
  private readonly verdict: () => Verdict;
  private readonly rings = memoised((point: RoughPoint) =>
    [0.5, 2].map((factor) => ringAround(this.verdict(), point, factor)),
  );
  private readonly finders: Record<"all" | "away", () => (k: number, end: End) => Summit>;

  /** With `isGraded`, the mesh confines any overshoot at jumps, which is then left out. */
  constructor(field: SolutionField, layout: Layout, verdict: () => Verdict, isGraded: boolean = false) {
    const overshoots = (): Disc[] => (isGraded ? jumpDiscs(verdict()) : []);
    this.verdict = verdict;
    this.survey = new Survey(field);
    this.finders = {
      all: once(() => this.survey.summits(overshoots())),
      away: once(() => this.survey.summits([...overshoots(), ...awayDiscs(verdict(), layout)])),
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

  /** A singular point at which quantity k grows, and would pass its present extreme on a mesh graded further. */
  overtakingPoint(k: number, end: End): RoughPoint | undefined {
    const verdict = this.verdict();
    if (isValue(verdict.field.physics, k)) return undefined;
    const sign = end === "max" ? 1 : -1;
    const extreme = sign * this.summit(k, end).value;
    return singularOf(verdict).find((point) => {
      const [near, far] = this.rings(point).map((samples) => Math.max(...samples[k].map((value) => sign * value)));
      return near > Math.max(0, far) && near * 2 ** (FURTHER * (1 - point.exponent)) > extreme;
    });
  }
}

/** By quantity, its values on the edge of the elements at a point, with that edge moved out by a factor. */
function ringAround({ field, patches }: Verdict, { locations }: RoughPoint, factor: number): number[][] {
  const samples = field.physics.quantities.map((): number[] => []);
  for (const { patch, u, v } of locations) {
    const errors = patches[patch];
    const { knots } = field.space.patches[patch];
    for (const element of errors.elementsAt({ u, v })) {
      const middle = errors.middleOf(element);
      for (const parts of [0.02, 0.3, 0.6].flatMap((part) => [
        [part, 1],
        [1, part],
      ])) {
        const [s, t] = [u, v].map((from, d) =>
          Math.min(Math.max(between([from, middle[d]], 2 * factor * parts[d]), knots[d].start), knots[d].end),
        );
        field.physics.patches[patch].quantities(field.at(patch, s, t)).forEach(([value], k) => samples[k].push(value));
      }
    }
  }
  return samples;
}
