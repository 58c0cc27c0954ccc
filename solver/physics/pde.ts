import type { Point } from "../../geometry/curve.ts";

/**
 * A linear PDE, stated once by its weak form
 *
 *     a(u, v) = ∫ B(v)ᵀ D B(u) dm = ∫ f · v dm + ∫ t · v ds.
 *
 * Stiffness, flux, derived sources, norms and reactions all follow from it. Each formula is text in the language of
 * the problem file. It may use x, y, the material's parameters, and the names that stand before it here.
 */
export interface Pde {
  /** The names of the components of u. The derivatives of a component `u` are `u_x` and `u_y`. */
  readonly components: readonly string[];
  readonly material: readonly MaterialParameter[];
  /** Names for parts of the formulas below. */
  readonly define?: Readonly<Record<string, string>>;
  /** B: the strains by name, each linear in the components and their derivatives. */
  readonly strains: Readonly<Record<string, string>>;
  /** D: one row for each strain, under the name of the stress that it gives. It is symmetric. */
  readonly moduli: Readonly<Record<string, readonly string[]>>;
  /** dm, as a factor on the area, and likewise on the length of a side. */
  readonly measure: string;
  /** The keys of the boundary conditions that give t. The first also names the flux across an interface. */
  readonly loads: readonly string[];
  /** The first is shown by default. */
  readonly quantities: readonly Quantity[];
  /** The keys of a probe, each with the quantity or the list of quantities that it reports. */
  readonly probe: Readonly<Record<string, string | readonly string[]>>;
  /** Says how a connected part can still move, given the points at which each component is prescribed. */
  freeMotion(prescribed: readonly (readonly Point[])[], tolerance: number): string | undefined;
}

export interface MaterialParameter {
  readonly name: string;
  /** Its help text in the JSON Schema. */
  readonly description: string;
  readonly default?: number;
  readonly allows: (value: number) => boolean;
  /** What `allows` asks, in words. */
  readonly range: string;
  readonly warning?: (value: number) => string | undefined;
}

/** A number that can be shown over the model. Its key names it in VTK files. */
export type Quantity = readonly [key: string, label: string, formula: string];

/** The `allows` and `range` of a parameter that must be positive. */
export const POSITIVE = { allows: (value: number): boolean => value > 0, range: "above 0" };
