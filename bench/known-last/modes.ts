// Modes with known eigenvalues.
import type { Known } from "../trust.ts";

export const SPECTRA: Record<string, Known> = {
  "modes of one of Gordon, Webb and Wolpert's drums": {
    problem: {
      physics: "poisson",
      geometry: { outline: [{ path: "M 0 0 L 2 0 L 2 2 L 4 2 L 6 4 L 4 4 L 4 6 L 0 2 Z" }] },
      boundary: [{ on: "rest", value: 0 }],
    },
    // From T. A. Driscoll, Eigenmodes of isospectral drums, SIAM Review 39 (1997), as quoted in libMesh's examples.
    eigenvalues: [2.5379439998, 3.65550971352, 5.17555935622, 6.53755744376],
  },
  "the rates at which an insulated cable cools": {
    problem: {
      physics: "poisson",
      geometry: {
        outline: [
          { circle: [0, 0, 0.01], name: "skin", region: "sheath" },
          { circle: [0, 0, 0.004], region: "copper" },
        ],
      },
      material: { conductivity: 0.2, density: 1.8e6, patches: { copper: { conductivity: 400, density: 3.45e6 } } },
      boundary: [{ on: { group: "skin" }, convection: { coefficient: 25, ambient: 0 } }],
    },
    // Roots of the determinant of Bessel functions of the orders 0, 1 and 2.
    eigenvalues: [0.00172896332920174, 0.01152784548627, 0.01152784548627, 0.0169597148754549, 0.0169597148754549],
  },
  "modes in the plane of a steel disc that is clamped at its bore": {
    problem: {
      physics: "plane-stress",
      geometry: { outline: [{ circle: [0, 0, 0.2] }, { circle: [0, 0, 0.05], name: "bore" }] },
      material: { young: 2.1e11, poisson: 0.3, density: 7850, thickness: 0.003 },
      boundary: [{ on: { group: "bore" }, value: [0, 0] }],
    },
    // Roots ω R / c of the determinant of Bessel functions of the orders 0, 1 and 2, where c is the speed of shear waves.
    eigenvalues: [0.766193407279962, 1.6924800950115, 1.6924800950115, 2.74560337931697, 2.74560337931697].map(
      (k) => ((k / 0.2) ** 2 * 2.1e11) / (2.6 * 7850),
    ),
  },
  "Lamb's modes of a free steel ball": {
    problem: {
      physics: "axisymmetric",
      geometry: { outline: [{ path: "M 0 -10 A 10 10 0 0 1 0 10 Z" }] },
      material: { young: 2.1e5, poisson: 0.3, density: 7.85e-9 },
      free: true,
    },
    // The shift along the axis, and the roots ω R / c of the spheroidal modes of the orders 2, 1, 3 and 0.
    eigenvalues: [0, 2.64621703487166, 3.52998730063981, 3.93740128886953, 4.99551434044451].map(
      (k) => ((k / 10) ** 2 * 2.1e5) / (2.6 * 7.85e-9),
    ),
  },
};
