import type { Box } from "../../geometry/box.ts";
import { turnMatrix } from "../../geometry/motion.ts";
import { functionsOf, splineValues, tabulate } from "../../src/spline/table.ts";
import { insetFor, normalFlux, sidePoints, type Trace, traceBasis } from "../mesh/trace.ts";
import type { Recovered } from "../mortar/coupling.ts";
import type { Interface } from "../mortar/interface.ts";
import type { SolutionField } from "./field.ts";

/** An interface at its Gauss points. Quantities have one list for each component. */
export interface InterfaceProfile {
  /** The arc length from the slave's start, and the length or measure that each point stands for. */
  readonly arcLength: number[];
  readonly weights: number[];
  readonly x: number[];
  readonly y: number[];
  /** Slave minus master. */
  readonly jump: number[][];
  /** k ∂u/∂n or σ n, with the slave's outward normal. */
  readonly flux: number[][];
  readonly exactFlux?: number[][];
}

export function interfaceProfile(
  field: SolutionField,
  flux: Recovered["flux"],
  { pieces, contact }: Interface,
  box: Box,
): InterfaceProfile {
  const components = Array.from({ length: field.physics.components }, (_, c) => c);
  const { exact } = field.physics;
  const parts = pieces.map((piece) => {
    const { slave, master, rule, motion, jumps } = piece;
    const at = sidePoints(slave.side, rule.slave, insetFor(contact.gap, box));
    const [own, theirs] = [traceValues(field, slave, rule.slave), traceValues(field, master, rule.master)];
    const given = jumps?.map((coefficients) => traceBasis(master, rule.master).apply(coefficients));
    const other = turnMatrix(motion, components.length).map((row, c) =>
      theirs[c].map((_, q) => row.reduce((sum, factor, d) => sum + factor * theirs[d][q], given?.[c][q] ?? 0)),
    );
    const measure = field.physics.patches[slave.side.patch].measure(at)[0];
    const weights = rule.weights.map((weight, q) => weight * at.speed[q] * measure[q]);
    return {
      at,
      lengths: rule.weights.map((weight, q) => weight * at.speed[q]),
      weights,
      jump: components.map((c) => Array.from(own[c], (value, q) => value - other[c][q])),
      flux: components.map((c) => Array.from(flux(piece, c), (value, q) => (value * rule.weights[q]) / weights[q])),
      exactFlux: exact ? normalFlux(field.physics.patches[slave.side.patch].exactFlux(at), at) : [],
    };
  });
  let length = 0;
  return {
    arcLength: parts.flatMap(({ lengths }) => lengths).map((step) => (length += step) - step / 2),
    weights: parts.flatMap((part) => part.weights),
    x: parts.flatMap(({ at }) => [...at.x]),
    y: parts.flatMap(({ at }) => [...at.y]),
    jump: components.map((c) => parts.flatMap((part) => part.jump[c])),
    flux: components.map((c) => parts.flatMap((part) => part.flux[c])),
    ...(exact && { exactFlux: components.map((c) => parts.flatMap((part) => part.exactFlux[c])) }),
  };
}

function traceValues(
  { coefficients, physics }: SolutionField,
  { knots, nodes, weights }: Trace,
  parameters: number[],
): Float64Array[] {
  const { components } = physics;
  const table = tabulate(knots, parameters);
  // Only the functions that reach the points are gathered: a long master may meet thousands of short pieces.
  const [from, to] = functionsOf(table);
  const local = { ...table, first: table.first.map((first) => first - from) };
  const own = weights.subarray(from, to);
  const denominator = splineValues(local, own);
  return Array.from({ length: components }, (_, c) =>
    splineValues(
      local,
      own.map((weight, i) => weight * coefficients[nodes[from + i] * components + c]),
    ).map((value, q) => value / denominator[q]),
  );
}
