// An estimate of the error on each element, as one more quantity of a solution.
import { findSpan } from "../../src/spline/knots.ts";
import type { Given, PatchPhysics } from "../physics/physics.ts";
import { SolutionField } from "./field.ts";

/** For each patch, the ends of its elements along u and v, and a value for each, u running fastest. */
export type ErrorMap = readonly { readonly breaks: readonly (readonly number[])[]; readonly values: Float64Array }[];

export class ElementValues implements Given {
  readonly map: ErrorMap;

  constructor(map: ErrorMap) {
    this.map = map;
  }

  at(patch: number, u: number, v: number): number {
    return this.onGrid(patch, [u], [v])(0)[0];
  }

  onGrid(patch: number, us: ArrayLike<number>, vs: ArrayLike<number>): (line: number) => Float64Array {
    const { breaks, values } = this.map[patch];
    const columns = Float64Array.from(us, (u) => findSpan(breaks[0], 0, u));
    return (line) => {
      const row = findSpan(breaks[1], 0, vs[line]) * (breaks[0].length - 1);
      return columns.map((column) => values[row + column]);
    };
  }
}

export function withErrorMap({ physics, space, coefficients }: SolutionField, map: ErrorMap): SolutionField {
  const patches = physics.patches.map((patch): PatchPhysics => ({
    ...patch,
    quantities: (at) => [...patch.quantities(at), at.estimate ?? new Float64Array(at.x.length)],
  }));
  const quantities = [...physics.quantities, { key: "estimate", label: "Estimated error" }];
  return new SolutionField({ ...physics, patches, quantities, estimate: new ElementValues(map) }, space, coefficients);
}
