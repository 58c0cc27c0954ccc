import type { Layout } from "../../geometry/layout.ts";
import { perPatch } from "../../geometry/patch-names.ts";
import type { Patch } from "../../geometry/patch.ts";
import { InputError, within } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import type { Field, Pde, Physics } from "../physics/pde.ts";
import { PDES } from "../physics/pdes.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "./data.ts";
import { derivative } from "./expression/calculus.ts";
import { compileField } from "./expression/evaluate.ts";
import type { Scope } from "./expression/scope.ts";
import type { Term } from "./expression/terms.ts";
import type { Components, Expression, Problem } from "./types.ts";

/** The physics, with the terms of the exact solution that boundary conditions may ask for. */
export interface CompiledPhysics extends Physics {
  readonly exactTerms?: { value: Term[]; flux: (patch: number) => Term[] };
  readonly warnings: readonly string[];
}

const AXES = ["x", "y"] as const;
/** The step of difference quotients for a program's function, as a part of the model's size. */
const STEP = 2e-4;

export function compilePhysics(problem: Problem, layout: Layout, scope: Scope): CompiledPhysics {
  const pde = PDES[problem.physics];
  const read = (key: string, value?: Components): Datum[] | undefined =>
    value === undefined
      ? undefined
      : splitComponents(value, pde.components, [key]).map(([entry, path]) => readDatum(scope, entry, path));
  const [exact, source] = [read("exact", problem.exact), read("source", problem.source)];
  const gradient = exact?.flatMap(({ term, path }) =>
    AXES.map((by): Datum => ({
      term: within(path, () => derivative(scope, term, by, STEP * layout.size)),
      path,
      subject: "its gradient",
    })),
  );
  const materials = readMaterials(problem, pde, layout.patches, scope);
  const flux = (material: Datum[]): Term[] => fluxTerms(scope, pde, material.slice(pde.material.length), gradient!);
  const derivedSource = (material: Datum[]): Datum[] | undefined =>
    exact?.map(({ path }, c) => {
      const divergence = within(path, () =>
        scope.terms.sum(AXES.map((by, i) => derivative(scope, flux(material)[2 * c + i], by))),
      );
      return { term: scope.terms.apply("unaryMinus", divergence), path, subject: "the source derived from it" };
    });
  const distinct = new Map(
    [...new Set(materials)].map((material) => {
      const data = source ?? derivedSource(material);
      return [
        material,
        {
          material: compileField(material.map(({ term }) => term)),
          checkedMaterial: checkedField(material),
          ...(data?.some(({ term }) => term.value !== 0) && { source: checkedField(data) }),
        },
      ];
    }),
  );
  const patches = materials.map((material) => distinct.get(material)!);
  return {
    pde,
    patches,
    ...(exact && {
      exact: {
        value: compileField(exact.map(({ term }) => term)),
        withGradient: checkedField([...exact, ...gradient!]),
      },
      exactTerms: { value: exact.map(({ term }) => term), flux: (patch) => flux(materials[patch]) },
    }),
    warnings: materialWarnings(
      pde,
      layout.patches,
      patches.map(({ checkedMaterial }) => checkedMaterial),
    ),
  };
}

/** Each patch's parameters followed by its moduli. Patches of one material share one list. */
function readMaterials(problem: Problem, pde: Pde, patches: readonly Patch[], scope: Scope): Datum[][] {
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
      const parameters = given.map(({ expression, path, parameter }) => ({
        ...readDatum(scope, expression, path),
        rule: parameter,
      }));
      const local = Object.fromEntries(names.map((name, i) => [name, parameters[i].term]));
      known.set(key, [
        ...parameters,
        ...pde.moduli.map(({ expression }) => ({ term: scope.term(expression, local), path: ["material"] })),
      ]);
    }
    return known.get(key)!;
  });
}

function fluxTerms({ terms }: Scope, pde: Pde, moduli: Datum[], gradient: Datum[]): Term[] {
  return gradient.map((_, r) =>
    terms.sum(
      pde.moduli.map(({ tensor }, m) =>
        terms.product(
          moduli[m].term,
          terms.sum(
            gradient.map(({ term }, s) => terms.product(terms.constant(tensor(r >> 1, r & 1, s >> 1, s & 1)), term)),
          ),
        ),
      ),
    ),
  );
}

/** Tries each material at a few inner points, which also finds an impossible one before any assembly. */
function materialWarnings(pde: Pde, patches: readonly Patch[], materials: Field[]): string[] {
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
