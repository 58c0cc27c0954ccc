// The materials of elasticity, in their own axes 1 and 2. The third direction is z, or the hoop.
import {
  ANGLE,
  DEFINITE,
  DENSITY,
  FINITE,
  type Law,
  type MaterialParameter,
  POSITIVE,
  SYMMETRIC,
  THICKNESS,
} from "./pde.ts";

const LOCKING_RATIO = 0.49;

const young: MaterialParameter = {
  name: "young",
  description: "Young's modulus, or [E1, E2] in plane stress.",
  ...POSITIVE,
};
const ratio = { name: "poisson", description: "Poisson's ratio, or ν12." };
const expansion: MaterialParameter = {
  name: "expansion",
  description: "The strain for each degree of temperature, or [α1, α2] in plane stress.",
  default: 0,
  ...FINITE,
};
const ofSolids = [THICKNESS, ANGLE, DENSITY, expansion];
const ofSheets = [THICKNESS, ANGLE, DENSITY, { ...expansion, entries: ["alpha1", "alpha2"], repeats: true }];
const mu = "young / (2 * (1 + poisson))";

/** σ = λ tr(ε) I + 2 μ ε. */
export const isotropicSolid: Law = {
  material: [
    young,
    {
      ...ratio,
      allows: (nu) => nu > -1 && nu < 0.5,
      range: "above -1 and below 0.5",
      warning: (nu) =>
        nu >= LOCKING_RATIO
          ? `Poisson's ratio ${nu} is near 0.5: the model may lock, and stresses may oscillate; raise the degree and check convergence`
          : undefined,
    },
    ...ofSolids,
  ],
  define: { mu, lambda: "young * poisson / ((1 + poisson) * (1 - 2 * poisson))" },
  moduli: {
    s1: ["lambda + 2 * mu", "lambda", "lambda", "0"],
    s2: ["lambda", "lambda + 2 * mu", "lambda", "0"],
    szz: ["lambda", "lambda", "lambda + 2 * mu", "0"],
    s12: ["0", "0", "0", "mu"],
  },
};

/** The same where σzz = 0. Eliminating εzz changes λ. */
export const isotropicSheet: Law = {
  material: [young, { ...ratio, allows: (nu) => nu > -1 && nu <= 0.5, range: "above -1 and at most 0.5" }, ...ofSheets],
  define: { mu, lambda: "young * poisson / (1 - poisson^2)" },
  moduli: {
    s1: ["lambda + 2 * mu", "lambda", "0"],
    s2: ["lambda", "lambda + 2 * mu", "0"],
    s12: ["0", "0", "mu"],
  },
};

export const orthotropicSheet: Law = {
  material: [
    { ...young, entries: ["young1", "young2"] },
    { ...ratio, ...FINITE },
    { name: "shear", description: "G12, with young as [E1, E2].", ...POSITIVE },
    ...ofSheets,
  ],
  define: { d: "1 - poisson^2 * young2 / young1" },
  moduli: {
    s1: ["young1 / d", "poisson * young2 / d", "0"],
    s2: ["poisson * young2 / d", "young2 / d", "0"],
    s12: ["0", "0", "shear"],
  },
  demands: [{ key: "poisson", subject: "1 − ν12² E2 / E1", formula: "d", ...DEFINITE }],
};

const stiffness: MaterialParameter = {
  name: "stiffness",
  description: "The 3 × 3 matrix from [εxx, εyy, γxy] to [σxx, σyy, σxy].",
  entries: [
    ["c11", "c12", "c13"],
    ["c21", "c22", "c23"],
    ["c31", "c32", "c33"],
  ],
  ...FINITE,
};

export const generalSheet: Law = {
  material: [stiffness, ...ofSheets],
  moduli: {
    s1: ["c11", "c12", "c13"],
    s2: ["c12", "c22", "c23"],
    s12: ["c13", "c23", "c33"],
  },
  // Sylvester's criterion.
  demands: [
    { subject: "its first entry", formula: "c11", ...DEFINITE },
    {
      subject: "its asymmetry",
      formula: "(abs(c12 - c21) + abs(c13 - c31) + abs(c23 - c32)) / (c11 + abs(c22))",
      ...SYMMETRIC,
    },
    { subject: "its leading 2 × 2 minor", formula: "c11 * c22 - c12^2", ...DEFINITE },
    {
      subject: "its determinant",
      formula: "c33 * (c11 * c22 - c12^2) + 2 * c12 * c13 * c23 - c11 * c23^2 - c22 * c13^2",
      ...DEFINITE,
    },
  ].map((demand) => ({ key: "stiffness", ...demand })),
};

export const generalSolid: Law = {
  ...generalSheet,
  material: [stiffness, ...ofSolids],
  moduli: {
    s1: ["c11", "c12", "c12", "c13"],
    s2: ["c12", "c22", "c12", "c23"],
    szz: ["c12", "c12", "c22", "0"],
    s12: ["c13", "c23", "0", "c33"],
  },
  warning:
    "a 3 × 3 stiffness says nothing of z, so σzz, von Mises and thermal stresses assume that z couples to both axes as they do to each other",
};
