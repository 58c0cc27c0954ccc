import { InputError } from "../../src/base/errors.ts";
import { OPERATIONS } from "./functions.ts";
import { EXPRESSION_LIMITS } from "./limits.ts";

export const VARIABLES = ["x", "y", "nx", "ny"] as const;
export type Variable = (typeof VARIABLES)[number];
export const INPUTS = ["jet", "inward", "temperature"] as const;
type Input = (typeof INPUTS)[number];
export type Callback = (x: number, y: number, nx: number, ny: number) => number | boolean;

/** A node of an expression. Equal terms are one object, so that they are evaluated once. */
export interface Expr {
  /** Greater than the ids of its arguments. */
  readonly id: number;
  /** An operation's name, a variable's name, `constant`, `callback`, or an input's name. */
  readonly op: string;
  readonly args: readonly Expr[];
  readonly value?: number;
  readonly callback?: Callback;
  /** Which of an input's arrays it stands for. */
  readonly entry?: number;
}

/** Whole powers up to this become products, which are faster and exact for negative bases. */
const LARGEST_PRODUCT = 16;

/** Makes the terms of one problem, folding constants and dropping zeros and ones. */
export class Algebra {
  private readonly known = new Map<string, Expr>();

  constant(value: number): Expr {
    return this.intern(String(value), { op: "constant", args: [], value });
  }

  variable(name: Variable): Expr {
    return this.intern(name, { op: name, args: [] });
  }

  /** One of the arrays that the points bring along. */
  input(name: Input, entry: number): Expr {
    return this.intern(`${name} ${entry}`, { op: name, args: [], entry });
  }

  callback(callback: Callback): Expr {
    return this.intern(`callback ${this.known.size}`, { op: "callback", args: [], callback });
  }

  apply(op: string, ...args: Expr[]): Expr {
    const [a, b, c] = args.map(({ value }) => value);
    if (args.every(({ value }) => value !== undefined)) return this.constant(OPERATIONS.get(op)!.apply(a!, b!, c!));
    return this.simplify(op, args) ?? this.intern(`${op} ${args.map(({ id }) => id).join()}`, { op, args });
  }

  sum(terms: readonly Expr[]): Expr {
    return terms.reduce((total, expr) => this.apply("add", total, expr), this.constant(0));
  }

  product(...terms: Expr[]): Expr {
    return terms.reduce((total, expr) => this.apply("multiply", total, expr));
  }

  private simplify(op: string, [a, b, c]: Expr[]): Expr | undefined {
    if (op === "add") return a.value === 0 ? b : b.value === 0 ? a : undefined;
    if (op === "subtract") return b.value === 0 ? a : undefined;
    if (op === "divide") return b.value === 1 || a.value === 0 ? a : undefined;
    if (op === "multiply") return a.value === 0 || b.value === 1 ? a : b.value === 0 || a.value === 1 ? b : undefined;
    if (op === "atLeast") return a.value === 0 ? a : undefined;
    if (op === "select") return b === c || a.value ? b : a.value === 0 ? c : undefined;
    if (op !== "pow" || b.value === undefined || !Number.isInteger(b.value) || Math.abs(b.value) > LARGEST_PRODUCT)
      return undefined;
    if (b.value === 0) return this.constant(1);
    if (b.value < 0) return this.apply("divide", this.constant(1), this.apply("pow", a, this.constant(-b.value)));
    // A whole power is built by repeated squaring.
    const half = this.apply("pow", a, this.constant(b.value >> 1));
    return b.value % 2 === 0 ? this.product(half, half) : this.product(half, half, a);
  }

  private intern(key: string, expr: Omit<Expr, "id">): Expr {
    if (!this.known.has(key)) {
      if (this.known.size >= EXPRESSION_LIMITS.expressionTerms) {
        throw new InputError(
          `with their names expanded and their derivatives, the expressions pass the limit of ${EXPRESSION_LIMITS.expressionTerms} terms`,
        );
      }
      this.known.set(key, { ...expr, id: this.known.size });
    }
    return this.known.get(key)!;
  }
}

/** The terms that some roots are made of, each after its arguments. Only those that pass `opens` are looked into. */
export function nodesOf(roots: readonly Expr[], opens: (expr: Expr) => boolean = () => true): Expr[] {
  const found = new Set(roots);
  for (const expr of found) for (const argument of opens(expr) ? expr.args : []) found.add(argument);
  return [...found].toSorted((a, b) => a.id - b.id);
}

/** Computes something for a term from what it gave for its arguments, without recursion. */
export function foldExpr<T>(root: Expr, step: (expr: Expr, ofArguments: T[]) => T): T {
  const results = new Map<Expr, T>();
  for (const expr of nodesOf([root])) {
    const ofArguments = expr.args.map((argument) => results.get(argument)!);
    results.set(expr, step(expr, ofArguments));
  }
  return results.get(root)!;
}
