import { boundingBox, formatPoint } from "../../geometry/box.ts";
import type { Point } from "../../geometry/curve.ts";
import type { MaterialParameter, Pde, State } from "./pde.ts";

/** −∇·σ = f, with σ = λ tr(ε) I + 2 μ ε. `normalStress` is σzz, which von Mises needs. */
function elasticity(lambda: string, ratio: MaterialParameter, normalStress: (state: State) => number): Pde {
  const vonMises = (state: State): number => {
    const [xx, xy, , yy] = state.flux;
    const zz = normalStress(state);
    return Math.sqrt(((xx - yy) ** 2 + (yy - zz) ** 2 + (zz - xx) ** 2) / 2 + 3 * xy * xy);
  };
  return {
    components: 2,
    material: [{ name: "young", allows: (modulus) => modulus > 0, range: "above 0" }, ratio],
    moduli: [
      { expression: lambda, tensor: (a, i, b, j) => Number(a === i && b === j) },
      {
        expression: "young / (2 * (1 + poisson))",
        tensor: (a, i, b, j) => Number(a === b && i === j) + Number(a === j && i === b),
      },
    ],
    loads: ["traction", "pressure"],
    quantities: [
      { key: "vonMises", label: "Von Mises stress", of: vonMises },
      { key: "stress_xx", label: "Stress σxx", of: ({ flux }) => flux[0] },
      { key: "stress_yy", label: "Stress σyy", of: ({ flux }) => flux[3] },
      { key: "stress_xy", label: "Stress σxy", of: ({ flux }) => flux[1] },
      { key: "u", label: "Displacement |u|", of: ({ value: [x, y] }) => Math.sqrt(x * x + y * y) },
      { key: "ux", label: "Displacement ux", of: ({ value }) => value[0] },
      { key: "uy", label: "Displacement uy", of: ({ value }) => value[1] },
    ],
    probe: (state, regular) => ({
      value: state.value,
      stress: regular ? [state.flux[0], state.flux[3], state.flux[1]] : null,
      vonMises: regular ? vonMises(state) : null,
    }),
    freeMotion,
  };
}

/** A turn about (x₀, y₀) is left free if ux is held only on the line y = y₀, and uy only on x = x₀. */
function freeMotion([heldInX, heldInY]: readonly (readonly Point[])[], tolerance: number): string | undefined {
  if (heldInX.length + heldInY.length === 0) return "translate and rotate";
  const [x, y] = [boundingBox(heldInX), boundingBox(heldInY)];
  const turns = x.maxY - x.minY <= tolerance && y.maxX - y.minX <= tolerance;
  if (heldInX.length === 0 || heldInY.length === 0)
    return `translate along ${heldInX.length === 0 ? "x" : "y"}${turns ? " and rotate" : ""}`;
  return turns ? `rotate about ${formatPoint([y.minX, x.minY])}` : undefined;
}

const LOCKING_RATIO = 0.49;

export const planeStrain: Pde = elasticity(
  "young * poisson / ((1 + poisson) * (1 - 2 * poisson))",
  {
    name: "poisson",
    allows: (nu) => nu > -1 && nu < 0.5,
    range: "above -1 and below 0.5",
    warning: (nu) =>
      nu >= LOCKING_RATIO
        ? `Poisson's ratio ${nu} is near 0.5: the model may lock, and stresses may oscillate; raise the degree and check convergence`
        : undefined,
  },
  ({ flux, material }) => material[1] * (flux[0] + flux[3]),
);

export const planeStress: Pde = elasticity(
  "young * poisson / (1 - poisson^2)",
  { name: "poisson", allows: (nu) => nu > -1 && nu <= 0.5, range: "above -1 and at most 0.5" },
  () => 0,
);
