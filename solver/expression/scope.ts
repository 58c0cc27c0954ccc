import { toNumber } from "../../geometry/formats/text.ts";
import { InputError, relocating } from "../../src/base/errors.ts";
import { quote, suggest } from "../../src/base/suggest.ts";
import { Algebra, type Expr, VARIABLES } from "./algebra.ts";
import { ALIASES, FUNCTIONS, OPERATIONS } from "./functions.ts";
import { EXPRESSION_LIMITS } from "./limits.ts";
import { parseSyntax, type Syntax } from "./syntax.ts";
import type { Expression } from "./types.ts";

const CONSTANTS = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);
const RESERVED = [
  ...VARIABLES,
  ..."pi exact and or not xor mod to in true false null undefined NaN Infinity".split(" "),
];

/** Turns expressions into terms, with the names of a problem's `define`. */
export class Scope {
  readonly algebra: Algebra;
  private readonly definitions: ReadonlyMap<string, Expression>;
  private readonly resolved = new Map<string, Expr>();
  private readonly resolving = new Set<string>();
  private readonly parsed = new Map<string, Syntax>();
  private depth = 0;

  constructor(definitions: Readonly<Record<string, Expression>> = {}, algebra: Algebra = new Algebra()) {
    this.algebra = algebra;
    this.definitions = new Map(Object.entries(definitions));
    for (const name of this.definitions.keys()) {
      const path = ["define", name];
      if (RESERVED.includes(name))
        throw new InputError(`${quote(name)} already has a meaning; choose another name`, { path });
      if (!/^[\p{L}_][\p{L}\w]*$/u.test(name))
        throw new InputError("a name should be letters, digits and _, and not begin with a digit", { path });
    }
    for (const name of this.definitions.keys()) this.lookUp(name);
  }

  /** `local` holds names that hide the defined ones, for the library's own formulas. */
  expr(expression: Expression, local: Readonly<Record<string, Expr>> = {}): Expr {
    if (typeof expression === "function") return this.algebra.callback(expression);
    const number = typeof expression === "number" ? expression : toNumber(expression);
    if (!Number.isNaN(number)) return this.algebra.constant(number);
    const text = String(expression);
    if (Object.hasOwn(local, text)) return local[text];
    if (!this.parsed.has(text)) this.parsed.set(text, parseSyntax(text));
    return this.convert(this.parsed.get(text)!, local);
  }

  private convert(node: Syntax, local: Readonly<Record<string, Expr>>): Expr {
    if (++this.depth > EXPRESSION_LIMITS.expressionDepth) {
      throw new InputError(
        `with its names expanded, this expression is deeper than the limit of ${EXPRESSION_LIMITS.expressionDepth} operations`,
      );
    }
    const { algebra } = this;
    const children = node.content
      ? [node.content]
      : node.condition
        ? [node.condition, node.trueExpr!, node.falseExpr!]
        : (node.args ?? node.params ?? []);
    const args: Expr[] = [];
    if (node.type !== "FunctionAssignmentNode") for (const child of children) args.push(this.convert(child, local));
    const named = (name: string): Expr | undefined => (Object.hasOwn(local, name) ? local[name] : this.lookUp(name));
    const defined = node.type === "SymbolNode" ? named(node.name!) : undefined;
    this.depth--;
    if (defined) return defined;
    if (node.type === "ParenthesisNode" || node.fn === "unaryPlus") return args[0];
    if (node.type === "ConstantNode" && (typeof node.value === "number" || typeof node.value === "boolean"))
      return algebra.constant(Number(node.value));
    if (node.type === "ConditionalNode") return algebra.apply("select", ...args);
    if (node.type === "RelationalNode") {
      return node
        .conditionals!.map((op, i) => algebra.apply(op, args[i], args[i + 1]))
        .reduce((a, b) => algebra.apply("and", a, b));
    }
    if (node.type === "FunctionNode" && typeof node.fn === "object" && node.fn.type === "SymbolNode")
      return this.call(node.fn.name!, args);
    if (node.type === "OperatorNode" && typeof node.fn === "string" && OPERATIONS.has(node.fn)) {
      if (isAmbiguous(node))
        throw new InputError(
          "a product without * after a division can be read in two ways, as in 1/2x; write 1/(2*x) or (1/2)*x",
        );
      return algebra.apply(node.fn, ...args);
    }
    const what =
      node.op === undefined ? "lists, text, ranges, properties and statements are" : `the operator ${node.op} is`;
    throw new InputError(
      `${what} not allowed; an expression is numbers, names, + - * / ^, functions, comparisons and c ? a : b`,
    );
  }

  private lookUp(name: string): Expr {
    const definition = this.definitions.get(name);
    if (definition !== undefined) return this.resolved.get(name) ?? this.resolve(name, definition);
    const variable = VARIABLES.find((other) => other === name.toLowerCase());
    if (variable) return this.algebra.variable(variable);
    // A capital E is far more likely a forgotten Young's modulus than Euler's number.
    const constant = CONSTANTS.get(name === "E" ? name : name.toLowerCase());
    if (constant !== undefined) return this.algebra.constant(constant);
    const hint = Object.hasOwn(FUNCTIONS, name)
      ? `write ${name}(…)`
      : /^[xy]{2,}$/.test(name)
        ? `write ${name.split("").join("*")}`
        : suggest(name, [...this.definitions.keys(), ...VARIABLES, "pi"]);
    throw new InputError(`the name ${quote(name)} is not defined; ${hint}`);
  }

  private resolve(name: string, definition: Expression): Expr {
    if (this.resolving.has(name)) {
      const chain = [...this.resolving];
      throw new InputError(
        `the definitions go in a circle: ${[...chain.slice(chain.indexOf(name)), name].join(" → ")}`,
      );
    }
    this.resolving.add(name);
    const expr = relocating(
      (place) => ({ path: place.path ?? ["define", name] }),
      () => this.expr(definition),
    );
    this.resolving.delete(name);
    this.resolved.set(name, expr);
    return expr;
  }

  private call(written: string, args: Expr[]): Expr {
    const lower = written.toLowerCase();
    const name = Object.hasOwn(ALIASES, lower) ? ALIASES[lower] : lower;
    if (!Object.hasOwn(FUNCTIONS, name)) {
      const isValue =
        this.definitions.has(written) || CONSTANTS.has(lower) || VARIABLES.some((variable) => variable === lower);
      const hint = isValue
        ? `to multiply, write ${written}*(…)`
        : suggest(written, [...Object.keys(FUNCTIONS), ...Object.keys(ALIASES)]);
      throw new InputError(`there is no function ${quote(written)}; ${hint}`);
    }
    if (args.length > 2 && ["min", "max", "hypot"].includes(name))
      return args.reduce((a, b) => this.algebra.apply(name, a, b));
    const arity = FUNCTIONS[name].slopes.length;
    if (args.length !== arity) {
      throw new InputError(
        `${written} takes ${arity === 1 ? "1 argument" : `${arity} arguments`}, not ${args.length} (decimals take a point, not a comma)`,
      );
    }
    return this.algebra.apply(name, ...args);
  }
}

/** Whether a node is a / b c, which some read as a / (b c) and some as (a / b) c. */
function isAmbiguous({ fn, implicit, args = [] }: Syntax): boolean {
  const startsWithDivision = (node: Syntax): boolean =>
    node.fn === "divide" || (node.implicit === true && startsWithDivision(node.args![0]));
  return (fn === "divide" && args[1].implicit === true) || (implicit === true && startsWithDivision(args[0]));
}
