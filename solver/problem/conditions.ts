import { boundingBox, formatPoint, nearPairs } from "../../geometry/box.ts";
import { overlapOf, segmentsOf } from "../../geometry/contacts.ts";
import { distance } from "../../geometry/curve.ts";
import type { Location } from "../../geometry/invert.ts";
import type { Layout } from "../../geometry/layout.ts";
import { sideParameters } from "../../geometry/patch.ts";
import { momentsOf } from "../../geometry/periodic.ts";
import { between, outwardNormal, type Segment } from "../../geometry/sides.ts";
import { formatPath, InputError } from "../../src/base/errors.ts";
import { breaksOf, quadrature, subdivide } from "../../src/spline/table.ts";
import type { BoundaryCondition, BoundaryPart } from "../assembly/boundary.ts";
import { SMOOTH_JOINT } from "../assembly/relations.ts";
import { describeUnresolved } from "../mesh/cells.ts";
import { sideBreaks } from "../mesh/side-breaks.ts";
import { insetFor, sidePoints, smoothRanges } from "../mesh/trace.ts";
import type { Data, Field } from "../physics/field.ts";
import { clash, readEntry, type Statement } from "./condition-data.ts";
import { checkedField, type Datum, readDatum } from "./data.ts";
import { isComparison, withTolerance } from "./expression/calculus.ts";
import { compileField } from "./expression/evaluate.ts";
import { Scope } from "./expression/scope.ts";
import { compileData, fromInside } from "./expression/switches.ts";
import { type Term, termsOf } from "./expression/terms.ts";
import type { CompiledPhysics } from "./physics.ts";
import { axisSegments, findPlaces, type Places } from "./places.ts";
import type { BoundaryEntry } from "./types.ts";

/** The `entry` of conditions that no entry states: those on an axis of revolution, and the pins of a free body. */
export const IMPLIED = -1;

/** Finds each entry's places and compiles its data. */
export function compileConditions(
  entries: readonly BoundaryEntry[],
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
  warnings: string[],
): BoundaryCondition[] {
  const { components: count, pde } = physics;
  const statements = entries.map((entry, index) => readEntry(entry, index, physics, scope));
  statements.forEach((own, entry) => {
    const [a, b] = own.filter((one) => own.some((other) => other !== one && clash(one, other, count)));
    if (a)
      throw new InputError(`has ${a.kind} and ${b.kind}, which act in the same direction; keep one`, {
        path: ["boundary", entry],
      });
  });
  const axis = pde.axis ? axisSegments(layout) : [];
  const places = findPlaces(entries, layout, scope, {
    axis,
    clash: (a, b) => statements[a].some((one) => statements[b].some((other) => clash(one, other, count))),
    warnings,
  });
  const partOf = partCompiler(layout, physics, scope, warnings);
  const springs = statements.flat().filter(({ role }) => role === "resists");

  /** The load under which the exact solution holds must also make up for the springs on its stretch. */
  const dataOn = (statement: Statement, segment: Segment): Datum[] => {
    const { terms } = scope;
    const { patch } = segment.side;
    return (statement.isExactLoad ? springs : []).reduce((data, spring) => {
      const shared = places[spring.entry].segments.reduce((sum, other) => sum + overlapOf(segment, other), 0);
      if (shared <= 2 * layout.tolerance) return data;
      if (shared < (1 - 1e-9) * overlapOf(segment, segment))
        throw new InputError(
          `"exact" shares only a part of ${segment.side.label} with boundary[${spring.entry}]; give that part its own entry`,
          { path: ["boundary", statement.entry, "on"] },
        );
      const own = spring.data(patch);
      return data.map((datum, c) => ({
        ...datum,
        term: terms.sum([
          datum.term,
          terms.apply("subtract", terms.product(own[c].term, physics.exactState!.jet[3 * c]), own[count + c].term),
        ]),
      }));
    }, statement.data(patch));
  };

  const conditions = statements.flat().map((statement): BoundaryCondition => {
    const { entry, kind, role, components } = statement;
    const path = ["boundary", entry, kind];
    const { segments, points } = places[entry];
    const compiled = { entry, kind, role, components };
    if (kind === "total")
      return {
        ...compiled,
        ...spreadTotal(
          statement,
          places[entry],
          layout,
          physics,
          (segment, data) => partOf(statement, segment, data),
          scope,
        ),
      };
    if (points.length > 0 && kind !== "value")
      throw new InputError('cannot stand on a point, which takes a "value", or a whole force or flux as "total"', {
        path,
      });
    const isZero = (): boolean => statement.data(segments[0].side.patch).every(({ term }) => term.value === 0);
    if (
      kind !== "value" &&
      segments.length > 0 &&
      segments.every(({ side }) => side.collapsed) &&
      (role === "slides" || !isZero())
    ) {
      throw new InputError(
        `${segments[0].side.label} is collapsed to a point, where a load per length does nothing; give the whole force or flux as "total"`,
        { path },
      );
    }
    return {
      ...compiled,
      parts: segments
        .filter(({ side }) => role !== "slides" || !side.collapsed)
        .map((segment) => partOf(statement, segment, dataOn(statement, segment))),
      points: points.map(({ point: [x, y], location }) => {
        const data = statement.data(location.patch).map((datum) => {
          if (termsOf([datum.term]).some(({ op }) => op === "nx" || op === "ny"))
            throw new InputError("a point has no normal nx, ny", { path });
          return datum;
        });
        return {
          location,
          values: checkedField(data)({ x: Float64Array.of(x), y: Float64Array.of(y) }).map(([value]) => value),
        };
      }),
    };
  });
  warnings.push(...shallowCorners(conditions, layout));
  if (!pde.axis?.components.length || axis.length === 0) return conditions;
  const zeros = pde.axis.components.map(() => readDatum(scope, 0, []));
  const onAxis = { entry: IMPLIED, kind: "value", role: "prescribes", components: pde.axis.components } as const;
  return [{ ...onAxis, parts: axis.map((segment) => partOf(onAxis, segment, zeros)), points: [] }, ...conditions];
}

/** A total as equal loads on its points, or as an even load on its stretches. */
function spreadTotal(
  { entry, data }: Statement,
  { segments, points }: Places,
  { patches }: Layout,
  physics: CompiledPhysics,
  partOf: (segment: Segment, data: Datum[]) => BoundaryPart,
  scope: Scope,
): Pick<BoundaryCondition, "parts" | "points"> {
  const path = ["boundary", entry, "total"];
  const share = (parts: number): Datum[] =>
    data(0).map((datum) => ({ ...datum, term: scope.terms.constant(datum.term.value! / parts) }));
  const lines = segments.filter(({ side }) => !side.collapsed);
  if (lines.length > 0) {
    if (points.length > 0)
      throw new InputError("cannot be spread over both sides and points; use two entries", { path });
    const size = lines.reduce((sum, segment) => sum + measureOf(partOf(segment, [readDatum(scope, 1, path)])), 0);
    if (physics.pde.axis && size <= 2 * Math.PI * physics.tolerance * momentsOf(lines).length)
      throw new InputError("cannot be spread over the axis, which has no area; put it on a point", { path });
    return { parts: lines.map((segment) => partOf(segment, share(size))), points: [] };
  }
  const poles = segments.map(({ side, range }): Location => {
    const [u, v] = sideParameters(patches[side.patch].knots, side.name, range[0]);
    return { patch: side.patch, u, v, distance: 0 };
  });
  const locations = [...points.map(({ location }) => location), ...poles];
  if (locations.length === 0) throw new InputError('has nothing to act on, as no side is left for "rest"', { path });
  return {
    parts: [],
    points: locations.map((location) => ({ location, values: share(locations.length).map(({ term }) => term.value!) })),
  };
}

/** The integral of a part's first datum. */
function measureOf(part: BoundaryPart): number {
  const { side, range, breaks } = part;
  const table = quadrature(
    side.curve.knots,
    12,
    subdivide(breaksOf(range, [...side.curve.knots.breakpoints(), ...breaks]), 8),
  );
  const at = sidePoints(side, table.points, part.inset);
  return part.data(at)[0].reduce((sum, value, q) => sum + value * at.speed[q] * table.weights[q], 0);
}

/** Rollers hold a corner fast, however flat it is. That surprises those who meant a polygon for a curve. */
function shallowCorners(conditions: readonly BoundaryCondition[], { tolerance }: Layout): string[] {
  const ends = conditions
    .filter(({ role }) => role === "slides")
    .flatMap(({ entry, parts }) =>
      parts.flatMap((part) =>
        smoothRanges(part).flatMap((range) =>
          [1e-9, 1 - 1e-9].map((share) => ({
            entry,
            point: part.side.curve.point(between(range, share)),
            normal: outwardNormal(part.side, between(range, share)),
          })),
        ),
      ),
    );
  const [shallow] = nearPairs(
    ends.map(({ point }) => boundingBox([point])),
    2 * tolerance,
  ).filter(([i, j]) => {
    const angle = distance(ends[i].normal, ends[j].normal);
    return angle > SMOOTH_JOINT && angle < 0.3;
  });
  if (!shallow) return [];
  const { entry, point } = ends[shallow[0]];
  return [
    `boundary[${entry}].normal has a shallow corner at ${formatPoint(point)}, past which nothing can slide; if the side is meant to be smooth, draw it as a curve`,
  ];
}

/** Returns a function that compiles some data on a stretch. Loads and springs are multiplied by the measure. */
function partCompiler(
  layout: Layout,
  physics: CompiledPhysics,
  scope: Scope,
  warnings: string[],
): (statement: Pick<Statement, "entry" | "kind" | "role">, segment: Segment, data: Datum[]) => BoundaryPart {
  const { tolerance } = layout;
  const crackFaces = new Set(segmentsOf(layout.cracks).map(({ side }) => side));
  const insets = new Map<number, number>();
  for (const { first, second, gap } of layout.cracks)
    for (const { side } of [first, second]) insets.set(side.patch, insetFor(gap, layout.box));
  const compiled = new Map<string, { field: Field; searchable?: Data; literal?: Field }>();
  return ({ entry, kind, role }, segment, own) => {
    const { side } = segment;
    const isLiteral = !crackFaces.has(side) && own.every(({ subject }) => subject === undefined);
    const measure =
      role === "prescribes" || role === "slides"
        ? scope.terms.constant(1)
        : fromInside(scope, physics.forms[side.patch].measure, tolerance);
    const key = [entry, kind, isLiteral, measure.id, ...own.map(({ term }) => term.id)].join();
    if (!compiled.has(key)) {
      const read = (how: (term: Term) => Term): Term[] =>
        own.map(({ term }) => scope.terms.product(how(term), measure));
      const terms = read((term) => fromInside(scope, term, tolerance, isLiteral));
      const compares = isLiteral && termsOf(own.map(({ term }) => term)).some(isComparison);
      // A rule holds for the datum itself, which so follows its product with the measure.
      const checked = checkedField([
        ...own.map((datum, c) => ({ ...datum, rule: undefined, term: terms[c] })),
        ...own.filter(({ rule }) => rule),
      ]);
      compiled.set(key, {
        field: (at) => checked(at).slice(0, own.length),
        searchable: compileData(scope, terms),
        literal: compares ? compileField(read((term) => withTolerance(scope, term, tolerance, 0))) : undefined,
      });
    }
    const { field, searchable, literal } = compiled.get(key)!;
    const { all: breaks, unresolved } = sideBreaks(segment, searchable);
    const constants = own.every(({ term }) => term.value !== undefined)
      ? own.map(({ term }) => term.value!)
      : undefined;
    const name = formatPath(["boundary", entry, kind]);
    if (unresolved) warnings.push(describeUnresolved(name, unresolved));
    if (literal && differAlong(segment, field, literal))
      warnings.push(
        `${name} jumps right along ${side.label}, and is read from inside the patch; to mean that side itself, compare with ==, <= or >=`,
      );
    return { ...segment, data: field, constants, breaks, step: tolerance, inset: insets.get(side.patch) ?? 0 };
  };
}

/** Whether two fields differ all along a segment. */
function differAlong({ side, range }: Segment, a: Field, b: Field): boolean {
  const at = sidePoints(
    side,
    [0.29, 0.52, 0.73].map((part) => between(range, part)),
  );
  const [own, other] = [a(at), b(at)];
  return at.x.every((_, q) => own.some((values, c) => Math.abs(values[q] - other[c][q]) > 1e-3 * Math.abs(values[q])));
}
