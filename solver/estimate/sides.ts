// What a solution leaves of the conditions on a side: a force where its flux is wrong, and a gap where its value is.
import { inverseMotion } from "../../geometry/motion.ts";
import type { Demand } from "../conditions/condition.ts";
import { shortDot } from "../linalg/vectors.ts";
import { demandsOn, type Stretch } from "../model/sides.ts";
import { movePoints } from "../mortar/periodic.ts";
import { turnMatrix } from "../physics/pde.ts";
import type { SidePoints } from "../space/trace.ts";
import { type Axes, axisOf } from "../terms/spring.ts";
import { type SideReader, type SideState, statesOn } from "./side-states.ts";

type Direction = { readonly axes: Axes; readonly axis: number };

/** The gap of a coupling has about this part of the wave number of other errors, being the longest wave that the finer side misses. */
const GAP_WAVE = 0.6;

/** The residual at one point of a side. Its vectors are by component. */
export class PointResidual {
  readonly state: SideState;
  /** The flux that the conditions and any springs put in, times the measure. */
  readonly asked: number[];
  /** The force for each unit of length that this side answers for. */
  readonly force: number[];
  private readonly gap: number[];
  /** The energy of a unit gap, for each unit of length. */
  private gapStiffness: number;
  /** This side's value less the neighbour's, if an interference or a period asks for a difference. */
  givenJump?: readonly number[];
  /** The stiffest of its springs, times the measure. */
  stiffness = 0;
  private readonly holds: Direction[] = [];

  /** q is the point's place in the demands' data. */
  constructor(state: SideState, demands: readonly Demand[], q: number) {
    this.state = state;
    this.asked = state.value.slice().fill(0);
    this.force = this.asked.slice();
    this.gap = this.asked.slice();
    this.gapStiffness = state.impedance / state.length;
    for (const demand of demands) {
      if (demand.load) this.add(this.asked, demand, demand.load[q]);
      if (!demand.stiffness) continue;
      this.add(this.asked, demand, -demand.stiffness[q] * this.part(state.value, demand));
      this.stiffness = Math.max(this.stiffness, demand.stiffness[q]);
    }
  }

  /** A spring that is stiffer against the error than the body is counts as a support. */
  meetSupports(demands: readonly Demand[], q: number): void {
    const { state, force, gap } = this;
    for (let c = 0; c < force.length; c++) force[c] = this.asked[c] - state.outflow[c];
    for (const demand of demands) {
      const { isHeld, value, stiffness } = demand;
      if (!isHeld && !(stiffness && stiffness[q] > this.gapStiffness)) continue;
      if (value) this.add(gap, demand, value[q] - this.part(state.value, demand));
      if (stiffness) this.add(gap, demand, this.part(force, demand) / stiffness[q]);
      this.add(force, demand, -this.part(force, demand));
      this.holds.push(demand);
    }
  }

  /** The two sides share the jump of the flux by their stiffness, and the coarser one takes the gap. `springs` are by axis. */
  meetNeighbour(other: SideState, axes: Axes, springs?: readonly number[]): void {
    const { state, asked, givenJump } = this;
    if (springs) this.stiffness = Math.max(...springs);
    const share = state.impedance / (state.impedance + other.impedance) || 0;
    const fineness = (other.length / state.length) ** 2;
    // A finer neighbour takes its part of the jump for smooth, and so overlooks it.
    const taken = Math.sqrt(share * (share + Math.max(0, 1 - fineness) * (1 - share)));
    this.gapStiffness = (GAP_WAVE * share * other.impedance) / Math.min(state.length, other.length) / (1 + fineness);
    for (let axis = 0; axis < asked.length; axis++) {
      const direction = { axes, axis };
      // What is put in on an interface goes half to each side.
      const here = this.part(asked, direction) - this.part(state.outflow, direction);
      const there = this.part(asked, direction) - this.part(other.outflow, direction);
      const jump =
        this.part(state.value, direction) -
        this.part(other.value, direction) -
        (givenJump ? this.part(givenJump, direction) : 0);
      const spring = springs?.[axis] ?? Infinity;
      if (spring > Math.min(state.impedance, other.impedance) / state.length) {
        this.add(this.force, direction, taken * (here + there));
        this.add(this.gap, direction, jump - (here - there) / (2 * spring));
      } else this.add(this.force, direction, here - spring * jump);
      if (springs) this.add(asked, direction, -spring * jump);
    }
  }

  /** The energy of the gap for each unit of length, and the errors of the flux and of the value that show here. */
  errors(): { energy: number; flux: number; value: number } {
    const { impedance, length, measure } = this.state;
    const gap = shortDot(this.gap, this.gap);
    const energy = this.gapStiffness * gap;
    return {
      energy,
      flux: Math.sqrt(shortDot(this.force, this.force) + (energy * impedance) / length) / measure,
      value: Math.sqrt(gap),
    };
  }

  /** The components that are held, as in `LineLoad`. An oblique axis holds the nearer of tangent and normal, or the one that is still free. */
  heldComponents(isVector: boolean): number[] {
    const { nx, ny } = this.state;
    const held: number[] = [];
    for (const direction of this.holds) {
      const nearer = Number(this.part([nx, ny], direction) ** 2 > 0.5);
      if (!isVector || direction.axis > 1) held.push(direction.axis);
      else held.push(held.includes(nearer) ? 1 - nearer : nearer);
    }
    return held;
  }

  private part(vector: readonly number[], { axes, axis }: Direction): number {
    if (axes === "fixed") return vector[axis];
    let sum = 0;
    for (let c = 0; c < vector.length; c++) sum += vector[c] * axisOf(axes, axis, c, this.state.nx, this.state.ny);
    return sum;
  }

  private add(vector: number[], { axes, axis }: Direction, amount: number): void {
    if (axes === "fixed") vector[axis] += amount;
    else
      for (let c = 0; c < vector.length; c++) vector[c] += amount * axisOf(axes, axis, c, this.state.nx, this.state.ny);
  }
}

/** The residuals at some parameters of a stretch, with their points and with what its conditions ask there. */
export function sideResiduals(
  reader: SideReader,
  stretch: Stretch,
  parameters: ArrayLike<number>,
): { at: SidePoints; demands: Demand[]; residuals: PointResidual[] } {
  const { at, states } = statesOn(reader, stretch.side, parameters, stretch.inset);
  const demands = demandsOn(stretch, at, reader.field.physics.components);
  const residuals = states.map((state, q) => new PointResidual(state, demands, q));
  if (stretch.neighbour) meetNeighbours(reader, stretch, parameters, at, residuals);
  else residuals.forEach((residual, q) => residual.meetSupports(demands, q));
  return { at, demands, residuals };
}

function meetNeighbours(
  reader: SideReader,
  { neighbour, inset }: Stretch,
  parameters: ArrayLike<number>,
  at: SidePoints,
  residuals: readonly PointResidual[],
): void {
  const { contact, across, law } = neighbour!;
  const { period } = contact;
  const opposite = residuals.map((_, q) => across().map(parameters[q]));
  const wanted = period ? movePoints(inverseMotion(period.motion), at) : at;
  const other = statesOn(reader, contact.second.side, opposite, inset, wanted);
  const turn = period && turnMatrix(reader.field.physics.pde, period.motion);
  const turned = (vector: readonly number[]): number[] =>
    turn!.map((row) => row.reduce((sum, factor, c) => sum + factor * vector[c], 0));
  const overlap = law?.overlap?.data(at)[0].slice();
  // A period's jump is given on its side `to`, as u(to) − u(from).
  const jump = period && reader.model.jumps[period.entry]?.(period.isForward ? at : other.at);
  const springs = law?.stiffness?.data(at);
  residuals.forEach((residual, q) => {
    const state = other.states[q];
    if (overlap) residual.givenJump = residual.force.map((_, c) => -overlap[q] * ([at.nx[q], at.ny[q]][c] ?? 0));
    if (jump)
      residual.givenJump = period.isForward
        ? jump.map((values) => values[q])
        : turned(jump.map((values) => -values[q]));
    residual.meetNeighbour(
      turn ? { ...state, value: turned(state.value), outflow: turned(state.outflow) } : state,
      law?.stiffness?.axes ?? "fixed",
      springs?.map((values) => values[q]),
    );
  });
}
