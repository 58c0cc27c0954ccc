import { InputError } from "../../../src/base/errors.ts";
import { OPERATIONS } from "./functions.ts";
import type { Scope } from "./scope.ts";
import { type Callback, foldTerms, type Term, type Variable, VARIABLES } from "./terms.ts";

/**
 * The exact derivative. A program's function cannot be looked into: given a `step`, it gets one difference quotient,
 * which serves error norms; without one, it is refused.
 */
export function derivative(scope: Scope, root: Term, by: Variable, step?: number): Term {
  const { terms } = scope;
  return foldTerms<Term>(root, (term, slopes) => {
    if (term.callback) {
      if (step === undefined)
        throw new InputError(
          'a function cannot be differentiated exactly; write it as an expression, or give "source"',
        );
      return terms.callback(differenceQuotient(term.callback, by, step));
    }
    if (term.args.length === 0) return terms.constant(Number(term.op === by));
    if (term.op === "select") return terms.apply("select", term.args[0], slopes[1], slopes[2]);
    if (term.op === "subtract") return terms.apply("subtract", ...slopes);
    const local = { a: term.args[0], b: term.args[1], r: term };
    const rules = OPERATIONS.get(term.op)!.slopes;
    return terms.sum(
      slopes.map((slope, i) => (slope.value === 0 ? slope : terms.product(scope.term(rules[i], local), slope))),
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

export const isComparison = ({ op }: Term): boolean => Object.hasOwn(TOLERANT, op);

/** The term with each comparison blind to a shift of the point by `distance`, and to a turn of the normal by `angle`. */
export function withTolerance(scope: Scope, root: Term, distance: number, angle: number): Term {
  const { terms } = scope;
  return foldTerms<Term>(root, (term, args) => {
    if (args.length === 0) return term;
    if (!isComparison(term)) return terms.apply(term.op, ...args);
    const d = terms.apply("subtract", ...args);
    const [dx, dy, dnx, dny] = VARIABLES.map((by) => derivative(scope, d, by, distance));
    const local = { dx, dy, dnx, dny, near: terms.constant(distance), turn: terms.constant(angle) };
    return scope.term(TOLERANT[term.op], { d, s: scope.term("near * hypot(dx, dy) + turn * hypot(dnx, dny)", local) });
  });
}
