// From a fan to its wedges and their data. Each sector is turned so that it begins where the one before it ends, and the
// first at θ = 0. That joins periodic sides, and makes equal corners equal numbers.
import { range } from "../../src/base/collections.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import type { SideReader } from "../estimate/side-states.ts";
import { shortDot } from "../linalg/vectors.ts";
import { turnMatrix } from "../physics/pde.ts";
import { type Corner, type CornerData, orthonormal } from "./angular.ts";
import { type Edge, edgeOf, type Hold } from "./edges.ts";
import { alongRay, type Fan, type Sector } from "./fans.ts";

export interface EdgeData {
  /** The step that given values and jumps force on the solution. */
  readonly misfit: number;
  /** See `Edge`. */
  readonly dataExponent: number;
  readonly reach: number;
}

export interface LoadedCorner extends Corner, CornerData, EdgeData {
  /** The largest measure of its wedges. Moduli and loads are divided by it. */
  readonly measure: number;
}

/** A sector of no angle, at a cusp, counts as this wide. */
export const NARROWEST = 1e-3;
/** Moduli and loads that differ by less than this part are the same. */
export const SAME = 1e-6;

export function cornerOf(reader: SideReader, { sectors, isClosed }: Fan): LoadedCorner {
  const { pde } = reader.field.physics;
  const wedges: { angle: number; moduli: number[][]; isIsotropic: boolean }[] = [];
  const loads: number[][] = [];
  const edges: Edge[][] = [];
  let turned = 0;
  let measure = 0;
  for (const sector of sectors) {
    const { own, moduli, isIsotropic, measure: ownMeasure } = turnedSector(reader, sector, turned);
    const angle = Math.max(sector.angle, NARROWEST);
    const before = edges.at(-1)?.[1].load;
    const load = own[0].load.map((value, c) => value + (before?.[c] ?? 0));
    const last = wedges.at(-1);
    const isUnloaded = Math.hypot(...load) <= SAME * Math.hypot(...own[0].load);
    if (last && isUnloaded && areSame(last.moduli.flat(), moduli.flat())) last.angle += angle;
    else {
      wedges.push({ angle, moduli, isIsotropic });
      loads.push(load);
    }
    edges.push(own);
    turned += angle;
    measure = Math.max(measure, ownMeasure);
  }
  // Rounded coordinates must not make a corner of a straight side.
  const straight = Math.PI * Math.round(turned / Math.PI);
  if (straight > 0 && Math.abs(turned - straight) < SMOOTH_JOINT) {
    for (const wedge of wedges) wedge.angle *= straight / turned;
    turned = straight;
  }
  const ends = [edges[0][0], edges.at(-1)![1]];
  const closure = isClosed
    ? turnMatrix(pde, { cos: Math.cos(turned), sin: Math.sin(turned), shift: [0, 0] })
    : undefined;
  const divided = (rows: readonly (readonly number[])[]): number[][] =>
    rows.map((row) => row.map((value) => value / measure));
  const jump = ends[0].jump.map((_, c) =>
    edges.reduce((sum, [first], k) => sum + (k > 0 || isClosed ? first.jump[c] : 0), 0),
  );
  return {
    wedges: wedges.map((wedge) => ({ ...wedge, moduli: divided(wedge.moduli) })),
    holds: ends.map(({ holds }) => orthonormal(holds.map(({ direction }) => direction))),
    closure,
    loads: divided([...loads, ends[1].load]),
    slopes: ends.map(
      ({ holds, load }) =>
        meet(
          holds.map((hold) => ({ ...hold, value: hold.slope })),
          load.length,
        ).vector,
    ),
    measure,
    misfit: isClosed ? (turned > 2 * Math.PI - SMOOTH_JOINT ? Math.hypot(...jump) : 0) : misfitOf(ends, jump),
    reach: Math.min(reader.model.layout.size, ...edges.flat().map(({ reach }) => reach)),
    dataExponent: Math.min(...edges.flat().map(({ exponent }) => exponent)),
  };
}

export const areSame = (a: readonly number[], b: readonly number[], part: number = SAME): boolean =>
  Math.hypot(...a.map((value, k) => value - b[k])) <= part * Math.hypot(...a);

/** A sector's moduli and its two edges, turned so that it begins at the angle `to`. */
function turnedSector(
  reader: SideReader,
  { rays, stretches, start, angle }: Sector,
  to: number,
): { own: Edge[]; moduli: number[][]; isIsotropic: boolean; measure: number } {
  const { field, moduliAt } = reader;
  const { pde, components, patches, tolerance } = field.physics;
  const [{ patch, from }] = rays;
  const inward = [Math.cos, Math.sin].map((part) => Float64Array.of(tolerance * part(start + angle / 2)));
  const solved = field.space.patches[patch].patch;
  // Just inside the sector, where a material that jumps at the point has its own value.
  const inside = rays.map((ray) => alongRay(solved, ray, 1e-9));
  const point = field.at(patch, inside[0][0] + inside[1][0] - from[0], inside[0][1] + inside[1][1] - from[1]);
  const at = { ...point, inward, jet: point.jet.map((values, k) => (k % 3 === 0 ? values : Float64Array.of(0))) };
  const [[measure]] = patches[patch].measure(at);
  const [material] = moduliAt(patch, at);
  // A temperature or a hoop strain stresses the wedge without any gradient, which loads its edges.
  const prestress = patches[patch].flux(at).map(([value]) => value * measure);

  const motion = { cos: Math.cos(to - start), sin: Math.sin(to - start), shift: [0, 0] as const };
  const turn = turnMatrix(pde, motion);
  const turnVector = (vector: readonly number[]): number[] => turn.map((row) => shortDot(row, vector));
  const plane = [
    [motion.cos, -motion.sin],
    [motion.sin, motion.cos],
  ];
  const turnGradient = range(2 * components).map((i) =>
    range(2 * components).map((j) => turn[i >> 1][j >> 1] * plane[i % 2][j % 2]),
  );
  const halfTurned = turnGradient.map((row) => material.matrix.map((other) => measure * shortDot(row, other)));
  const own = rays.map((ray, end): Edge => {
    const edge = edgeOf(reader, ray, stretches[end]);
    const normal = start + (end === 0 ? -Math.PI / 2 : angle + Math.PI / 2);
    const load = edge.load.map(
      (value, c) => value - prestress[2 * c] * Math.cos(normal) - prestress[2 * c + 1] * Math.sin(normal),
    );
    const holds = edge.holds.map((hold) => ({ ...hold, direction: turnVector(hold.direction) }));
    return { ...edge, holds, load: turnVector(load), jump: turnVector(edge.jump) };
  });
  const moduli = halfTurned.map((row) => turnGradient.map((other) => shortDot(row, other)));
  return { own, moduli, isIsotropic: material.isIsotropic, measure };
}

/** By how much the values on the two ends of an open fan contradict each other, with a jump between them. */
export function misfitOf([first, last]: readonly Edge[], jump: readonly number[]): number {
  const given = ({ value }: Hold): boolean => value !== undefined;
  const carried = last.holds
    .filter(given)
    .map((hold) => ({ ...hold, value: hold.value! - shortDot(hold.direction, jump) }));
  return meet([...first.holds.filter(given), ...carried], jump.length).miss;
}

/** The shortest vector that has the values of some holds, and the most by which one misses what the earlier ones settle. */
function meet(holds: readonly Hold[], components: number): { vector: number[]; miss: number } {
  const settled: (readonly number[])[] = [];
  let vector = range(components).map(() => 0);
  let miss = 0;
  for (const { direction, value = 0 } of holds) {
    const lacking = value - shortDot(direction, vector);
    const fresh = orthonormal([...settled, direction]).at(settled.length);
    if (!fresh) miss = Math.max(miss, Math.abs(lacking) - SMOOTH_JOINT * Math.abs(value));
    else {
      vector = vector.map((entry, c) => entry + (lacking * fresh[c]) / shortDot(fresh, direction));
      settled.push(fresh);
    }
  }
  return { vector, miss };
}
