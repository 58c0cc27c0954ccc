// From a residual to the error that it causes. The error is made of waves too short for the mesh, along u or along v.
// For those along u, each line of constant v is integrated, which gives the error τ of the flux as if the lines were
// apart. But they hold each other: with z = ∂e/∂u and the wave number 1 / ℓ, each line of constant u obeys
//
//     m z − ((Z ℓ)² z′ / m)′ = τ,      m = k |∇u|² dA,
//
// for the stiffness k against the wave and the impedance Z. That is a chain of springs, whose energy is the error's.
import { range } from "../../src/base/collections.ts";
import { filled, floats, integers } from "../../src/base/pool.ts";
import type { Moduli } from "../physics/moduli.ts";
import type { PatchErrors, Tally } from "./errors.ts";
import { type LineLoad, type Residual, stridesOf } from "./residual.ts";
import type { Stations } from "./stations.ts";

/** A node of the chains: a station across the waves, or a loaded line, which has no weight and borrows from the nearest station. */
interface Row {
  readonly station: number;
  readonly parameter: number;
  readonly weight: number;
  readonly line?: LineLoad;
}

function rowsOf({ breaks, order, points, weights }: Stations, lines: readonly LineLoad[]): Row[] {
  const byBreak = new Map(lines.map((line) => [line.at, line]));
  const rows: Row[] = [];
  for (let at = 0; at < breaks.length; at++) {
    const line = byBreak.get(at);
    if (line) rows.push({ station: Math.min(at * order, points.length - 1), parameter: breaks[at], weight: 0, line });
    for (let j = at * order; j < Math.min((at + 1) * order, points.length); j++)
      rows.push({ station: j, parameter: points[j], weight: weights[j] });
  }
  return rows;
}

/** The forces on each row, for each unit of the parameter along the waves: row r of station i stands at i × rows + r. */
function forcesOn(rows: readonly Row[], { stations, density }: Residual, d: number, c: number): Float64Array {
  const [step, stepAcross] = stridesOf(stations, d);
  const count = stations[d].points.length;
  const forces = floats(count * rows.length);
  rows.forEach(({ station, weight, line }, r) => {
    if (line) for (let i = 0; i < count; i++) forces[i * rows.length + r] = line.forces[c][i];
    else
      for (let i = 0, values = density[c]; i < count; i++)
        forces[i * rows.length + r] = weight * values[i * step + station * stepAcross];
  });
  return forces;
}

/**
 * A load t on a side whose wave is far shorter than ℓ has the energy τ t / Z, and not τ² / (Z ℓ). Such loads have made
 * cells that are shorter than ℓ. There the τ of row r is raised to match.
 */
function raiseShortWaves(errors: Float64Array, forces: Float64Array, along: Stations, r: number, rows: number): void {
  for (let i = 0, k = r; k < errors.length; i++, k += rows) {
    const ratio = Math.abs((along.lengths[i] * forces[k]) / errors[k]);
    if (ratio > 1 && ratio < Infinity && along.widthAt(i) < along.lengths[i]) errors[k] *= Math.sqrt(ratio);
  }
}

/**
 * Whether the measure doubles within a quarter of ℓ from station i. Rough data can crowd stations that near to an axis of
 * revolution. The fit makes τ small there but not zero, so τ / m says nothing of the error.
 */
function isAtVanishing(measures: Float64Array, { points, lengths }: Stations, i: number): boolean {
  for (let step = -1; step <= 1; step += 2)
    for (let j = i + step; j >= 0 && j < points.length && Math.abs(points[j] - points[i]) < lengths[i] / 4; j += step)
      if (measures[j] > 2 * measures[i]) return true;
  return false;
}

/** Springs in a row, each node of which also has a spring to the ground. */
class Chain {
  readonly grounds: Float64Array;
  /** Between each node and the next. */
  readonly links: Float64Array;
  /** The motions that `solve` has found. */
  readonly values: Float64Array;
  private readonly passed: Float64Array;

  constructor(size: number) {
    [this.grounds, this.links, this.values, this.passed] = range(4).map(() => floats(size));
  }

  /** Each node in turn hands its stiffness and its load on to the next. No difference is taken, so stiff links lose no digits. The loads stand from `start` on. */
  solve(loads: Float64Array, start: number, isHeldFirst: boolean, isHeldLast: boolean): void {
    const { grounds, links, values, passed } = this;
    const last = values.length - 1;
    let stiffness = 0;
    let load = 0;
    for (let r = 0; r <= last; r++) {
      const isHeld = (r === 0 && isHeldFirst) || (r === last && isHeldLast);
      const compliance = isHeld ? 0 : 1 / (stiffness + grounds[r] + links[r]);
      passed[r] = links[r] * compliance;
      values[r] = (load + loads[start + r]) * compliance;
      stiffness = isHeld ? links[r] : (stiffness + grounds[r]) * passed[r];
      load = links[r] * values[r];
    }
    for (let r = last - 1; r >= 0; r--) values[r] += passed[r] * values[r + 1];
  }
}

/**
 * Adds the errors of the waves along direction d. `sides` are the loads on the patch's sides that run that way, and
 * `moduli` has the material of each cell.
 */
export function addWaves(
  { errors, weight }: Tally,
  residual: Residual,
  d: number,
  sides: readonly LineLoad[],
  moduli: readonly Moduli[],
  isVector: boolean,
): void {
  const { stations, tangents, measure, density } = residual;
  const [along, across] = [stations[d], stations[1 - d]];
  const [step, stepAcross] = stridesOf(stations, d);
  const rows = rowsOf(across, [...sides, ...residual.lines[d]]);
  const size = rows.length;
  // Towards an axis of revolution the measure vanishes, and the error of the flux must do so with it.
  const last = (across.points.length - 1) * stepAcross;
  const measures = filled(along.points.length, (i) => Math.min(measure[i * step], measure[i * step + last]));
  const varies = Math.max(measures[0], measures.at(-1)!) > 2 * Math.min(measures[0], measures.at(-1)!);
  const loads = density.map((_, c) => {
    const forces = forcesOn(rows, residual, d, c);
    const fluxErrors = along.fluxErrors(forces, size, varies ? measures : undefined);
    for (const r of [0, size - 1]) if (rows[r].line) raiseShortWaves(fluxErrors, forces, along, r, size);
    return fluxErrors;
  });
  const data = rowDataOf(rows, across, stepAcross);
  if (isVector) turnToLines(loads, tangents[d], step, data.places);

  const chain = new Chain(size);
  const found = new CellErrors(data);
  const [first, final] = [rows[0].line?.held, rows[size - 1].line?.held];
  const addStation = (i: number, materials: readonly CellMaterial[]): void => {
    readStation(data, residual, d, i * step);
    const isTelling = !isAtVanishing(measures, along, i);
    for (let c = 0; c < loads.length; c++) {
      setSprings(chain, data, materials, c, along.lengths[i]);
      chain.solve(loads[c], i * size, first?.[c][i] === 1, final?.[c][i] === 1);
      found.add(chain, materials, c, along.weights[i], along.lengths[i], isTelling);
    }
  };
  along.elements.forEach((element, cell) => {
    if (element < 0) return;
    const materials = materialsOf(residual, moduli, d, cell);
    for (let i = cell * along.order; i < (cell + 1) * along.order; i++) addStation(i, materials);
    across.elements.forEach((layer, other) => {
      if (layer >= 0) found.moveTo(errors, weight, d, errors.elementAt(d, element, layer), other);
    });
  });
}

/**
 * By row: its place in a grid's arrays, its cell, its weight, and the distance to the next. And at one station along the
 * waves: |∇u|² of the parameter u, dm, and the measure.
 */
type RowData = Record<"places" | "cells", Int32Array> &
  Record<"weights" | "spacings" | "metric" | "volumes" | "measures", Float64Array>;

function rowDataOf(rows: readonly Row[], { order }: Stations, stride: number): RowData {
  const { length } = rows;
  const [places, cells] = [integers(length), integers(length)];
  rows.forEach(({ station }, r) => {
    places[r] = station * stride;
    cells[r] = Math.floor(station / order);
  });
  return {
    places,
    cells,
    weights: filled(length, (r) => rows[r].weight),
    spacings: filled(length, (r) => (r + 1 < length ? rows[r + 1].parameter - rows[r].parameter : Infinity)),
    metric: floats(length),
    volumes: floats(length),
    measures: floats(length),
  };
}

/** Fills in the station along direction d that begins at `start` in a grid's arrays. */
function readStation(
  { places, metric, volumes, measures }: RowData,
  { tangents, determinant, measure }: Residual,
  d: number,
  start: number,
): void {
  const dx = tangents[1 - d][0];
  const dy = tangents[1 - d][1];
  for (let r = 0; r < places.length; r++) {
    const q = start + places[r];
    metric[r] = (dx[q] * dx[q] + dy[q] * dy[q]) / (determinant[q] * determinant[q]);
    volumes[r] = Math.abs(determinant[q]) * measure[q];
    measures[r] = measure[q];
  }
}

/** The springs of the equation above, for component c and waves with ℓ = `length`. */
function setSprings(
  { grounds, links }: Chain,
  { cells, weights, spacings, metric, volumes, measures }: RowData,
  materials: readonly CellMaterial[],
  c: number,
  length: number,
): void {
  let massBefore = 0;
  let impedanceBefore = 0;
  for (let r = 0; r < grounds.length; r++) {
    const material = materials[cells[r]];
    const mass = material.stiffnesses[c] * metric[r] * volumes[r];
    const impedance = material.impedance * length * measures[r];
    grounds[r] = weights[r] * (mass + material.absorption * volumes[r] * length * length);
    if (r > 0) {
      const square = impedance < impedanceBefore ? impedance * impedance : impedanceBefore * impedanceBefore;
      const link = (2 * square) / ((massBefore + mass) * spacings[r - 1]);
      // A line's error may die away before the next station. It then meets the stiffness of a half-plane.
      links[r - 1] = weights[r - 1] * weights[r] > 0 ? link : Math.sqrt(link * link + square);
    }
    massBefore = mass;
    impedanceBefore = impedance;
  }
}

/** Gathers what solved chains give for each cell that they cross: the energy, and the squares of the largest errors. */
class CellErrors {
  private readonly rows: RowData;
  private readonly energy: Float64Array;
  private readonly flux: Float64Array;
  private readonly value: Float64Array;

  constructor(rows: RowData) {
    this.rows = rows;
    [this.energy, this.flux, this.value] = range(3).map(() => floats(rows.cells.at(-1)! + 1));
  }

  /** Only a station that `isTelling` counts for the largest errors. */
  add(
    { grounds, links, values }: Chain,
    materials: readonly CellMaterial[],
    c: number,
    weight: number,
    length: number,
    isTelling: boolean,
  ): void {
    const { energy, flux, value } = this;
    const { cells, metric, spacings, volumes } = this.rows;
    for (let r = 0; r < values.length; r++) {
      const cell = cells[r];
      const square = values[r] * values[r];
      const stretch = r + 1 < values.length ? values[r + 1] - values[r] : 0;
      const inLink = links[r] * stretch * stretch;
      energy[cell] += weight * (grounds[r] * square + inLink);
      if (!isTelling) continue;
      const { stiffnesses, impedance } = materials[cell];
      const alongWave = stiffnesses[c] * stiffnesses[c] * square * metric[r];
      // At a held side the wave itself vanishes, and only the flux across it is left.
      const acrossWave = (impedance * impedance * inLink) / (stiffnesses[c] * spacings[r] * volumes[r]);
      if (alongWave > flux[cell]) flux[cell] = alongWave;
      if (acrossWave > flux[cell]) flux[cell] = acrossWave;
      if (square * length * length > value[cell]) value[cell] = square * length * length;
    }
  }

  /** Adds one cell's errors to an element, and starts it anew. */
  moveTo(errors: PatchErrors, weight: number, d: number, element: number, cell: number): void {
    errors.add(d, element, weight * this.energy[cell], Math.sqrt(this.flux[cell]), Math.sqrt(this.value[cell]));
    this.energy[cell] = this.flux[cell] = this.value[cell] = 0;
  }
}

/** Turns the x and y of some loads into their parts along the lines and across them. */
function turnToLines(
  [first, second]: readonly Float64Array[],
  [dx, dy]: readonly Float64Array[],
  step: number,
  places: Int32Array,
): void {
  for (let k = 0, start = 0; k < first.length; start += step) {
    for (let r = 0; r < places.length; r++, k++) {
      const q = start + places[r];
      const scale = 1 / Math.sqrt(dx[q] * dx[q] + dy[q] * dy[q]);
      const x = first[k];
      first[k] = scale * (dx[q] * x + dy[q] * second[k]);
      second[k] = scale * (dx[q] * second[k] - dy[q] * x);
    }
  }
}

interface CellMaterial extends Pick<Moduli, "impedance" | "absorption"> {
  readonly stiffnesses: readonly number[];
}

/** What the waves along direction d meet in each cell across them, at the given cell along them. */
function materialsOf(
  { stations, tangents }: Residual,
  moduli: readonly Moduli[],
  d: number,
  cell: number,
): CellMaterial[] {
  const unit = ([dx, dy]: readonly Float64Array[], q: number): number[] => {
    const length = Math.sqrt(dx[q] * dx[q] + dy[q] * dy[q]);
    return [dx[q] / length, dy[q] / length];
  };
  const materials: CellMaterial[] = [];
  for (let other = 0; other < stations[1 - d].elements.length; other++) {
    const [i, j] = d === 0 ? [cell, other] : [other, cell];
    const q = middleOf(stations, i, j);
    const [tx, ty] = unit(tangents[d], q);
    const [ny, nx] = unit(tangents[1 - d], q);
    const own = moduli[j * stations[0].elements.length + i];
    materials.push({
      impedance: own.impedance,
      absorption: own.absorption,
      stiffnesses: own.alongWave(nx, -ny, tx, ty),
    });
  }
  return materials;
}

/** The place, in a grid's arrays, of the station nearest the middle of cell (i, j). */
export const middleOf = ([us, vs]: readonly Stations[], i: number, j: number): number =>
  (j * vs.order + (vs.order >> 1)) * us.points.length + i * us.order + (us.order >> 1);
