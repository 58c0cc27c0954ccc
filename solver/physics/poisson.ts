import { type Pde, POSITIVE } from "./pde.ts";

/** −∇·k∇u = f, with a(u, v) = ∫ ∇v · k ∇u. */
export const poisson: Pde = {
  components: ["u"],
  material: [{ name: "conductivity", description: "k, for Poisson. Default 1.", default: 1, ...POSITIVE }],
  strains: { slope_x: "u_x", slope_y: "u_y" },
  moduli: {
    flux_x: ["conductivity", "0"],
    flux_y: ["0", "conductivity"],
  },
  measure: "1",
  loads: ["flux"],
  quantities: [
    ["u", "Solution u", "u"],
    ["gradient", "Gradient |∇u|", "hypot(u_x, u_y)"],
    ["du_dx", "Gradient ∂u/∂x", "u_x"],
    ["du_dy", "Gradient ∂u/∂y", "u_y"],
  ],
  probe: { value: "u", gradient: ["du_dx", "du_dy"] },
  freeMotion: ([prescribed]) => (prescribed.length > 0 ? undefined : "shift by a constant"),
};
