import type { Layout } from "../../geometry/layout.ts";
import { range } from "../../src/base/collections.ts";
import { InputError, within } from "../../src/base/errors.ts";
import type { ExactSolution } from "../conditions/kind.ts";
import type { Expr } from "../expression/algebra.ts";
import { derivative } from "../expression/calculus.ts";
import { checkedField, type Datum, readDatum, splitComponents } from "../expression/data.ts";
import { lazyField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import { compileData, fromInside } from "../expression/switches.ts";
import type { Components } from "../expression/types.ts";
import { PDES } from "../physics/pdes.ts";
import type { Form, PatchPhysics, Physics } from "../physics/physics.ts";
import type { Problem } from "../problem/types.ts";
import { materialWarnings, type PatchMaterial, readMaterials } from "./materials.ts";
import { readTemperature } from "./temperature.ts";
import { WeakForm } from "./weak-form.ts";

/** The physics, with the terms that boundary conditions are built from. */
export interface CompiledPhysics extends Physics {
  /** For each patch. */
  readonly forms: readonly WeakForm[];
  readonly exactSolution?: ExactSolution;
  readonly warnings: readonly string[];
}

/** The step of difference quotients for a program's function, as a part of the model's size. */
const STEP = 2e-4;

export function compilePhysics(problem: Problem, layout: Layout, scope: Scope): CompiledPhysics {
  const { algebra } = scope;
  const pde = PDES[problem.physics];
  const components = pde.components.length;
  const read = (key: string, value?: Components): Datum[] | undefined =>
    value === undefined
      ? undefined
      : splitComponents(value, components, [key]).map(([entry, path]) => readDatum(scope, entry, path));
  const [exact, source] = [read("exact", problem.exact), read("source", problem.source)];
  const exactData = exact?.flatMap((datum) => withGradient(scope, datum, STEP * layout.size));
  const exactJet = exactData?.map(({ expr }) => expr);
  const jet = Array.from({ length: 3 * components }, (_, k) => algebra.input("jet", k));

  const materials = readMaterials(problem, pde, layout.patches, scope);
  const temperature = readTemperature(problem, pde, scope);
  const state = { jet, temperature: temperature?.expr };
  const exactState = exactJet && { jet: exactJet, temperature: temperature?.exact };

  const { tolerance } = layout;
  const inside = (expr: Expr): Expr => fromInside(scope, expr, tolerance);
  const sourceOf = (form: WeakForm): Datum[] | undefined =>
    source?.map((datum) => ({ ...datum, expr: algebra.product(datum.expr, form.measure) })) ??
    exact?.map(({ path }, c) => ({
      expr: within(path, () => form.source(exactState!, c)),
      path,
      subject: "the source derived from it",
    }));
  const extras = (): Expr[] => {
    const misses = exact?.map(({ expr }, c) => algebra.apply("subtract", jet[3 * c], expr));
    return [
      ...(temperature ? [temperature.expr] : []),
      ...(misses ? [algebra.apply("sqrt", algebra.sum(misses.map((miss) => algebra.product(miss, miss))))] : []),
    ];
  };
  const compile = ({ law, data }: PatchMaterial): PatchPhysics & { form: WeakForm } => {
    const names = Object.fromEntries(Array.from(data, ([name, { expr }]) => [name, expr]));
    const form = new WeakForm(pde, law, names, scope);
    const density = data.get("density");
    const parameters = [...data.values()].filter((datum) => datum !== density);
    const demands = (law.demands ?? []).map(({ key, subject, formula, ...rule }): Datum => {
      const { path } = parameters.find(({ parameter }) => parameter.name === key)!;
      return { expr: form.expr(formula), path: path.slice(0, path.lastIndexOf(key) + 1), subject, rule };
    });
    const load = sourceOf(form);
    // Stresses jump with the temperature as they do with the material.
    const material = [
      ...parameters.map(({ expr }) => expr),
      ...(temperature && temperature.expr === temperature.exact ? [temperature.expr] : []),
    ].filter(({ value }) => value === undefined);
    const thermal = temperature && form.measured(form.forces({ ...state, jet: jet.map(() => algebra.constant(0)) }));
    return {
      form,
      stiffness: compileForm(form.matrix(), [...parameters, ...demands]),
      mass() {
        if (!density)
          throw new InputError("is missing; modes need it for every patch", { path: ["material", "density"] });
        return {
          form: compileForm(form.mass(density.expr), [density]),
          data: compileData(scope, [density.expr, ...material], 1 + material.length),
        };
      },
      ...(load?.some(({ expr }) => expr.value !== 0) && { source: checkedField(load) }),
      data: compileData(scope, [...material, ...(load ?? []).map(({ expr }) => expr)], material.length),
      materialData: compileData(scope, material, material.length),
      thermal: thermal && checkedField(thermal.map((expr) => ({ expr, path: ["temperature"] }))),
      // Results are not checked, since a material may degenerate on the boundary itself.
      measure: lazyField(() => [inside(form.measure)]),
      forces: lazyField(() => form.measured(form.forces({ jet }))),
      flux: lazyField(() => form.flux(state).map(inside)),
      linearFlux: lazyField(() => form.flux({ jet }).map(inside)),
      exactFlux: lazyField(() => form.flux(exactState!).map(inside)),
      quantities: lazyField(() => [...form.quantities(state, tolerance), ...extras()].map(inside)),
    };
  };

  const distinct = new Map([...new Set(materials)].map((material) => [material, compile(material)]));
  const patches = materials.map((material) => distinct.get(material)!);
  const normalFlux = (patch: number): Expr[] => {
    const flux = patches[patch].form.flux(exactState!);
    return range(components).map((c) => scope.expr("fx * nx + fy * ny", { fx: flux[2 * c], fy: flux[2 * c + 1] }));
  };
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
      exact: checkedField(exactData.map((datum) => ({ ...datum, expr: inside(datum.expr) }))),
      exactData: compileData(scope, exactJet!),
      exactSolution: { values: exact!.map(({ expr }) => expr), normalFlux },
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
  const { expr, path } = datum;
  const slopes = (["x", "y"] as const).map((by) => within(path, () => derivative(scope, expr, by, step)));
  return [datum, ...slopes.map((slope) => ({ expr: slope, path, subject: "its gradient" }))];
}

/** The material's parameters come first among the outputs, so that each is checked before what is made from it. */
function compileForm(matrix: Expr[][], material: readonly Datum[]): Form {
  const data = [...material];
  const outputOf = (expr: Expr): number => {
    const known = data.findIndex((datum) => datum.expr === expr);
    return known >= 0 ? known : data.push({ expr, path: ["material"] }) - 1;
  };
  const outputs = matrix.map((row) => row.map((expr) => (expr.value === 0 ? undefined : outputOf(expr))));
  return { coefficients: checkedField(data), constant: data.every(({ expr }) => expr.value !== undefined), outputs };
}
