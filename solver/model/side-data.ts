// From the expressions of a condition to data on a stretch.
import { segmentsOf } from "../../geometry/contacts.ts";
import type { Layout } from "../../geometry/layout.ts";
import { type Segment, unevenPoints } from "../../geometry/sides.ts";
import { formatPath } from "../../src/base/errors.ts";
import { type Expr, nodesOf } from "../expression/algebra.ts";
import { isComparison, withTolerance } from "../expression/calculus.ts";
import { checkedField, type Datum } from "../expression/data.ts";
import { compileField } from "../expression/evaluate.ts";
import { Scope } from "../expression/scope.ts";
import { compileData, fromInside } from "../expression/switches.ts";
import type { Data, Field } from "../physics/field.ts";
import { describeUnresolved } from "../quadrature/cells.ts";
import { sideBreaks } from "../quadrature/side-breaks.ts";
import type { SideData } from "../quadrature/side-data.ts";
import { insetFor, sidePoints } from "../space/trace.ts";

/** Compiles some data on a stretch, times a measure if one is given. `checks` only have to keep their rules. */
export type SideCompiler = (
  segment: Segment,
  data: readonly Datum[],
  measure?: Expr,
  checks?: readonly Datum[],
) => SideData;

export function sideCompiler(layout: Layout, scope: Scope, warnings: string[]): SideCompiler {
  const { tolerance } = layout;
  const crackFaces = new Set(segmentsOf(layout.cracks).map(({ side }) => side));
  const insets = new Map<number, number>();
  for (const { first, second, gap } of layout.cracks)
    for (const { side } of [first, second]) insets.set(side.patch, insetFor(gap, layout.box));
  /** `literal` reads comparisons on the side itself, where `field` reads them from inside the patch. */
  const compiled = new Map<string, { field: Field; searchable?: Data; literal?: Field }>();
  return (segment, data, measure = scope.algebra.constant(1), checks = []) => {
    const { side } = segment;
    const name = formatPath(data[0].path.slice(0, KEY_DEPTH));
    // Data that has a subject was derived from the exact solution, and is no text of the user's.
    const isLiteral = !crackFaces.has(side) && data.every(({ subject }) => subject === undefined);
    const key = [name, isLiteral, measure.id, ...data.map(({ expr }) => expr.id)].join();
    if (!compiled.has(key)) {
      const weighted = (read: (expr: Expr) => Expr): Expr[] =>
        data.map(({ expr }) => scope.algebra.product(read(expr), measure));
      const fromPatch = weighted((expr) => fromInside(scope, expr, tolerance, isLiteral));
      const compares = isLiteral && nodesOf(data.map(({ expr }) => expr)).some(isComparison);
      const checked = checkedField([...data.map((datum, c) => ({ ...datum, expr: fromPatch[c] })), ...checks]);
      compiled.set(key, {
        field: (at) => checked(at).slice(0, data.length),
        searchable: compileData(scope, fromPatch),
        literal: compares ? compileField(weighted((expr) => withTolerance(scope, expr, tolerance, 0))) : undefined,
      });
    }
    const { field, searchable, literal } = compiled.get(key)!;
    const { all: breaks, switches, unresolved } = sideBreaks(segment, searchable);
    const constants = data.every(({ expr }) => expr.value !== undefined)
      ? data.map(({ expr }) => expr.value!)
      : undefined;
    const warning = unresolved && describeUnresolved(name, unresolved);
    if (warning && !warnings.includes(warning)) warnings.push(warning);
    if (literal && differAlong(segment, field, literal))
      warnings.push(
        `${name} jumps right along ${side.label}, and is read from inside the patch; to mean that side itself, compare with ==, <= or >=`,
      );
    return {
      ...segment,
      data: field,
      constants,
      breaks,
      switches,
      step: tolerance,
      inset: insets.get(side.patch) ?? 0,
    };
  };
}

/** A condition's key is the third step of its path, as in boundary[2].flux. */
const KEY_DEPTH = 3;

/** Whether two fields differ all along a segment. */
function differAlong({ side, range }: Segment, a: Field, b: Field): boolean {
  const at = sidePoints(side, unevenPoints(range));
  const [first, second] = [a(at), b(at)];
  return at.x.every((_, q) =>
    first.some((values, c) => Math.abs(values[q] - second[c][q]) > 1e-3 * Math.abs(values[q])),
  );
}
