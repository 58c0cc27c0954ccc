// What a saved page holds: a problem with its results.
import type { GeometryData } from "../geometry/data.ts";
import { Patch } from "../geometry/patch.ts";
import { accuracyFacts, headlineFacts } from "../report/summary.ts";
import { createSpace } from "../solver/mesh/space.ts";
import { isRecord } from "../solver/problem/lenient.ts";
import { buildModel, type Model } from "../solver/problem/model.ts";
import type { Problem } from "../solver/problem/types.ts";
import { ElementValues, type ErrorMap, withErrorMap } from "../solver/results/error-map.ts";
import { HeatField, SolutionField } from "../solver/results/field.ts";
import type { InterfaceSummary, Summary } from "../solver/results/summary.ts";
import { internalsOf } from "../solver/solution.ts";
import type { AccurateSolution } from "../solver/studies/accuracy/static.ts";
import type { Comparison } from "../solver/studies/compare.ts";
import { type InterfaceDetail, interfaceDetail, notableInterfaces } from "../solver/studies/details.ts";
import { modalModel, type Modes, shapesOf } from "../solver/studies/shapes.ts";
import { decodeBase64, encodeBase64 } from "../src/base/base64.ts";
import { KnotVector } from "../src/spline/knots.ts";

/** A field as plain data. */
interface FieldData {
  /** For each patch, along u and v. */
  readonly knots: { degree: number; knots: number[] }[][];
  /** For each patch that was fitted to a neighbour, its net on those knots. */
  readonly nets: (Float64Array | null)[];
  readonly coefficients: Float64Array;
  /** The solution of its heat problem. */
  readonly heat?: FieldData;
  readonly errorMap?: ErrorMap;
}

/** What the page shows of a solution, or of a problem's modes. */
export interface RunData extends FieldData {
  readonly summary: Pick<Summary, "title" | "multipliers" | "dofs" | "unknowns" | "warnings" | "errors"> & {
    energy?: number;
    /** The estimated relative error. */
    estimate?: number;
    /** The lines that lead the command's summary, and what else a solution under loads reports. */
    facts?: string[][];
    readings?: Pick<Summary, "physics" | "probes" | "lines" | "reactions">;
    interfaces: Pick<InterfaceSummary, "slave" | "kind">[];
  };
  /** The patches of an outline. Another engine rounds its sines otherwise, and might not make the same ones. */
  readonly geometry?: GeometryData;
  /** The interfaces that can be plotted. Only a comparison has plots. */
  readonly details: InterfaceDetail[];
  /** All modes, and which of them `coefficients` holds. */
  readonly modes?: readonly { frequency: number; eigenvalue: number; coefficients: Float64Array }[];
  readonly mode?: number;
}

export interface PageContent {
  readonly name: string;
  /** The problem file that gives these results, with its geometry in it. */
  readonly text: string;
  /** One solution, or two to show side by side. */
  readonly runs: readonly RunData[];
  readonly comparison?: Comparison;
}

/** Only so many interfaces can be plotted, which bounds the page for models of hundreds of patches. */
const MOST_DETAILS = 24;

function fieldData({ space, coefficients, physics: { heat, estimate } }: SolutionField): FieldData {
  return {
    knots: space.patches.map(({ knots }) =>
      knots.map((vector) => ({ degree: vector.degree, knots: [...vector.knots] })),
    ),
    nets: space.patches.map(({ patch, drawn }) => (patch === drawn ? null : patch.net)),
    coefficients,
    ...(estimate instanceof ElementValues && { errorMap: estimate.map }),
    ...(heat instanceof HeatField && { heat: fieldData(heat.field) }),
  };
}

const patchedOutline = ({ problem, geometry }: Model): GeometryData | undefined =>
  "outline" in problem.geometry ? geometry : undefined;

export function runData(solution: AccurateSolution, withDetails: boolean = false): RunData {
  const {
    title,
    multipliers,
    dofs,
    unknowns,
    warnings,
    errors,
    energy,
    interfaces,
    physics,
    probes,
    lines,
    reactions,
  } = solution;
  return {
    ...fieldData(internalsOf(solution).run.field),
    geometry: patchedOutline(internalsOf(solution).run.discretisation.model),
    summary: {
      title,
      multipliers,
      dofs,
      unknowns,
      warnings,
      errors,
      energy,
      interfaces,
      estimate: solution.accuracy?.energy,
      facts: headlineFacts(solution),
      readings: { physics, probes, lines, reactions },
    },
    details: notableInterfaces(solution)
      .slice(0, withDetails ? MOST_DETAILS : 0)
      .map((index) => interfaceDetail(solution, index)),
  };
}

/** It shows the first mode that is not rigid. */
export function modesData(result: Modes): RunData {
  const { title, multipliers, dofs, unknowns, warnings } = result;
  const { discretisation, fields } = shapesOf(result);
  const interfaces = discretisation.interfaces.map(({ slave, kind }) => ({ slave: slave.side.label, kind }));
  const mode = Math.max(
    0,
    result.modes.findIndex(({ eigenvalue }) => eigenvalue > 0),
  );
  return {
    ...fieldData(fields[mode]),
    geometry: patchedOutline(discretisation.model),
    summary: {
      title,
      multipliers,
      dofs,
      unknowns,
      warnings,
      interfaces,
      facts: accuracyFacts(result.accuracy),
      estimate: result.accuracy?.energy,
    },
    details: [],
    modes: result.modes.map(({ frequency, eigenvalue }, k) => ({
      frequency,
      eigenvalue,
      coefficients: fields[k].coefficients,
    })),
    mode,
  };
}

export const withMode = (run: RunData, mode: number): RunData => ({
  ...run,
  mode,
  coefficients: run.modes![mode].coefficients,
});

/** The model that some results belong to. */
export function modelFor(problem: Problem, { modes, geometry }: Pick<RunData, "modes" | "geometry">): Model {
  return (modes ? modalModel : buildModel)({ ...problem, geometry: geometry ?? problem.geometry });
}

export function restoreField({ layout, physics }: Pick<Model, "layout" | "physics">, run: FieldData): SolutionField {
  const knots = run.knots.map(
    ([u, v]) => [new KnotVector(u.degree, u.knots), new KnotVector(v.degree, v.knots)] as const,
  );
  const { patches, nodes } = createSpace(layout.patches, knots);
  const fitted = patches.map((each, k) => {
    const net = run.nets[k];
    return net ? { ...each, patch: new Patch(each.patch.name, each.knots, net) } : each;
  });
  // Only the values of the heat problem's solution are read, so its number of components is all that it needs.
  const heat = run.heat && new HeatField(restoreField({ layout, physics: { ...physics, components: 1 } }, run.heat));
  const field = new SolutionField({ ...physics, heat }, { patches: fitted, nodes }, run.coefficients);
  return run.errorMap ? withErrorMap(field, run.errorMap) : field;
}

const DOUBLES = "base64 doubles";

/** JSON that can stand inside a script element, whatever text it holds. Arrays of doubles go into base64. */
const scriptJson = (content: PageContent): string =>
  JSON.stringify(content, (_, value: unknown) =>
    value instanceof Float64Array ? { [DOUBLES]: encodeBase64(value) } : value,
  ).replaceAll("<", "\\u003c");

/** The content of a page, from the text of its script element. The gallery has none. */
export function readContent(text: string): PageContent | null {
  return JSON.parse(text, (_, value: unknown) =>
    isRecord(value) && typeof value[DOUBLES] === "string"
      ? new Float64Array(decodeBase64(value[DOUBLES])!.buffer)
      : value,
  );
}

const SLOT = '<script id="content" type="application/json">';

/** The built page with a problem and its results in it. */
export function fillPage(page: string, content: PageContent): string {
  const at = page.indexOf(SLOT) + SLOT.length;
  return page.slice(0, at) + scriptJson(content) + page.slice(page.indexOf("</script>", at));
}
