import { perPatch } from "../../geometry/patch-names.ts";
import type { Patch, SideName } from "../../geometry/patch.ts";
import { InputError } from "../../src/base/errors.ts";

/** The same for both directions, or [u, v]. */
export type PerDirection = number | readonly number[];

export interface MeshOptions {
  degree?: PerDirection;
  subdivisions?: PerDirection;
  regularity?: PerDirection;
  /** For a patch, further ends of elements along u and v, which `subdivisions` then divides further. */
  knots?: readonly (readonly number[])[];
  /** For a side, the exponent with which knots crowd towards it. */
  grading?: Partial<Record<SideName, number>>;
}

/** A problem's `mesh`. */
export type MeshSection = MeshOptions & { patches?: Readonly<Record<string, MeshOptions>> };

/** How one direction of one patch is meshed. */
export interface MeshRule {
  readonly degree: number;
  /** Ends of elements beside the geometry's own knots, and the parts of each span between them all. */
  readonly knots: readonly number[];
  readonly subdivisions: number;
  /** Continuity at the new knots, if it is below degree − 1. */
  readonly regularity?: number;
  /** Exponents that crowd the knots towards the start and the end; 1 for none. */
  readonly grading: readonly [number, number];
}

/** For each patch, the rules along u and v. */
export type MeshRules = readonly (readonly MeshRule[])[];

const DEFAULT_DEGREE = 3;
export const DEFAULT_SUBDIVISIONS = 8;

/** The `mesh` that gives some rules with no options. */
export function sectionOf(rules: MeshRules, patches: readonly Patch[]): MeshSection {
  const optionsOf = ([u, v]: readonly MeshRule[]): MeshOptions => ({
    degree: [u.degree, v.degree],
    ...((u.regularity ?? v.regularity) !== undefined && {
      regularity: [u, v].map(({ degree, regularity }) => regularity ?? degree - 1),
    }),
    subdivisions: [u.subdivisions, v.subdivisions],
    ...([...u.grading, ...v.grading].some((exponent) => exponent !== 1) && {
      grading: { u0: u.grading[0], u1: u.grading[1], v0: v.grading[0], v1: v.grading[1] },
    }),
    ...(u.knots.length + v.knots.length > 0 && { knots: [u.knots, v.knots] }),
  });
  return { patches: Object.fromEntries(patches.map(({ name }, k) => [name, optionsOf(rules[k])])) };
}

/** The rules of a problem's `mesh`. A degree that overrides the file's lowers the regularity with it. */
export function meshRules(
  mesh: MeshSection | undefined,
  patches: readonly Patch[],
  overrides: { degree?: number; refine?: number },
): MeshRules {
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
      const asked = pick(setting(patch, "subdivisions")[0]) ?? DEFAULT_SUBDIVISIONS;
      const subdivisions = Math.ceil(asked * 2 ** (overrides.refine ?? 0));
      const [grading] = setting(patch, "grading");
      const [given, knotsPath] = setting(patch, "knots");
      const { start, end } = patch.knots[d];
      const knots = given?.[d] ?? [];
      if (knots.some((t) => t < start || t > end))
        throw new InputError(`should lie from ${start} to ${end}, like the patch's own`, { path: [...knotsPath, d] });
      return {
        knots,
        degree,
        subdivisions,
        regularity: regularity !== undefined && regularity < degree - 1 ? regularity : undefined,
        grading: [grading?.[`${direction}0`] ?? 1, grading?.[`${direction}1`] ?? 1],
      };
    }),
  );
}
