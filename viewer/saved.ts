// What a saved page holds: a problem with its results.
import { createSpace } from "../solver/mesh/space.ts";
import type { Model } from "../solver/problem/model.ts";
import { SolutionField } from "../solver/results/field.ts";
import type { Summary } from "../solver/results/summary.ts";
import { internalsOf, type Solution } from "../solver/solution.ts";
import type { Comparison } from "../solver/studies/compare.ts";
import { type InterfaceDetail, interfaceDetail, notableInterfaces } from "../solver/studies/details.ts";
import { decodeBase64, encodeBase64 } from "../src/base/base64.ts";
import { KnotVector } from "../src/spline/knots.ts";

/** A solution as plain data. */
export interface SavedRun {
  readonly summary: Summary;
  /** For each patch, along u and v. */
  readonly knots: { degree: number; knots: number[] }[][];
  /** Little-endian doubles in base64. */
  readonly coefficients: string;
  readonly details: InterfaceDetail[];
}

export interface PageContent {
  readonly name: string;
  /** The problem file that gives these results, with its geometry in it. */
  readonly text: string;
  /** One solution, or two to show side by side. */
  readonly runs: readonly SavedRun[];
  readonly comparison?: Comparison;
}

/** Only so many interfaces can be plotted, which bounds the page for models of hundreds of patches. */
const MOST_DETAILS = 24;

export function saveRun(solution: Solution): SavedRun {
  const { space, coefficients } = internalsOf(solution).run.field;
  const { probe: _probe, profile: _profile, vtk: _vtk, matrixMarket: _matrixMarket, ...summary } = solution;
  return {
    summary,
    knots: space.patches.map(({ knots }) =>
      knots.map((vector) => ({ degree: vector.degree, knots: [...vector.knots] })),
    ),
    coefficients: encodeBase64(coefficients),
    details: notableInterfaces(solution)
      .slice(0, MOST_DETAILS)
      .map((index) => interfaceDetail(solution, index)),
  };
}

export function restoreField({ layout, physics }: Model, run: SavedRun): SolutionField {
  const knots = run.knots.map(
    ([u, v]) => [new KnotVector(u.degree, u.knots), new KnotVector(v.degree, v.knots)] as const,
  );
  return new SolutionField(
    physics,
    createSpace(layout.patches, knots),
    new Float64Array(decodeBase64(run.coefficients)!.buffer),
  );
}

/** JSON that can stand inside a script element, whatever text it holds. */
const scriptJson = (value: unknown): string => JSON.stringify(value).replaceAll("<", "\\u003c");

const SLOT = '<script id="content" type="application/json">';

/** The built page with a problem and its results in it. */
export function fillPage(page: string, content: PageContent): string {
  const at = page.indexOf(SLOT) + SLOT.length;
  return page.slice(0, at) + scriptJson(content) + page.slice(page.indexOf("</script>", at));
}
