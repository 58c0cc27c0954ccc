// What a problem's `source`, `sources` and `gravity` put into each patch.
import type { Layout } from "../../geometry/layout.ts";
import { findPatches } from "../../geometry/patch-names.ts";
import { isList } from "../../src/base/collections.ts";
import { InputError, type KeyPath, within } from "../../src/base/errors.ts";
import { quote } from "../../src/base/suggest.ts";
import type { Expr } from "../expression/algebra.ts";
import { constantOf, type Datum, readDatum, splitComponents } from "../expression/data.ts";
import { compileField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import { compileData } from "../expression/switches.ts";
import type { Components, Expression } from "../expression/types.ts";
import { dot } from "../linalg/vectors.ts";
import { halved } from "../mesh/knots.ts";
import type { Pde } from "../physics/pde.ts";
import type { Problem } from "../problem/types.ts";
import { FOR_BALANCE, forEachLine, planQuadrature } from "../quadrature/blocks.ts";
import { createSpace } from "../space/space.ts";
import type { PatchMaterial } from "./materials.ts";

/** For each patch, the things that act on each unit of its volume, each by component. Nothing if no key gives any. */
export function readSources(
  problem: Problem,
  pde: Pde,
  layout: Layout,
  materials: readonly PatchMaterial[],
  measures: readonly Expr[],
  scope: Scope,
): Datum[][][] | undefined {
  const { source, sources, gravity } = problem;
  if ((source ?? sources ?? gravity) === undefined) return undefined;
  const count = pde.components.length;
  const read = (given: Components, path: KeyPath): Datum[] =>
    splitComponents(given, count, path).map(([entry, at]) => readDatum(scope, entry, at));
  const everywhere = source === undefined ? [] : [read(source, ["source"])];
  const weights = gravity
    ? layout.patches.map(({ name }, k) => weightOf(gravity, problem, pde, scope, materials[k], name))
    : [];
  const found = layout.patches.map((_, k) => [...everywhere, ...weights.slice(k, k + 1)]);
  for (const [k, { in: names, value, total }] of (sources ?? []).entries()) {
    const path = ["sources", k];
    if ((value === undefined) === (total === undefined))
      throw new InputError('should have either "value" or "total"', { path });
    const patches = new Set(
      [names]
        .flat()
        .flatMap((name, i) => findPatches(layout.patches, name, [...path, "in", ...(isList(names) ? [i] : [])])),
    );
    if (patches.size === 0) throw new InputError("should name at least one patch or region", { path: [...path, "in"] });
    const spread = (): Datum[] => {
      const volume = [...patches].reduce((sum, patch) => sum + volumeOf(layout, patch, measures[patch], scope), 0);
      return splitComponents(total!, count, [...path, "total"]).map(([entry, at]) =>
        readDatum(scope, within(at, () => constantOf(scope, entry)) / volume, at),
      );
    };
    const data = value === undefined ? spread() : read(value, [...path, "value"]);
    for (const patch of patches) found[patch].push(data);
  }
  return found;
}

/** ρ g of one patch. */
function weightOf(
  gravity: readonly Expression[],
  { physics }: Problem,
  pde: Pde,
  scope: Scope,
  { data }: PatchMaterial,
  patch: string,
): Datum[] {
  const path = ["gravity"];
  if (!pde.isVector) throw new InputError(`${physics} has no weight; use "source" or "sources"`, { path });
  const acceleration = pde.components.map((_, c) => readDatum(scope, gravity[c] ?? 0, [...path, c]));
  if (pde.axis && acceleration[0].expr.value !== 0)
    throw new InputError(
      'should be 0, since a body of revolution can fall only along its axis; give a spin as a "source"',
      { path: [...path, 0] },
    );
  const density = data.get("density");
  if (!density)
    throw new InputError(`is missing; gravity needs it for patch ${quote(patch)}`, { path: ["material", "density"] });
  return acceleration.map((g) => ({ ...g, expr: scope.algebra.product(density.expr, g.expr) }));
}

/** The integral of a patch's measure, on eighths of its own spans and with as many points as a close balance takes. */
function volumeOf({ patches, tolerance }: Layout, index: number, measure: Expr, scope: Scope): number {
  const patch = patches[index];
  const [u, v] = patch.knots.map((knots) => halved(halved(halved(knots))));
  const data = compileData(scope, [measure], 1);
  const [blocks] = planQuadrature(createSpace([patch], [[u, v]]), () => data, FOR_BALANCE, tolerance).blocks;
  const field = compileField([measure]);
  let volume = 0;
  forEachLine(patch, blocks, (at, areas) => (volume += dot(field(at)[0], areas)));
  return volume;
}
