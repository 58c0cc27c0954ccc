import { tableText } from "../report/table.ts";
import { SLAVE_SIDES } from "../solver/mesh/plan.ts";
import { MULTIPLIERS } from "../solver/mortar/multipliers.ts";
import { compare } from "../solver/studies/compare.ts";
import { example } from "./problems.ts";
import type { Section } from "./report.ts";

/** The subdivisions of the two patches. Meshes that are nearly alike are the unlucky ones. */
const PAIRS = [
  [3, 4],
  [3, 9],
  [4, 5],
  [4, 6],
  [5, 6],
  [6, 7],
  [6, 18],
  [8, 9],
  [12, 13],
];
const DEGREES = [2, 3, 4, 5, 6];
/** `standard` gives the solution of `dual`. */
const KINDS = MULTIPLIERS.filter((kind) => kind !== "standard");

/** For each kind, the worst H¹ error over that of `dual`, on those meshes and with either side as the slave. */
export function accuracy(): Section {
  const rows = ["curved-interface", "curved-interface-elasticity"].flatMap((name) => {
    const ratios = PAIRS.flatMap(([left, right]) => {
      const problem = { ...example(name), mesh: { subdivisions: left, patches: { right: { subdivisions: right } } } };
      const { series } = compare(problem, { levels: 1, degree: DEGREES, multipliers: KINDS, slaveSide: SLAVE_SIDES });
      return series.map(({ multipliers, degree, levels }, k) => ({
        key: `${multipliers} ${degree}`,
        ratio: levels[0].errors.h1 / series[k - (k % KINDS.length)].levels[0].errors.h1,
      }));
    });
    const worst = (kind: string, degree: number): number =>
      Math.max(...ratios.filter(({ key }) => key === `${kind} ${degree}`).map(({ ratio }) => ratio));
    return KINDS.slice(1).map((kind) => ({ name, kind, worst: DEGREES.map((degree) => worst(kind, degree)) }));
  });
  const format = (value: number): string => (value < 10 ? value.toFixed(2) : String(Number(value.toPrecision(2))));
  const table = tableText({
    groupBy: 1,
    columns: [{ key: "problem" }, { key: "kind" }, ...DEGREES.map((degree) => ({ key: `p = ${degree}`, format }))],
    rows: rows.map(({ name, kind, worst }) => [name, kind, ...worst]),
  });
  const windowed = rows.flatMap(({ kind, worst }) => (kind === "windowed" ? worst : []));
  return { targets: [["windowed: the worst ratio", Math.max(...windowed), 1.1]], notes: [table] };
}
