import { floats } from "../../src/base/pool.ts";
import type { Field, Points } from "../physics/field.ts";
import { type Expr, INPUTS, nodesOf, VARIABLES } from "./algebra.ts";
import { OPERATIONS } from "./functions.ts";

/** Numbers in all the registers together. Longer batches are worked in chunks, so that the registers stay in cache. */
const REGISTER_BUDGET = 1 << 16;

/** Compiles some terms into a field. Each operation is one loop over a chunk of points; no code is generated. */
export function compileField(roots: readonly Expr[]): Field {
  const terms = nodesOf(roots);
  const chunk = Math.max(8, Math.min(256, Math.floor(REGISTER_BUDGET / terms.length)));
  const memory = floats(chunk * terms.length);
  const registers = new Map(
    terms.map((expr, i) => [expr, memory.subarray(i * chunk, (i + 1) * chunk).fill(expr.value ?? 0)]),
  );
  const steps = terms
    .filter(({ value }) => value === undefined)
    .map((expr) => ({ expr, out: registers.get(expr)!, args: expr.args.map((argument) => registers.get(argument)!) }));
  const results = roots.map((root) => registers.get(root)!);
  let outputs: Float64Array[] = [];
  return (at) => {
    const count = at.x.length;
    if (outputs[0]?.length !== count) outputs = roots.map(({ value }) => floats(count).fill(value ?? 0));
    for (let start = 0; start < count && steps.length > 0; start += chunk) {
      const length = Math.min(chunk, count - start);
      for (const { expr, out, args } of steps) {
        if (args.length > 0) operate(expr.op, length, out, args[0], args[1] ?? args[0], args[2] ?? args[0]);
        else load(expr, at, start, length, out);
      }
      for (let k = 0; k < roots.length; k++) {
        if (length === 1) outputs[k][start] = results[k][0];
        else outputs[k].set(results[k].subarray(0, length), start);
      }
    }
    return outputs;
  };
}

/** A field that is compiled when it is first used. */
export function lazyField(roots: () => readonly Expr[]): Field {
  let field: Field | undefined;
  return (at) => (field ??= compileField(roots()))(at);
}

/** A program's function has no decisions to move, so it is evaluated this part of the inward step away. */
const CALLBACK_STEP = 1e-9;

/** Fills a register from the points. What they do not bring is zero. */
function load({ op, callback, entry }: Expr, at: Points, start: number, length: number, out: Float64Array): void {
  if (!callback) {
    const input =
      entry === undefined
        ? at[VARIABLES.find((name) => name === op)!]
        : at[INPUTS.find((name) => name === op)!]?.[entry];
    for (let q = 0; q < length; q++) out[q] = input ? input[start + q] : 0;
    return;
  }
  for (let q = start; q < start + length; q++) {
    const [x, y] = [at.x, at.y].map((own, c) => own[q] + CALLBACK_STEP * (at.inward?.[c][q] ?? 0));
    out[q - start] = Number(callback(x, y, at.nx?.[q] ?? NaN, at.ny?.[q] ?? NaN));
  }
}

/** The common operations have loops of their own, which saves a call for each point. */
function operate(op: string, n: number, out: Float64Array, a: Float64Array, b: Float64Array, c: Float64Array): void {
  if (op === "multiply") for (let q = 0; q < n; q++) out[q] = a[q] * b[q];
  else if (op === "add") for (let q = 0; q < n; q++) out[q] = a[q] + b[q];
  else if (op === "subtract") for (let q = 0; q < n; q++) out[q] = a[q] - b[q];
  else if (op === "divide") for (let q = 0; q < n; q++) out[q] = a[q] / b[q];
  else if (op === "unaryMinus") for (let q = 0; q < n; q++) out[q] = -a[q];
  else if (op === "sin") for (let q = 0; q < n; q++) out[q] = Math.sin(a[q]);
  else if (op === "cos") for (let q = 0; q < n; q++) out[q] = Math.cos(a[q]);
  else {
    const { apply } = OPERATIONS.get(op)!;
    for (let q = 0; q < n; q++) out[q] = apply(a[q], b[q], c[q]);
  }
}
