// What a solution leaves of its equation inside a patch: f + div F, and the jumps of F n where the basis is only continuous.
// The flux is differentiated from its samples, so that no PDE or material needs second derivatives.
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { filled, floats } from "../../src/base/pool.ts";
import type { Field, Points } from "../physics/field.ts";
import { FieldGrid, type SolutionField } from "../space/field.ts";
import { addRow, type Stations } from "./stations.ts";

/** Forces on a line that runs along some stations, for each unit of their parameter. */
export interface LineLoad {
  /** The number of the break of the other direction on which it lies. */
  readonly at: number;
  readonly forces: readonly Float64Array[];
  /** By component, one where that is held. A displacement's are taken along the line and across it. */
  readonly held?: readonly Uint8Array[];
}

/** Arrays over a grid of stations, u running fastest. */
export interface Residual {
  readonly stations: readonly Stations[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** For u and for v, the derivatives of x and y. */
  readonly tangents: readonly (readonly Float64Array[])[];
  readonly determinant: Float64Array;
  readonly measure: Float64Array;
  /** By component, for each unit of the parameters' area. */
  readonly density: readonly Float64Array[];
  /** Those that run along u, and those that run along v. */
  readonly lines: readonly (readonly LineLoad[])[];
  /** Outside the margins: a(u, u), and ∫ |F|² dm. */
  readonly energy: number;
  readonly squares: number;
}

/** `source` gives f dm from the points and the jet, if there is any. */
export function residualOf(
  field: SolutionField,
  index: number,
  stations: readonly Stations[],
  source?: Field,
): Residual {
  const { flux, ...sampled } = sample(field, index, stations, source);
  const { tangents, determinant, density } = sampled;
  const [[xu, yu], [xv, yv]] = tangents;
  density.forEach((values, c) => {
    const [xByU, yByU] = [0, 1].map((k) => slopesAlongU(flux[2 * c + k], stations[0]));
    const [xByV, yByV] = [0, 1].map((k) => slopesAlongV(flux[2 * c + k], stations));
    for (let q = 0; q < values.length; q++) {
      const divergence = yv[q] * xByU[q] - xv[q] * yByU[q] + xu[q] * yByV[q] - yu[q] * xByV[q];
      values[q] += determinant[q] < 0 ? -divergence : divergence;
    }
  });
  return { ...sampled, lines: [0, 1].map((d) => jumpsAlong(d, sampled, flux)) };
}

type Samples = Omit<Residual, "lines">;

/** On one line of stations: `forces` and `thermal` of the physics, and the source. */
interface LineData {
  readonly forces: readonly Float64Array[];
  readonly thermal?: readonly Float64Array[];
  readonly loads?: readonly Float64Array[];
}

/** The density that it gives still lacks the divergence of `flux`, which includes the measure. */
function sample(
  field: SolutionField,
  index: number,
  stations: readonly Stations[],
  source?: Field,
): Samples & { flux: Float64Array[] } {
  const { components } = field.physics;
  const physics = field.physics.patches[index];
  const [us, vs] = stations;
  const width = us.points.length;
  const arrays = (count: number): Float64Array[] => range(count).map(() => floats(width * vs.points.length));
  const grid = new FieldGrid(field, index, us.points, vs.points);
  const { geometry, points } = grid;
  const copied = [points.x, points.y, geometry.x.du, geometry.y.du, geometry.x.dv, geometry.y.dv, geometry.determinant];
  const copies = arrays(copied.length);
  const [measure] = arrays(1);
  const density = arrays(components);
  const flux = arrays(2 * components);
  const ownWeights = filled(width, (i) => (us.elements[Math.floor(i / us.order)] < 0 ? 0 : us.weights[i]));
  const sums = floats(2);
  /** Takes one component from the grid's line, which begins at `row`. */
  const take = (c: number, row: number, lineWeight: number, { forces, thermal, loads }: LineData): void => {
    const k = 3 * c;
    const { jet } = points;
    let energy = 0;
    let squares = 0;
    for (let q = 0; q < width; q++) {
      const area = Math.abs(geometry.determinant[q]);
      const weight = lineWeight * ownWeights[q] * area;
      const onValue = forces[k][q];
      const onX = forces[k + 1][q];
      const onY = forces[k + 2][q];
      energy += weight * (onValue * jet[k][q] + onX * jet[k + 1][q] + onY * jet[k + 2][q]);
      const inX = thermal ? onX + thermal[k + 1][q] : onX;
      const inY = thermal ? onY + thermal[k + 2][q] : onY;
      squares += (weight * (inX * inX + inY * inY)) / measure[row + q];
      flux[2 * c][row + q] = inX;
      flux[2 * c + 1][row + q] = inY;
      density[c][row + q] = area * ((loads ? loads[c][q] : 0) - onValue - (thermal ? thermal[k][q] : 0));
    }
    sums[0] += energy;
    sums[1] += squares;
  };
  vs.weights.forEach((weight, line) => {
    const row = line * width;
    grid.moveTo(line);
    for (let k = 0; k < copied.length; k++) copies[k].set(copied[k], row);
    measure.set(physics.measure(points)[0], row);
    const data = {
      forces: physics.forces(points),
      thermal: physics.thermal?.(points),
      loads: source && finiteValues(source, points, field.physics.tolerance),
    };
    for (let c = 0; c < components; c++) take(c, row, vs.elements[Math.floor(line / vs.order)] < 0 ? 0 : weight, data);
  });
  const [energy, squares] = sums;
  const [x, y, xu, yu, xv, yv, determinant] = copies;
  const tangents = [
    [xu, yu],
    [xv, yv],
  ];
  return { stations, x, y, tangents, determinant, measure, density, flux, energy, squares };
}

/** A source may be infinite on a point or a line that a station happens to hit. It is then read just beside them. */
function finiteValues(source: Field, at: Points, tolerance: number): readonly Float64Array[] {
  try {
    return source(at);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return source({ ...at, x: at.x.map((x) => x + 0.8 * tolerance), y: at.y.map((y) => y + 0.6 * tolerance) });
  }
}

function slopesAlongU(values: Float64Array, { order, breaks, rule: { slopes } }: Stations): Float64Array {
  const out = floats(values.length);
  for (let start = 0, cell = 0; start < values.length; start += order) {
    const scale = 1 / (breaks[cell + 1] - breaks[cell]);
    for (let g = 0, entry = 0; g < order; g++) {
      let sum = 0;
      for (let k = 0; k < order; k++) sum += slopes[entry++] * values[start + k];
      out[start + g] = scale * sum;
    }
    if (++cell === breaks.length - 1) cell = 0;
  }
  return out;
}

function slopesAlongV(values: Float64Array, [us, vs]: readonly Stations[]): Float64Array {
  const { order, rule } = vs;
  const out = floats(values.length);
  for (let line = 0; line < vs.points.length; line++) {
    const g = line % order;
    for (let k = 0; k < order; k++)
      addRow(out, line, rule.slopes[g * order + k] / vs.widthAt(line), values, line - g + k, us.points.length);
  }
  return out;
}

/** In a grid's arrays, the steps to the next station along direction d, and across it. */
export const stridesOf = ([us]: readonly Stations[], d: number): number[] =>
  d === 0 ? [1, us.points.length] : [us.points.length, 1];

/** The jumps of F n on the inner lines along direction d across which the basis has a kink. */
function jumpsAlong(
  d: number,
  { stations, tangents, determinant }: Samples,
  flux: readonly Float64Array[],
): LineLoad[] {
  const { knots, breaks, order, rule } = stations[1 - d];
  const [step, stepAcross] = stridesOf(stations, d);
  const lines: LineLoad[] = [];
  for (let at = 1; at < breaks.length - 1; at++) {
    if (knots.multiplicity(breaks[at]) < knots.degree) continue;
    /** The value at station i of the line, from the cell after it (end 0) or before it (end 1). */
    const limit = (values: Float64Array, i: number, end: number): number => {
      let sum = 0;
      for (let k = 0; k < order; k++)
        sum += rule.ends[end][k] * values[i * step + ((at - end) * order + k) * stepAcross];
      return sum;
    };
    const jump = (values: Float64Array, i: number): number => limit(values, i, 0) - limit(values, i, 1);
    // The tangent, turned anticlockwise and times this sign, points to the cell after the line.
    const sign = Math.sign(determinant[0]) * (d === 0 ? 1 : -1);
    const [dx, dy] = tangents[d];
    const forces = range(flux.length / 2).map((c) =>
      stations[d].points.map(
        (_, i) => sign * (limit(dx, i, 0) * jump(flux[2 * c + 1], i) - limit(dy, i, 0) * jump(flux[2 * c], i)),
      ),
    );
    lines.push({ at, forces });
  }
  return lines;
}
