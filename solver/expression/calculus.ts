import { InputError } from "../../src/base/errors.ts";
import { type Callback, type Expr, foldExpr, type Variable, VARIABLES } from "./algebra.ts";
import { OPERATIONS } from "./functions.ts";
import type { Scope } from "./scope.ts";

/**
 * The exact derivative. A program's function cannot be looked into: given a `step`, it gets one difference quotient,
 * which serves error norms; without one, it is refused.
 */
export function derivative(scope: Scope, root: Expr, by: Variable, step?: number): Expr {
  const { algebra } = scope;
  return foldExpr<Expr>(root, (expr, slopes) => {
    if (expr.callback) {
      if (step === undefined)
        throw new InputError(
          'a function cannot be differentiated exactly; write it as an expression, or give "source"',
        );
      return algebra.callback(differenceQuotient(expr.callback, by, step));
    }
    if (expr.args.length === 0) return algebra.constant(Number(expr.op === by));
    if (expr.op === "select") return algebra.apply("select", expr.args[0], slopes[1], slopes[2]);
    if (expr.op === "subtract") return algebra.apply("subtract", ...slopes);
    const local = { a: expr.args[0], b: expr.args[1], r: expr };
    const rules = OPERATIONS.get(expr.op)!.slopes;
    return algebra.sum(
      slopes.map((slope, i) => (slope.value === 0 ? slope : algebra.product(scope.expr(rules[i], local), slope))),
    );
  });
}

/** The central difference of order four. */
function differenceQuotient(f: Callback, by: Variable, step: number): Callback {
  const [dx, dy] = [by === "x" ? step : 0, by === "y" ? step : 0];
  return (x, y, nx, ny) => {
    const at = (k: number): number => Number(f(x + k * dx, y + k * dy, nx, ny));
    return (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / (12 * step);
  };
}

const TOLERANT: Readonly<Record<string, string>> = {
  equal: "abs(d) <= s",
  unequal: "abs(d) > s",
  smaller: "d < -s",
  smallerEq: "d <= s",
  larger: "d > s",
  largerEq: "d >= -s",
};

export const isComparison = ({ op }: Expr): boolean => Object.hasOwn(TOLERANT, op);

/** The term with each comparison blind to a shift of the point by `distance`, and to a turn of the normal by `angle`. */
export function withTolerance(scope: Scope, root: Expr, distance: number, angle: number): Expr {
  const { algebra } = scope;
  return foldExpr<Expr>(root, (expr, args) => {
    if (args.length === 0) return expr;
    if (!isComparison(expr)) return algebra.apply(expr.op, ...args);
    const d = algebra.apply("subtract", ...args);
    const [dx, dy, dnx, dny] = VARIABLES.map((by) => derivative(scope, d, by, distance));
    const local = { dx, dy, dnx, dny, near: algebra.constant(distance), turn: algebra.constant(angle) };
    return scope.expr(TOLERANT[expr.op], { d, s: scope.expr("near * hypot(dx, dy) + turn * hypot(dnx, dny)", local) });
  });
}
