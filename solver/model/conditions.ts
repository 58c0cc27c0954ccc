// From the entries of the boundary list to conditions: each key is read, placed, and compiled on each of its stretches.
import { boundingBox, formatPoint, nearPairs } from "../../geometry/box.ts";
import { overlapOf } from "../../geometry/contacts.ts";
import { distance, type Point } from "../../geometry/curve.ts";
import type { Layout } from "../../geometry/layout.ts";
import { sideParameters } from "../../geometry/patch.ts";
import { between, outwardNormal, type Segment } from "../../geometry/sides.ts";
import { groupBy, memoised, range } from "../../src/base/collections.ts";
import { formatPath, InputError, type KeyPath } from "../../src/base/errors.ts";
import { type Condition, PRESCRIBE, SLIDE } from "../conditions/condition.ts";
import { SMOOTH_JOINT } from "../constraints/roller.ts";
import type { Expr } from "../expression/algebra.ts";
import { checkedField, type Datum, readDatum, usesNormal } from "../expression/data.ts";
import { Scope } from "../expression/scope.ts";
import { fromInside } from "../expression/switches.ts";
import { smoothRanges } from "../mesh/segments.ts";
import type { BoundaryEntry } from "../problem/types.ts";
import { integrateOnSide } from "../quadrature/side-data.ts";
import { type Axes, axisOf } from "../terms/spring.ts";
import { IMPLIED } from "../terms/term.ts";
import { clash, readEntry, type Stated } from "./entries.ts";
import type { CompiledPhysics } from "./physics.ts";
import { axisSegments, findPlaces, type Places } from "./places.ts";
import { sideCompiler } from "./side-data.ts";

export function compileConditions(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
  warnings: string[],
): Condition[] {
  const { axis: revolved } = physics.pde;
  const statements = entries.map((entry, index) => readEntry(entry, index, physics, scope));
  const axis = revolved ? axisSegments(layout) : [];
  const places = findPlaces(entries, layout, scope, {
    axis,
    clash: (a, b) => statements[a].some((one) => statements[b].some((other) => clash(one, other))),
    holdsAxis: (entry) =>
      statements[entry].some(
        ({ action, components }) => action === PRESCRIBE && components.some((c) => !revolved!.components.includes(c)),
      ),
    warnings,
  });
  const compile = sideCompiler(layout, scope, warnings);
  const measureOn = ({ side }: Segment): Expr => fromInside(scope, physics.forms[side.patch].measure, layout.tolerance);

  const placed = statements.flat().map((statement): Placed => {
    const path = ["boundary", statement.entry, statement.key];
    const { segments, points } = usablePlaces(statement, places[statement.entry], layout);
    const integrate = memoised((expr: Expr): number => {
      const parts = segments.map((segment) => compile(segment, [{ expr, path }], measureOn(segment)));
      return parts.reduce((sum, part) => sum + integrateOnSide(part)[0], 0);
    });
    const warn = (text: string): void => {
      const warning = `${formatPath(path)} ${text}`;
      if (!warnings.includes(warning)) warnings.push(warning);
    };
    const site = {
      stretches: segments,
      points: points.length,
      integrate: (...exprs: Expr[]) => exprs.map(integrate),
      warn,
    };
    return { ...statement, path, segments, points, dataOn: (patch) => statement.data(patch, site) };
  });
  const springs = placed.filter(({ action }) => action.axes);

  const conditions = placed.map((statement): Condition => {
    const { entry, key, action, components, segments, points, checks } = statement;
    requireEffect(statement);
    const parts = segments.map((segment) => {
      const data = statement.isExactLoad
        ? withSprings(statement, segment, springs, physics, scope)
        : statement.dataOn(segment.side.patch);
      return compile(segment, data, action.isPerArea ? measureOn(segment) : undefined, checks);
    });
    return { entry, key, action, components, parts, points: points.map((point) => valuesAt(point, statement)) };
  });
  warnings.push(...shallowCorners(conditions, layout));
  if (!revolved?.components.length || axis.length === 0) return conditions;
  const zeros = revolved.components.map(() => readDatum(scope, 0, []));
  const parts = axis.map((segment) => compile(segment, zeros));
  return [
    { entry: IMPLIED, key: "axis", action: PRESCRIBE, components: revolved.components, parts, points: [] },
    ...conditions,
  ];
}

interface Placed extends Stated, Places {
  readonly path: KeyPath;
  readonly dataOn: (patch: number) => readonly Datum[];
}

/** The places that a statement acts on. For a load that takes points, a collapsed side is one, unless there are stretches too. */
function usablePlaces({ entry, key, action, takesPoints }: Stated, places: Places, { patches }: Layout): Places {
  const path = ["boundary", entry, key];
  const { segments, points } = places;
  if (points.length > 0 && !takesPoints)
    throw new InputError('cannot stand on a point, which takes a "value", or a whole force or flux as "total"', {
      path,
    });
  if (!takesPoints || !action.isPerArea) return places;
  const stretches = segments.filter(({ side }) => !side.collapsed);
  if (stretches.length > 0) return { segments: stretches, points };
  if (segments.length + points.length === 0)
    throw new InputError('has nothing to act on, as no side is left for "rest"', { path });
  // A pole that was split is still one place.
  const wholeOf = ({ side }: Segment): string => `${patches[side.patch].partOf.at(-1) ?? side.label} ${side.name}`;
  const poles = Array.from(groupBy(segments, wholeOf).values(), ([{ side, range: ends }]) => {
    const [u, v] = sideParameters(patches[side.patch].knots, side.name, ends[0]);
    return { point: side.curve.point(ends[0]), location: { patch: side.patch, u, v, distance: 0 } };
  });
  return { segments: [], points: [...points, ...poles] };
}

/** Refuses a condition that needs a length, on sides that have none. */
function requireEffect({ takesPoints, action, segments, dataOn, path }: Placed): void {
  if (takesPoints || segments.length === 0 || segments.some(({ side }) => !side.collapsed)) return;
  const { side } = segments[0];
  if (action.isPerArea && dataOn(side.patch).every(({ expr }) => expr.value === 0)) return;
  throw new InputError(
    `${side.label} is collapsed to a point, where a load per length does nothing; give the whole force or flux as "total"`,
    { path },
  );
}

function valuesAt(
  { point: [x, y], location }: Places["points"][number],
  { dataOn, path }: Placed,
): Condition["points"][number] {
  const data = dataOn(location.patch);
  if (usesNormal(data.map(({ expr }) => expr))) throw new InputError("a point has no normal nx, ny", { path });
  const values = checkedField(data)({ x: Float64Array.of(x), y: Float64Array.of(y) });
  return { point: [x, y], location, values: values.map(([value]) => value) };
}

/** The load of the exact solution on a stretch, plus what the springs there take: k u − pull. */
function withSprings(
  load: Placed,
  segment: Segment,
  springs: readonly Placed[],
  physics: CompiledPhysics,
  scope: Scope,
): readonly Datum[] {
  const { algebra } = scope;
  const { components: count, tolerance, exactSolution } = physics;
  /** An axis is affine in the normal. */
  const axisFormula = (axes: Axes, a: number, c: number): Expr => {
    const [fixed, byX, byY] = [axisOf(axes, a, c, 0, 0), axisOf(axes, a, c, 1, 0), axisOf(axes, a, c, 0, 1)];
    return scope.expr(`${fixed} + (${byX - fixed}) * nx + (${byY - fixed}) * ny`);
  };
  let data = load.dataOn(segment.side.patch);
  for (const spring of springs) {
    const shared = spring.segments.reduce((sum, other) => sum + overlapOf(segment, other), 0);
    if (shared <= 2 * tolerance) continue;
    if (shared < (1 - 1e-9) * overlapOf(segment, segment))
      throw new InputError(
        `"exact" shares only a part of ${segment.side.label} with boundary[${spring.entry}]; give that part its own entry`,
        { path: ["boundary", load.entry, "on"] },
      );
    const entries = spring.dataOn(segment.side.patch).map(({ expr }) => expr);
    const axes = range(count).map((a) => range(count).map((c) => axisFormula(spring.action.axes!, a, c)));
    for (const [a, axis] of axes.entries()) {
      const stretch = algebra.sum(exactSolution!.values.map((u, c) => algebra.product(axis[c], u)));
      const force = algebra.apply(
        "subtract",
        algebra.product(entries[a], stretch),
        entries[count + a] ?? algebra.constant(0),
      );
      data = data.map((datum, c) => ({ ...datum, expr: algebra.sum([datum.expr, algebra.product(force, axis[c])]) }));
    }
  }
  return data;
}

/** The corners of a polygon of 21 sides or more turn by less than this angle. */
const SHALLOW = 0.3;

/** Rollers hold a corner fast, however flat it is. That surprises those who meant a polygon for a curve. */
function shallowCorners(conditions: readonly Condition[], { tolerance }: Layout): string[] {
  const ends: { entry: number; point: Point; normal: Point }[] = [];
  for (const { entry, parts } of conditions.filter(({ action }) => action === SLIDE))
    for (const part of parts)
      for (const t of smoothRanges(part).flatMap((smooth) => [between(smooth, 1e-9), between(smooth, 1 - 1e-9)]))
        ends.push({ entry, point: part.side.curve.point(t), normal: outwardNormal(part.side, t) });
  const boxes = ends.map(({ point }) => boundingBox([point]));
  const shallow = nearPairs(boxes, 2 * tolerance).find(([i, j]) => {
    const angle = distance(ends[i].normal, ends[j].normal);
    return angle > SMOOTH_JOINT && angle < SHALLOW;
  });
  if (!shallow) return [];
  const { entry, point } = ends[shallow[0]];
  return [
    `boundary[${entry}].normal has a shallow corner at ${formatPoint(point)}, past which nothing can slide; if the side is meant to be smooth, draw it as a curve`,
  ];
}
