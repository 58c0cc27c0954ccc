// Meshes as the adaptive loop handles them: for each patch and direction, a degree and the ends of the elements.
import { groupBy } from "../../src/base/collections.ts";
import { MAX_DEGREE } from "../../src/spline/knots.ts";
import { subdivide } from "../../src/spline/table.ts";
import { gradedTowards, withBreaks } from "../mesh/breaks.ts";
import { type MeshRule, meshRules } from "../mesh/rules.ts";
import type { Model } from "../model/model.ts";
import { type Meshing, meshingOf } from "../pipeline/meshing.ts";
import type { Discretisation } from "../pipeline/solve.ts";
import type { Overrides } from "../problem/types.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import type { Verdict } from "../quality/judge.ts";

export interface MeshLine {
  readonly degree: number;
  readonly breaks: readonly number[];
  /** The continuity at the breaks, if the problem asks for less than degree − 1. */
  readonly regularity?: number;
}

/** For each patch, along u and v. */
export type ElementMesh = readonly (readonly MeshLine[])[];

/** How one line is to be refined. */
export interface LineMarks {
  degree: number;
  /** By element, the number of its equal parts. */
  readonly parts: Map<number, number>;
  /** The elements beside these parameters are halved so many times towards them. */
  readonly gradings: { readonly towards: number; readonly levels: number }[];
}

/** A mesh is never coarsened, and most of an outline's small patches need no more than one element of this degree to begin with. */
const LEAN_DEGREE = 4;
/** The first mesh has at least so many inner functions for each mode that is sought. */
const PER_MODE = 4;

/** The first mesh of the loop: the problem's own, unless that is left to the defaults of an outline. */
export function firstMeshing(model: Model, overrides: Overrides, modes: number = 0): Meshing {
  const own = meshingOf(model, overrides);
  const isDefault = model.hasDefaultMesh && (model.heat?.().hasDefaultMesh ?? true) && !overrides.refine;
  if (!isDefault || overrides.degree !== undefined) return own;
  const { patches } = model.layout;
  const inner = Math.ceil(Math.sqrt((PER_MODE * modes) / patches.length));
  const rules = meshRules({ degree: LEAN_DEGREE, subdivisions: Math.max(1, inner + 2 - LEAN_DEGREE) }, patches, {});
  return { rules, heat: own.heat && rules };
}

/** The mesh of a discretisation, joined with that of its heat problem. A verdict on it has the ends of those elements. */
export function elementsOf({ space, heat, meshing }: Discretisation, { patches }: Verdict): ElementMesh {
  const spaces = heat ? [space, heat.space] : [space];
  return patches.map((errors, index) =>
    errors.breaks.map((breaks, d) => {
      const regularities = [meshing.rules, meshing.heat].flatMap((rules) => rules?.[index][d].regularity ?? []);
      return {
        degree: Math.max(...spaces.map((each) => each.patches[index].knots[d].degree)),
        breaks,
        regularity: regularities.length > 0 ? Math.min(...regularities) : undefined,
      };
    }),
  );
}

/** The rules that give just these elements, to a model and to its heat problem. */
export function meshingFor(model: Model, mesh: ElementMesh): Meshing {
  const rules = mesh.map((lines) =>
    lines.map(({ breaks, ...smoothness }): MeshRule => ({
      ...smoothness,
      knots: breaks.slice(1, -1),
      subdivisions: 1,
      grading: [1, 1],
    })),
  );
  return { rules, heat: model.heat && rules };
}

/** Elements are divided first, and graded then, so that no two new breaks come near each other by chance. */
export function refine(mesh: ElementMesh, marks: readonly (readonly LineMarks[])[]): ElementMesh {
  return mesh.map((lines, patch) =>
    lines.map((line, d) => {
      const { degree, parts, gradings } = marks[patch][d];
      const inner = Array.from(parts, ([element, count]) => subdivide(line.breaks.slice(element, element + 2), count));
      const divided = eased(withBreaks(line.breaks, inner.flat()), new Set(inner.flat()));
      const graded = gradings.flatMap(({ towards, levels }) => gradedTowards(divided, towards, levels));
      return { ...line, degree, breaks: withBreaks(divided, graded) };
    }),
  );
}

/** Beside a far shorter element, a smooth spline acts as if it had a kink, and the long one's error shows there. */
const STEEPEST = 4;

/** Grades any element that is far longer than a new one beside it. */
function eased(breaks: readonly number[], isNew: ReadonlySet<number>): number[] {
  const added: number[] = [];
  breaks.forEach((t, k) => {
    for (const side of [-1, 1]) {
      const [short, long] = [t - breaks[k - side], breaks[k + side] - t];
      if (!isNew.has(t) || !isNew.has(breaks[k - side]) || !(long / short > STEEPEST)) continue;
      for (let step = 2 * short; step / long < 0.4; step *= 3) added.push(t + step);
    }
  });
  return withBreaks(breaks, added);
}

export const isFiner = (next: ElementMesh, mesh: ElementMesh): boolean =>
  next.some((lines, patch) =>
    lines.some(
      ({ degree, breaks }, d) => degree > mesh[patch][d].degree || breaks.length > mesh[patch][d].breaks.length,
    ),
  );

/** The error gathers at a side if the last row of elements holds this many times as much of it as the next. */
const GATHERED = 30;

/** The parameter of the side that a row of elements lies on, if the error gathers there, as in a layer or at a small hole. */
export function gatheringSide(breaks: readonly number[], energies: readonly number[], row: number): number | undefined {
  if (row === 0 && energies[0] > GATHERED * energies[1]) return breaks[0];
  if (row === energies.length - 1 && energies[row] > GATHERED * energies[row - 1]) return breaks[row + 1];
  return undefined;
}

/** A reference mesh halves the elements at a rough point so many times more. */
const DEPTH = 12;
/** It is graded towards at most so many narrow peaks of a patch. More are a front, which the halved mesh feels. */
const MOST_PEAKS = 4;
/** It is graded towards a side that holds at least this part of the error. */
const NOTABLE = 1e-3;

/** The marks of a reference: one more degree, halved elements, and a grading towards wherever the error may hide. */
export function referenceMarks(
  mesh: ElementMesh,
  verdicts: readonly Verdict[],
  peaks: Quadrature["peaks"],
): LineMarks[][] {
  const locations = verdicts.flatMap(({ excited }) => excited).flatMap((point) => point.locations);
  const places = groupBy(new Set(locations), ({ patch }) => patch);
  return mesh.map((lines, index) =>
    lines.map(({ degree, breaks, regularity }, d) => {
      // A B-spline of high degree spans so many elements that halving every second one refines it well enough.
      const isSparing = degree >= 5 && regularity === undefined && breaks.length > 12;
      const isSpared = (k: number): boolean => isSparing && Math.min(k, breaks.length - 2 - k) % 2 === 1;
      const points = [...(places.get(index) ?? []).map(({ u, v }) => [u, v]), ...peaks[index].slice(0, MOST_PEAKS)];
      const sides = verdicts.flatMap(({ patches, energy }) => {
        const energies = patches[index].byRow(d);
        const rows = [0, energies.length - 1].filter((row) => energies[row] > NOTABLE * energy);
        const squares = energies.map(() => 0);
        patches[index].flux.forEach((flux, element) => (squares[patches[index].numberOf(element, d)] += flux * flux));
        return rows.flatMap((row) => gatheringSide(breaks, energies, row) ?? gatheringSide(breaks, squares, row) ?? []);
      });
      return {
        degree: Math.min(degree + 1, MAX_DEGREE),
        parts: new Map(breaks.slice(1).map((_, k) => [k, isSpared(k) ? 1 : 2])),
        gradings: [...points.map((point) => point[d]), ...sides].map((towards) => ({ towards, levels: DEPTH })),
      };
    }),
  );
}
