import {
  ANGLE,
  DEFINITE,
  DENSITY,
  FINITE,
  type Law,
  type MaterialParameter,
  NOT_NEGATIVE,
  type Pde,
  POSITIVE,
  revolved,
  SYMMETRIC,
  THICKNESS,
} from "./pde.ts";

const conductivity = { name: "conductivity", description: "k, for Poisson, or [[kxx, kxy], [kxy, kyy]]. Default 1." };
const shared: MaterialParameter[] = [
  { name: "absorption", description: "c in −∇·k∇u + c u = f. Default 0.", default: 0, ...NOT_NEGATIVE },
  THICKNESS,
  ANGLE,
  { ...DENSITY, default: 1 },
];

const anisotropic: Law = {
  material: [
    {
      ...conductivity,
      entries: [
        ["k11", "k12"],
        ["k21", "k22"],
      ],
      ...FINITE,
    },
    ...shared,
  ],
  moduli: {
    flux_1: ["k11", "k12", "0"],
    flux_2: ["k12", "k22", "0"],
    absorbed: ["0", "0", "absorption"],
  },
  demands: [
    { key: "conductivity", subject: "its first entry", formula: "k11", ...DEFINITE },
    { key: "conductivity", subject: "its asymmetry", formula: "abs(k12 - k21) / (k11 + abs(k22))", ...SYMMETRIC },
    { key: "conductivity", subject: "its determinant", formula: "k11 * k22 - k12^2", ...DEFINITE },
  ],
};

/** −∇·k∇u + c u = f, with a(u, v) = ∫ ∇v · k ∇u + c u v. Slopes are taken along the material's axes. */
export const poisson: Pde = {
  components: ["u"],
  material: [{ ...conductivity, default: 1, ...POSITIVE }, ...shared],
  otherLaws: [anisotropic],
  strains: {
    slope_1: "cos(angle) * u_x + sin(angle) * u_y",
    slope_2: "cos(angle) * u_y - sin(angle) * u_x",
    level: "u",
  },
  moduli: {
    flux_1: ["conductivity", "0", "0"],
    flux_2: ["0", "conductivity", "0"],
    absorbed: ["0", "0", "absorption"],
  },
  measure: "thickness",
  isVector: false,
  quantities: [
    ["u", "Solution u", "u"],
    ["gradient", "Gradient |∇u|", "sqrt(u_x^2 + u_y^2)"],
    ["du_dx", "Gradient ∂u/∂x", "u_x"],
    ["du_dy", "Gradient ∂u/∂y", "u_y"],
    ["flux", "Flux |k∇u|", "sqrt(flux_1^2 + flux_2^2)"],
    ["flux_x", "Flux (k∇u)x", "cos(angle) * flux_1 - sin(angle) * flux_2"],
    ["flux_y", "Flux (k∇u)y", "sin(angle) * flux_1 + cos(angle) * flux_2"],
  ],
  headline: ["u", "flux"],
  probe: { value: "u", gradient: ["du_dx", "du_dy"], flux: ["flux_x", "flux_y"] },
  rigid: () => [[1]],
  nameMotion: () => "shift by a constant",
};

export const axisymmetricPoisson: Pde = revolved(poisson, { components: [], strains: {} });
