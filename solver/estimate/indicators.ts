// The errors of a solution, element by element, from its residuals alone.
import { along, type Patch, SIDES } from "../../geometry/patch.ts";
import { range } from "../../src/base/collections.ts";
import { filled, floats } from "../../src/base/pool.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf } from "../../src/spline/table.ts";
import { withBreaks } from "../mesh/breaks.ts";
import type { Stretch } from "../model/sides.ts";
import type { Field } from "../physics/field.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import type { SolutionField } from "../space/field.ts";
import { PatchErrors } from "./errors.ts";
import { type LineLoad, type Residual, residualOf } from "./residual.ts";
import type { SideReader } from "./side-states.ts";
import { type PointResidual, sideResiduals } from "./sides.ts";
import { type Stations, windowsOf } from "./stations.ts";
import { addWaves, middleOf } from "./waves.ts";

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
  /** a(u, u) of the volume, ∫ |u|² dm, and the materials' impedance, averaged with the energy as the weight. */
  readonly energy: number;
  readonly squares: number;
  readonly impedance: number;
}

/** Peaks and fronts of the data may add so many cells to a direction. */
const MOST_ADDED = 120;

export function indicatorsOf(subject: Subject): Indicators {
  const { field, moduliAt } = subject;
  const known = new Map<string, Stations[]>();
  let energy = 0;
  let squares = 0;
  let weighted = 0;
  const patches = field.space.patches.map(({ knots }, index) => {
    const errors = new PatchErrors([0, 1].map((d) => elementBreaks(field, index, d)));
    const [alongU, alongV] = knots.map((vector, d) => stationsOf(subject, index, d, vector, errors.breaks[d], known));
    for (const us of alongU) {
      for (const vs of alongV) {
        const residual = residualOf(field, index, [us, vs], subject.sourceOn(index));
        const columns = us.elements.length;
        const [x, y] = [residual.x, residual.y].map((values) =>
          filled(
            columns * vs.elements.length,
            (cell) => values[middleOf(residual.stations, cell % columns, Math.floor(cell / columns))],
          ),
        );
        const moduli = moduliAt(index, { x, y });
        for (const d of [0, 1])
          addWaves(
            errors,
            residual,
            d,
            sideLoads(subject, index, residual.stations, d, errors),
            moduli,
            field.physics.pde.isVector,
          );
        addVolumes(errors, residual);
        energy += residual.energy;
        squares += residual.squares;
        weighted += (residual.energy * moduli.reduce((sum, { impedance }) => sum + impedance, 0)) / moduli.length;
      }
    }
    return errors;
  });
  return { patches, energy, squares, impedance: weighted / energy };
}

/** The ends of the elements of a field and of its heat problem. */
function elementBreaks({ space, companions: { heat } }: SolutionField, index: number, d: number): number[] {
  const knots = space.patches[index].knots[d];
  return heat ? withBreaks(knots.breakpoints(), heat.space.patches[index].knots[d].breakpoints()) : knots.breakpoints();
}

/** Patches with the same knots share their stations, through `known`. */
function stationsOf(
  { field, quadrature, stretches }: Subject,
  index: number,
  d: number,
  knots: KnotVector,
  elements: readonly number[],
  known: Map<string, Stations[]>,
): Stations[] {
  const sides = stretches.slice(4 * index, 4 * index + 4).flat();
  const onSides = sides.flatMap(({ side, breaks }) => (along(side.name) === d ? breaks : []));
  const added = breaksOf([knots.start, knots.end], [...quadrature.breaks[index][d], ...onSides]);
  const stride = Math.ceil(added.length / MOST_ADDED);
  const breaks = withBreaks(
    elements,
    added.filter((_, k) => k % stride === 0),
  );
  const order = knots.degree + extraStations(field.space.patches[index].drawn, d, elements);
  const key = `${order} ${knots.knots.join()} ${elements.length} ${breaks.join()}`;
  if (!known.has(key)) known.set(key, windowsOf(knots, elements, breaks, order));
  return known.get(key)!;
}

/**
 * The stations of a cell beyond the degree. On one element a symmetry may cancel the error's leading term, so that the
 * next is needed. On an arc the flux is no polynomial, and what its samples miss must stay below the true error.
 */
function extraStations({ knots, net, rational }: Patch, d: number, elements: readonly number[]): number {
  const least = elements.length > 2 ? 1 : 2;
  if (!rational) return least;
  const step = d === 0 ? 3 : 3 * knots[0].count;
  let spread = 0;
  for (let k = 2; k + step < net.length; k += 3)
    if (d === 1 || (k + 1) % (3 * knots[0].count) > 0)
      spread = Math.max(spread, Math.abs(Math.log(net[k + step] / net[k])));
  // The middle weight of an arc of the angle φ is cos φ/2 times those of its ends.
  const widest =
    elements.reduce((most, end, k) => Math.max(most, end - (elements[k - 1] ?? end)), 0) /
    (knots[d].end - knots[d].start);
  const angle = Math.sqrt(8 * spread) * Math.min(1, widest * knots[d].spans.length);
  return Math.max(least, angle > 0.6 ? 6 : angle > 0.3 ? 4 : angle > 0.1 ? 3 : angle > 0 ? 2 : 1);
}

/** The loads on those sides of the patch that run along direction d of some stations. It adds the errors of their gaps. */
function sideLoads(
  subject: Subject,
  index: number,
  stations: readonly Stations[],
  d: number,
  errors: PatchErrors,
): LineLoad[] {
  const { points, weights, elements, order } = stations[d];
  const across = stations[1 - d];
  const { components, pde } = subject.field.physics;
  return [0, 1].flatMap((end) => {
    if (across.breaks.at(-end) !== across.knots.knots.at(-end)) return [];
    const forces = range(components).map(() => floats(points.length));
    const held = range(components).map(() => new Uint8Array(points.length));
    for (const stretch of subject.stretches[4 * index + SIDES.indexOf(`${d === 0 ? "v" : "u"}${end === 0 ? 0 : 1}`)]) {
      const from = points.findIndex((t) => t > stretch.range[0]);
      const to = points.findLastIndex((t) => t < stretch.range[1]) + 1;
      if (from < 0 || to <= from) continue;
      const { at, residuals } = sideResiduals(subject, stretch, points.subarray(from, to));
      residuals.forEach((residual, q) => {
        const i = from + q;
        // An axis of revolution has no area.
        if (!(residual.state.measure > 0 && at.speed[q] > 0)) return;
        for (let c = 0; c < components; c++) forces[c][i] = residual.force[c] * at.speed[q];
        for (const c of residual.heldComponents(pde.isVector)) held[c][i] = 1;
        const element = elements[Math.floor(i / order)];
        if (element >= 0)
          addGap(
            errors,
            d,
            errors.elementAt(d, element, across.elements.at(-end)!),
            residual,
            at.speed[q] * weights[i],
          );
      });
    }
    return [{ at: end * (across.breaks.length - 1), forces, held }];
  });
}

/** Adds the error of a gap on some length of a side. The force there is itself an error of the flux. */
function addGap(errors: PatchErrors, d: number, element: number, residual: PointResidual, length: number): void {
  const { state } = residual;
  const [force, gap] = [squared(residual.force), squared(residual.gap)];
  const energy = residual.gapStiffness * gap;
  const flux = Math.sqrt(force + (energy * state.impedance) / state.length) / state.measure;
  errors.add(d, element, energy * length, flux, Math.sqrt(gap));
}

const squared = (vector: readonly number[]): number => vector.reduce((sum, value) => sum + value * value, 0);

function addVolumes(errors: PatchErrors, { stations: [us, vs], determinant, measure }: Residual): void {
  for (let j = 0, q = 0; j < vs.points.length; j++) {
    const row = vs.elements[Math.floor(j / vs.order)];
    for (let i = 0; i < us.points.length; i++, q++) {
      const column = us.elements[Math.floor(i / us.order)];
      if (row >= 0 && column >= 0)
        errors.volume[errors.elementAt(0, column, row)] +=
          us.weights[i] * vs.weights[j] * Math.abs(determinant[q]) * measure[q];
    }
  }
}
