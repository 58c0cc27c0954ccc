// The quadrature of a patch, as tensor-product blocks. Smooth data takes one block, with Gauss points in every element.
// An element with a narrow peak is subdivided. In a cell that a jump crosses, each line of points is split at the
// jump, and the lines are split where it leaves the cell, so that no rule spans it.
import { formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import { PatchGrid } from "../../geometry/grid.ts";
import { type KnotPair, Patch } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { quote } from "../../src/base/suggest.ts";
import { breaksOf, quadrature, type QuadratureTable, tableRow } from "../../src/spline/table.ts";
import { type Bound, BREAKS, type Data, type Points } from "../physics/field.ts";
import type { Space } from "../space/space.ts";
import {
  type Cell,
  type Demands,
  describeUnresolved,
  findCrossings,
  holdsElements,
  isPlain,
  isTangled,
  leavesOf,
  levelsAt,
  materialJumps,
  mayBreak,
  patchRegion,
  subdivideRegions,
} from "./cells.ts";

/** A grid of quadrature points, with the patch's basis at them. */
export type Block = readonly [u: QuadratureTable, v: QuadratureTable];

export interface Quadrature {
  /** For each patch. */
  readonly blocks: readonly (readonly Block[])[];
  /** For each patch whose material jumps inside its elements, a place where it does. */
  readonly materialJumps: ReadonlyMap<number, Point>;
  /** For each patch, the parameters of peaks that are far narrower than their elements. */
  readonly peaks: readonly (readonly Point[])[];
  /** For each patch, along u and v, the lines on which its elements were subdivided for peaks and fronts. */
  readonly breaks: readonly (readonly (readonly number[])[])[];
  /** A place at which the data varies too finely to be followed. */
  readonly unresolved?: Point;
}

/** How closely an integral is taken. */
export interface Precision {
  /** Gauss points in each direction beyond the degree. */
  readonly extra: number;
  readonly demands: Demands;
  /** An element keeps its own rule if subdividing it for a peak changes its integrals by less than this. */
  readonly agreement: number;
}

export const FOR_ASSEMBLY: Precision = {
  extra: 1,
  demands: { needed: [1e-3, 1e-4], mostSplits: 40_000, wanted: [1e-3, 1e-7], cheapSplits: 1000, singular: true },
  agreement: 1e-4,
};

/** An adapted mesh has long elements where the solution is small, and the tail of a peak in them then limits its accuracy. */
export const FOR_ADAPTED: Precision = {
  extra: 1,
  demands: { ...FOR_ASSEMBLY.demands, wanted: [1e-3, 1e-11], cheapSplits: 3000 },
  agreement: 1e-8,
};

/** For loads that seem not to balance, as a coarse rule may be all that is wrong. */
export const FOR_BALANCE: Precision = { ...FOR_ASSEMBLY, extra: 6 };

/** For the mass of modes with error bars. A long curved element may hold a mode well and still be weighed wrongly. */
export const FOR_BARS: Precision = { ...FOR_ASSEMBLY, extra: 4 };

export const FOR_PRECONDITIONERS: Precision = {
  extra: 1,
  demands: { needed: [3e-2, 1e-2], mostSplits: 1000, wanted: [3e-2, 1e-3], cheapSplits: 50, singular: false },
  agreement: 0.1,
};

export const FOR_NORMS: Precision = {
  extra: 2,
  demands: { needed: [1e-2, 1e-3], mostSplits: 10_000, wanted: [1e-2, 1e-5], cheapSplits: 100, singular: false },
  agreement: 1e-2,
};

/** The Gauss points that the cells of a subdivided element get beyond those of a plain one. */
const MORE_POINTS = 1;
/** Jumps are found to this part of a cell. */
const JUMP_RESOLUTION = 1e-9;

/** The blocks of every patch for some data. */
export function planQuadrature(
  space: Space,
  dataOf: (patch: number) => Data | undefined,
  precision: Precision,
  tolerance: number,
): Quadrature {
  const rough = space.patches.flatMap(({ drawn, knots }, index) => {
    const data = dataOf(index);
    return !data || isPlain(data, drawn.box()) ? [] : [{ index, region: patchRegion(drawn, data, knots) }];
  });
  const { trees, totals, unresolved } = subdivideRegions(
    rough.map(({ region }) => region),
    precision.demands,
  );
  const builders = space.patches.map(({ knots }) => new BlockBuilder(knots, precision, tolerance, totals));
  const treesOf = new Map(rough.map(({ index }, r) => [index, trees[r]]));
  const blocks = builders.map((builder, index) => builder.ofPatch(treesOf.get(index) ?? []));
  const jumps = builders.flatMap(({ materialJump }, index) => (materialJump ? [[index, materialJump] as const] : []));
  return {
    blocks,
    peaks: builders.map(({ peaks }) => peaks),
    breaks: builders.map(({ breaks }) => breaks.map((lines) => [...lines])),
    materialJumps: new Map(jumps),
    unresolved: unresolved?.piece.points[0],
  };
}

class BlockBuilder {
  materialJump?: Point;
  readonly peaks: Point[] = [];
  readonly breaks = [new Set<number>(), new Set<number>()];
  private readonly knots: KnotPair;
  private readonly precision: Precision;
  private readonly tolerance: number;
  private readonly totals: readonly number[];

  constructor(knots: KnotPair, precision: Precision, tolerance: number, totals: readonly number[]) {
    this.totals = totals;
    this.knots = knots;
    this.precision = precision;
    this.tolerance = tolerance;
  }

  ofPatch(trees: readonly Cell[]): Block[] {
    return (
      this.ofCells(trees) ?? [
        [this.table(0, this.knots[0].breakpoints(), 0), this.table(1, this.knots[1].breakpoints(), 0)],
      ]
    );
  }

  /** The blocks of some cells, or nothing if the mesh's own rule serves for all of them. */
  private ofCells(cells: readonly Cell[]): Block[] | undefined {
    const own = cells.map((cell) => (holdsElements(cell) ? this.ofCells(cell.halves ?? []) : this.ofElement(cell)));
    return own.some(Boolean) ? cells.flatMap((cell, k) => own[k] ?? [this.plain(cell)]) : undefined;
  }

  private ofElement(element: Cell): Block[] | undefined {
    const leaves = leavesOf(element);
    const cut = leaves.map((leaf) => (mayBreak(leaf) && !isTangled(leaf) ? this.ofCutCell(leaf, element) : undefined));
    const hasPeak = (cell: Cell): boolean =>
      cell.halves !== undefined &&
      (mayBreak(cell) && !isTangled(cell) ? cell.halves.some(hasPeak) : cell.weight! > this.precision.agreement / 100);
    if (!cut.some(Boolean) && !(hasPeak(element) && this.disagree(element, leaves))) return undefined;
    const finest = leaves.reduce((a, b) => (b.size < a.size || (b.size === a.size && b.weight! > a.weight!) ? b : a));
    if (!cut.some(Boolean) && finest.size < element.size / 64)
      this.peaks.push([between(finest.piece.ranges[0], 0.5), between(finest.piece.ranges[1], 0.5)]);
    for (const { piece } of leaves.filter((leaf) => !mayBreak(leaf)))
      piece.ranges.forEach(([start], d) => this.breaks[d].add(start));
    const isSteep = ({ low, high, doubt, breaks }: Bound): boolean =>
      breaks !== BREAKS.few && low > 0 && doubt > low && high < Infinity;
    if (element.bounds.slice(0, element.region.data.materials).some(isSteep))
      this.materialJump ??= element.piece.points[0];
    return leaves.flatMap((leaf, k) => cut[k] ?? [this.plain(leaf, MORE_POINTS)]);
  }

  /** The blocks of a cell that a switch crosses, or nothing if none does. */
  private ofCutCell(cell: Cell, element: Cell): Block[] | undefined {
    const [us, vs] = cell.piece.ranges;
    const onEdges = [1e-3, 0.999].flatMap((part) => this.crossings(cell, element, 1, between(us, part)));
    const breaks = breaksOf(vs, onEdges);
    let isCut = onEdges.length > 0;
    const blocks = breaks.slice(1).flatMap((end, k): Block[] => {
      const across = this.table(1, [breaks[k], end]);
      const lines = Array.from(across.points, (v) => this.crossings(cell, element, 0, v));
      isCut ||= lines.some((line) => line.length > 0);
      if (lines.every((line) => line.join() === lines[0].join()))
        return [[this.table(0, breaksOf(us, lines[0])), across]];
      return lines.map((line, q) => [this.table(0, breaksOf(us, line)), tableRow(across, q)]);
    });
    return isCut ? blocks : undefined;
  }

  /** Where switches cross one line of a cell, leaving out those on the edge of its element. */
  private crossings({ region, piece }: Cell, element: Cell, d: 0 | 1, other: number): number[] {
    const point = (t: number): Point => (d === 0 ? [t, other] : [other, t]);
    const onEdge = (parameters: Point, margin: (length: number) => number): boolean =>
      ([0, 1] as const).some((axis) => {
        const [start, end] = element.piece.ranges[axis];
        const nearest = Math.min(parameters[axis] - start, end - parameters[axis]);
        return nearest < margin(element.piece.length(axis)) * (end - start);
      });
    const rounding = (length: number): number => Math.min(1e-3, this.tolerance / length);
    return findCrossings((t) => levelsAt(region, ...point(t)), piece.ranges[d], JUMP_RESOLUTION).flatMap(
      ([before, after]) => {
        const isMaterial = materialJumps(region, point(before), point(after));
        // A sliver of another material beside a knot line comes from rounded coordinates, and must not count.
        if (onEdge(point(after), isMaterial ? rounding : () => 2 * JUMP_RESOLUTION)) return [];
        if (isMaterial) this.materialJump ??= firstPoint(region.at(...point(after)));
        return [(before + after) / 2];
      },
    );
  }

  /** Whether ∫ f or ∫ f² over an element differs between its own rule and those of its leaves, and that matters. */
  private disagree(element: Cell, leaves: readonly Cell[]): boolean {
    const { data, at } = element.region;
    const integrals = (cells: readonly Cell[]): number[][] => {
      const sums = element.samples.map(() => [0, 0, 0]);
      for (const [u, v] of cells.map((cell) => this.plain(cell))) {
        u.points.forEach((s, i) =>
          v.points.forEach((t, j) =>
            data.values(at(s, t)).forEach(([value], k) => {
              const weighted = u.weights[i] * v.weights[j] * value;
              sums[k] = [sums[k][0] + weighted, sums[k][1] + Math.abs(weighted), sums[k][2] + weighted * value];
            }),
          ),
        );
      }
      return sums;
    };
    const coarse = integrals([element]);
    const { agreement, demands } = this.precision;
    return integrals(leaves).some(([sum, size, squares], k) => {
      if (!demands.singular && element.bounds[k].doubt === Infinity) return false;
      const change = Math.max(Math.abs(sum - coarse[k][0]) / size, Math.abs(squares - coarse[k][2]) / squares);
      const share = leaves.reduce((all, leaf) => all + leaf.samples[k] * leaf.size, 0) / this.totals[k];
      return change > agreement && change * share > agreement / 100;
    });
  }

  private plain({ piece: { ranges } }: Cell, more: number = 0): Block {
    const [u, v] = ([0, 1] as const).map((d) => {
      const knots = this.knots[d];
      const inner = knots.knots.subarray(knots.span(ranges[d][0]), knots.span(ranges[d][1]) + 1);
      return this.table(d, breaksOf(ranges[d], [...inner]), more);
    });
    return [u, v];
  }

  private table(direction: 0 | 1, breaks: readonly number[], more: number = MORE_POINTS): QuadratureTable {
    const knots = this.knots[direction];
    return quadrature(knots, knots.degree + this.precision.extra + more, breaks);
  }
}

const firstPoint = ({ x, y }: Points): Point => [x[0], y[0]];

export function quadratureWarnings({ materialJumps: jumps, unresolved }: Quadrature, { patches }: Space): string[] {
  const [first] = jumps;
  const others = jumps.size > 1 ? ` and ${jumps.size - 1} more` : "";
  return [
    ...(first
      ? [
          `the material jumps or varies steeply inside the elements of patch ${quote(patches[first[0]].patch.name)}${others}, as near ${formatPoint(first[1])}, which limits the order of convergence; make each material its own patches, or refine the mesh`,
        ]
      : []),
    ...(unresolved ? [describeUnresolved("the material or the source", unresolved)] : []),
  ];
}

/** Visits each line of some blocks of a patch, with its points and the area that each stands for. */
export function forEachLine(
  patch: Patch,
  blocks: readonly Block[],
  visit: (at: Points, areas: Float64Array) => void,
): void {
  for (const [u, v] of blocks) {
    const grid = new PatchGrid(patch, u.points, v.points);
    v.weights.forEach((lineWeight, line) => {
      grid.moveTo(line);
      visit(
        { x: grid.x.value, y: grid.y.value },
        u.weights.map((weight, q) => weight * lineWeight * Math.abs(grid.determinant[q])),
      );
    });
  }
}
