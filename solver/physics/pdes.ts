import { axisymmetric, planeStrain, planeStress } from "./elasticity.ts";
import type { Pde } from "./pde.ts";
import { axisymmetricPoisson, poisson } from "./poisson.ts";

/** The PDEs, by the name that a problem's `physics` gives. */
export const PDES = {
  poisson,
  "plane-strain": planeStrain,
  "plane-stress": planeStress,
  axisymmetric,
  "poisson-axisymmetric": axisymmetricPoisson,
} satisfies Record<string, Pde>;

export type PdeName = keyof typeof PDES;
