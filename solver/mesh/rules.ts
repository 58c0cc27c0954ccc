import { perPatch } from "../../geometry/patch-names.ts";
import type { Patch } from "../../geometry/patch.ts";
import { InputError } from "../../src/base/errors.ts";
import type { MeshOptions, Overrides, PerDirection, Problem } from "../problem/types.ts";
import type { MeshRule } from "./knots.ts";

const DEFAULT_DEGREE = 3;
export const DEFAULT_SUBDIVISIONS = 8;

/** For each patch, the rules along u and v. A degree that overrides the file's lowers the regularity with it. */
export function meshRules(mesh: Problem["mesh"], patches: readonly Patch[], overrides: Overrides): MeshRule[][] {
  const setting = perPatch<MeshOptions>("mesh", mesh ?? {}, mesh?.patches ?? {}, patches);
  return patches.map((patch) =>
    (["u", "v"] as const).map((direction, d) => {
      const pick = (value?: PerDirection): number | undefined => (typeof value === "object" ? value[d] : value);
      const [regularities, path] = setting(patch, "regularity");
      const regularity = pick(regularities);
      const degree = Math.max(
        overrides.degree ?? pick(setting(patch, "degree")[0]) ?? DEFAULT_DEGREE,
        patch.knots[d].degree,
      );
      if (regularity !== undefined && regularity >= degree && overrides.degree === undefined) {
        throw new InputError(`should be below the degree, ${degree}, not ${regularity}`, { path });
      }
      const subdivisions =
        (pick(setting(patch, "subdivisions")[0]) ?? DEFAULT_SUBDIVISIONS) * 2 ** (overrides.refine ?? 0);
      const [grading] = setting(patch, "grading");
      return {
        degree,
        subdivisions,
        regularity,
        grading: [grading?.[`${direction}0`] ?? 1, grading?.[`${direction}1`] ?? 1],
      };
    }),
  );
}
