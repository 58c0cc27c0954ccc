import type { Box } from "../../geometry/box.ts";
import { sideParameters } from "../../geometry/patch.ts";
import type { Side } from "../../geometry/sides.ts";
import { quadrature, splineValues, tabulate } from "../../src/spline/table.ts";
import { insetFor, type SidePoints, sidePoints, type Trace } from "../mesh/trace.ts";
import type { CoupledSolution } from "../mortar/coupling.ts";
import type { Interface, Piece } from "../mortar/interface.ts";
import { fluxOf } from "../physics/pde.ts";
import type { SolutionField } from "./field.ts";

/** An interface at its Gauss points. Quantities have one list for each component. */
export interface InterfaceProfile {
  /** The arc length from the slave's start, and the length that each point stands for. */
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

/** The flux of a mortar interface is its multiplier. A glued one has none, and gets the mean of its two sides. */
export function interfaceProfile(
  field: SolutionField,
  solution: CoupledSolution,
  { kind, pieces, contact }: Interface,
  box: Box,
): InterfaceProfile {
  const components = Array.from({ length: field.physics.pde.components }, (_, c) => c);
  const parts = pieces.map((piece) => {
    const { slave, master, rule } = piece;
    const at = sidePoints(slave.side, rule.slave, insetFor(contact.gap, box));
    const table = tabulate(slave.knots, rule.slave);
    const [own, other] = [traceValues(field, slave, rule.slave), traceValues(field, master, rule.master)];
    const recovered = (c: number): number[] =>
      Array.from(
        splineValues(table, solution.multiplier(piece, c)),
        (value, q) => (value * at.weight[q]) / at.speed[q],
      );
    return {
      at,
      weights: rule.weights.map((weight, q) => weight * at.speed[q]),
      jump: components.map((c) => Array.from(own[c], (value, q) => value - other[c][q])),
      flux: kind === "mortar" ? components.map(recovered) : meanFlux(field, piece, at),
      exactFlux: exactFlux(field, slave.side, at),
    };
  });
  const weights = parts.flatMap((part) => part.weights);
  let length = 0;
  return {
    arcLength: weights.map((weight) => (length += weight) - weight / 2),
    weights,
    x: parts.flatMap(({ at }) => [...at.x]),
    y: parts.flatMap(({ at }) => [...at.y]),
    jump: components.map((c) => parts.flatMap((part) => part.jump[c])),
    flux: components.map((c) => parts.flatMap((part) => part.flux[c])),
    ...(field.physics.exact && { exactFlux: components.map((c) => parts.flatMap((part) => part.exactFlux[c])) }),
  };
}

function traceValues(
  { coefficients, physics }: SolutionField,
  { knots, nodes, weights }: Trace,
  parameters: number[],
): Float64Array[] {
  const { components } = physics.pde;
  const table = tabulate(knots, parameters);
  // Only the functions that reach the points are gathered: a long master may meet thousands of short pieces.
  const [from, to] = [table.first[0], table.first.at(-1)!].toSorted((a, b) => a - b);
  const local = { ...table, first: table.first.map((first) => first - from) };
  const own = weights.subarray(from, to + table.width);
  const denominator = splineValues(local, own);
  return Array.from({ length: components }, (_, c) =>
    splineValues(
      local,
      own.map((weight, i) => weight * coefficients[nodes[from + i] * components + c]),
    ).map((value, q) => value / denominator[q]),
  );
}

/** F n for each component, from the flux F at each point. */
function normalFlux(components: number, { nx, ny }: SidePoints, fluxAt: (q: number) => number[]): number[][] {
  const fluxes = Array.from(nx, (_, q) => fluxAt(q));
  return Array.from({ length: components }, (_, c) =>
    fluxes.map((flux, q) => flux[2 * c] * nx[q] + flux[2 * c + 1] * ny[q]),
  );
}

function fluxOnSide(field: SolutionField, side: Side, t: number): number[] {
  return field.at(side.patch, ...sideParameters(field.space.patches[side.patch].knots, side.name, t)).flux;
}

function meanFlux(field: SolutionField, { slave, master, rule }: Piece, at: SidePoints): number[][] {
  return normalFlux(field.physics.pde.components, at, (q) => {
    const other = fluxOnSide(field, master.side, rule.master[q]);
    return fluxOnSide(field, slave.side, rule.slave[q]).map((value, k) => (value + other[k]) / 2);
  });
}

function exactFlux({ physics: { pde, patches, exact } }: SolutionField, side: Side, at: SidePoints): number[][] {
  if (!exact) return [];
  const gradient = exact.withGradient(at).slice(pde.components);
  const material = patches[side.patch].material(at);
  return normalFlux(pde.components, at, (q) =>
    fluxOf(
      pde,
      material.map((values) => values[q]),
      gradient.map((values) => values[q]),
      [],
    ),
  );
}

/** ∫ (F n)_component R ds for the basis function R at one end of a trace, from the solution's own gradient. */
export function endForce(
  field: SolutionField,
  { side, knots, weights }: Trace,
  index: number,
  component: number,
): number {
  if (side.collapsed) return 0;
  const breaks = knots.breakpoints();
  const element = index === 0 ? knots.restrict(breaks[0], breaks[1]) : knots.restrict(breaks.at(-2)!, knots.end);
  const table = quadrature(element, knots.degree + 1);
  const at = sidePoints(side, table.points);
  const flux = normalFlux(field.physics.pde.components, at, (q) => fluxOnSide(field, side, table.points[q]))[component];
  const bSpline = (q: number): number => table.basis[2 * table.width * q + (index === 0 ? 0 : knots.degree)];
  return flux.reduce(
    (sum, value, q) => sum + (value * table.weights[q] * at.speed[q] * weights[index] * bSpline(q)) / at.weight[q],
    0,
  );
}
