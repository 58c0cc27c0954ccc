// The lines that lead a summary, for the command and the viewer.
import { formatPoint } from "../geometry/box.ts";
import {
  type AccurateSolution,
  type Convergence,
  type Extreme,
  type ExtremeAccuracy,
  type ModesSummary,
  PDES,
  type Singularity,
  type SolverReport,
} from "../solver/studies/catalogue.ts";
import { general } from "./table.ts";

type Result = AccurateSolution | ModesSummary;

/** With more unknowns, a summary does not wait for the rough error and the singularities. */
const MOST_JUDGED = 1_000_000;
/** So many singular points are named. */
const MOST_NAMED = 3;

const isJudged = ({ accuracy, unknowns }: Result): boolean => accuracy !== undefined || unknowns <= MOST_JUDGED;
const at = ([x, y]: readonly number[]): string => `at ${formatPoint([x, y])}`;

/** How good a result is, and where it is singular. */
export function accuracyFacts(result: Result): string[][] {
  if (!isJudged(result))
    return [["Rough error", "left out on a mesh this large, as are singular points; --json has both"]];
  const { accuracy, roughError } = result;
  const { singularities } = accuracy ?? result;
  const words = singularities.slice(0, MOST_NAMED).map((each) => `${growthOf(each, result)} ${at(each.point)}`);
  const more = singularities.length > MOST_NAMED ? `, and ${singularities.length - MOST_NAMED} more` : "";
  const isInfinite = singularities.some(({ exponent }) => exponent === 0);
  const finite = roughError < 1e-12 ? "only round-off" : `about ${roughError.toExponential(0)} in the energy norm`;
  const rough = isInfinite ? "none can be given, since the energy is infinite" : finite;
  return [
    accuracy && !isInfinite ? ["Estimated error", estimateText(accuracy)] : ["Rough error", rough],
    ...(words.length > 0 ? [["Singular points", `${words.join(", ")}${more}`]] : []),
  ];
}

function estimateText({ energy, reached, steps }: Convergence): string {
  const refinements = steps.length > 1 ? `, after ${steps.length - 1} refinement${steps.length > 2 ? "s" : ""}` : "";
  return `${energy.toExponential(1)} in the energy norm${reached ? refinements : ", short of what was asked"}`;
}

function growthOf({ exponent }: Singularity, { physics }: Result): string {
  if (exponent === 0) return "infinite energy";
  return exponent < 1 ? `exponent ${exponent.toFixed(3)}` : `logarithmic ${PDES[physics].isVector ? "stress" : "flux"}`;
}

/** An error bar to one digit, rounded up so that it still covers the truth. */
export function barText(error: number): string {
  if (error === 0) return "0";
  const unit = 10 ** Math.floor(Math.log10(error));
  return (Math.ceil(error / unit) * unit).toExponential(0);
}

const valueText = ({ value, point }: Extreme, error?: number | null): string =>
  `${general(value)}${typeof error === "number" ? ` ± ${barText(error)}` : ""} ${at(point)}`;

/** An extreme with its error or its singularity. */
function judgedText({ singular, error }: ExtremeAccuracy, extreme: Extreme): string {
  if (!singular) return valueText(extreme, error);
  const { away } = singular;
  const beyond = `beyond ${Number(away.distance.toPrecision(2))} of such places`;
  return `infinity ${at(singular.point)}, which is singular; ${beyond}, ${valueText(away, away.error)}`;
}

/** An extreme of a plain solve, with what its place says of it. */
function plainText(extreme: Extreme): string {
  const text = valueText(extreme);
  if (extreme.away)
    return `${text}, which is singular, so it grows with every refinement; away from such places, ${valueText(extreme.away)}`;
  return extreme.overshoots
    ? `${text}, where a load jumps and elements overshoot; --accuracy finds the true peak`
    : text;
}

/** The probes that lie on a singular point. */
function probeFacts({ probes, singularities, accuracy }: AccurateSolution): string[][] {
  const points = (accuracy?.singularities ?? singularities).map(({ point }) => at(point));
  const places = probes.map(({ point }) => at(point)).filter((place) => points.includes(place));
  return places.length > 0
    ? [["Singular probes", `${places.join(" and ")}, where derivatives grow with every refinement`]]
    : [];
}

/** The peaks with their places, the error, the loads and the reactions. */
export function headlineFacts(solution: AccurateSolution): string[][] {
  const { physics, extremes, accuracy } = solution;
  const { headline, quantities, components } = PDES[physics];
  const peaks = headline.map((key) => {
    const text = (end: "min" | "max"): string => {
      if (accuracy) return judgedText(accuracy.extremes[key][end], extremes[key][end]);
      return (isJudged(solution) ? plainText : valueText)(extremes[key][end]);
    };
    const label = quantities.find((quantity) => quantity[0] === key)![1];
    return [
      label,
      key === "u" && components.length === 1 ? `from ${text("min")} to ${text("max")}` : `up to ${text("max")}`,
    ];
  });
  const sums = [solution.loads]
    .flat()
    .map((_, c) => solution.reactions.reduce((sum, { value }) => sum + [value].flat()[c], 0));
  const size = Math.max(...[solution.loads, ...solution.reactions.map(({ value }) => value)].flat().map(Math.abs));
  const forces = (values: number[]): string =>
    values.map((value) => general(Math.abs(value) < 1e-10 * size ? 0 : value)).join(", ");
  return [
    ...peaks,
    ...accuracyFacts(solution),
    ...(isJudged(solution) ? probeFacts(solution) : []),
    ["Loads", forces([solution.loads].flat())],
    ["Reactions", `${forces(sums)} (imbalance ${solution.imbalance.toExponential(0)})`],
  ];
}

/** The solver, with its steps and its condition number if it has them. */
export function solverText({ method, iterations, condition }: SolverReport): string {
  const steps = method === "direct" ? [] : [`${iterations} iteration${iterations === 1 ? "" : "s"}`];
  return [method, ...steps, ...(condition ? [`condition number ${Number(condition.toPrecision(3))}`] : [])].join(", ");
}
