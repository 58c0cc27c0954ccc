// The supports that act on rigid stretches, and the ways in which they may not do what was meant.
import { distance, type Point } from "../../geometry/curve.ts";
import { between, isNearAny, outwardNormal, type Side } from "../../geometry/sides.ts";
import { groupBy } from "../../src/base/collections.ts";
import { subdivide } from "../../src/spline/table.ts";
import type { Condition } from "../conditions/condition.ts";
import { frameOfStretches, motionsAlong, rigidIn } from "../constraints/rigid-motions.ts";
import { extendBasis } from "../linalg/basis.ts";
import type { SolutionField } from "../space/field.ts";
import { traceOf } from "../space/trace.ts";
import { traceValues } from "./interfaces.ts";
import { noticedIn } from "./noticed.ts";

/** A point at which a support holds rigid stretches. */
interface Guide {
  readonly entry: number;
  /** False if the support only ends there. */
  readonly liesOn: boolean;
  readonly isPoint: boolean;
  /** For each direction that it holds, how far each rigid motion goes in it. */
  readonly rows: readonly number[][];
}

/** A motion that goes against a support by less than the first is free. Up to the second, only a flaw in the shape holds it. */
const [FREE, BARELY_HELD] = [2e-5, 1e-2];
const SAMPLES = 12;

export function guideWarnings(conditions: readonly Condition[], field: SolutionField): string[] {
  if (!field.physics.pde.isVector) return [];
  return conditions
    .filter(({ action }) => action.joins)
    .flatMap((rigid) => {
      const guides = guidesOf(rigid, conditions, field);
      const name = `boundary[${rigid.entry}].rigid`;
      return [...tilted(name, guides, rigid, field), ...barelyHeld(name, guides), ...heldTwice(name, guides)];
    });
}

function guidesOf({ parts: stretches }: Condition, conditions: readonly Condition[], field: SolutionField): Guide[] {
  const { pde, components, tolerance } = field.physics;
  const frame = frameOfStretches(stretches);
  const ends = stretches.flatMap(({ side, range }) => range.map((t) => side.curve.point(t)));
  const bySide = groupBy(stretches, ({ side }) => side);
  const isRigid = (side: Side, t: number): boolean =>
    bySide.get(side)?.some(({ range: [from, to] }) => from < t && t < to) ?? false;

  return conditions.flatMap((condition) => {
    const { action, entry, parts, points } = condition;
    if (!action.holds) return [];
    const rowsAt = (point: Point, normal: Point): number[][] =>
      action.holds!(condition, components, normal).map((direction) =>
        motionsAlong(direction, rigidIn(pde, frame, point)).map((part) => part / Math.hypot(...direction)),
      );
    const onSides = parts.flatMap(({ side, range }) =>
      subdivide(range, SAMPLES).flatMap((t, k) => {
        const point = side.curve.point(t);
        const isEnd = k === 0 || k === SAMPLES;
        // An end lies on them if the stretch next to it does.
        const liesOn = isRigid(side, between(range, (Math.min(k, SAMPLES - 1) + 0.5) / SAMPLES));
        if (!liesOn && !(isEnd && ends.some((end) => distance(end, point) <= 2 * tolerance))) return [];
        return [{ entry, liesOn, isPoint: false, rows: rowsAt(point, outwardNormal(side, t)) }];
      }),
    );
    const onPoints = points
      .filter(({ point }) => isNearAny(stretches, point, 2 * tolerance))
      .map(({ point }) => ({ entry, liesOn: true, isPoint: true, rows: rowsAt(point, [0, 0]) }));
    return [...onSides, ...onPoints];
  });
}

/** How firmly some guides hold each independent motion: by the part of its row that the rows before do not span. */
const holdsOf = (guides: readonly Guide[]): number[] =>
  extendBasis(
    [],
    guides.flatMap(({ rows }) => rows),
    FREE,
  ).misses;

/** A plane of symmetry that ends at a platen holds it in one point, about which it can still turn. */
function tilted(name: string, guides: readonly Guide[], { parts }: Condition, field: SolutionField): string[] {
  if (!guides.some(({ liesOn, rows }) => !liesOn && rows.length === 1)) return [];
  const moves = parts.flatMap((part) => {
    const [ux, uy] = traceValues(field, traceOf(field.space, part), subdivide(part.range, 2));
    return Array.from(ux, (value, q): Point => [value, uy[q]]);
  });
  const noticed = noticedIn(field);
  if (moves.every((move) => distance(move, moves[0]) <= noticed)) return [];
  return [`${name} turns, although it ends on a roller; if that is a plane of symmetry, write "rigid": "shift"`];
}

function barelyHeld(name: string, guides: readonly Guide[]): string[] {
  const onSides = guides.filter(({ liesOn, isPoint }) => liesOn && !isPoint);
  return [...groupBy(onSides, ({ entry }) => entry)]
    .filter(([, own]) => holdsOf(own).some((hold) => hold < BARELY_HELD))
    .map(
      ([entry]) =>
        `boundary[${entry}] is nearly round or straight, but not exactly, and that may keep ${name} from turning or sliding; draw it with true arcs or lines`,
    );
}

/** Supports that only end at them share no more than the force on a corner, as any two supports do that meet. */
function heldTwice(name: string, guides: readonly Guide[]): string[] {
  const byEntry = groupBy(guides, ({ entry }) => entry);
  const separately = [...byEntry.values()].reduce((sum, own) => sum + holdsOf(own).length, 0);
  if (!guides.some(({ liesOn }) => liesOn) || separately <= holdsOf(guides).length) return [];
  const entries = [...byEntry.keys()].map((entry) => `boundary[${entry}]`).join(" and ");
  return [`${entries} hold ${name} in more ways than it can move, so only the sum of their reactions has a meaning`];
}
