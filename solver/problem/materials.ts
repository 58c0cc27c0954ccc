import { perPatch } from "../../geometry/patch-names.ts";
import { Patch } from "../../geometry/patch.ts";
import { InputError } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import type { Field } from "../physics/field.ts";
import type { Pde } from "../physics/pde.ts";
import { type Datum, readDatum } from "./data.ts";
import { Scope } from "./expression/scope.ts";
import type { Expression, Problem } from "./types.ts";

/** The parameters of each patch's material, in the PDE's order. Patches of one material share one list. */
export function readMaterials(problem: Problem, pde: Pde, patches: readonly Patch[], scope: Scope): Datum[][] {
  const { patches: own = {}, ...general } = problem.material ?? {};
  const names = pde.material.map(({ name }) => name);
  for (const [material, path] of [
    [general, []],
    ...Object.entries(own).map(([name, given]) => [given, ["patches", name]] as const),
  ] as const) {
    const [foreign] =
      Object.entries(material).find(([key, value]) => value !== undefined && !names.includes(key)) ?? [];
    if (foreign) {
      throw new InputError(`${problem.physics} takes ${names.join(" and ")}, not ${foreign}`, {
        path: ["material", ...path, foreign],
      });
    }
  }
  const setting = perPatch<Record<string, Expression | undefined>>("material", general, own, patches);
  const known = new Map<string, Datum[]>();
  return patches.map((patch) => {
    const given = pde.material.map((parameter) => {
      const [expression = parameter.default, path] = setting(patch, parameter.name);
      if (expression !== undefined) return { expression, path, parameter };
      throw new InputError(
        `is missing for patch ${quote(patch.name)}; ${problem.physics} needs ${names.join(" and ")}`,
        { path },
      );
    });
    const key = JSON.stringify(given.map(({ path }) => path));
    if (!known.has(key)) {
      known.set(
        key,
        given.map(({ expression, path, parameter }) => ({ ...readDatum(scope, expression, path), rule: parameter })),
      );
    }
    return known.get(key)!;
  });
}

/** Tries each material at a few inner points, which also finds an impossible one before any assembly. */
export function materialWarnings(pde: Pde, patches: readonly Patch[], materials: readonly Field[]): string[] {
  const warnings = new Map<string, string>();
  patches.forEach((patch, index) => {
    const [u, v] = patch.knots.map(({ start, end }) => [0.02, 0.47, 0.98].map((part) => start + part * (end - start)));
    const points = u.flatMap((s) => v.map((t) => patch.at(s, t)));
    const values = materials[index]({
      x: Float64Array.from(points, ({ x }) => x),
      y: Float64Array.from(points, ({ y }) => y),
    });
    pde.material.forEach(({ name, warning }, k) => {
      const message = warning?.(Math.max(...values[k]));
      if (message && !warnings.has(name)) warnings.set(name, message);
    });
  });
  return [...warnings.values()];
}
