import { scaleLinear, scaleLog } from "d3-scale";
import { element, type Markup } from "./svg.ts";

export interface Axis {
  readonly label: string;
  /** `log2` has its ticks at halvings, written as fractions. `index` runs over whole cells, downwards if vertical. `count` has whole ticks. */
  readonly scale?: "linear" | "log" | "log2" | "index" | "count";
  /** Values that it must reach, besides the data. */
  readonly include?: readonly number[];
}

export interface Scale {
  readonly position: (value: number) => number;
  readonly ticks: readonly { value: number; label: (Markup | string)[] }[];
}

/** A log axis shows at most this many decades below its top; smaller values are drawn at its foot. */
const MOST_DECADES = 16;

export function makeScale(
  { scale = "linear", include = [] }: Axis,
  values: readonly number[],
  range: [number, number],
): Scale {
  const usable = [...values, ...include].filter(
    (value) => Number.isFinite(value) && (value > 0 || !scale.startsWith("log")),
  );
  const [low, high] =
    usable.length === 0 ? [1, 1] : [usable.reduce((a, b) => Math.min(a, b)), usable.reduce((a, b) => Math.max(a, b))];
  const count = Math.max(3, Math.round(Math.abs(range[1] - range[0]) / (range[0] > range[1] ? 42 : 65)));
  const steps = (first: number, last: number, most: number): number[] => {
    const stride = Math.ceil((last - first + 1) / most);
    return Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((k) => k % stride === 0);
  };
  if (scale === "log") {
    const top = Math.ceil(Math.log10(high));
    const foot = Math.min(top - 1, Math.max(Math.floor(Math.log10(low)), top - MOST_DECADES));
    const ticks = steps(foot, top, count + 3).map((k) => ({
      value: 10 ** k,
      label: ["10", element("tspan", { dy: -5, "font-size": 9 }, minus(String(k)))],
    }));
    return { position: scaleLog([10 ** foot, 10 ** top], range).clamp(true), ticks };
  }
  if (scale === "log2") {
    const ticks = steps(Math.round(Math.log2(low)), Math.round(Math.log2(high)), count + 2).map((k) => ({
      value: 2 ** k,
      label: [k < 0 ? `1/${2 ** -k}` : String(2 ** k)],
    }));
    return { position: scaleLog([low / 1.25, high * 1.25], range), ticks };
  }
  // A constant, or one with only round-off on it, gets a range around it.
  const margin = high - low > 1e-9 * Math.max(-low, high) ? 0 : Math.abs(high) / 10 || 1;
  const linear = scaleLinear(
    [low - margin, high + margin],
    scale === "index" ? range.toSorted((a, b) => a - b) : range,
  );
  if (scale === "linear" && range[0] > range[1]) linear.nice(count);
  const ticks = linear.ticks(count).filter((value) => scale === "linear" || Number.isInteger(value));
  return { position: linear, ticks: ticks.map((value) => ({ value, label: [minus(tickText(value))] })) };
}

const minus = (text: string): string => text.replaceAll("-", "−");

function tickText(value: number): string {
  const rounded = Number(value.toPrecision(11));
  return rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e5)
    ? String(rounded)
    : rounded.toExponential().replace("+", "");
}
