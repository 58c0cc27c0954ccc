import type { Box } from "../../geometry/box.ts";
import { range } from "../../src/base/collections.ts";
import { functionsOf, splineValues, tabulate } from "../../src/spline/table.ts";
import { givenJumps, type Interface, type Piece, slaveFace } from "../mortar/interface.ts";
import type { SolutionField } from "../space/field.ts";
import { insetFor, type Trace } from "../space/trace.ts";
import type { Forces } from "./forces.ts";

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
  flux: Forces["flux"],
  { pieces, contact }: Interface,
  box: Box,
): InterfaceProfile {
  const { physics } = field;
  const components = range(physics.components);
  const parts = pieces.map((piece) => {
    const { slave, rule } = piece;
    const face = slaveFace(field.space, piece, insetFor(contact.gap, box));
    const { at } = face;
    const weights = Array.from(face.measure(physics), (measure, q) => measure * face.lengths[q]);
    // The slave's own flux is what the coupling carries, and its half of what is put in.
    const loads = piece.law?.load?.data(at);
    const forceOn = (c: number): Float64Array =>
      flux(piece, c).map((value, q) => value * rule.weights[q] + (loads?.[c][q] ?? 0) * face.lengths[q]);
    return {
      at,
      lengths: [...face.lengths],
      weights,
      jump: jumpOn(field, piece).map((values) => [...values]),
      flux: components.map((c) => Array.from(forceOn(c), (force, q) => force / weights[q])),
      exactFlux: physics.exact ? face.normalPart(physics.patches[slave.side.patch].exactFlux(at)) : [],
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
    ...(physics.exact && { exactFlux: components.map((c) => parts.flatMap((part) => [...part.exactFlux[c]])) }),
  };
}

/** ∫ F n · [u] ds over some pieces. A solution without jumps would do no such work. */
export function workOnJumps(field: SolutionField, pieces: readonly Piece[]): number {
  let work = 0;
  for (const piece of pieces) {
    const face = slaveFace(field.space, piece);
    const measure = face.measure(field.physics);
    const forces = face.normalPart(field.physics.patches[piece.slave.side.patch].flux(face.withSolution(field)));
    jumpOn(field, piece).forEach((jumps, c) =>
      jumps.forEach((jump, q) => (work += forces[c][q] * jump * measure[q] * face.lengths[q])),
    );
  }
  return work;
}

/** Slave minus master, beyond any given jump, at the points of a piece's rule. */
export function jumpOn(field: SolutionField, piece: Piece): Float64Array[] {
  const { slave, master, rule, turn } = piece;
  const onMaster = traceValues(field, master, rule.master);
  const given = givenJumps(piece);
  return traceValues(field, slave, rule.slave).map((onSlave, c) =>
    onSlave.map(
      (value, q) => value - turn[c].reduce((sum, factor, d) => sum + factor * onMaster[d][q], given?.[c][q] ?? 0),
    ),
  );
}

export function traceValues(
  { coefficients, physics }: SolutionField,
  { knots, nodes, weights }: Trace,
  parameters: number[],
): Float64Array[] {
  const { components } = physics;
  const table = tabulate(knots, parameters);
  // Only the functions that reach the points are gathered: a long master may meet thousands of short pieces.
  const [from, to] = functionsOf(table);
  const local = { ...table, first: table.first.map((first) => first - from) };
  const reached = weights.subarray(from, to);
  const denominator = splineValues(local, reached);
  return Array.from({ length: components }, (_, c) =>
    splineValues(
      local,
      reached.map((weight, i) => weight * coefficients[nodes[from + i] * components + c]),
    ).map((value, q) => value / denominator[q]),
  );
}
