import { boundingBox, formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import { type MaterialParameter, type Pde, POSITIVE } from "./pde.ts";

const LOCKING_RATIO = 0.49;

const young: MaterialParameter = { name: "young", description: "Young's modulus.", ...POSITIVE };
const ratio = { name: "poisson", description: "Poisson's ratio." };
const mu = "young / (2 * (1 + poisson))";

/** −∇·σ = f in a long body that cannot stretch along z, with a(u, v) = ∫ ε(v) : σ(u) and σ = λ tr(ε) I + 2 μ ε. */
export const planeStrain: Pde = {
  components: ["ux", "uy"],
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
  ],
  define: { mu, lambda: "young * poisson / ((1 + poisson) * (1 - 2 * poisson))" },
  strains: { exx: "ux_x", eyy: "uy_y", ezz: "0", gxy: "ux_y + uy_x" },
  moduli: {
    sxx: ["lambda + 2 * mu", "lambda", "lambda", "0"],
    syy: ["lambda", "lambda + 2 * mu", "lambda", "0"],
    szz: ["lambda", "lambda", "lambda + 2 * mu", "0"],
    sxy: ["0", "0", "0", "mu"],
  },
  measure: "1",
  loads: ["traction", "pressure"],
  quantities: [
    ["vonMises", "Von Mises stress", "sqrt(((sxx - syy)^2 + (syy - szz)^2 + (szz - sxx)^2) / 2 + 3 * sxy^2)"],
    ["stress_xx", "Stress σxx", "sxx"],
    ["stress_yy", "Stress σyy", "syy"],
    ["stress_xy", "Stress σxy", "sxy"],
    ["u", "Displacement |u|", "hypot(ux, uy)"],
    ["ux", "Displacement ux", "ux"],
    ["uy", "Displacement uy", "uy"],
  ],
  probe: { value: ["ux", "uy"], stress: ["stress_xx", "stress_yy", "stress_xy"], vonMises: "vonMises" },
  freeMotion,
};

/** The same in a thin sheet, where σzz = 0. Eliminating εzz changes λ. */
export const planeStress: Pde = {
  ...planeStrain,
  material: [young, { ...ratio, allows: (nu) => nu > -1 && nu <= 0.5, range: "above -1 and at most 0.5" }],
  define: { mu, lambda: "young * poisson / (1 - poisson^2)", szz: "0" },
  strains: { exx: "ux_x", eyy: "uy_y", gxy: "ux_y + uy_x" },
  moduli: {
    sxx: ["lambda + 2 * mu", "lambda", "0"],
    syy: ["lambda", "lambda + 2 * mu", "0"],
    sxy: ["0", "0", "mu"],
  },
};

/** A turn about (x₀, y₀) is left free if ux is prescribed only on the line y = y₀, and uy only on x = x₀. */
function freeMotion([inX, inY]: readonly (readonly Point[])[], tolerance: number): string | undefined {
  if (inX.length + inY.length === 0) return "translate and rotate";
  const [x, y] = [boundingBox(inX), boundingBox(inY)];
  const turns = x.maxY - x.minY <= tolerance && y.maxX - y.minX <= tolerance;
  if (inX.length === 0 || inY.length === 0)
    return `translate along ${inX.length === 0 ? "x" : "y"}${turns ? " and rotate" : ""}`;
  return turns ? `rotate about ${formatPoint([y.minX, x.minY])}` : undefined;
}
