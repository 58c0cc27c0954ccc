// `--split`: the same problem on many more patches, whose meshes do not match.
import { type Contact, swapSides } from "../../geometry/contacts.ts";
import { analyseGeometry } from "../../geometry/layout.ts";
import { along, type Patch, SIDES } from "../../geometry/patch.ts";
import type { Segment } from "../../geometry/sides.ts";
import { keepsSide, splitGeometry } from "../../geometry/split.ts";
import { groupBy } from "../../src/base/collections.ts";
import { within } from "../../src/base/errors.ts";
import { Scope } from "../expression/scope.ts";
import { type MeshOptions, type MeshRule, meshRules } from "../mesh/rules.ts";
import { geometryOf, withSettings } from "../problem/coordinates.ts";
import { HEAT_PATH, type Overrides, type Problem } from "../problem/types.ts";
import { onParts } from "./split-sides.ts";
import { heatProblemOf } from "./temperature.ts";

/** The problem that an option `split` asks for. Its geometry is in numbers, so `set` is applied first. */
export function withSplit(given: Problem, { set, split }: Pick<Overrides, "set" | "split">): Problem {
  if (!split) return given;
  const problem = withSettings(given, set);
  const heat = heatProblemOf(problem);
  const own = splitProblem(problem, split);
  return heat ? { ...own, temperature: { problem: within(HEAT_PATH, () => splitProblem(heat, split)) } } : own;
}

function splitProblem(problem: Problem, times: number): Problem {
  const scope = new Scope(problem.define);
  const data = geometryOf(problem, scope);
  const layout = within(["geometry"], () => analyseGeometry(data));
  // Solving refuses a faulty geometry, by the names and the lines of its own patches.
  if (layout.faults.length > 0) return problem;
  const split = splitGeometry(data, layout, times);
  const { parted, patches, interfaces } = onParts(problem, layout, scope, split);
  const mesh = { ...problem.mesh, subdivisions: problem.mesh?.subdivisions ?? data.subdivisions };
  const rules = meshRules(mesh, layout.patches, {});
  const inherited = split.origins.map((origin) => rules[origin]);
  const subdivisions = unmatched(patches, interfaces, inherited);
  const meshes = patches.map((part, k) => [
    part.name,
    { subdivisions: subdivisions[k], ...shareOf(part, layout.patches[split.origins[k]], inherited[k]) },
  ]);
  return { ...parted, mesh: { ...problem.mesh, patches: { ...problem.mesh?.patches, ...Object.fromEntries(meshes) } } };
}

/** What a part keeps of the knots and the grading of the patch that it was cut from. */
function shareOf(part: Patch, whole: Patch, rules: readonly MeshRule[]): MeshOptions {
  const exponentAt = (side: (typeof SIDES)[number]): number => rules[1 - along(side)].grading[Number(side[1])];
  const graded = SIDES.filter((side) => exponentAt(side) !== 1);
  const knots = rules.map((rule, d) => rule.knots.filter((t) => t > part.knots[d].start && t < part.knots[d].end));
  const kept = graded.filter((side) => keepsSide(part, whole, side));
  return {
    ...(graded.length > 0 && { grading: Object.fromEntries(kept.map((side) => [side, exponentAt(side)])) }),
    ...(rules.some((rule) => rule.knots.length > 0) && { knots }),
  };
}

/**
 * Each patch's subdivisions, raised by quarters until no neighbour has as many elements along their interface. Going
 * from neighbour to neighbour makes a chessboard of finer and coarser patches where there can be one.
 */
function unmatched(
  patches: readonly Patch[],
  interfaces: readonly Contact[],
  rules: readonly (readonly MeshRule[])[],
): number[][] {
  const contactsOf = groupBy([...interfaces, ...interfaces.map(swapSides)], ({ first }) => first.side.patch);
  const chosen: number[][] = [];
  const elementsOn = ({ side, range }: Segment, counts?: readonly number[]): number => {
    const { knots, spans } = patches[side.patch].knots[along(side.name)];
    const covered = Array.from(
      spans,
      (k) => (Math.min(knots[k + 1], range[1]) - Math.max(knots[k], range[0])) / (knots[k + 1] - knots[k]),
    );
    return covered.reduce((sum, part) => sum + Math.max(0, part), 0) * (counts?.[along(side.name)] ?? NaN);
  };
  for (const start of patches.keys()) {
    const reached = new Set(chosen[start] ? [] : [start]);
    for (const patch of reached) {
      const contacts = contactsOf.get(patch) ?? [];
      const matches = (counts: readonly number[]): boolean =>
        contacts.some(
          ({ first, second }) =>
            Math.abs(elementsOn(first, counts) - elementsOn(second, chosen[second.side.patch])) < 0.01,
        );
      let counts = rules[patch].map(({ subdivisions }) => subdivisions);
      while (matches(counts)) counts = counts.map((count, d) => count + Math.ceil(rules[patch][d].subdivisions / 4));
      chosen[patch] = counts;
      for (const { second } of contacts) reached.add(second.side.patch);
    }
  }
  return chosen;
}
