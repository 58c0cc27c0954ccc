// The errors of a solution, element by element, from its residuals alone.
import { SIDES } from "../../geometry/patch.ts";
import { filled, floats } from "../../src/base/pool.ts";
import type { Stretch } from "../model/sides.ts";
import type { Field, Points } from "../physics/field.ts";
import { isOnAxis, type Physics } from "../physics/physics.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { judgeCusps } from "./cusps.ts";
import { PatchErrors, type Tally } from "./errors.ts";
import { type LineLoad, type Residual, residualOf } from "./residual.ts";
import { costOf, sampleOf } from "./sample.ts";
import type { SideReader } from "./side-states.ts";
import { type PointResidual, sideResiduals } from "./sides.ts";
import type { Stations } from "./stations.ts";
import { addWaves, middleOf } from "./waves.ts";
import { elementBreaks, WIDTH, windowsOf } from "./windows.ts";

/** A solution with all that its residuals are taken against. */
export interface Subject extends SideReader {
  /** By side of the layout. */
  readonly stretches: readonly (readonly Stretch[])[];
  readonly quadrature: Quadrature;
  /** f dm on a patch, if it is not zero. */
  readonly sourceOn: (patch: number) => Field | undefined;
}

export interface Indicators {
  readonly patches: readonly PatchErrors[];
  /** a(u, u) of the volume, unless only a sample was taken. */
  readonly energy?: number;
  /** ∫ |F|² dm. */
  readonly squares: number;
  /** The materials' impedance, averaged with the energy as the weight. */
  readonly impedance: number;
}

/** With a `budget` of stations, a larger mesh is only sampled. The errors then have the right sum, but not the right places. */
export function indicatorsOf(subject: Subject, budget: number = Infinity): Indicators {
  const { field, moduliAt, quadrature, stretches } = subject;
  const patches = field.space.patches.map(
    (_, index) => new PatchErrors([0, 1].map((d) => elementBreaks(field, index, d))),
  );
  const all = windowsOf(field, quadrature, stretches, WIDTH.whole);
  const isWhole = all.reduce((sum, window) => sum + costOf(window), 0) <= 1.5 * budget;
  const isOneEach = all.every(({ spans }) => spans.every(({ size }) => size <= 4 * WIDTH.sampled));
  const windows = isWhole
    ? all
    : sampleOf(isOneEach ? all : windowsOf(field, quadrature, stretches, WIDTH.sampled), budget, field, moduliAt);
  let energy = 0;
  let squares = 0;
  let weighted = 0;
  let last = 0;
  for (const { patch, spans, weight } of windows) {
    const errors = patches[patch];
    const stations = spans.map((span) => span.stations());
    const residual = residualOf(field, patch, stations, subject.sourceOn(patch));
    const moduli = moduliAt(patch, cellMiddles(residual));
    const tally = { errors, weight };
    for (const d of [0, 1]) {
      const sides = sidesOf(subject, patch, stations, d);
      for (const side of sides) addGaps(tally, side, stations, d);
      const loads = sides.map((side) => loadOn(side, stations, d, field.physics));
      addWaves(tally, residual, d, loads, moduli, field.physics.pde.isVector);
    }
    if (isWhole) addVolumes(errors, residual);
    energy += weight * residual.energy;
    squares += weight * residual.squares;
    last = moduli.reduce((sum, { impedance }) => sum + impedance, 0) / moduli.length;
    weighted += weight * residual.energy * last;
  }
  patches.forEach((errors, index) => judgeCusps(errors, field, index));
  return { patches, energy: isWhole ? energy : undefined, squares, impedance: energy > 0 ? weighted / energy : last };
}

function cellMiddles({ stations, x, y }: Residual): Points {
  const [columns, rows] = stations.map(({ elements }) => elements.length);
  const atMiddles = (values: Float64Array): Float64Array =>
    filled(columns * rows, (cell) => values[middleOf(stations, cell % columns, Math.floor(cell / columns))]);
  return { x: atMiddles(x), y: atMiddles(y) };
}

/** The first (0) or the last (1) line across a window, which lies on a side, and the residuals at its stations. */
interface WindowSide {
  readonly end: number;
  readonly points: readonly { readonly station: number; readonly speed: number; readonly residual: PointResidual }[];
}

/** Those sides of a patch that run along direction d of some stations, as far as the stations reach them. */
function sidesOf(subject: Subject, index: number, stations: readonly Stations[], d: number): WindowSide[] {
  const parameters = stations[d].points;
  const across = stations[1 - d];
  const reached = [0, 1].filter((end) => across.breaks.at(-end) === across.knots.knots.at(-end));
  return reached.map((end) => {
    const points: WindowSide["points"][number][] = [];
    for (const stretch of subject.stretches[4 * index + SIDES.indexOf(`${d === 0 ? "v" : "u"}${end === 0 ? 0 : 1}`)]) {
      const from = parameters.findIndex((t) => t > stretch.range[0]);
      const to = parameters.findLastIndex((t) => t < stretch.range[1]) + 1;
      if (from < 0 || to <= from) continue;
      const { at, residuals } = sideResiduals(subject, stretch, parameters.subarray(from, to));
      residuals.forEach((residual, q) => {
        // An axis of revolution has no area.
        if (!isOnAxis(subject.field.physics, at.x[q]) && residual.state.measure > 0 && at.speed[q] > 0)
          points.push({ station: from + q, speed: at.speed[q], residual });
      });
    }
    return { end, points };
  });
}

function loadOn({ end, points }: WindowSide, stations: readonly Stations[], d: number, { pde }: Physics): LineLoad {
  const forces = pde.components.map(() => floats(stations[d].points.length));
  const held = pde.components.map(() => new Uint8Array(stations[d].points.length));
  for (const { station, speed, residual } of points) {
    for (let c = 0; c < forces.length; c++) forces[c][station] = residual.force[c] * speed;
    for (const c of residual.heldComponents(pde.isVector)) held[c][station] = 1;
  }
  return { at: end * (stations[1 - d].breaks.length - 1), forces, held };
}

/** Adds the errors that show on a side itself. */
function addGaps(
  { errors, weight }: Tally,
  { end, points }: WindowSide,
  stations: readonly Stations[],
  d: number,
): void {
  const { weights, elements, order } = stations[d];
  const layer = stations[1 - d].elements.at(-end)!;
  for (const { station, speed, residual } of points) {
    const element = elements[Math.floor(station / order)];
    if (element < 0 || layer < 0) continue;
    const { energy, flux, value } = residual.errors();
    const place = errors.elementAt(d, element, layer);
    errors.add(d, place, weight * energy * speed * weights[station], flux, value);
    errors.gaps[place] += weight * energy * speed * weights[station];
  }
}

function addVolumes(errors: PatchErrors, { stations: [us, vs], determinant, measure }: Residual): void {
  for (let j = 0; j < vs.points.length; j++) {
    const row = vs.elements[Math.floor(j / vs.order)];
    if (row < 0) continue;
    for (let cell = 0; cell < us.elements.length; cell++) {
      let volume = 0;
      for (let i = cell * us.order, q = j * us.points.length + i; i < (cell + 1) * us.order; i++, q++)
        volume += us.weights[i] * Math.abs(determinant[q]) * measure[q];
      if (us.elements[cell] >= 0) errors.volume[errors.elementAt(0, us.elements[cell], row)] += vs.weights[j] * volume;
    }
  }
}
