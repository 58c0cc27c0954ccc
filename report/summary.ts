// The lines that lead a summary, for the command and the viewer.
import { formatPoint } from "../geometry/box.ts";
import {
  type AccurateSolution,
  type Convergence,
  type Extreme,
  type ExtremeAccuracy,
  PDES,
} from "../solver/studies/catalogue.ts";
import { general } from "./table.ts";

export function accuracyFacts(convergence: Convergence | undefined): string[][] {
  if (!convergence) return [];
  const { energy, reached, steps } = convergence;
  const how = !reached
    ? ", short of what was asked"
    : steps.length > 1
      ? `, after ${steps.length - 1} refinement${steps.length > 2 ? "s" : ""}`
      : "";
  return [["Estimated error", `${energy.toExponential(1)} in the energy norm${how}`]];
}

/** An extreme with its place and, if that is known, its error or its singularity. */
function extremeText({ value, point }: Extreme, accuracy?: ExtremeAccuracy): string {
  const at = ([x, y]: readonly number[]): string => `at ${formatPoint([x, y])}`;
  const { error, singular } = accuracy ?? {};
  if (!singular)
    return `${general(value)}${typeof error === "number" ? ` ± ${error === 0 ? 0 : error.toExponential(0)}` : ""} ${at(point)}`;
  const { away } = singular;
  return `infinity ${at(singular.point)}, which is singular; beyond ${Number(away.distance.toPrecision(2))} of such places, ${extremeText(away, away)}`;
}

/** The peaks with their places, the estimated error, the loads and the reactions. */
export function headlineFacts(solution: AccurateSolution): string[][] {
  const { physics, extremes, accuracy } = solution;
  const { headline, quantities, components } = PDES[physics];
  const peaks = headline.map((key) => {
    const at = (end: "min" | "max"): string => extremeText(extremes[key][end], accuracy?.extremes[key][end]);
    const label = quantities.find((quantity) => quantity[0] === key)![1];
    return [label, key === "u" && components.length === 1 ? `from ${at("min")} to ${at("max")}` : `up to ${at("max")}`];
  });
  const sums = [solution.loads]
    .flat()
    .map((_, c) => solution.reactions.reduce((sum, { value }) => sum + [value].flat()[c], 0));
  const size = Math.max(...[solution.loads, ...solution.reactions.map(({ value }) => value)].flat().map(Math.abs));
  const forces = (values: number[]): string =>
    values.map((value) => general(Math.abs(value) < 1e-10 * size ? 0 : value)).join(", ");
  return [
    ...peaks,
    ...accuracyFacts(accuracy),
    ["Loads", forces([solution.loads].flat())],
    ["Reactions", `${forces(sums)} (imbalance ${solution.imbalance.toExponential(0)})`],
  ];
}
