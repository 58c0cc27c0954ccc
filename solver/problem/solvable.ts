// Which rigid motions the conditions leave free.
import { Matrix } from "ml-matrix";
import { boundingBox, diagonal } from "../../geometry/box.ts";
import { controlPoints, type Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { connectedParts, nameOfPart } from "../../geometry/parts.ts";
import { Patch } from "../../geometry/patch.ts";
import { groupBy } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import type { BoundaryCondition } from "../assembly/boundary.ts";
import { type Spring, springsOf } from "../assembly/springs.ts";
import type { Space } from "../mesh/space.ts";
import { IMPLIED } from "./conditions.ts";
import type { Model } from "./model.ts";
import { resistancesOf, stiffnessOf } from "./resistance.ts";
import { firmRestraints, softRestraints } from "./restraints.ts";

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

/** A part with a motion that only a weak spring or absorption resists. */
export interface WeakHold {
  readonly name: string;
  readonly patches: readonly number[];
  /** The energy of that motion, at unit size. */
  readonly stiffness: number;
}

export interface Mobility {
  readonly bodies: FreeBody[];
  readonly weakHolds: WeakHold[];
}

/** Below this part of a material's stiffness, the rounding of K may be felt beside a spring. */
const WEAK = 1e-5;

export function requireSoundGeometry({ layout }: Model): void {
  const [fault] = layout.faults;
  if (fault) throw new InputError(fault.message, { path: ["geometry", "patches", fault.patch] });
}

export function requireHeld(model: Model, bodies: readonly FreeBody[]): void {
  if (bodies.length === 0) return;
  // With several parts, the geometry's warnings tell why they are apart.
  const causes = model.layout.parts.length > 1 ? model.layout.warnings.slice(0, 1) : [];
  throw new InputError([describeFree(bodies[0], model), ...causes].join(". Note that "), { path: ["boundary"] });
}

export function describeFree({ name, words }: FreeBody, { layout }: Model): string {
  const hint = layout.parts.length > 1 ? "close the gap to its neighbours, " : "";
  return `${name} is not held and can move freely: it can ${words}; give a side or a "point" of it a "value", ${hint}or set "free": true if its loads balance`;
}

/** Which parts can move, and which nearly can. */
export function mobilityOf(model: Model, space: Space): Mobility {
  const { layout, physics } = model;
  const { pde, components } = physics;
  // Pieces that only periodic sides join move on their own, within what those allow.
  const pieces = connectedParts(
    layout.patches.length,
    layout.interfaces.filter(({ period }) => !period),
  );
  const pieceOf = new Map(pieces.flatMap((members) => members.map((patch) => [patch, members[0]] as const)));
  const count = pde.rigid([0, 0]).length;
  const weakHolds: WeakHold[] = [];
  let springs: Map<number, Spring[]> | undefined;
  const bodies = layout.parts.flatMap((patches): FreeBody[] => {
    const name = nameOfPart(layout.patches, patches);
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
    const firm = pivotedBasis(firmRestraints(model, new Set(patches), rigid), layout.tolerance / size).basis;
    if (firm.length === own.length * count) return [];

    springs ??= groupBy(springsOf(space, components, model.conditions), ({ patch }) => patch);
    const materials = patches.map((patch) => stiffnessOf(model, patch));
    const soft = patches.flatMap((patch, k) =>
      resistancesOf(model, space, patch, springs!.get(patch) ?? [], (point) => rigid(patch, point)).flatMap(
        (energies) => softRestraints(energies, materials[k]),
      ),
    );
    const held = pivotedBasis(
      soft.map(({ row }) => row),
      layout.tolerance / size,
      firm,
    ).basis;
    const free = pivotedBasis(Matrix.eye(own.length * count).to2DArray(), 1e-3, held).basis.slice(held.length);
    const weighted = soft.map(({ row, stiffness }) => row.map((value) => value * Math.sqrt(stiffness)));
    const stiffness = pivotedBasis(weighted, 0, [...firm, ...free]).last ** 2;
    if (materials.some((material) => stiffness < WEAK * material)) weakHolds.push({ name, patches, stiffness });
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
    return [{ patches, motions, pins, name, words }];
  });
  return { bodies, weakHolds };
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

/**
 * Extends an orthonormal basis by Gram–Schmidt, always with the row that it misses most, until none is missed by more
 * than `least`. `last` is by how much it missed the last row that it took.
 */
function pivotedBasis(
  rows: readonly (readonly number[])[],
  least: number,
  start: readonly number[][] = [],
): { basis: number[][]; chosen: number[]; last: number } {
  const without = (row: readonly number[], unit: readonly number[]): number[] => {
    const share = row.reduce((sum, value, k) => sum + value * unit[k], 0);
    return row.map((value, k) => value - share * unit[k]);
  };
  const [basis, chosen] = [[...start], [] as number[]];
  let last = Infinity;
  for (let left = rows.map((row) => start.reduce(without, [...row])); ;) {
    const sizes = left.map((row) => Math.hypot(...row));
    const best = sizes.reduce((most, size, k) => (size > sizes[most] ? k : most), 0);
    if (!(sizes[best] > least) || basis.length === rows[0].length) return { basis, chosen, last };
    last = sizes[best];
    basis.push(left[best].map((value) => value / sizes[best]));
    chosen.push(best);
    left = left.map((row) => without(row, basis.at(-1)!));
  }
}
