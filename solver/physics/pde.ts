import type { Point } from "../../geometry/curve.ts";
import type { Motion } from "../../geometry/motion.ts";

type Formulas = Readonly<Record<string, string>>;

/** How stresses follow from strains, for one kind of material. */
export interface Law {
  readonly material: readonly MaterialParameter[];
  /** Names for parts of the later formulas. */
  readonly define?: Formulas;
  /** D: one row for each strain, under the name of the stress that it gives. It is symmetric. */
  readonly moduli: Readonly<Record<string, readonly string[]>>;
  /** What must hold of several numbers together. A message blames the parameter `key`. */
  readonly demands?: readonly (Rule & { key: string; subject: string; formula: string })[];
  /** What the law has to assume. */
  readonly warning?: string;
}

/**
 * A linear PDE, stated once by its weak form
 *
 *     a(u, v) = ∫ B(v)ᵀ D B(u) dm = ∫ f · v dm + ∫ t · v ds + ∫ B(v)ᵀ D ε₀ dm.
 *
 * Stiffness, mass, flux, derived sources, norms and reactions all follow from it. Each formula is text in the language
 * of the problem file. It may use x, y, the material's parameters, and the names that stand before it here.
 */
export interface Pde extends Law {
  /** The names of the components of u. The derivatives of a component `u` are `u_x` and `u_y`. */
  readonly components: readonly string[];
  /** A patch takes the first law that fits the keys of its material. */
  readonly otherLaws?: readonly Law[];
  /** B: the strains by name, each linear in the components and their derivatives. */
  readonly strains: Formulas;
  /** ε₀: those strains that a `temperature` gives without stress. */
  readonly thermal?: Formulas;
  /** dm, as a factor on the area, and likewise on the length of a side. */
  readonly measure: string;
  /** For a body of revolution: the components that vanish at x = 0, and the limits of strains there. */
  readonly axis?: { readonly components: readonly number[]; readonly strains: Formulas };
  /** Whether its first two components are the x and y of a displacement. That decides which conditions it takes. */
  readonly isVector: boolean;
  /** Names for parts of the quantities, which may use the strains and the stresses. */
  readonly derived?: Formulas;
  /** The first is shown by default. */
  readonly quantities: readonly Quantity[];
  /** The quantities whose peaks lead a summary. */
  readonly headline: readonly string[];
  /** The keys of a probe, each with the quantity or the list of quantities that it reports. */
  readonly probe: Readonly<Record<string, string | readonly string[]>>;
  /** The motions without strain at a point, each by component. They are affine, and a turn comes last. */
  readonly rigid: (point: Point) => number[][];
  /** Words for the motions that are left free, given as orthonormal factors of those. `place` turns their points into the model's. */
  nameMotion(free: readonly (readonly number[])[], place: (point: Point) => Point): string;
}

/** The matrix that turns a solution's components with a side. Only a displacement turns. */
export function turnMatrix({ components, isVector }: Pde, motion?: Motion): number[][] {
  const turn = components.map((_, c) => components.map((_name, d) => Number(c === d)));
  if (!isVector || !motion) return turn;
  turn[0].splice(0, 2, motion.cos, -motion.sin);
  turn[1].splice(0, 2, motion.sin, motion.cos);
  return turn;
}

export interface Rule {
  readonly allows: (value: number) => boolean;
  /** What `allows` asks, in words. */
  readonly range: string;
}

export interface MaterialParameter extends Rule {
  readonly name: string;
  /** Its help text in the JSON Schema. */
  readonly description: string;
  /** For a list or a matrix, the names of its entries. */
  readonly entries?: readonly string[] | readonly (readonly string[])[];
  /** Whether one number may stand for all entries. */
  readonly repeats?: boolean;
  readonly default?: number;
  /** Whether it may be missing although it has no default. */
  readonly optional?: boolean;
  readonly warning?: (value: number) => string | undefined;
}

/** A number that can be shown over the model. Its key names it in VTK files. */
export type Quantity = readonly [key: string, label: string, formula: string];

export const POSITIVE: Rule = { allows: (value) => value > 0, range: "above 0" };
export const NOT_NEGATIVE: Rule = { allows: (value) => value >= 0, range: "at least 0" };
export const FINITE: Rule = { allows: () => true, range: "finite" };
export const DEFINITE: Rule = { ...POSITIVE, range: "above 0 for a positive definite material" };
export const SYMMETRIC: Rule = { allows: (value) => value <= 1e-6, range: "0 for a symmetric matrix" };

export const THICKNESS: MaterialParameter = {
  name: "thickness",
  description: "The depth along z. Default 1.",
  default: 1,
  ...POSITIVE,
};
export const ANGLE: MaterialParameter = {
  name: "angle",
  description: "From x to the material's first axis, in radians.",
  default: 0,
  ...FINITE,
};
export const DENSITY: MaterialParameter = {
  name: "density",
  description: "For modes and gravity. Default 1 for Poisson.",
  optional: true,
  ...POSITIVE,
};

/** The same PDE for a body of revolution about the y axis, which has no thickness. */
export function revolved(pde: Pde, axis: NonNullable<Pde["axis"]>): Pde {
  const without = <T extends Law>(law: T): T => ({
    ...law,
    material: law.material.filter((each) => each !== THICKNESS),
  });
  return { ...without(pde), otherLaws: pde.otherLaws?.map(without), measure: "2 * pi * x", axis };
}
