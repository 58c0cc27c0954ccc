// A switch is an operation at which an expression jumps or has a kink.
import type { Data } from "../../physics/field.ts";
import { derivative, isComparison } from "./calculus.ts";
import { lazyField } from "./evaluate.ts";
import { compileBounds } from "./intervals.ts";
import { Scope } from "./scope.ts";
import { foldTerms, type Term, termsOf } from "./terms.ts";

const ROUNDINGS = ["sign", "floor", "ceil", "round"];

/** The terms as data whose jumps and peaks can be found, or nothing if they are constant or cannot be looked into. */
export function compileData(scope: Scope, given: readonly Term[], materials: number = 0): Data | undefined {
  const roots = given.map((root) => (isOpaque(root) ? scope.terms.constant(0) : root));
  if (roots.every(({ value }) => value !== undefined)) return undefined;
  // The test for running along a side is no switch of the data.
  const opens = ({ op }: Term): boolean => op !== "atLeast";
  // A square in a comparison, as in d^2 < 1e-8, marks the middle of a band that samples would miss.
  const middles = termsOf(termsOf(roots, opens).filter(isComparison), opens)
    .filter(({ op, args }) => op === "multiply" && args[0] === args[1])
    .map(({ args }) => scope.terms.apply("sign", args[0]));
  const levels = [...middles, ...termsOf(roots, opens).flatMap((term) => levelOf(scope, term) ?? [])];
  return { values: lazyField(() => roots), levels: lazyField(() => levels), bound: compileBounds(roots), materials };
}

/** Whether a term holds a program's function. */
export const isOpaque = (root: Term): boolean => termsOf([root]).some(({ callback }) => callback);

/** For a switch, a whole number that changes where it does. */
function levelOf({ terms }: Scope, term: Term): Term | undefined {
  const [a, b] = term.args;
  const zero = terms.constant(0);
  if (isComparison(term) || ROUNDINGS.includes(term.op)) return term;
  if (term.op === "abs") return terms.apply("larger", a, zero);
  if (term.op === "min" || term.op === "max") return terms.apply("larger", a, b);
  if (term.op === "mod") return terms.apply("floor", terms.apply("divide", a, b));
  if (term.op === "atan2" || term.op === "sidedAtan2") return terms.apply("larger", term, zero);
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
export function fromInside(scope: Scope, root: Term, depth: number, inclusive: boolean = false): Term {
  const { terms } = scope;
  /** A decision's argument at the moved point. `original` is that argument before its own switches were moved. */
  const moved = (value: Term, original: Term, by: number = depth): Term => {
    const [gx, gy] = (["x", "y"] as const).map((axis) => derivative(scope, original, axis, depth));
    const cosine = scope.term("abs(gx * nx + gy * ny) / hypot(gx, gy)", { gx, gy });
    const step = terms.product(terms.constant(-by), terms.apply("atLeast", cosine, terms.constant(PARALLEL)));
    return foldTerms<Term>(value, (term, args) => {
      if (term.op !== "x" && term.op !== "y") return args.length === 0 ? term : terms.apply(term.op, ...args);
      const inward = terms.input("inward", term.op === "x" ? 0 : 1);
      return terms.sum([term, inward, terms.product(step, terms.variable(`n${term.op}`))]);
    });
  };
  return foldTerms<Term>(root, (term, args) => {
    if (args.length === 0) return term;
    if (ROUNDINGS.includes(term.op)) return terms.apply(term.op, moved(args[0], term.args[0]));
    if (term.op === "atan2") return terms.apply("sidedAtan2", ...args, moved(args[0], term.args[0]));
    if (term.op === "mod") {
      const whole = terms.apply("floor", moved(terms.apply("divide", ...args), terms.apply("divide", ...term.args)));
      return terms.apply("subtract", args[0], terms.product(args[1], whole));
    }
    if (!isComparison(term)) return terms.apply(term.op, ...args);
    const difference = (by: number): Term =>
      moved(terms.apply("subtract", ...args), terms.apply("subtract", ...term.args), by);
    if (inclusive && Object.hasOwn(INCLUSIVE, term.op))
      return scope.term(INCLUSIVE[term.op], { inside: difference(depth), outside: difference(-depth) });
    return terms.apply(term.op, difference(depth), terms.constant(0));
  });
}
