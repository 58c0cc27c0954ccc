import type { Pde } from "./pde.ts";

/** −∇·k∇u = f. */
export const poisson: Pde = {
  components: 1,
  material: [{ name: "conductivity", default: 1, allows: (k) => k > 0, range: "above 0" }],
  moduli: [{ expression: "conductivity", tensor: (_a, i, _b, j) => Number(i === j) }],
  loads: ["flux"],
  quantities: [
    { key: "u", label: "Solution u", of: ({ value }) => value[0] },
    { key: "gradient", label: "Gradient |∇u|", of: ({ gradient: [x, y] }) => Math.sqrt(x * x + y * y) },
    { key: "du_dx", label: "Gradient ∂u/∂x", of: ({ gradient }) => gradient[0] },
    { key: "du_dy", label: "Gradient ∂u/∂y", of: ({ gradient }) => gradient[1] },
  ],
  probe: ({ value, gradient }, regular) => ({ value: value[0], gradient: regular ? gradient : null }),
  freeMotion: ([held]) => (held.length > 0 ? undefined : "shift by a constant"),
};
