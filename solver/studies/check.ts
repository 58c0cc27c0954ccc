import { boundingBox, nearPairs } from "../../geometry/box.ts";
import { type Contact, segmentsOf } from "../../geometry/contacts.ts";
import type { GeometryData } from "../../geometry/data.ts";
import { analyseGeometry, type Layout } from "../../geometry/layout.ts";
import type { OutlineLoop } from "../../geometry/outline/shapes.ts";
import { connectedParts } from "../../geometry/parts.ts";
import { momentsOf } from "../../geometry/periodic.ts";
import { type Segment, type Side, wholeSide } from "../../geometry/sides.ts";
import type { FaceOptions } from "../../geometry/strokes/options.ts";
import { Partition } from "../../src/base/partition.ts";
import { meshRules } from "../mesh/rules.ts";
import { buildLayout, buildModel, type Model } from "../model/model.ts";
import { withSplit } from "../model/split.ts";
import { describeFree, mobilityOf } from "../motions/mobility.ts";
import { meshWithinMemory } from "../pipeline/meshing.ts";
import { geometryOf, withSettings } from "../problem/coordinates.ts";
import { parseGeometry } from "../problem/geometry-schema.ts";
import { checkedProblem, located } from "../problem/read.ts";
import { parseOverrides } from "../problem/schema.ts";
import type { Overrides, Problem } from "../problem/types.ts";
import { createSpace } from "../space/space.ts";

type Drawn = NonNullable<GeometryData["drawing"]>;

export interface SideReport {
  side: string;
  from: readonly number[];
  to: readonly number[];
  /** Those of `outer`, `interface`, `periodic`, `crack` and `collapsed` that apply to some part of it. */
  roles: string[];
  groups: string[];
  /** The keys of its boundary conditions. */
  conditions: string[];
}

/** What `isomortar check --json` prints. */
export interface Report {
  title?: string;
  patches: number;
  /** The number of connected parts. */
  parts: number;
  /** The closed curves of the boundary, less one for each part. */
  holes: number;
  area: number;
  perimeter: number;
  /** The corners of the box around it. */
  extent: { from: number[]; to: number[] };
  drawing?: Pick<Drawn, "units" | "leftOut">;
  /** For a drawing or an outline: every area that its curves enclose. */
  faces?: Drawn["faces"];
  patchList: { name: string; degree: number[]; controlPoints: number[]; rational: boolean; area: number }[];
  sides: SideReport[];
  groups: Record<string, string[]>;
  /** For a bare geometry, which has no mesh, `kind` is absent and the order of the two sides means nothing. */
  interfaces: {
    slave: string;
    master: string;
    kind?: "mortar" | "glued";
    from: readonly number[];
    to: readonly number[];
  }[];
  /** For a problem: the coefficients before interfaces add knots, and the bytes that solving should take. */
  estimate?: { dofs: number; bytes: number };
  warnings: string[];
}

/**
 * Describes a problem or a bare geometry without solving it. What would stop a solve is among the warnings.
 *
 * @example
 * import { check } from "isomortar";
 * import { annularSector } from "isomortar/geometry";
 * const { interfaces } = check({ patches: [annularSector("in", [1, 2], [0, 1]), annularSector("out", [2, 3], [0, 1])] });
 * console.log(interfaces[0].slave, interfaces[0].master); // → in.u1 out.u0
 */
export function check(
  input: Problem | GeometryData | ({ outline: readonly OutlineLoop[] } & FaceOptions),
  options: Overrides = {},
): Report {
  if ("physics" in input) return inspect(checkedProblem(input), options).report;
  return located(input, () => inspect(parseGeometry(input), options).report);
}

/** `check` for input that has passed the schema, with the layout and the drawing behind the report. */
export function inspect(
  input: Problem | GeometryData,
  options: Overrides,
): { report: Report; layout: Layout; drawing?: Drawn } {
  const overrides = parseOverrides(options);
  return located(input, () => {
    if (!("physics" in input)) {
      const layout = analyseGeometry(input);
      const contacts = layout.interfaces.map((contact) => ({ contact }));
      const { drawing } = input;
      return { layout, drawing, report: { ...describe(layout, undefined, contacts), ...describeDrawing(drawing) } };
    }
    const model = buildModel(withSplit(input, overrides), overrides.set);
    const { layout, problem } = model;
    const rules = meshRules(problem.mesh, layout.patches, overrides);
    const kinds = [overrides.multipliers ?? model.multipliers];
    const { knots, interfaces, estimate } = meshWithinMemory(model, rules, kinds, overrides);
    const unheld = problem.free ? [] : mobilityOf(model, createSpace(layout.patches, knots)).bodies;
    const warnings = [...model.warnings, ...unheld.map((body) => describeFree(body, model))];
    const title = problem.title === undefined ? {} : { title: problem.title };
    const { drawing } = model.geometry;
    const report = {
      ...title,
      ...describe(layout, model, interfaces),
      ...describeDrawing(drawing),
      estimate,
      warnings,
    };
    return { layout, drawing, report };
  });
}

/** The patches of a problem or a bare geometry, as other programs take them. Those know no periodic sides. */
export function plainGeometry(
  input: Problem | GeometryData,
  set: Overrides["set"],
): { geometry: GeometryData; layout: Layout } {
  return located(input, () => {
    if (!("physics" in input)) return { geometry: input, layout: analyseGeometry(input) };
    const problem = withSettings({ ...input, coupling: { except: input.coupling?.except } }, set);
    const geometry = geometryOf(problem);
    return { geometry, layout: buildLayout({ ...problem, geometry }) };
  });
}

function describeDrawing(drawing: Drawn | undefined): Pick<Report, "drawing" | "faces"> {
  if (!drawing) return {};
  const { units, leftOut, faces } = drawing;
  return { drawing: { ...(units && { units }), ...(leftOut && { leftOut }) }, ...(faces && { faces }) };
}

function measureBoundary({ boundary, interfaces, patches, tolerance }: Layout): Pick<Report, "holes" | "perimeter"> {
  const segments = [...boundary, ...segmentsOf(interfaces.filter(({ period }) => period))];
  const curves = new Partition();
  const corners = segments.flatMap(({ side, range }) => range.map((t) => boundingBox([side.curve.point(t)])));
  for (const [i, j] of nearPairs(corners, 10 * tolerance)) curves.join(i >> 1, j >> 1);
  const parts = connectedParts(
    patches.length,
    interfaces.filter(({ period }) => !period),
  );
  return {
    holes: Math.max(0, new Set(segments.map((_, k) => curves.find(k))).size - parts.length),
    perimeter: momentsOf(segments).length,
  };
}

const ends = ({ side, range }: Segment): Pick<SideReport, "from" | "to"> => ({
  from: side.curve.point(range[0]),
  to: side.curve.point(range[1]),
});

function describe(
  layout: Layout,
  model: Model | undefined,
  interfaces: readonly { contact: Contact; kind?: "mortar" | "glued" }[],
): Report {
  const sides = new Map<Side, SideReport>();
  for (const side of layout.sides) {
    const roles = side.collapsed ? ["collapsed"] : [];
    sides.set(side, { side: side.label, ...ends(wholeSide(side)), roles, groups: [], conditions: [] });
  }
  const note = (
    key: "roles" | "groups" | "conditions",
    word: string,
    segments: readonly Pick<Segment, "side">[],
  ): void => {
    for (const { side } of segments) if (!sides.get(side)![key].includes(word)) sides.get(side)![key].push(word);
  };
  note("roles", "outer", layout.boundary);
  for (const contact of layout.interfaces)
    note("roles", contact.period ? "periodic" : "interface", segmentsOf([contact]));
  note("roles", "crack", segmentsOf(layout.cracks));
  for (const [name, members] of layout.groups)
    note(
      "groups",
      name,
      members.map((side) => ({ side })),
    );
  for (const { key, parts } of model?.conditions ?? []) note("conditions", key, parts);
  return {
    patches: layout.patches.length,
    parts: layout.parts.length,
    ...measureBoundary(layout),
    extent: { from: [layout.box.minX, layout.box.minY], to: [layout.box.maxX, layout.box.maxY] },
    area: layout.areas.reduce((a, b) => a + b),
    patchList: layout.patches.map(({ name, knots, rational }, i) => ({
      name,
      degree: knots.map(({ degree }) => degree),
      controlPoints: knots.map(({ count }) => count),
      rational,
      area: layout.areas[i],
    })),
    sides: [...sides.values()],
    groups: Object.fromEntries([...layout.groups].map(([name, members]) => [name, members.map(({ label }) => label)])),
    interfaces: interfaces.map(({ contact: { first, second }, kind }) => ({
      slave: first.side.label,
      master: second.side.label,
      ...(kind && { kind }),
      ...ends(first),
    })),
    warnings: [...layout.warnings],
  };
}
