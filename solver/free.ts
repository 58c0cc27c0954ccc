// A free body is solved on pins, which carry nothing once its loads balance. Its mean rigid motion is then taken away.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { controlPoints, type Point } from "../geometry/curve.ts";
import { InputError } from "../src/base/errors.ts";
import type { Quadrature } from "./assembly/blocks.ts";
import { dot, gather } from "./linalg/vectors.ts";
import type { Space } from "./mesh/space.ts";
import type { Field } from "./physics/field.ts";
import type { Physics } from "./physics/physics.ts";
import type { FreeBody, WeakHold } from "./problem/solvable.ts";
import { SolutionField } from "./results/field.ts";
import { internalForces } from "./results/internal-forces.ts";
import { roundOffWarnings, type SystemSolution } from "./system.ts";

/** The free motions of one body, as coefficients of its own. */
export interface Motions {
  readonly body: FreeBody;
  readonly dofs: Int32Array;
  readonly shapes: readonly Float64Array[];
}

export function motionsOf(space: Space, components: number, bodies: readonly FreeBody[]): Motions[] {
  return bodies.map((body) => {
    // A rigid motion is affine, so its coefficients are its values at the control points.
    const nodes = body.patches.flatMap((index) => {
      const { patch, knots, offset } = space.patches[index];
      return controlPoints(patch.refine(knots).net).map((point, k) => ({
        node: offset + k,
        point,
        motions: body.motions(index, point),
      }));
    });
    const dofs = new Int32Array(nodes.length * components).map(
      (_, k) => nodes[Math.floor(k / components)].node * components + (k % components),
    );
    const shapes = body.pins.map((_, m) =>
      Float64Array.from(dofs, (_dof, k) => nodes[Math.floor(k / components)].motions[m][k % components]),
    );
    return { body, dofs, shapes };
  });
}

/** The mean motions of the free bodies, weighted by the measure. */
export class MeanMotions {
  private readonly physics: Physics;
  private readonly space: Space;
  private readonly quadrature: Quadrature;
  /** With each shape z, its moments ∫ z · v dm. */
  private readonly bodies: readonly (Motions & { moments: Float64Array[]; solve: (sums: number[]) => number[] })[];

  constructor(physics: Physics, space: Space, quadrature: Quadrature, bodies: readonly FreeBody[]) {
    this.physics = physics;
    this.space = space;
    this.quadrature = quadrature;
    const all = motionsOf(space, physics.components, bodies);
    // Bodies do not meet, so one integration serves motion m of them all.
    const integrals = Array.from({ length: Math.max(0, ...all.map(({ shapes }) => shapes.length)) }, (_, m) => {
      const z = new Float64Array(space.nodes * physics.components);
      for (const { dofs, shapes } of all) shapes[m]?.forEach((value, k) => (z[dofs[k]] = value));
      return this.momentsOf(z, ({ jet }) => jet!);
    });
    this.bodies = all.map((motions) => {
      const moments = motions.shapes.map((_, m) => gather(integrals[m], motions.dofs));
      const gram = new Matrix(
        motions.shapes.map((_, a) =>
          motions.shapes.map((_z, b) => dot(motions.shapes[Math.min(a, b)], moments[Math.max(a, b)])),
        ),
      );
      return {
        ...motions,
        moments,
        solve: (sums) => new CholeskyDecomposition(gram).solve(Matrix.columnVector(sums)).getColumn(0),
      };
    });
  }

  /** The largest part of a load that does not balance, with its body. */
  unbalance(load: Float64Array): { part: number; motions?: Motions } {
    return this.bodies.reduce<{ part: number; motions?: Motions }>(
      (worst, motions) => {
        const own = gather(load, motions.dofs);
        const part =
          Math.hypot(...motions.shapes.map((shape) => dot(shape, own))) /
          own.reduce((sum, force) => sum + Math.abs(force), 0);
        return part > worst.part ? { part, motions } : worst;
      },
      { part: 0 },
    );
  }

  /** The inertial forces that balance a load. */
  inertia(load: Float64Array): Float64Array {
    const forces = new Float64Array(load.length);
    for (const { dofs, shapes, moments, solve } of this.bodies) {
      const own = gather(load, dofs);
      solve(shapes.map((shape) => dot(shape, own))).forEach((share, m) =>
        dofs.forEach((dof, k) => (forces[dof] -= share * moments[m][k])),
      );
    }
    return forces;
  }

  /** Gives a solution, in place, the mean motions of a jet, or none. */
  align(u: Float64Array, target?: Field): Float64Array {
    const wanted = target && this.momentsOf(u, target);
    for (const { dofs, shapes, moments, solve } of this.bodies) {
      const own = gather(u, dofs);
      const surplus = shapes.map((shape, m) => dot(moments[m], own) - (wanted ? dot(shape, gather(wanted, dofs)) : 0));
      solve(surplus).forEach((share, m) => dofs.forEach((dof, k) => (u[dof] -= share * shapes[m][k])));
    }
    return u;
  }

  private momentsOf(u: Float64Array, jet: Field): Float64Array {
    return internalForces(new SolutionField(this.physics, this.space, u), this.quadrature, ({ measure }) => (at) => {
      const [dm] = measure(at);
      return jet(at).map((values, k) => values.map((value, q) => (k % 3 === 0 ? value * dm[q] : 0)));
    });
  }
}

/** From these parts on, loads that do not balance get a warning, and are refused. */
const UNBALANCED = { doubtful: 1e-6, refused: 1e-3 };

/** Refuses loads that do not balance. `again` integrates them more closely, as a coarse rule may be all that is wrong. */
export function checkBalance(
  means: MeanMotions,
  load: Float64Array,
  again: () => Float64Array,
  space: Space,
  { components, pde }: Physics,
): { imbalance: number; warnings: string[] } {
  const first = means.unbalance(load);
  if (first.part <= UNBALANCED.doubtful) return { imbalance: first.part, warnings: [] };
  const exact = again();
  const { part, motions } = means.unbalance(exact);
  if (!motions || part <= UNBALANCED.doubtful) return { imbalance: part, warnings: [] };
  // The net loads are the work on the rigid motions about the origin.
  const body = {
    ...motions.body,
    motions: (_: number, point: Point) => pde.rigid(point),
    pins: pde.rigid([0, 0]).map(() => motions.body.pins[0]),
  };
  const own = gather(exact, motions.dofs);
  const nets = motionsOf(space, components, [body])[0].shapes.map((shape) => {
    const size = shape.reduce((sum, value, k) => sum + Math.abs(value * own[k]), 0);
    return Math.abs(dot(shape, own)) > 1e-9 * size ? Number(dot(shape, own).toPrecision(6)) : 0;
  });
  const net =
    nets.length === 3
      ? `force is (${nets[0]}, ${nets[1]}), and the moment about the origin is ${nets[2]}`
      : `${components === 1 ? "flux with the sources" : "force along the axis"} is ${nets[0]}`;
  const message = `${body.name} can ${body.words}, and its loads do not balance: the net ${net}`;
  if (part > UNBALANCED.refused) throw new InputError(`${message}; balance them, or hold it`, { path: ["free"] });
  return {
    imbalance: part,
    warnings: [`${message}. That is ${part.toExponential(0)} of them, and was spread evenly over it`],
  };
}

/** Warns of a solution's round-off, or refuses it. The rounding of its loads moves a weakly held part, which refining cannot tell. */
export function judgeRoundOff(
  { roundOff, coefficients }: SystemSolution,
  holds: readonly WeakHold[],
  space: Space,
  load: Float64Array,
): string[] {
  const components = load.length / space.nodes;
  const drifts = holds.map(({ patches, stiffness }) => {
    let forces = 0;
    let largest = 0;
    for (const { offset, weights } of patches.map((index) => space.patches[index])) {
      for (let dof = offset * components; dof < (offset + weights.length) * components; dof++) {
        forces += Math.abs(load[dof]);
        largest = Math.max(largest, Math.abs(coefficients[dof]));
      }
    }
    return (Number.EPSILON * forces) / stiffness / largest || 0;
  });
  const drift = Math.max(0, ...drifts);
  if (drift === 0) return roundOffWarnings(roundOff);
  const cause = `${holds[drifts.indexOf(drift)].name} is held only by a spring, a convection or an absorption that is very weak; strengthen it, or remove it and set "free": true`;
  return roundOffWarnings(roundOff + drift, cause);
}
