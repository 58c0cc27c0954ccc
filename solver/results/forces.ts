// The forces of the supports and across the glued interfaces, from the residual.
//
// Coefficients that are one, or prescribed, are joined by links: one for each glued piece and for each claim. The
// forces in the links must add up to each coefficient's residual. Where links form a ring, as where four patches or two
// supports meet, statics leaves that open. The forces are then those nearest to what the solution's own flux gives.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { groupBy, range } from "../../src/base/collections.ts";
import { Partition } from "../../src/base/partition.ts";
import { gramBand } from "../../src/spline/gram.ts";
import { quadrature } from "../../src/spline/table.ts";
import type { Condition } from "../conditions/condition.ts";
import { type Coupling, fluxOfSpline } from "../mortar/coupling.ts";
import type { Interface, Piece } from "../mortar/interface.ts";
import { Face } from "../space/face.ts";
import { SolutionField } from "../space/field.ts";
import { dofsOf } from "../space/space.ts";
import type { Trace } from "../space/trace.ts";
import { IMPLIED } from "../terms/term.ts";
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
  /** `Tie.flux` in this solution, for glued pieces too. */
  readonly flux: (piece: Piece, component: number) => Float64Array;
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
  conditions: readonly Condition[],
  interfaces: readonly Interface[],
  { extension, ties }: Coupling,
  { state, remainder, reactions }: Supports,
): Forces {
  const { components, prescribed, representative, poles } = extension.constraints;
  const each = range(components);
  const supporting = conditions.filter(({ action }) => action.isSupport);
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
  const residual = remainder.slice();
  for (const { nodes } of poles)
    for (const node of nodes) for (const c of each) same.join(nodes[0] * components + c, node * components + c);
  for (const dof of new Set(poles.flatMap(({ nodes }) => [...dofsOf(nodes, components)])))
    if (same.find(dof) !== dof) residual[same.find(dof)] += residual[dof];
  for (const group of groupBy(links, ({ on }) => representative(on)).values())
    settle(group, residual, (dof) => same.find(dof));

  return {
    reactions: supporting
      .filter(({ entry }) => entry !== IMPLIED)
      .map(({ entry, parts }) => ({
        entry,
        sides: [...new Set(parts.map(({ side }) => side.label))],
        value: scalarOrList(sums.get(entry)!),
      })),
    flux: (piece, c) =>
      moments.has(piece)
        ? fluxOfSpline(piece, gramBand(piece.slave.knots).solver()(moments.get(piece)![c]))
        : ties.get(piece)!.flux(state, c),
  };
}

/** Gives each link of a connected group its force, by least squares: f = e + Aᵀ (A Aᵀ)⁻¹ (r − A e). */
function settle(links: readonly Link[], residual: Float64Array, vertexOf: (dof: number) => number): void {
  const vertices = [...new Set(links.flatMap(({ on, against = on }) => [vertexOf(on), vertexOf(against)]))];
  // Without a support the residuals sum to zero, so one equation is redundant.
  if (links.every(({ against }) => against !== undefined)) vertices.pop();
  if (vertices.length === 0) return links.forEach(({ estimate, take }) => take(estimate()));
  const signAt = (vertex: number, { on, against }: Link): number =>
    Number(vertexOf(on) === vertex) - Number(against !== undefined && vertexOf(against) === vertex);
  const rows = vertices.map((vertex) => links.map((link) => signAt(vertex, link)));
  if (links.length === 1) return links[0].take(rows[0][0] * residual[vertices[0]]);
  const incidence = new Matrix(rows);
  const estimates = Matrix.columnVector(links.map(({ estimate }) => (links.length > vertices.length ? estimate() : 0)));
  const missing = Matrix.columnVector(vertices.map((vertex) => residual[vertex])).sub(incidence.mmul(estimates));
  const potentials = new CholeskyDecomposition(incidence.mmul(incidence.transpose())).solve(missing);
  const forces = estimates.add(incidence.transpose().mmul(potentials));
  links.forEach(({ take }, k) => take(forces.get(k, 0)));
}

/** ∫ (F n)_component R ds for the basis function R at one end of a trace, from the solution's own gradient. */
function endForce(field: SolutionField, trace: Trace, index: number, component: number): number {
  const { side, knots } = trace;
  if (side.collapsed || (index > 0 && index < knots.count - 1)) return 0;
  const span = knots.spans.at(index === 0 ? 0 : -1)!;
  const { points, weights } = quadrature(knots, knots.degree + 1, [knots.knots[span], knots.knots[span + 1]]);
  const face = new Face(field.space, trace, points, weights);
  const measure = face.measure(field.physics);
  // On an axis of revolution there is no area, and no flux.
  if (measure.every((value) => value === 0)) return 0;
  const flux = face.normalPart(field.physics.patches[side.patch].flux(face.withSolution(field)))[component];
  const basis = face.basis();
  return flux.reduce((sum, value, q) => sum + value * measure[q] * face.lengths[q] * basis.get(q, index), 0);
}
