import { formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import { generalSheet, generalSolid, isotropicSheet, isotropicSolid, orthotropicSheet } from "./elastic-laws.ts";
import { type Pde, revolved } from "./pde.ts";

// The strains along the material's axes, with engineering shear.
const e1 = "cos(angle)^2 * ux_x + sin(angle)^2 * uy_y + sin(2 * angle) / 2 * (ux_y + uy_x)";
const e2 = "sin(angle)^2 * ux_x + cos(angle)^2 * uy_y - sin(2 * angle) / 2 * (ux_y + uy_x)";
const g12 = "sin(2 * angle) * (uy_y - ux_x) + cos(2 * angle) * (ux_y + uy_x)";

/** −∇·σ = f in a long body that cannot stretch along z, with a(u, v) = ∫ ε(v) : σ(u). */
export const planeStrain: Pde = {
  components: ["ux", "uy"],
  ...isotropicSolid,
  otherLaws: [generalSolid],
  strains: { e1, e2, ezz: "0", g12 },
  thermal: { e1: "expansion * temperature", e2: "expansion * temperature", ezz: "expansion * temperature" },
  measure: "thickness",
  isVector: true,
  derived: {
    sxx: "cos(angle)^2 * s1 + sin(angle)^2 * s2 - sin(2 * angle) * s12",
    syy: "sin(angle)^2 * s1 + cos(angle)^2 * s2 + sin(2 * angle) * s12",
    sxy: "sin(2 * angle) / 2 * (s1 - s2) + cos(2 * angle) * s12",
    mohr: "sqrt((s1 - s2)^2 / 4 + s12^2)",
  },
  quantities: [
    ["vonMises", "Von Mises stress", "sqrt(((s1 - s2)^2 + (s2 - szz)^2 + (szz - s1)^2) / 2 + 3 * s12^2)"],
    ["stress_xx", "Stress σxx", "sxx"],
    ["stress_yy", "Stress σyy", "syy"],
    ["stress_xy", "Stress σxy", "sxy"],
    ["u", "Displacement |u|", "sqrt(ux^2 + uy^2)"],
    ["ux", "Displacement ux", "ux"],
    ["uy", "Displacement uy", "uy"],
    ["principal_1", "Principal stress σ₁", "(s1 + s2) / 2 + mohr"],
    ["principal_2", "Principal stress σ₂", "(s1 + s2) / 2 - mohr"],
    ["stressZ", "Stress σzz or hoop", "szz"],
    ["strain_xx", "Strain εxx", "ux_x"],
    ["strain_yy", "Strain εyy", "uy_y"],
    ["strain_xy", "Strain εxy", "(ux_y + uy_x) / 2"],
  ],
  headline: ["vonMises", "u"],
  probe: {
    value: ["ux", "uy"],
    stress: ["stress_xx", "stress_yy", "stress_xy"],
    vonMises: "vonMises",
    strain: ["strain_xx", "strain_yy", "strain_xy"],
    principal: ["principal_1", "principal_2"],
    stressZ: "stressZ",
  },
  rigid: ([x, y]) => [
    [1, 0],
    [0, 1],
    [-y, x],
  ],
  nameMotion,
};

/** The same in a thin sheet, where σzz = 0. */
export const planeStress: Pde = {
  ...planeStrain,
  ...isotropicSheet,
  otherLaws: [orthotropicSheet, generalSheet],
  strains: { e1, e2, g12 },
  thermal: { e1: "alpha1 * temperature", e2: "alpha2 * temperature" },
  derived: { ...planeStrain.derived, szz: "0" },
};

/** The same in a body of revolution, where a ring that widens is stretched. */
export const axisymmetric: Pde = revolved(
  {
    ...planeStrain,
    otherLaws: [],
    strains: { e1, e2, ezz: "ux / x", g12 },
    rigid: () => [[0, 1]],
    nameMotion: () => "translate along the axis",
  },
  { components: [0], strains: { ezz: "ux_x" } },
);

function nameMotion(free: readonly (readonly number[])[], place: (point: Point) => Point): string {
  if (free.length === 3) return "translate and rotate";
  const along = (x: number, y: number): string => {
    const [dx, dy] = [x, y].map((part) => Number(((part / Math.hypot(x, y)) * Math.sign(x || 1)).toFixed(4)));
    return `translate along ${dy === 0 ? "x" : dx === 0 ? "y" : formatPoint([dx, dy])}`;
  };
  const [a, b] = free;
  const turns = free.some((motion) => Math.abs(motion[2]) > 1e-6);
  if (!b) return turns ? `rotate about ${formatPoint(place([-a[1] / a[2], a[0] / a[2]]))}` : along(a[0], a[1]);
  return turns ? `${along(a[0] * b[2] - b[0] * a[2], a[1] * b[2] - b[1] * a[2])} and rotate` : "translate";
}
