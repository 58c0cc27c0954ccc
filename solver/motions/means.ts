// A free body is solved on pins, which carry nothing once its loads balance. Its mean rigid motion is then taken away.
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { controlPoints, type Point } from "../../geometry/curve.ts";
import { InputError } from "../../src/base/errors.ts";
import { internalForces } from "../assembly/internal-forces.ts";
import { dot, gather } from "../linalg/vectors.ts";
import type { Field } from "../physics/field.ts";
import type { Physics } from "../physics/physics.ts";
import type { Quadrature } from "../quadrature/blocks.ts";
import { SolutionField } from "../space/field.ts";
import { dofsOf, type PatchSpace, type Space } from "../space/space.ts";
import type { FreeBody } from "./mobility.ts";

/** The free motions of one body, as coefficients of its own. */
export interface Motions {
  readonly body: FreeBody;
  readonly dofs: Int32Array;
  readonly shapes: readonly Float64Array[];
}

export function motionsOf(space: Space, components: number, body: FreeBody): Motions {
  const nodes = body.patches.flatMap((index) =>
    Array.from(space.patches[index].weights, (_, k) => space.patches[index].offset + k),
  );
  const onPatches = body.patches.map((index) =>
    coefficientsOf(space.patches[index], (point) => body.motions(index, point)),
  );
  const shapes = onPatches[0].map((_, m) => Float64Array.from(onPatches.flatMap((motions) => [...motions[m]])));
  return { body, dofs: dofsOf(nodes, components), shapes };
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
    const all = bodies.map((body) => motionsOf(space, physics.components, body));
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
    let worst: { part: number; motions?: Motions } = { part: 0 };
    for (const motions of this.bodies) {
      const onBody = gather(load, motions.dofs);
      const net = Math.hypot(...motions.shapes.map((shape) => dot(shape, onBody)));
      const part = net / onBody.reduce((sum, force) => sum + Math.abs(force), 0);
      if (part > worst.part) worst = { part, motions };
    }
    return worst;
  }

  /** The inertial forces that balance a load. */
  inertia(load: Float64Array): Float64Array {
    const forces = new Float64Array(load.length);
    for (const { dofs, shapes, moments, solve } of this.bodies) {
      const onBody = gather(load, dofs);
      solve(shapes.map((shape) => dot(shape, onBody))).forEach((share, m) =>
        dofs.forEach((dof, k) => (forces[dof] -= share * moments[m][k])),
      );
    }
    return forces;
  }

  /** Gives a solution, in place, the mean motions of a jet, or none. */
  align(u: Float64Array, target?: Field): Float64Array {
    const wanted = target && this.momentsOf(u, target);
    for (const { dofs, shapes, moments, solve } of this.bodies) {
      const onBody = gather(u, dofs);
      const surplus = shapes.map(
        (shape, m) => dot(moments[m], onBody) - (wanted ? dot(shape, gather(wanted, dofs)) : 0),
      );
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
  const body = { ...motions.body, motions: (_: number, point: Point) => pde.rigid(point) };
  const onBody = gather(exact, motions.dofs);
  const nets = motionsOf(space, components, body).shapes.map((shape) => {
    const size = shape.reduce((sum, value, k) => sum + Math.abs(value * onBody[k]), 0);
    return Math.abs(dot(shape, onBody)) > 1e-9 * size ? Number(dot(shape, onBody).toPrecision(6)) : 0;
  });
  const net =
    pde.isVector && nets.length >= 3
      ? `force is (${nets[0]}, ${nets[1]}), and the moment about the origin is ${nets[2]}`
      : `${pde.isVector ? "force along the axis" : "flux with the sources"} is ${nets.join(", ")}`;
  const message = `${body.name} can ${body.words}, and its loads do not balance: the net ${net}`;
  if (part > UNBALANCED.refused) throw new InputError(`${message}; balance them, or hold it`, { path: ["free"] });
  return {
    imbalance: part,
    warnings: [`${message}. That is ${part.toExponential(0)} of them, and was spread evenly over it`],
  };
}

/** The coefficients of some motions on one patch. A rigid motion is affine, so they are its values at the control points. */
function coefficientsOf({ patch, knots }: PatchSpace, motionsAt: (point: Point) => number[][]): Float64Array[] {
  const values = controlPoints(patch.refine(knots).net).map(motionsAt);
  return values[0].map((_, m) => Float64Array.from(values.flatMap((motions) => motions[m])));
}
