// The errors of a solution, element by element, from its residuals alone.
import { along, SIDES } from "../../geometry/patch.ts";
import { range } from "../../src/base/collections.ts";
import type { KnotVector } from "../../src/spline/knots.ts";
import { breaksOf } from "../../src/spline/table.ts";
import { withBreaks } from "../mesh/breaks.ts";
import type { Stretch } from "../model/sides.ts";
import type { Field } from "../physics/field.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import type { SolutionField } from "../space/field.ts";
import { PatchErrors } from "./errors.ts";
import { type LineLoad, type Residual, residualOf } from "./residual.ts";
import { type SideReader, SideResidual } from "./sides.ts";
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

/** With more cells than this in a direction, p + 1 stations in each are enough. Fewer get one more. */
const MANY_CELLS = 12;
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
        const middles = range(vs.elements.length).flatMap((j) =>
          range(us.elements.length).map((i) => middleOf([us, vs], i, j)),
        );
        const [x, y] = [residual.x, residual.y].map((values) => Float64Array.from(middles, (q) => values[q]));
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
  { quadrature, stretches }: Subject,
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
  const key = [knots.knots, elements, breaks].join(";");
  if (!known.has(key))
    known.set(key, windowsOf(knots, elements, breaks, knots.degree + (elements.length > MANY_CELLS ? 1 : 2)));
  return known.get(key)!;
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
  const { components } = subject.field.physics;
  return [0, 1].flatMap((end) => {
    if (across.breaks.at(-end) !== across.knots.knots.at(-end)) return [];
    const forces = range(components).map(() => new Float64Array(points.length));
    const held = range(components).map(() => new Uint8Array(points.length));
    for (const stretch of subject.stretches[4 * index + SIDES.indexOf(`${d === 0 ? "v" : "u"}${end === 0 ? 0 : 1}`)]) {
      const from = points.findIndex((t) => t > stretch.range[0]);
      const to = points.findLastIndex((t) => t < stretch.range[1]) + 1;
      if (from < 0 || to <= from) continue;
      const side = new SideResidual(subject, stretch, points.subarray(from, to));
      const { speed, measure, impedance, lengths } = side.state;
      side.held.forEach((values, c) => held[c].set(values, from));
      for (let q = 0, i = from; i < to; q++, i++) {
        // An axis of revolution has no area.
        if (!(measure[q] > 0 && speed[q] > 0)) continue;
        let force = 0;
        let gap = 0;
        for (let c = 0; c < components; c++) {
          forces[c][i] = side.forces[c][q] * speed[q];
          force += side.forces[c][q] ** 2;
          gap += side.gaps[c][q] ** 2;
        }
        const element = elements[Math.floor(i / order)];
        if (element < 0) continue;
        const energy = side.gapStiffness[q] * gap;
        const flux = Math.sqrt(force + (energy * impedance[q]) / lengths[q]) / measure[q];
        errors.add(
          d,
          errors.elementAt(d, element, across.elements.at(-end)!),
          energy * speed[q] * weights[i],
          flux,
          Math.sqrt(gap),
        );
      }
    }
    return [{ at: end * (across.breaks.length - 1), forces, held }];
  });
}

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
