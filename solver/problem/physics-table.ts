import { planeStrain, planeStress } from "../assembly/elasticity.ts";
import type { Pde } from "../assembly/pde.ts";
import { poisson } from "../assembly/poisson.ts";
import type { Problem } from "./types.ts";

/** The PDEs, by the name that a problem's `physics` gives. */
export const PDES: Record<Problem["physics"], Pde> = {
  poisson,
  "plane-strain": planeStrain,
  "plane-stress": planeStress,
};
