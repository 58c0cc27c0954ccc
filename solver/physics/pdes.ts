import type { Problem } from "../problem/types.ts";
import { planeStrain, planeStress } from "./elasticity.ts";
import type { Pde } from "./pde.ts";
import { poisson } from "./poisson.ts";

/** The PDEs, by the name that a problem's `physics` gives. */
export const PDES: Record<Problem["physics"], Pde> = {
  poisson,
  "plane-strain": planeStrain,
  "plane-stress": planeStress,
};
