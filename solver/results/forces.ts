// The forces of the supports and across the glued interfaces, from the residual.
//
// Coefficients that are one, or prescribed, are joined by links: one for each glued piece and for each claim. The
// forces in the links must add up to each coefficient's residual. Where links form a ring, as where four patches or two
// supports meet, statics leaves that open. The forces are then those nearest to what the solution's own flux gives.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { sideParameters } from "../../geometry/patch.ts";
import { groupBy } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { gramBand } from "../../src/spline/gram.ts";
import { quadrature } from "../../src/spline/table.ts";
import type { BoundaryCondition } from "../assembly/boundary.ts";
import { normalFlux, sidePoints, type Trace } from "../mesh/trace.ts";
import type { Constraints } from "../mortar/constraints.ts";
import { fluxOfSpline, type Recovered } from "../mortar/coupling.ts";
import type { Interface, Piece } from "../mortar/interface.ts";
import { SolutionField } from "./field.ts";
import type { Supports } from "./supports.ts";

/** What one supporting entry exerts on the model: ∫ k ∂u/∂n ds, or ∫ σ n ds. */
export interface Reaction {
  /** The entry's position in the problem's `boundary`. */
  entry: number;
  sides: string[];
  value: number | number[];
}

export interface Forces {
  readonly reactions: Reaction[];
  /** `Recovered.flux` for glued pieces too. */
  readonly flux: Recovered["flux"];
}

/** A force on coefficient `on`, which acts in reverse on `against`, or else on the ground. */
interface Link {
  readonly on: number;
  readonly against?: number;
  readonly estimate: () => number;
  readonly take: (force: number) => void;
}

/** A number for one component, and a list for several. */
export const scalarOrList = (values: number[]): number | number[] => (values.length === 1 ? values[0] : values);

export function shareForces(
  field: SolutionField,
  conditions: readonly BoundaryCondition[],
  interfaces: readonly Interface[],
  { components, prescribed, representative, poles }: Constraints,
  { recovered, reactions }: Supports,
): Forces {
  const each = Array.from({ length: components }, (_, c) => c);
  const supporting = conditions.filter(({ role }) => role !== "loads");
  const sums = new Map(supporting.map(({ entry }) => [entry, [...(reactions.get(entry) ?? each.map(() => 0))]]));
  const links: Link[] = prescribed.flatMap(({ claims }) =>
    claims.map(({ dof, entry, trace, index }) => ({
      on: dof,
      estimate: () => endForce(field, trace, index, dof % components),
      take: (force) => (sums.get(entry)![dof % components] += force),
    })),
  );
  const moments = new Map<Piece, Float64Array[]>();
  for (const { pieces, contact } of interfaces.filter(({ kind }) => kind === "glued")) {
    for (const piece of pieces) {
      const { slave, master } = piece;
      moments.set(
        piece,
        each.map(() => new Float64Array(slave.nodes.length)),
      );
      slave.nodes.forEach((node, i) => {
        const j = contact.reversed ? slave.nodes.length - 1 - i : i;
        for (const c of each) {
          links.push({
            on: node * components + c,
            against: master.nodes[j] * components + c,
            estimate: () => (endForce(field, slave, i, c) - endForce(field, master, j, c)) / 2,
            take: (force) => (moments.get(piece)![c][i] = force / slave.weights[i]),
          });
        }
      });
    }
  }

  // The coefficients of a collapsed side are one point of one patch, and count as one.
  const same = new Partition();
  const residual = recovered.remainder.slice();
  for (const { nodes } of poles)
    for (const node of nodes) for (const c of each) same.join(nodes[0] * components + c, node * components + c);
  for (const dof of new Set(
    poles.flatMap(({ nodes }) => [...nodes].flatMap((node) => each.map((c) => node * components + c))),
  ))
    if (same.find(dof) !== dof) residual[same.find(dof)] += residual[dof];
  for (const group of groupBy(links, ({ on }) => representative(on)).values())
    settle(group, residual, (dof) => same.find(dof));

  return {
    reactions: supporting
      .filter(({ entry }) => entry >= 0)
      .map(({ entry, parts }) => ({
        entry,
        sides: [...new Set(parts.map(({ side }) => side.label))],
        value: scalarOrList(sums.get(entry)!),
      })),
    flux: (piece, c) =>
      moments.has(piece)
        ? fluxOfSpline(piece, gramBand(piece.slave.knots).solver()(moments.get(piece)![c]))
        : recovered.flux(piece, c),
  };
}

/** Gives each link of a connected group its force, by least squares: f = e + Aᵀ (A Aᵀ)⁻¹ (r − A e). */
function settle(links: readonly Link[], residual: Float64Array, vertexOf: (dof: number) => number): void {
  const vertices = [...new Set(links.flatMap(({ on, against = on }) => [vertexOf(on), vertexOf(against)]))];
  // Without a support the residuals sum to zero, so one equation is redundant.
  if (links.every(({ against }) => against !== undefined)) vertices.pop();
  if (vertices.length === 0) return links.forEach(({ estimate, take }) => take(estimate()));
  const rows = vertices.map((vertex) =>
    links.map(
      ({ on, against }) =>
        Number(vertexOf(on) === vertex) - Number(against !== undefined && vertexOf(against) === vertex),
    ),
  );
  if (links.length === 1) return links[0].take(rows[0][0] * residual[vertices[0]]);
  const incidence = new Matrix(rows);
  const estimates = Matrix.columnVector(links.map(({ estimate }) => (links.length > vertices.length ? estimate() : 0)));
  const missing = Matrix.columnVector(vertices.map((vertex) => residual[vertex])).sub(incidence.mmul(estimates));
  const potentials = new CholeskyDecomposition(incidence.mmul(incidence.transpose())).solve(missing);
  const forces = estimates.add(incidence.transpose().mmul(potentials));
  links.forEach(({ take }, k) => take(forces.get(k, 0)));
}

/** ∫ (F n)_component R ds for the basis function R at one end of a trace, from the solution's own gradient. */
function endForce(field: SolutionField, { side, knots, weights }: Trace, index: number, component: number): number {
  if (side.collapsed || (index > 0 && index < knots.count - 1)) return 0;
  const span = knots.spans.at(index === 0 ? 0 : -1)!;
  const table = quadrature(knots, knots.degree + 1, [knots.knots[span], knots.knots[span + 1]]);
  const at = sidePoints(side, table.points);
  const patchKnots = field.space.patches[side.patch].knots;
  const points = Array.from(table.points, (t) => field.at(side.patch, ...sideParameters(patchKnots, side.name, t)));
  const jet = points[0].jet.map((_, k) => Float64Array.from(points, (point) => point.jet[k][0]));
  const temperature = [Float64Array.from(points, (point) => point.temperature?.[0][0] ?? 0)];
  const [measure] = field.physics.patches[side.patch].measure(at);
  // On an axis of revolution there is no area, and no flux.
  if (measure.every((value) => value === 0)) return 0;
  const bSpline = (q: number): number => table.basis[2 * table.width * q + (index === 0 ? 0 : knots.degree)];
  return normalFlux(field.physics.patches[side.patch].flux({ ...at, jet, temperature }), at)[component].reduce(
    (sum, flux, q) =>
      sum + (flux * measure[q] * table.weights[q] * at.speed[q] * weights[index] * bSpline(q)) / at.weight[q],
    0,
  );
}
