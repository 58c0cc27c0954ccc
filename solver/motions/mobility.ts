// Which rigid motions the conditions leave free.
import { Matrix } from "ml-matrix";
import type { Point } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import { nameOfPart } from "../../geometry/parts.ts";
import { Patch } from "../../geometry/patch.ts";
import { range } from "../../src/base/collections.ts";
import { InputError } from "../../src/base/errors.ts";
import { type Condition, PRESCRIBE } from "../conditions/condition.ts";
import { rigidIn } from "../constraints/rigid-motions.ts";
import { extendBasis } from "../linalg/basis.ts";
import type { Model } from "../model/model.ts";
import type { Space } from "../space/space.ts";
import { IMPLIED } from "../terms/term.ts";
import { partsOf, softestOf, type SoftHold } from "./bodies.ts";
import { firmRestraints, type RigidMotions, softRestraints } from "./restraints.ts";

/** A connected part that can move. */
export interface FreeBody {
  readonly patches: readonly number[];
  /** The free motions at a point of one of its patches, each by component. */
  readonly motions: RigidMotions;
  /** Values at points that take just those motions away. */
  readonly pins: Condition[];
  readonly name: string;
  readonly words: string;
}

export interface Mobility {
  readonly bodies: FreeBody[];
  readonly softHolds: SoftHold[];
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

/** Which parts can move, and which are held only softly. */
export function mobilityOf(model: Model, space: Space): Mobility {
  const { layout, physics } = model;
  const mobility: Mobility = { bodies: [], softHolds: [] };
  for (const { patches, frame, bodyOf, layers, softHolds } of partsOf(model, space)) {
    const name = nameOfPart(layout.patches, patches);
    const members = [...new Set(patches.map(bodyOf))];
    mobility.softHolds.push(...softHolds);
    /** Some numbers for the motions of one patch's body, among those of all the part's bodies. */
    const spread = <T>(patch: number, values: T[], zero: T): T[] =>
      members.flatMap((body) => (body === bodyOf(patch) ? values : values.map(() => zero)));
    const rigid: RigidMotions = (patch, point) =>
      spread(patch, rigidIn(physics.pde, frame, point), range(physics.components).fill(0));
    const count = rigid(patches[0], frame.centre).length;
    const least = layout.tolerance / frame.size;

    const firm = extendBasis([], firmRestraints(model, new Set(patches), rigid), least).added;
    if (firm.length === count) continue;
    const soft = softRestraints(model, space, patches, frame).map(({ patch, row, ...rest }) => ({
      ...rest,
      row: spread(patch, row, 0),
    }));
    for (const { patch, against, row, stiffness } of layers) {
      const other = spread(against, row, 0);
      soft.push({ row: spread(patch, row, 0).map((value, k) => value - other[k]), stiffness });
    }
    const rows = soft.map(({ row }) => row);
    const held = [...firm, ...extendBasis(firm, rows, least).added];
    // What a unit vector has beyond the held motions is either round-off or of the order of one.
    const free = extendBasis(held, Matrix.eye(count).to2DArray(), 1e-3).added;
    const softest = softestOf(soft, [...firm, ...free]);
    if (softest) mobility.softHolds.push({ name, patches, stiffness: softest });
    if (free.length === 0) continue;

    const motions: RigidMotions = (patch, point) => {
      const all = rigid(patch, point);
      return free.map((factors) =>
        all[0].map((_, c) => factors.reduce((sum, factor, k) => sum + factor * all[k][c], 0)),
      );
    };
    const snapped = (value: number): number => (Math.abs(value) <= layout.tolerance ? 0 : value);
    const place = ([x, y]: Point): Point => [
      snapped(frame.centre[0] + frame.size * x),
      snapped(frame.centre[1] + frame.size * y),
    ];
    // Only the bodies that move are named, and the motion of a single one is put in words.
    const each = count / members.length;
    const factorsOf = (body: number): number[][] =>
      free.map((factors) => factors.slice(members.indexOf(body) * each).slice(0, each));
    const moving = members.filter((body) =>
      factorsOf(body)
        .flat()
        .some((factor) => Math.abs(factor) > 1e-3),
    );
    const words = moving.length === 1 ? physics.pde.nameMotion(factorsOf(moving[0]), place) : "move without strain";
    const movingName = nameOfPart(
      layout.patches,
      patches.filter((patch) => moving.includes(bodyOf(patch))),
    );
    mobility.bodies.push({ patches, motions, pins: pinsOf(model, patches, motions), name: movingName, words });
  }
  return mobility;
}

/** One value at a point for each motion, where it moves most. */
function pinsOf({ layout, physics }: Model, patches: readonly number[], motions: RigidMotions): Condition[] {
  const candidates = patches
    .flatMap((patch) => cornersOf(layout.patches[patch], patch))
    .flatMap((corner) => range(physics.components).map((component) => ({ ...corner, component })));
  const rows = candidates.map(({ location, point, component }) =>
    motions(location.patch, point).map((motion) => motion[component]),
  );
  return extendBasis([], rows, 0).chosen.map((k) => {
    const { point, location, component } = candidates[k];
    return {
      entry: IMPLIED,
      key: "pin",
      action: PRESCRIBE,
      components: [component],
      parts: [],
      points: [{ point, location, values: [0] }],
    };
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
