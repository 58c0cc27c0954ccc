import type { Point } from "../../geometry/curve.ts";
import { along, sideParameters } from "../../geometry/patch.ts";
import { between } from "../../geometry/sides.ts";
import { range } from "../../src/base/collections.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import type { Physics } from "../physics/physics.ts";
import { fieldOnSide, type SolutionField } from "./field.ts";
import { basisJets, type BasisJets, type PatchSpace, type Space } from "./space.ts";
import { sidePoints, type SidePoints, type Trace, traceBasis } from "./trace.ts";

/** One side of a patch at the points of a rule: the boundary on a stretch, or one of the two sides of an interface. */
export class Face {
  readonly trace: Trace;
  readonly parameters: ArrayLike<number>;
  /** The points, with their outward normals. */
  readonly at: SidePoints;
  /** ds at each point, not yet weighted by the measure. */
  readonly lengths: Float64Array;
  private readonly patchSpace: PatchSpace;

  /** `weights` are those of the rule, for the side's own parameter. `inset` is that of `sidePoints`. */
  constructor(space: Space, trace: Trace, parameters: ArrayLike<number>, weights: ArrayLike<number>, inset?: number) {
    this.trace = trace;
    this.parameters = parameters;
    this.at = sidePoints(trace.side, parameters, inset);
    this.lengths = this.at.speed.map((speed, q) => speed * weights[q]);
    this.patchSpace = space.patches[trace.side.patch];
  }

  /** The trace's basis, with a row for each point. */
  basis(): SparseMatrix {
    return traceBasis(this.trace, this.parameters);
  }

  /** At each point, the patch's basis functions that reach it, with their gradients. */
  jets(): BasisJets[] {
    return this.places().map((place) => basisJets(this.patchSpace, ...place));
  }

  /** The thickness, or the circumference of a body of revolution. */
  measure({ patches }: Physics): Float64Array {
    return patches[this.trace.side.patch].measure(this.at)[0].slice();
  }

  /** The points, with the jet and the temperature of a solution. */
  withSolution(field: SolutionField): SidePoints & { jet: Float64Array[] } {
    return { ...this.at, ...fieldOnSide(field, this.trace.side, this.parameters) };
  }

  /** F n for each component, from the flux F at the points. */
  normalPart(flux: readonly Float64Array[]): Float64Array[] {
    const { nx, ny } = this.at;
    return range(flux.length / 2).map((c) => nx.map((_, q) => flux[2 * c][q] * nx[q] + flux[2 * c + 1][q] * ny[q]));
  }

  /** At each point, h / (p + 1)², for the height h and the degree p across the element behind it. */
  scaledHeights(): Float64Array {
    const { name } = this.trace.side;
    const { patch, knots } = this.patchSpace;
    const across = knots[1 - along(name)];
    const span = across.spans.at(name[1] === "0" ? 0 : -1)!;
    const [from, to] = across.knots.subarray(span, span + 2);
    return this.at.speed.map((speed, q) => {
      // A curved element is not equally high throughout, so the least of three places counts.
      const determinants = [0.1, 0.5, 0.9].map((part) => {
        const [s, t] = [between([from, to], part), this.parameters[q]];
        return Math.abs((name[0] === "u" ? patch.at(s, t) : patch.at(t, s)).determinant);
      });
      return (Math.min(...determinants) * (to - from)) / speed / (across.degree + 1) ** 2;
    });
  }

  private places(): Point[] {
    return Array.from(this.parameters, (t) => sideParameters(this.patchSpace.knots, this.trace.side.name, t));
  }
}
