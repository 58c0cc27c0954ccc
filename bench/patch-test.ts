import { annularSector } from "../geometry/index.ts";
import { tableText } from "../report/table.ts";
import { type Multipliers, type Problem, solve } from "../solver/index.ts";
import type { Section } from "./report.ts";

const DEGREES = [2, 3, 4, 5, 6];
/** On an arc, `approximate` is `enhanced` without the correction. */
const KINDS: Multipliers[] = ["approximate", "enhanced", "nitsche"];

const disc = (core: number, ring: number): Pick<Problem, "geometry" | "mesh" | "boundary"> => ({
  geometry: {
    patches: [annularSector("core", [0, 1], [0, 2 * Math.PI]), annularSector("ring", [1, 2], [0, 2 * Math.PI])],
  },
  mesh: { subdivisions: [4, core], patches: { ring: { subdivisions: [8, ring] } } },
  boundary: [{ on: "rest", value: "exact" }],
});
const constant = {
  physics: "plane-strain",
  material: { young: 1, poisson: 0.3 },
  exact: ["x + 0.5*y", "0.2*y"],
} as const;
const inclusion = {
  physics: "poisson",
  material: { patches: { core: { conductivity: 10 } } },
  source: 0,
  exact: "hypot(x, y) < 1 ? 2/11 * x : x - 9/11 * x / (x^2 + y^2)",
} as const;

/** The H¹ errors across a circle with and without the correction, and the entries that it adds on a long one. */
export function patchTest(): Section {
  const results = Object.entries({ "constant stress": constant, inclusion }).map(([name, physics]) => ({
    name,
    errors: KINDS.map((multipliers) =>
      DEGREES.map((degree) => solve({ ...physics, ...disc(5, 7) }, { multipliers, degree }).errors!.h1),
    ),
  }));
  const format = (value: number): string => value.toExponential(1);
  const table = tableText({
    groupBy: 1,
    columns: [{ key: "problem" }, { key: "kind" }, ...DEGREES.map((degree) => ({ key: `p = ${degree}`, format }))],
    rows: results.flatMap(({ name, errors }) => KINDS.map((kind, k) => [name, kind, ...errors[k]])),
  });
  const ratios = results.flatMap(({ errors: [, own, nitsche] }) => own.map((error, k) => error / nitsche[k]));
  const [plain, corrected] = KINDS.slice(0, 2).map(
    (multipliers) => solve({ ...inclusion, ...disc(50, 70) }, { multipliers }).interfaces[0].nonzeros,
  );
  return {
    targets: [
      ["enhanced over nitsche: the worst ratio", Math.max(...ratios), 3],
      ["nonzeros on 50:70 elements a quarter, over those without the correction", corrected / plain, 2],
    ],
    notes: [table],
  };
}
