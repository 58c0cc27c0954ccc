import type { Layout } from "../../geometry/layout.ts";
import { InputError, within } from "../../src/base/errors.ts";
import { PDES } from "../physics/pdes.ts";
import type { Form, PatchPhysics, Physics } from "../physics/physics.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "./data.ts";
import { derivative } from "./expression/calculus.ts";
import { lazyField } from "./expression/evaluate.ts";
import { Scope } from "./expression/scope.ts";
import { compileData, fromInside } from "./expression/switches.ts";
import type { Term } from "./expression/terms.ts";
import { materialWarnings, type PatchMaterial, readMaterials } from "./materials.ts";
import { readTemperature } from "./temperature.ts";
import type { Components, Problem } from "./types.ts";
import { type State, WeakForm } from "./weak-form.ts";

/** The physics, with the terms that boundary conditions are built from. */
export interface CompiledPhysics extends Physics {
  /** For each patch. */
  readonly forms: readonly WeakForm[];
  readonly exactState?: State;
  readonly warnings: readonly string[];
}

/** The step of difference quotients for a program's function, as a part of the model's size. */
const STEP = 2e-4;

export function compilePhysics(problem: Problem, layout: Layout, scope: Scope): CompiledPhysics {
  const { terms } = scope;
  const pde = PDES[problem.physics];
  const components = pde.components.length;
  const read = (key: string, value?: Components): Datum[] | undefined =>
    value === undefined
      ? undefined
      : splitComponents(value, components, [key]).map(([entry, path]) => readDatum(scope, entry, path));
  const [exact, source] = [read("exact", problem.exact), read("source", problem.source)];
  const exactData = exact?.flatMap((datum) => withGradient(scope, datum, STEP * layout.size));
  const exactJet = exactData?.map(({ term }) => term);
  const jet = Array.from({ length: 3 * components }, (_, k) => terms.input("jet", k));

  const materials = readMaterials(problem, pde, layout.patches, scope);
  const temperature = readTemperature(problem, pde, scope);
  const state = { jet, temperature: temperature?.term };
  const exactState = exactJet && { jet: exactJet, temperature: temperature?.exact };

  const { tolerance } = layout;
  const inside = (term: Term): Term => fromInside(scope, term, tolerance);
  const sourceOf = (form: WeakForm): Datum[] | undefined =>
    source?.map((datum) => ({ ...datum, term: terms.product(datum.term, form.measure) })) ??
    exact?.map(({ path }, c) => ({
      term: within(path, () => form.source(exactState!, c)),
      path,
      subject: "the source derived from it",
    }));
  const extras = (): Term[] => {
    const misses = exact?.map(({ term }, c) => terms.apply("subtract", jet[3 * c], term));
    return [
      ...(temperature ? [temperature.term] : []),
      ...(misses ? [terms.apply("sqrt", terms.sum(misses.map((miss) => terms.product(miss, miss))))] : []),
    ];
  };
  const compile = ({ law, data }: PatchMaterial): PatchPhysics & { form: WeakForm } => {
    const form = new WeakForm(
      pde,
      law,
      Object.fromEntries(Array.from(data, ([name, { term }]) => [name, term])),
      scope,
    );
    const density = data.get("density");
    const parameters = [...data.values()].filter((datum) => datum !== density);
    const demands = (law.demands ?? []).map(({ key, subject, formula, ...rule }): Datum => {
      const { path } = parameters.find(({ parameter }) => parameter.name === key)!;
      return { term: form.term(formula), path: path.slice(0, path.lastIndexOf(key) + 1), subject, rule };
    });
    const load = sourceOf(form);
    // Stresses jump with the temperature as they do with the material.
    const material = [
      ...parameters.map(({ term }) => term),
      ...(temperature && temperature.term === temperature.exact ? [temperature.term] : []),
    ].filter(({ value }) => value === undefined);
    const thermal = temperature && form.measured(form.forces({ ...state, jet: jet.map(() => terms.constant(0)) }));
    return {
      form,
      stiffness: compileForm(form.matrix(), [...parameters, ...demands]),
      mass() {
        if (!density)
          throw new InputError("is missing; modes need it for every patch", { path: ["material", "density"] });
        return {
          form: compileForm(form.mass(density.term), [density]),
          data: compileData(scope, [density.term, ...material], 1 + material.length),
        };
      },
      ...(load?.some(({ term }) => term.value !== 0) && { source: checkedField(load) }),
      data: compileData(scope, [...material, ...(load ?? []).map(({ term }) => term)], material.length),
      materialData: compileData(scope, material, material.length),
      thermal: thermal && checkedField(thermal.map((term) => ({ term, path: ["temperature"] }))),
      // Results are not checked, since a material may degenerate on the boundary itself.
      measure: lazyField(() => [inside(form.measure)]),
      forces: lazyField(() => form.measured(form.forces({ jet }))),
      flux: lazyField(() => form.flux(state).map(inside)),
      exactFlux: lazyField(() => form.flux(exactState!).map(inside)),
      quantities: lazyField(() => [...form.quantities(state, tolerance), ...extras()].map(inside)),
    };
  };

  const distinct = new Map([...new Set(materials)].map((material) => [material, compile(material)]));
  const patches = materials.map((material) => distinct.get(material)!);
  return {
    pde,
    components,
    quantities: [
      ...pde.quantities.map(([key, label]) => ({ key, label })),
      ...(temperature ? [{ key: "temperature", label: "Temperature" }] : []),
      ...(exact ? [{ key: "error", label: "Error |u − exact|" }] : []),
    ],
    patches,
    forms: patches.map(({ form }) => form),
    ...(exactData && {
      exact: checkedField(exactData.map((datum) => ({ ...datum, term: inside(datum.term) }))),
      exactData: compileData(scope, exactJet!),
      exactState,
    }),
    tolerance,
    warnings: materialWarnings(
      layout.patches,
      materials,
      patches.map(({ stiffness }) => stiffness),
    ),
  };
}

function withGradient(scope: Scope, datum: Datum, step: number): Datum[] {
  const { term, path } = datum;
  const slopes = (["x", "y"] as const).map((by) => within(path, () => derivative(scope, term, by, step)));
  return [datum, ...slopes.map((slope) => ({ term: slope, path, subject: "its gradient" }))];
}

/** The material's parameters come first among the outputs, so that each is checked before what is made from it. */
function compileForm(matrix: Term[][], material: readonly Datum[]): Form {
  const data = [...material];
  const outputOf = (term: Term): number => {
    const known = data.findIndex((datum) => datum.term === term);
    return known >= 0 ? known : data.push({ term, path: ["material"] }) - 1;
  };
  const outputs = matrix.map((row) => row.map((term) => (term.value === 0 ? undefined : outputOf(term))));
  return { coefficients: checkedField(data), constant: data.every(({ term }) => term.value !== undefined), outputs };
}
