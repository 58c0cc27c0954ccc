// What acts on a ray of a fan, right at its start.
import { roughLength } from "../../geometry/contacts.ts";
import { between } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import type { SideReader } from "../estimate/side-states.ts";
import { sideResiduals } from "../estimate/sides.ts";
import type { Stretch } from "../model/sides.ts";
import { axisOf } from "../terms/spring.ts";
import type { Ray } from "./fans.ts";

export interface Hold {
  readonly direction: readonly number[];
  /** The value, if it is given, and its derivative along the ray. */
  readonly value?: number;
  readonly slope: number;
}

export interface Edge {
  readonly holds: readonly Hold[];
  /** The flux that is put in, times the measure, and on an interface this side's value less the other's. */
  readonly load: readonly number[];
  readonly jump: readonly number[];
  /** The exponent that the data alone give the solution. It is below 1 for such data as a value √r. */
  readonly exponent: number;
  /** The length over which they stay as they are at the start: up to their next change, or as far as a spring yields. */
  readonly reach: number;
}

/** Data are read at this part of the way to their next break, and at 2, 4 and 8 times that. */
const NEAR = 1e-5;
/** The two powers that those four readings give differ by less than this part of 1 − α, if the data follow one. */
const STEADY = 0.2;
/** Differences below this part of the values are rounding. */
const NOISE = 1e-9;

export function edgeOf(reader: SideReader, ray: Ray, stretch?: Stretch): Edge {
  const zeros = range(reader.field.physics.components).map(() => 0);
  const hasData = stretch && (stretch.acting.length > 0 || stretch.neighbour?.law || stretch.neighbour?.contact.period);
  if (!hasData) return { holds: [], load: zeros, jump: zeros, exponent: 1, reach: Infinity };
  const t = ray.from[ray.d];
  const ends = [stretch.range[0], ...stretch.switches, stretch.range[1]];
  const end = ray.sign > 0 ? ends.find((other) => other > t)! : ends.findLast((other) => other < t)!;
  const length = roughLength(stretch.side.curve, [t, end]);
  // Within the tolerance of a jump, a comparison may give the value from beyond it.
  const clear = (2 * reader.field.physics.tolerance) / length;
  const parameters = [1, 2, 4, 8].map((k) => between([t, end], k * Math.min(Math.max(NEAR, clear), 0.01)));
  const {
    at,
    demands,
    residuals: [near, far],
  } = sideResiduals(reader, stretch, parameters);
  const step = at.speed[1] * Math.abs(parameters[1] - parameters[0]);
  const atStart = (first: readonly number[] = zeros, second: readonly number[] = zeros): number[] =>
    first.map((value, c) => 2 * value - second[c]);
  const held = demands.filter(({ isHeld }) => isHeld);
  const exponents = [
    ...held.map(({ value }) => (value ? powerOf(value) : 1)),
    ...demands.map(({ load }) => (load ? 1 + powerOf(load) : 1)),
  ];
  return {
    holds: held.map(({ axes, axis, value }) => ({
      direction: zeros.map((_, c) => axisOf(axes, axis, c, at.nx[0], at.ny[0])),
      value: value && limitOf(value),
      slope: value ? slopeOf(value) / step : 0,
    })),
    load: atStart(near.asked, far.asked),
    jump: atStart(near.givenJump, far.givenJump),
    exponent: Math.min(1, ...exponents),
    reach: near.stiffness > 0 ? Math.min(length, near.state.impedance / near.stiffness) : length,
  };
}

/** α of a + b r^α, from its values at r, 2r, 4r and 8r; or 1, if they follow no such law. */
function powerOf(values: Float64Array): number {
  const [first, second, third] = [0, 1, 2].map((k) => values[k + 1] - values[k]);
  const [near, far] = [Math.log2(second / first), Math.log2(third / second)];
  return Math.abs(first) > NOISE * Math.abs(values[0]) && Math.abs(far - near) < STEADY * Math.abs(1 - near) ? near : 1;
}

/** The slope at 0, times r, of the parabola through the values at r, 2r and 4r. */
const slopeOf = (values: Float64Array): number => 2 * (values[1] - values[0]) - (values[2] - values[1]) / 2;

/** a of a + b r^α. */
function limitOf(values: Float64Array): number {
  return values[0] - (values[1] - values[0]) / (2 ** Math.max(powerOf(values), 0.05) - 1);
}
