import type { Point } from "../../geometry/curve.ts";

/** A batch of physical points. On a boundary they have the outward normal. */
export interface Points {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly nx?: Float64Array;
  readonly ny?: Float64Array;
}

/** Some functions of position, evaluated for a whole batch. The next call may overwrite the arrays returned. */
export type Field = (at: Points) => readonly Float64Array[];

/** The solution at one point. Gradient and flux have an x and a y entry for each component. */
export interface State {
  readonly value: number[];
  readonly gradient: number[];
  /** k ∇u, or the stress. */
  readonly flux: number[];
  /** The material's parameters, in the PDE's order. */
  readonly material: number[];
}

/** A number that can be shown over the model. */
export interface Quantity {
  readonly key: string;
  readonly label: string;
  readonly of: (state: State) => number;
}

export interface MaterialParameter {
  readonly name: string;
  readonly default?: number;
  readonly allows: (value: number) => boolean;
  /** What `allows` asks, in words. */
  readonly range: string;
  readonly warning?: (value: number) => string | undefined;
}

/** What a probe reports. Derivatives are null where the patch's map is singular. */
export interface ProbeValues {
  value: number | number[];
  gradient?: number[] | null;
  /** [xx, yy, xy]. */
  stress?: number[] | null;
  vonMises?: number | null;
}

/** The equation −∂_i F_ai = f_a, with the flux F_ai = Σ_m modulus_m(x) tensor_m(a, i, b, j) ∂_j u_b. */
export interface Pde {
  readonly components: number;
  readonly material: readonly MaterialParameter[];
  /** Each modulus is an expression in the material's parameters. */
  readonly moduli: readonly { expression: string; tensor: (a: number, i: number, b: number, j: number) => number }[];
  /** The keys of the boundary conditions that prescribe F n. */
  readonly loads: readonly string[];
  /** The first is shown by default. */
  readonly quantities: readonly Quantity[];
  probe(state: State, regular: boolean): ProbeValues;
  /** Says how a connected part can still move, given the points at which each component is held. */
  freeMotion(held: readonly (readonly Point[])[], tolerance: number): string | undefined;
}

/** A PDE with a problem's data. */
export interface Physics {
  readonly pde: Pde;
  /**
   * For each patch: the material's parameters followed by the moduli, and the source unless it is zero. Assembly uses
   * the checked material. Results use the other, since a material may degenerate on the boundary itself.
   */
  readonly patches: readonly { material: Field; checkedMaterial: Field; source?: Field }[];
  /** The exact solution's components followed by its gradient. `value` is the components alone, finite or not. */
  readonly exact?: { value: Field; withGradient: Field };
}

/** Writes the flux of a gradient. `material` is one point's values of a patch's material field. */
export function fluxOf(
  { moduli, components, material: { length: skip } }: Pde,
  material: number[],
  gradient: number[],
  flux: number[],
): number[] {
  for (let r = 0; r < 2 * components; r++) {
    let sum = 0;
    for (let m = 0; m < moduli.length; m++) {
      for (let s = 0; s < 2 * components; s++)
        sum += material[skip + m] * moduli[m].tensor(r >> 1, r & 1, s >> 1, s & 1) * gradient[s];
    }
    flux[r] = sum;
  }
  return flux;
}
