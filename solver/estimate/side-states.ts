import { along, sideParameters } from "../../geometry/patch.ts";
import type { Side } from "../../geometry/sides.ts";
import type { Model } from "../model/model.ts";
import type { ModuliReader } from "../physics/moduli.ts";
import { cuspMender } from "../space/cusps.ts";
import { fieldOnSide, type SolutionField } from "../space/field.ts";
import { sidePoints, type SidePoints, solvedSide } from "../space/trace.ts";
import { errorLengths } from "./stations.ts";

/** A solution with what it takes to read its sides. */
export interface SideReader {
  readonly model: Model;
  readonly field: SolutionField;
  readonly moduliAt: ModuliReader;
}

/** A solution at one point of a side. */
export interface SideState {
  readonly nx: number;
  readonly ny: number;
  readonly measure: number;
  /** By component: u, and F n times the measure. */
  readonly value: readonly number[];
  readonly outflow: readonly number[];
  /** The material's impedance times the measure, and `errorLengths` in space. */
  readonly impedance: number;
  readonly length: number;
}

/**
 * The points of a side at some parameters, and the solution there. With `wanted`, its values are carried over to those
 * points, from which rounded coordinates may keep the side a little apart.
 */
export function statesOn(
  { field, moduliAt }: SideReader,
  side: Side,
  parameters: ArrayLike<number>,
  inset: number,
  wanted?: Pick<SidePoints, "x" | "y">,
): { at: SidePoints; states: SideState[] } {
  const physics = field.physics.patches[side.patch];
  const { x, y, nx, ny, speed, weight } = sidePoints(solvedSide(field.space, side), parameters, inset);
  const { jet, temperature } = fieldOnSide(field, side, parameters);
  const d = along(side.name);
  const [u, v] = sideParameters(field.space.patches[side.patch].knots, side.name, 0);
  cuspMender(field, side.patch, d === 0 ? [parameters, [v]] : [[u], parameters], d)?.(0, jet);
  const at = { x, y, nx, ny, speed, weight, jet, temperature };
  const moduli = moduliAt(side.patch, at);
  const [measures] = physics.measure(at);
  const flux = physics.flux(at);
  const lengths = errorLengths(field.space.patches[side.patch].knots[d], parameters);
  const to = wanted ?? at;
  const states: SideState[] = [];
  for (let q = 0; q < parameters.length; q++) {
    const measure = measures[q];
    const value: number[] = [];
    const outflow: number[] = [];
    for (let c = 0; 2 * c < flux.length; c++) {
      value.push(jet[3 * c][q] + jet[3 * c + 1][q] * (to.x[q] - x[q]) + jet[3 * c + 2][q] * (to.y[q] - y[q]));
      outflow.push(measure * (flux[2 * c][q] * nx[q] + flux[2 * c + 1][q] * ny[q]));
    }
    const impedance = measure * moduli[q].impedance;
    states.push({ nx: nx[q], ny: ny[q], measure, value, outflow, impedance, length: lengths[q] * speed[q] });
  }
  return { at, states };
}
