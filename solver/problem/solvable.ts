// Which rigid motions the conditions leave free.
import { Matrix } from "ml-matrix";
import { boundingBox, diagonal } from "../../geometry/box.ts";
import { controlPoints, type Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { movePoint, turnMatrix } from "../../geometry/motion.ts";
import { connectedParts, nameOfPart } from "../../geometry/parts.ts";
import { Patch } from "../../geometry/patch.ts";
import { outwardNormal, type Segment } from "../../geometry/sides.ts";
import { InputError } from "../../src/base/errors.ts";
import { breaksOf, subdivide } from "../../src/spline/table.ts";
import type { BoundaryCondition } from "../assembly/boundary.ts";
import { sidePoints } from "../mesh/trace.ts";
import { IMPLIED } from "./conditions.ts";
import type { Model } from "./model.ts";

/** A connected part that can move. */
export interface FreeBody {
  readonly patches: readonly number[];
  /** The free motions at a point of one of its patches, each by component. */
  readonly motions: (patch: number, point: Point) => number[][];
  /** Values at points that take just those motions away. */
  readonly pins: BoundaryCondition[];
  readonly name: string;
  readonly words: string;
}

/** Refuses a faulty geometry, and unless they are allowed, parts that can move freely. It returns those. */
export function requireSolvable(model: Model, allowsFree: boolean): FreeBody[] {
  const [fault] = model.layout.faults;
  if (fault) throw new InputError(fault.message, { path: ["geometry", "patches", fault.patch] });
  const bodies = freeBodies(model);
  if (allowsFree || bodies.length === 0) return bodies;
  // With several parts, the geometry's warnings tell why they are apart.
  const causes = model.layout.parts.length > 1 ? model.layout.warnings.slice(0, 1) : [];
  throw new InputError([describeFree(bodies[0], model), ...causes].join(". Note that "), { path: ["boundary"] });
}

export function describeFree({ name, words }: FreeBody, { layout }: Model): string {
  const hint = layout.parts.length > 1 ? "close the gap to its neighbours, " : "";
  return `${name} is not held and can move freely: it can ${words}; give a side or a "point" of it a "value", ${hint}or set "free": true if its loads balance`;
}

export function freeBodies(model: Model): FreeBody[] {
  const { layout, physics } = model;
  const { pde, components } = physics;
  // Pieces that only periodic sides join move on their own, within what those allow.
  const pieces = connectedParts(
    layout.patches.length,
    layout.interfaces.filter(({ period }) => !period),
  );
  const pieceOf = new Map(pieces.flatMap((members) => members.map((patch) => [patch, members[0]] as const)));
  const count = pde.rigid([0, 0]).length;
  return layout.parts.flatMap((patches): FreeBody[] => {
    const own = [...new Set(patches.map((patch) => pieceOf.get(patch)!))];
    const corners = patches.flatMap((patch) => cornersOf(layout.patches[patch], patch));
    const box = boundingBox(patches.flatMap((patch) => controlPoints(layout.patches[patch].net)));
    const [centre, size] = [[(box.minX + box.maxX) / 2, (box.minY + box.maxY) / 2], diagonal(box)];
    const rigid = (patch: number, [x, y]: Point): number[][] => {
      const motions = pde.rigid([(x - centre[0]) / size, (y - centre[1]) / size]);
      return own.flatMap((piece) =>
        motions.map((motion) => (piece === pieceOf.get(patch) ? motion : motion.map(() => 0))),
      );
    };
    const held = pivotedBasis(restraints(model, new Set(patches), rigid), layout.tolerance / size).basis;
    const free = pivotedBasis(Matrix.eye(own.length * count).to2DArray(), 1e-3, held).basis.slice(held.length);
    if (free.length === 0) return [];
    const motions = (patch: number, point: Point): number[][] => {
      const all = rigid(patch, point);
      return free.map((factors) =>
        all[0].map((_, c) => factors.reduce((sum, factor, k) => sum + factor * all[k][c], 0)),
      );
    };
    const candidates = corners.flatMap(({ location, point }) =>
      Array.from({ length: components }, (_, c) => motions(location.patch, point).map((motion) => motion[c])),
    );
    const pins = pivotedBasis(candidates, 1e-12).chosen.map((k): BoundaryCondition => ({
      entry: IMPLIED,
      kind: "value",
      role: "prescribes",
      components: [k % components],
      parts: [],
      points: [{ location: corners[Math.floor(k / components)].location, values: [0] }],
    }));
    const place = ([x, y]: Point): Point => [snap(centre[0] + size * x), snap(centre[1] + size * y)];
    const snap = (value: number): number => (Math.abs(value) <= layout.tolerance ? 0 : value);
    const words = own.length === 1 ? pde.nameMotion(free, place) : "move without strain";
    return [{ patches, motions, pins, name: nameOfPart(layout.patches, patches), words }];
  });
}

/** Some points of a patch that are not all in one line, even if it closes on itself. */
function cornersOf(patch: Patch, index: number): { location: Location; point: Point }[] {
  const [us, vs] = patch.knots.map(({ start, end }) => [start, end, start + 0.4 * (end - start)]);
  return us.flatMap((u) =>
    vs.map((v) => {
      const { x, y } = patch.at(u, v);
      return { location: { patch: index, u, v, distance: 0 }, point: [x, y] satisfies Point };
    }),
  );
}

/** For each thing that holds some patches, how much each rigid motion goes against it. */
function restraints(
  { layout, physics, conditions }: Model,
  patches: ReadonlySet<number>,
  rigid: (patch: number, point: Point) => number[][],
): number[][] {
  const rows: number[][] = [];
  const hold = (patch: number, point: Point, components: readonly number[]): void => {
    const motions = rigid(patch, point);
    for (const c of components) rows.push(motions.map((motion) => motion[c]));
  };
  const samples = ({ side, range }: Segment): number[] =>
    subdivide(range, (side.curve.knots.degree + 1) * side.curve.knots.spans.length);
  for (const { role, components, parts, points } of conditions.filter((condition) => condition.role !== "loads")) {
    for (const {
      location: { patch, u, v },
    } of points.filter(({ location }) => patches.has(location.patch))) {
      const { x, y } = layout.patches[patch].at(u, v);
      hold(patch, [x, y], components);
    }
    for (const part of parts.filter(({ side }) => patches.has(side.patch))) {
      const { side, breaks } = part;
      const at = sidePoints(side, subdivide(breaksOf(part.range, [...samples(part), ...breaks]), 2));
      const acting =
        role === "resists" ? components.filter((c) => part.data(at)[c].some((stiffness) => stiffness > 0)) : components;
      for (const t of samples(part)) {
        const point = side.curve.point(t);
        const [nx, ny] = outwardNormal(side, t);
        // A normal is less exact than a point, so it counts for less.
        if (role === "slides") rows.push(rigid(side.patch, point).map(([x, y]) => (x * nx + y * ny) / 30));
        else hold(side.patch, point, acting);
      }
    }
  }
  for (const { first, second, period } of layout.interfaces) {
    if (!period || !patches.has(first.side.patch)) continue;
    for (const point of samples(second).map((t) => second.side.curve.point(t))) {
      const [here, there] = [rigid(first.side.patch, movePoint(period.motion, point)), rigid(second.side.patch, point)];
      turnMatrix(period.motion, physics.components).forEach((row, c) =>
        rows.push(
          here.map((motion, k) => row.reduce((rest, factor, d) => rest - factor * there[k][d], motion[c]) / 10),
        ),
      );
    }
  }
  // A term in a component's own value, such as absorption, holds it.
  for (const patch of patches) {
    const { outputs } = physics.patches[patch].stiffness;
    hold(
      patch,
      [0, 0],
      [...Array(physics.components).keys()].filter((c) => outputs[3 * c][3 * c] !== undefined),
    );
  }
  return rows;
}

/** Extends an orthonormal basis by Gram–Schmidt, always with the row that it misses most, until none is missed by more than `least`. */
function pivotedBasis(
  rows: readonly (readonly number[])[],
  least: number,
  start: readonly number[][] = [],
): { basis: number[][]; chosen: number[] } {
  const without = (row: readonly number[], unit: readonly number[]): number[] => {
    const share = row.reduce((sum, value, k) => sum + value * unit[k], 0);
    return row.map((value, k) => value - share * unit[k]);
  };
  const [basis, chosen] = [[...start], [] as number[]];
  for (let left = rows.map((row) => start.reduce(without, [...row])); ;) {
    const sizes = left.map((row) => Math.hypot(...row));
    const best = sizes.reduce((most, size, k) => (size > sizes[most] ? k : most), 0);
    if (!(sizes[best] > least) || basis.length === rows[0].length) return { basis, chosen };
    basis.push(left[best].map((value) => value / sizes[best]));
    chosen.push(best);
    left = left.map((row) => without(row, basis.at(-1)!));
  }
}
