import type { PatchData } from "./patch-data.ts";

/** A geometry as a problem file holds it, and as the readers return it. Sides are named like `left.u0`. */
export interface GeometryData {
  patches: readonly PatchData[];
  /** Sides closer than this part of the model's size touch. Default 1e-5, or less for a thin patch. */
  tolerance?: number;
  /** Named or numbered lists of sides, for boundary conditions. */
  groups?: Readonly<Record<string, readonly string[]>>;
  /** The default for `mesh.subdivisions`, where it is not 8. */
  subdivisions?: number;
  /** For patches that were made from a drawing: its stated units, and how many things of each kind were passed over. */
  drawing?: { units?: string; leftOut?: Readonly<Record<string, number>> };
  /** What a reader had to assume about a file. They are repeated among the layout's warnings. */
  warnings?: readonly string[];
  /** What the program that wrote the geometry says of its sides. */
  declared?: {
    /** Two sides that touch, and are both listed here, are a crack. */
    boundary?: readonly string[];
    /** These are only checked against the geometry. */
    interfaces?: readonly (readonly string[])[];
  };
}
