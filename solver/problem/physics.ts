import type { Layout } from "../../geometry/layout.ts";
import { within } from "../../src/base/errors.ts";
import { PDES } from "../physics/pdes.ts";
import type { Form, PatchPhysics, Physics } from "../physics/physics.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "./data.ts";
import { derivative } from "./expression/calculus.ts";
import { lazyField } from "./expression/evaluate.ts";
import { Scope } from "./expression/scope.ts";
import { compileData, fromInside } from "./expression/switches.ts";
import type { Term } from "./expression/terms.ts";
import { materialWarnings, readMaterials } from "./materials.ts";
import type { Components, Problem } from "./types.ts";
import { WeakForm } from "./weak-form.ts";

/** The physics, with the terms that boundary conditions are built from. */
export interface CompiledPhysics extends Physics {
  /** For each patch. */
  readonly forms: readonly WeakForm[];
  readonly exactJet?: readonly Term[];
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

  const { tolerance } = layout;
  const inside = (term: Term): Term => fromInside(scope, term, tolerance);
  const sourceOf = (form: WeakForm): Datum[] | undefined =>
    source?.map((datum) => ({ ...datum, term: terms.product(datum.term, form.measure) })) ??
    exact?.map(({ path }, c) => ({
      term: within(path, () => form.source(exactJet!, c)),
      path,
      subject: "the source derived from it",
    }));
  const errorSize = (): Term[] => {
    const misses = exact?.map(({ term }, c) => terms.apply("subtract", jet[3 * c], term));
    return misses ? [terms.apply("sqrt", terms.sum(misses.map((miss) => terms.product(miss, miss))))] : [];
  };
  const compile = (material: Datum[]): PatchPhysics & { form: WeakForm } => {
    const parameters = Object.fromEntries(pde.material.map(({ name }, k) => [name, material[k].term]));
    const form = new WeakForm(pde, parameters, scope);
    const load = sourceOf(form);
    return {
      form,
      stiffness: compileForm(form.matrix(), material),
      ...(load?.some(({ term }) => term.value !== 0) && { source: checkedField(load) }),
      data: compileData(
        scope,
        [...Object.values(parameters), ...(load ?? []).map(({ term }) => term)],
        material.length,
      ),
      materialData: compileData(scope, Object.values(parameters), material.length),
      // Results are not checked, since a material may degenerate on the boundary itself.
      measure: lazyField(() => [inside(form.measure)]),
      forces: lazyField(() => form.forces(jet).map((force) => terms.product(force, form.measure))),
      flux: lazyField(() => form.flux(jet).map(inside)),
      quantities: lazyField(() => [...form.quantities(jet), ...errorSize()].map(inside)),
    };
  };

  const materials = readMaterials(problem, pde, layout.patches, scope);
  const distinct = new Map([...new Set(materials)].map((material) => [material, compile(material)]));
  const patches = materials.map((material) => distinct.get(material)!);
  return {
    pde,
    components,
    quantities: [
      ...pde.quantities.map(([key, label]) => ({ key, label })),
      ...(exact ? [{ key: "error", label: "Error |u − exact|" }] : []),
    ],
    patches,
    forms: patches.map(({ form }) => form),
    ...(exactData && {
      exact: checkedField(exactData.map((datum) => ({ ...datum, term: inside(datum.term) }))),
      exactData: compileData(scope, exactJet!),
      exactJet,
    }),
    tolerance,
    warnings: materialWarnings(
      pde,
      layout.patches,
      patches.map(({ stiffness }) => stiffness.coefficients),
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
