import { namesOf, perPatch } from "../../geometry/patch-names.ts";
import { Patch } from "../../geometry/patch.ts";
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import { type Datum, readDatum } from "../expression/data.ts";
import { compileField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import type { Expression } from "../expression/types.ts";
import type { Law, MaterialParameter, Pde } from "../physics/pde.ts";
import type { Form } from "../physics/physics.ts";
import type { Problem } from "../problem/types.ts";

type Given = Expression | readonly Given[];
type Keys = Record<string, Given | undefined>;

/** One patch's law, with a datum for each number in its parameters. */
export interface PatchMaterial {
  readonly law: Law;
  readonly data: ReadonlyMap<string, Datum & { parameter: MaterialParameter }>;
}

const shapeOf = (value: unknown): string => (isList(value) ? `[${value.map(shapeOf).join(", ")}]` : "a");
const givenKeys = (keys: Keys): string[] => Object.keys(keys).filter((key) => keys[key] !== undefined);
const takes = ({ material }: Law, key: string): boolean => material.some(({ name }) => name === key);
const isNeeded = (parameter: MaterialParameter): boolean => parameter.default === undefined && !parameter.optional;

function fits(parameter: MaterialParameter, value: Given | undefined): boolean {
  if (value === undefined) return !isNeeded(parameter) && (!parameter.entries || parameter.repeats === true);
  return shapeOf(value) === shapeOf(parameter.entries) || (parameter.repeats === true && !isList(value));
}

/** Such as "young and poisson, or stiffness as 3 lists of 3". */
function describeLaws(laws: readonly Law[]): string {
  const describe = ({ name, entries }: MaterialParameter): string =>
    !entries ? name : `${name} as ${isList(entries[0]) ? `${entries.length} lists` : "a list"} of ${entries.length}`;
  return laws
    .map(({ material }) =>
      material
        .filter((parameter, k) => k === 0 || isNeeded(parameter))
        .map(describe)
        .join(" and "),
    )
    .join(", or ");
}

/** The material of each patch. Patches of one material share one object. */
export function readMaterials(problem: Problem, pde: Pde, patches: readonly Patch[], scope: Scope): PatchMaterial[] {
  const { patches: byPatch = {}, ...general } = problem.material ?? {};
  const laws = [pde, ...(pde.otherLaws ?? [])];
  const choices = describeLaws(laws);
  const refuseForeign = (keys: Keys, path: KeyPath, among: readonly Law[]): void => {
    const foreign = givenKeys(keys).find((key) => !among.some((law) => takes(law, key)));
    if (foreign === undefined) return;
    const verdict = laws.some((law) => takes(law, foreign)) ? `so ${foreign} would go unused here` : `not ${foreign}`;
    throw new InputError(`${problem.physics} takes ${choices}, ${verdict}`, { path: ["material", ...path, foreign] });
  };
  refuseForeign(general, [], laws);
  for (const [name, keys] of Object.entries(byPatch)) refuseForeign(keys, ["patches", name], laws);

  const setting = perPatch<Keys>("material", general, byPatch, patches);
  const holderOf = (patch: Patch): string | undefined => namesOf(patch).find((each) => Object.hasOwn(byPatch, each));
  const lawOf = (patch: Patch): Law => {
    const misfits = ({ material }: Law): MaterialParameter[] =>
      material.filter((parameter) => !fits(parameter, setting(patch, parameter.name)[0]));
    // A patch's own keys decide before the general ones.
    const holder = holderOf(patch);
    const patchKeys = holder === undefined ? {} : byPatch[holder];
    const unused = (law: Law): number => givenKeys(patchKeys).filter((key) => !takes(law, key)).length;
    const wrongShapes = (law: Law): number =>
      misfits(law).filter(({ name }) => setting(patch, name)[0] !== undefined).length;
    const given = (law: Law): number => Number(setting(patch, law.material[0].name)[0] !== undefined);
    const [law] = laws.toSorted(
      (a, b) =>
        unused(a) - unused(b) ||
        given(b) - given(a) ||
        wrongShapes(a) - wrongShapes(b) ||
        misfits(a).length - misfits(b).length,
    );
    refuseForeign(patchKeys, ["patches", holder ?? ""], [law]);
    const [misfit] = misfits(law);
    if (!misfit) return law;
    const [value, path] = setting(patch, misfit.name);
    const fault = value === undefined ? `is missing for patch ${quote(patch.name)}` : "has the wrong number of entries";
    throw new InputError(`${fault}; ${problem.physics} needs ${choices}`, { path });
  };
  const known = new Map<string, PatchMaterial>();
  const materials = patches.map((patch) => {
    const law = lawOf(patch);
    const settings = law.material.map(({ name }) => setting(patch, name));
    const key = JSON.stringify(settings.map(([, path]) => path));
    if (!known.has(key)) {
      const data = law.material.flatMap((parameter, k) => {
        const [value = parameter.default, path] = settings[k];
        return value === undefined
          ? []
          : entriesOf(parameter.entries ?? parameter.name, value, path).map(
              ([name, expression, at]) =>
                [name, { ...readDatum(scope, expression, at), rule: parameter, parameter }] as const,
            );
      });
      known.set(key, { law, data: new Map(data) });
    }
    return known.get(key)!;
  });
  // A general key may be overridden everywhere, but must not stand beside another that it contradicts.
  const plain = materials.filter((_, k) => holderOf(patches[k]) === undefined);
  if (plain.length > 0)
    refuseForeign(
      general,
      [],
      materials.map(({ law }) => law),
    );
  return materials;
}

type Names = string | readonly Names[];

function entriesOf(names: Names, value: Given, path: KeyPath): [string, Expression, KeyPath][] {
  if (typeof names !== "string")
    return names.flatMap((name, k) =>
      isList(value) ? entriesOf(name, value[k], [...path, k]) : entriesOf(name, value, path),
    );
  return isList(value) ? [] : [[names, value, path]];
}

/** Tries each material at a few inner points, which also finds an impossible one before any assembly. */
export function materialWarnings(
  patches: readonly Patch[],
  materials: readonly PatchMaterial[],
  forms: readonly Form[],
): string[] {
  const warnings = new Map<string, string>();
  const tried = new Set<Form>();
  patches.forEach((patch, index) => {
    const [form, { law, data }] = [forms[index], materials[index]];
    if (form.constant && tried.has(form)) return;
    tried.add(form);
    const [u, v] = patch.knots.map(({ start, end }) => [0.02, 0.47, 0.98].map((part) => start + part * (end - start)));
    const points = u.flatMap((s) => v.map((t) => patch.at(s, t)));
    const at = { x: Float64Array.from(points, ({ x }) => x), y: Float64Array.from(points, ({ y }) => y) };
    form.coefficients(at);
    if (law.warning) warnings.set("", law.warning);
    for (const [name, { expr, parameter }] of data) {
      const message = parameter.warning?.(expr.value ?? Math.max(...compileField([expr])(at)[0]));
      if (message && !warnings.has(name)) warnings.set(name, message);
    }
  });
  return [...warnings.values()];
}
