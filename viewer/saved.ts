// What a saved page holds: a problem with its results.
import { Patch } from "../geometry/patch.ts";
import { createSpace } from "../solver/mesh/space.ts";
import { isRecord } from "../solver/problem/lenient.ts";
import type { Model } from "../solver/problem/model.ts";
import { SolutionField } from "../solver/results/field.ts";
import type { Summary } from "../solver/results/summary.ts";
import { internalsOf, type Solution } from "../solver/solution.ts";
import type { Comparison } from "../solver/studies/compare.ts";
import { type InterfaceDetail, interfaceDetail, notableInterfaces } from "../solver/studies/details.ts";
import { decodeBase64, encodeBase64 } from "../src/base/base64.ts";
import { KnotVector } from "../src/spline/knots.ts";

/** A solution as plain data. */
export interface RunData {
  readonly summary: Summary;
  /** For each patch, along u and v. */
  readonly knots: { degree: number; knots: number[] }[][];
  /** For each patch that was fitted to a neighbour, its net on those knots. */
  readonly nets: (Float64Array | null)[];
  readonly coefficients: Float64Array;
  /** The interfaces that can be plotted. Only a comparison has plots. */
  readonly details: InterfaceDetail[];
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

export function runData(solution: Solution, withDetails: boolean = false): RunData {
  const { space, coefficients } = internalsOf(solution).run.field;
  const summary: Summary = JSON.parse(JSON.stringify(solution));
  return {
    summary,
    knots: space.patches.map(({ knots }) =>
      knots.map((vector) => ({ degree: vector.degree, knots: [...vector.knots] })),
    ),
    nets: space.patches.map(({ patch, drawn }) => (patch === drawn ? null : patch.net)),
    coefficients,
    details: notableInterfaces(solution)
      .slice(0, withDetails ? MOST_DETAILS : 0)
      .map((index) => interfaceDetail(solution, index)),
  };
}

export function restoreField({ layout, physics }: Model, run: RunData): SolutionField {
  const knots = run.knots.map(
    ([u, v]) => [new KnotVector(u.degree, u.knots), new KnotVector(v.degree, v.knots)] as const,
  );
  const { patches, nodes } = createSpace(layout.patches, knots);
  const fitted = patches.map((each, k) => {
    const net = run.nets[k];
    return net ? { ...each, patch: new Patch(each.patch.name, each.knots, net) } : each;
  });
  return new SolutionField(physics, { patches: fitted, nodes }, run.coefficients);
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
