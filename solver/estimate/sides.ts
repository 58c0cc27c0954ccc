// What a solution leaves of the conditions on a side: a force where its flux is wrong, and a gap where its value is.
import { inverseMotion, type Motion } from "../../geometry/motion.ts";
import { along } from "../../geometry/patch.ts";
import type { Side } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import type { Demand } from "../conditions/condition.ts";
import { combine } from "../linalg/vectors.ts";
import type { Model } from "../model/model.ts";
import { demandsOn, type Stretch } from "../model/sides.ts";
import { movePoints } from "../mortar/periodic.ts";
import type { Points } from "../physics/field.ts";
import type { ModuliReader } from "../physics/moduli.ts";
import { turnMatrix } from "../physics/pde.ts";
import { fieldOnSide, type SolutionField } from "../space/field.ts";
import { sidePoints, type SidePoints, solvedSide } from "../space/trace.ts";
import { axisOf } from "../terms/spring.ts";
import { errorLengths } from "./stations.ts";

/** A solution with what it takes to read its sides. */
export interface SideReader {
  readonly model: Model;
  readonly field: SolutionField;
  readonly moduliAt: ModuliReader;
}

/** A solution at some points of a side. */
interface SideState extends SidePoints {
  readonly jet: readonly Float64Array[];
  readonly measure: Float64Array;
  /** F n times the measure, by component. */
  readonly outflow: readonly Float64Array[];
  /** The material's impedance times the measure, and `errorLengths` in space. */
  readonly impedance: Float64Array;
  readonly lengths: Float64Array;
}

function stateOn({ field, moduliAt }: SideReader, side: Side, parameters: ArrayLike<number>, inset: number): SideState {
  const physics = field.physics.patches[side.patch];
  const at = {
    ...sidePoints(solvedSide(field.space, side), parameters, inset),
    ...fieldOnSide(field, side, parameters),
  };
  const { nx, ny, speed } = at;
  const measure = physics.measure(at)[0].slice();
  const moduli = moduliAt(side.patch, at);
  const flux = physics.flux(at);
  const knots = field.space.patches[side.patch].knots[along(side.name)];
  return {
    ...at,
    measure,
    outflow: range(flux.length / 2).map((c) =>
      measure.map((m, q) => m * (flux[2 * c][q] * nx[q] + flux[2 * c + 1][q] * ny[q])),
    ),
    impedance: measure.map((m, q) => m * moduli[q].impedance),
    lengths: errorLengths(knots, parameters).map((length, q) => length * speed[q]),
  };
}

/** By component, at some points of a stretch. */
export class SideResidual {
  readonly state: SideState;
  /** The force for each unit of length that this side answers for. */
  readonly forces: Float64Array[];
  readonly gaps: Float64Array[];
  /** The energy of a unit gap, for each unit of length. */
  readonly gapStiffness: Float64Array;
  /** See `LineLoad`. */
  readonly held: Uint8Array[];
  /** What the conditions ask; the flux that they and any springs put in, times the measure; and see `givenJump`. */
  readonly demands: readonly Demand[];
  readonly asked: Float64Array[];
  givenJump?: readonly (Float64Array | undefined)[];
  private readonly isVector: boolean;

  constructor(reader: SideReader, stretch: Stretch, parameters: ArrayLike<number>) {
    const { components, pde } = reader.field.physics;
    const state = stateOn(reader, stretch.side, parameters, stretch.inset);
    this.state = state;
    this.isVector = pde.isVector;
    [this.forces, this.gaps, this.asked] = range(3).map(() =>
      range(components).map(() => new Float64Array(parameters.length)),
    );
    this.gapStiffness = state.impedance.map((impedance, q) => impedance / state.lengths[q]);
    this.held = range(components).map(() => new Uint8Array(parameters.length));
    this.demands = demandsOn(stretch, state, components);
    for (const demand of this.demands) if (demand.load) this.addAlong(this.asked, demand, (q) => demand.load![q]);
    if (stretch.neighbour) this.meetNeighbour(reader, stretch, parameters);
    else this.meetSupports();
  }

  /** A spring that is stiffer than the body against the error counts as a support. */
  private meetSupports(): void {
    const { demands } = this;
    const values = this.state.jet.filter((_, k) => k % 3 === 0);
    for (const demand of demands)
      if (demand.stiffness)
        this.addAlong(this.asked, demand, (q) => -demand.stiffness![q] * this.along(values, demand, q));
    this.forces.forEach((forces, c) => forces.set(combine(this.asked[c], -1, this.state.outflow[c])));
    for (const demand of demands) {
      const { isHeld, value, stiffness } = demand;
      if (!isHeld && !stiffness) continue;
      const holds = (q: number): boolean => isHeld ?? stiffness![q] > this.gapStiffness[q];
      if (value) this.addAlong(this.gaps, demand, (q) => value[q] - this.along(values, demand, q));
      if (stiffness)
        this.addAlong(this.gaps, demand, (q) => (holds(q) ? this.along(this.forces, demand, q) / stiffness[q] : 0));
      this.addAlong(this.forces, demand, (q) => (holds(q) ? -this.along(this.forces, demand, q) : 0));
      this.markHeld(demand, holds);
    }
  }

  /** The two sides share the jump of the flux by their stiffness, and the coarser one takes the gap. */
  private meetNeighbour(reader: SideReader, { neighbour, inset }: Stretch, parameters: ArrayLike<number>): void {
    const { contact, across, law } = neighbour!;
    const { state, forces, gaps, gapStiffness, asked } = this;
    const opposite = Array.from(parameters, (t) => across().map(t));
    const other = stateOn(reader, contact.second.side, opposite, inset);
    const turn = turnMatrix(reader.field.physics.pde, contact.period?.motion);
    const turned = (vectors: readonly Float64Array[]): Float64Array[] =>
      turn.map((row) => state.x.map((_, q) => row.reduce((sum, factor, c) => sum + factor * vectors[c][q], 0)));
    // What is put in on an interface goes half to each side.
    const [own, theirs] = [state.outflow, turned(other.outflow)].map((outflow) =>
      outflow.map((values, c) => combine(asked[c], -1, values)),
    );
    const jumps = turned(valuesOpposite(state, other, contact.period?.motion));
    const given = (this.givenJump = givenJump(reader.model, neighbour!, state, other, turned));
    jumps.forEach((values, c) =>
      values.forEach((value, q) => (values[q] = state.jet[3 * c][q] - value - (given?.[c]?.[q] ?? 0))),
    );

    const shares = state.x.map((_, q) => {
      const share = state.impedance[q] / (state.impedance[q] + other.impedance[q]) || 0;
      // A finer neighbour takes its part of the jump for smooth, and so overlooks it.
      const overlooked = Math.max(0, 1 - (other.lengths[q] / state.lengths[q]) ** 2);
      const coarseness = 1 / (1 + (other.lengths[q] / state.lengths[q]) ** 2);
      gapStiffness[q] = (coarseness * share * other.impedance[q]) / Math.min(state.lengths[q], other.lengths[q]);
      return Math.sqrt(share * (share + overlooked * (1 - share)));
    });
    const springs = law?.stiffness?.data(state);
    for (let axis = 0; axis < forces.length; axis++) {
      const direction = { axes: law?.stiffness?.axes ?? "fixed", axis };
      const [here, there, jump] = [own, theirs, jumps].map((vectors) =>
        shares.map((_, q) => this.along(vectors, direction, q)),
      );
      const spring = springs?.[axis];
      const isBonded = (q: number): boolean =>
        !spring || spring[q] > Math.min(state.impedance[q], other.impedance[q]) / state.lengths[q];
      if (spring) this.addAlong(asked, direction, (q) => -spring[q] * jump[q]);
      this.addAlong(forces, direction, (q) =>
        isBonded(q) ? shares[q] * (here[q] + there[q]) : here[q] - spring![q] * jump[q],
      );
      this.addAlong(gaps, direction, (q) =>
        isBonded(q) ? jump[q] - (spring ? (here[q] - there[q]) / (2 * spring[q]) : 0) : 0,
      );
    }
  }

  private along(vectors: readonly Float64Array[], { axes, axis }: Pick<Demand, "axes" | "axis">, q: number): number {
    let sum = 0;
    for (let c = 0; c < vectors.length; c++)
      sum += vectors[c][q] * axisOf(axes, axis, c, this.state.nx[q], this.state.ny[q]);
    return sum;
  }

  private addAlong(
    vectors: readonly Float64Array[],
    { axes, axis }: Pick<Demand, "axes" | "axis">,
    amountAt: (q: number) => number,
  ): void {
    const { nx, ny } = this.state;
    for (let q = 0; q < nx.length; q++) {
      const amount = amountAt(q);
      for (let c = 0; c < vectors.length; c++) vectors[c][q] += amount * axisOf(axes, axis, c, nx[q], ny[q]);
    }
  }

  /** An oblique axis holds whichever of the tangent and the normal it is nearer to, or the one that is still free. */
  private markHeld({ axes, axis }: Demand, holds: (q: number) => boolean): void {
    const { nx, ny } = this.state;
    for (let q = 0; q < nx.length; q++) {
      if (!holds(q)) continue;
      const normalPart = axisOf(axes, axis, 0, nx[q], ny[q]) * nx[q] + axisOf(axes, axis, 1, nx[q], ny[q]) * ny[q];
      const nearer = Number(normalPart ** 2 > 0.5);
      const inPlane = this.held[nearer]?.[q] ? 1 - nearer : nearer;
      this.held[this.isVector && axis < 2 ? inPlane : axis][q] = 1;
    }
  }
}

/** The neighbour's values, carried over the distance by which rounded coordinates keep the two sides apart. */
function valuesOpposite(state: Points, { x, y, jet }: SideState, motion?: Motion): Float64Array[] {
  const wanted = motion ? movePoints(inverseMotion(motion), state) : state;
  return range(jet.length / 3).map((c) =>
    jet[3 * c].map(
      (value, q) => value + jet[3 * c + 1][q] * (wanted.x[q] - x[q]) + jet[3 * c + 2][q] * (wanted.y[q] - y[q]),
    ),
  );
}

/** This side's value less the neighbour's, if an interference or a period asks for a difference. */
function givenJump(
  { jumps }: Model,
  { contact: { period }, law }: NonNullable<Stretch["neighbour"]>,
  own: SidePoints,
  other: Points,
  turned: (vectors: readonly Float64Array[]) => Float64Array[],
): readonly (Float64Array | undefined)[] | undefined {
  const overlap = law?.overlap?.data(own)[0];
  if (overlap) return [own.nx, own.ny].map((normal) => normal.map((n, q) => -n * overlap[q]));
  const jump = period && jumps[period.entry];
  if (!jump) return undefined;
  return period.isForward
    ? jump(own).map((values) => values.slice())
    : turned(jump(other)).map((values) => values.map((value) => -value));
}
