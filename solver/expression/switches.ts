// A switch is an operation at which an expression jumps or has a kink.
import type { Data } from "../physics/field.ts";
import { type Expr, foldExpr, nodesOf } from "./algebra.ts";
import { derivative, isComparison } from "./calculus.ts";
import { lazyField } from "./evaluate.ts";
import { compileBounds } from "./intervals.ts";
import { Scope } from "./scope.ts";

const ROUNDINGS = ["sign", "floor", "ceil", "round"];

/** The terms as data whose jumps and peaks can be found, or nothing if they are constant or cannot be looked into. */
export function compileData(scope: Scope, given: readonly Expr[], materials: number = 0): Data | undefined {
  const roots = given.map((root) => (isOpaque(root) ? scope.algebra.constant(0) : root));
  if (roots.every(({ value }) => value !== undefined)) return undefined;
  // The test for running along a side is no switch of the data.
  const opens = ({ op }: Expr): boolean => op !== "atLeast";
  // A square in a comparison, as in d^2 < 1e-8, marks the middle of a band that samples would miss.
  const middles = nodesOf(nodesOf(roots, opens).filter(isComparison), opens)
    .filter(({ op, args }) => op === "multiply" && args[0] === args[1])
    .map(({ args }) => scope.algebra.apply("sign", args[0]));
  const levels = [...middles, ...nodesOf(roots, opens).flatMap((expr) => levelOf(scope, expr) ?? [])];
  return { values: lazyField(() => roots), levels: lazyField(() => levels), bound: compileBounds(roots), materials };
}

/** Whether a term holds a program's function. */
export const isOpaque = (root: Expr): boolean => nodesOf([root]).some(({ callback }) => callback);

/** For a switch, a whole number that changes where it does. */
function levelOf({ algebra }: Scope, expr: Expr): Expr | undefined {
  const [a, b] = expr.args;
  const zero = algebra.constant(0);
  if (isComparison(expr) || ROUNDINGS.includes(expr.op)) return expr;
  if (expr.op === "abs") return algebra.apply("larger", a, zero);
  if (expr.op === "min" || expr.op === "max") return algebra.apply("larger", a, b);
  if (expr.op === "mod") return algebra.apply("floor", algebra.apply("divide", a, b));
  if (expr.op === "atan2" || expr.op === "sidedAtan2") return algebra.apply("larger", expr, zero);
  return undefined;
}

/** A jump runs along a side if their normals agree to this cosine. */
const PARALLEL = 0.9999;

/** Comparisons that hold on the line of their jump itself, from their difference inside and outside the side. */
const INCLUSIVE: Readonly<Record<string, string>> = {
  equal: "(inside <= 0 or outside <= 0) and (inside >= 0 or outside >= 0)",
  unequal: "inside > 0 and outside > 0 or inside < 0 and outside < 0",
  smallerEq: "inside <= 0 or outside <= 0",
  largerEq: "inside >= 0 or outside >= 0",
};

/**
 * The term with each jump decided from inside the patch. Only the decisions move; the formulas between them are still
 * evaluated at the point itself.
 *
 * A decision moves by the points' `inward` step. On a side it also moves by `depth` against the normal, but only if
 * its jump runs along that side, so a jump that crosses the side stays exactly where it is. With `inclusive`, the
 * comparisons `==`, `<=` and `>=` hold on a side that lies on their line.
 */
export function fromInside(scope: Scope, root: Expr, depth: number, inclusive: boolean = false): Expr {
  const { algebra } = scope;
  /** A decision's argument at the moved point. `original` is that argument before its own switches were moved. */
  const moved = (value: Expr, original: Expr, by: number = depth): Expr => {
    const [gx, gy] = (["x", "y"] as const).map((axis) => derivative(scope, original, axis, depth));
    const cosine = scope.expr("abs(gx * nx + gy * ny) / hypot(gx, gy)", { gx, gy });
    const step = algebra.product(algebra.constant(-by), algebra.apply("atLeast", cosine, algebra.constant(PARALLEL)));
    return foldExpr<Expr>(value, (expr, args) => {
      if (expr.op !== "x" && expr.op !== "y") return args.length === 0 ? expr : algebra.apply(expr.op, ...args);
      const inward = algebra.input("inward", expr.op === "x" ? 0 : 1);
      return algebra.sum([expr, inward, algebra.product(step, algebra.variable(`n${expr.op}`))]);
    });
  };
  return foldExpr<Expr>(root, (expr, args) => {
    if (args.length === 0) return expr;
    if (ROUNDINGS.includes(expr.op)) return algebra.apply(expr.op, moved(args[0], expr.args[0]));
    if (expr.op === "atan2") return algebra.apply("sidedAtan2", ...args, moved(args[0], expr.args[0]));
    if (expr.op === "mod") {
      const whole = algebra.apply(
        "floor",
        moved(algebra.apply("divide", ...args), algebra.apply("divide", ...expr.args)),
      );
      return algebra.apply("subtract", args[0], algebra.product(args[1], whole));
    }
    if (!isComparison(expr)) return algebra.apply(expr.op, ...args);
    const difference = (by: number): Expr =>
      moved(algebra.apply("subtract", ...args), algebra.apply("subtract", ...expr.args), by);
    if (inclusive && Object.hasOwn(INCLUSIVE, expr.op))
      return scope.expr(INCLUSIVE[expr.op], { inside: difference(depth), outside: difference(-depth) });
    return algebra.apply(expr.op, difference(depth), algebra.constant(0));
  });
}
