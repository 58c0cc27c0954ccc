// A PDE with a problem's data, as assembly and the results see it.
import type { Data, Field } from "./field.ts";
import type { Pde } from "./pde.ts";

/** A bilinear form on one patch, as the matrix C = Bᵀ D B dm between the jets of v and u. */
export interface Form {
  /** The entries of C that are not zero. It throws where the material is impossible. */
  readonly coefficients: Field;
  /** Whether they are the same everywhere. */
  readonly constant: boolean;
  /** For each row and column of C, the output of `coefficients` that holds it. */
  readonly outputs: readonly (readonly (number | undefined)[])[];
}

/** Whether a form has terms in the value of v. */
export const hasValueTerms = ({ outputs }: Form): boolean =>
  outputs.some((row, k) => k % 3 === 0 && row.some((output) => output !== undefined));

export interface PatchPhysics {
  readonly stiffness: Form;
  /** The form of ∫ ρ u · v dm, and ρ for its quadrature. It throws if the density is missing. */
  readonly mass: () => { form: Form; data?: Data };
  /** f dm, unless it is zero. */
  readonly source?: Field;
  readonly measure: Field;
  /** The material and the source, and the material alone, unless they are constant. */
  readonly data?: Data;
  readonly materialData?: Data;
  /** From a jet, what multiplies each entry of the jet of v in a(u, v). */
  readonly forces: Field;
  /** The same for the temperature alone, if there is one. It is the negative of the thermal load. */
  readonly thermal?: Field;
  /** From a jet, the flux F = k ∇u or σ: an x and a y entry for each component. And that of the exact solution. */
  readonly flux: Field;
  readonly exactFlux: Field;
  /** The part of F that is linear in the jet, without that of the temperature. */
  readonly linearFlux: Field;
  /** From a jet, the values of `Physics.quantities`. */
  readonly quantities: Field;
}

export interface Physics {
  readonly pde: Pde;
  /** The number of components. */
  readonly components: number;
  /** Those of the PDE, and the size of the error if there is an exact solution. */
  readonly quantities: readonly { key: string; label: string }[];
  readonly patches: readonly PatchPhysics[];
  /** The jet of the exact solution. */
  readonly exact?: Field;
  readonly exactData?: Data;
  /** The distance within which points are the same. */
  readonly tolerance: number;
}

/** Whether a point with this x lies on the axis of a body of revolution. */
export const isOnAxis = ({ pde, tolerance }: Physics, x: number): boolean => pde.axis !== undefined && x <= tolerance;
