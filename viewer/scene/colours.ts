import { scaleLinear } from "d3-scale";
import { interpolateMagma, interpolateRdBu, interpolateViridis, schemeTableau10 } from "d3-scale-chromatic";
import { type Display, TINTS } from "../display.ts";

/** How one quantity becomes colour and height. Both views of a comparison share one. */
export interface ColourScale {
  readonly label: string;
  readonly palette: Palette;
  /** A value's place on the bar, 0 to 1 between its ends. */
  readonly place: (value: number) => number;
  /** Contour lines are at `offset` plus whole multiples of `step`, in places. */
  readonly contours: { offset: number; step: number };
  readonly ticks: { place: number; text: string }[];
  /** The true range, which may pass the bar's ends. */
  readonly extremes: [number, number];
}

/** Perceptually uniform maps. Errors get a light foot, on which a narrow spike stands out. */
export const PALETTES = {
  sequential: interpolateViridis,
  diverging: (place: number): string => interpolateRdBu(0.97 - 0.94 * place),
  error: (place: number): string => interpolateMagma(0.98 - 0.9 * place),
  subdomains: (place: number): string => schemeTableau10[Math.min(TINTS - 1, Math.floor(TINTS * place))],
};
export type Palette = keyof typeof PALETTES;

export const DARK = "(prefers-color-scheme: dark)";

/** The colours of the canvases, which follow the system as the page does. */
export const scheme = (): Record<"ink" | "quiet" | "ground", string> =>
  matchMedia(DARK).matches
    ? { ink: "#e4e8ed", quiet: "#a3aeba", ground: "#14181d" }
    : { ink: "#1f2933", quiet: "#52606d", ground: "#f3f5f8" };

export function shortNumber(value: number, digits: number = 3): string {
  const size = Math.abs(value);
  const text =
    size === 0 || (size >= 1e-3 && size < 1e5)
      ? String(Number(value.toPrecision(digits)))
      : Number(value.toPrecision(digits)).toExponential();
  return text.replace("+", "").replaceAll("-", "−");
}

const LOG_DECADES = 5;
/** A field has both signs if each takes this part of its range. Less is an overshoot, and not worth half of the colours. */
const BOTH_SIGNS = 0.05;

/** The quantities that are not derivatives. In the others, a narrow peak at a singular corner is cut off. */
const UNTRIMMED = new Set(["u", "ux", "uy", "error", "temperature", "estimate"]);

export function colourScale(
  displays: readonly Display[],
  quantity: number,
  { key, label }: { key: string; label: string },
  logarithmic: boolean,
  chosen: readonly number[] = [],
): ColourScale {
  const extremes: [number, number] = [Infinity, -Infinity];
  for (const { quantities, surfaceVertices } of displays) {
    for (const value of quantities[quantity].subarray(0, surfaceVertices)) {
      extremes[0] = Math.min(extremes[0], value);
      extremes[1] = Math.max(extremes[1], value);
    }
  }
  if (logarithmic && extremes[1] > 0) {
    const top = Math.ceil(Math.log10(extremes[1]));
    const ticks = Array.from({ length: LOG_DECADES + 1 }, (_, i) => ({
      place: i / LOG_DECADES,
      text: `1e${top - LOG_DECADES + i}`.replace("-", "−"),
    }));
    const place = (value: number): number => Math.max(0, 1 + (Math.log10(value) - top) / LOG_DECADES);
    return { label, palette: "error", place, contours: { offset: 0, step: 1 / LOG_DECADES }, ticks, extremes };
  }
  let [low, high] = UNTRIMMED.has(key) ? extremes : trimmedRange(displays[0], quantity, extremes);
  const diverging = Math.min(-low, high) > BOTH_SIGNS * (high - low) && high > low;
  if (diverging) {
    high = Math.max(-low, high);
    low = -high;
  }
  const [from = low, to = high] = chosen.map((end) => (Number.isNaN(end) ? undefined : end));
  if (from < to) [low, high] = [from, to];
  const size = Math.max(-low, high);
  // A constant field would otherwise show its round-off in full colour.
  if (high - low <= 1e-9 * size) [low, high] = [low - (size || 1) / 10, high + (size || 1) / 10];
  // A little room at each end keeps the tick of a round extreme, such as 0 or 1.
  [low, high] = [low - 1e-3 * (high - low), high + 1e-3 * (high - low)];
  const scale = scaleLinear([low, high], [0, 1]);
  const [first, second] = scale.ticks(14);
  const digits = Math.max(3, Math.ceil(Math.log10((size || 1) / (high - low))) + 2);
  const ticks = scale.ticks(5).map((value) => ({ place: scale(value), text: shortNumber(value, digits) }));
  const place = (value: number): number => (value - low) / (high - low);
  const palette = key === "error" || key === "estimate" ? "error" : diverging ? "diverging" : "sequential";
  return {
    label,
    palette,
    place,
    contours: { offset: scale(first), step: scale(second) - scale(first) },
    ticks,
    extremes,
  };
}

/** The part of the model's area that a peak may cover, how far above the rest it must rise to be cut off, and the triangles that are looked at. */
const PEAK = { area: 0.002, ratio: 1.8, samples: 10_000 };

function trimmedRange(
  { quantities, triangles, x, y }: Display,
  quantity: number,
  [least, most]: [number, number],
): [number, number] {
  const samples: [value: number, area: number][] = [];
  const stride = 3 * Math.ceil(triangles.length / (3 * PEAK.samples));
  for (let k = 0; k < triangles.length; k += stride) {
    const [a, b, c] = triangles.subarray(k, k + 3);
    samples.push([quantities[quantity][c], Math.abs((x[b] - x[a]) * (y[c] - y[a]) - (x[c] - x[a]) * (y[b] - y[a]))]);
  }
  samples.sort((p, q) => p[0] - q[0]);
  const allowance = PEAK.area * samples.reduce((sum, [, area]) => sum + area, 0);
  const [low, high] = [samples, samples.toReversed()].map((list) => {
    let covered = 0;
    return list.find(([, area]) => (covered += area) >= allowance)![0];
  });
  const reach = (PEAK.ratio - 1) * (high - low);
  return [least < low - reach ? low : least, most > high + reach ? high : most];
}

/** The colour bar's size in CSS pixels. */
export const BAR = { width: 340, height: 62 };

export function drawColourBar(
  context: CanvasRenderingContext2D,
  { label, palette, ticks, extremes, place: placeOf }: ColourScale,
): void {
  const [left, width, top] = [22, BAR.width - 44, 25];
  const gradient = context.createLinearGradient(left, 0, left + width, 0);
  for (let i = 0; i <= 32; i++) gradient.addColorStop(i / 32, PALETTES[palette](i / 32));
  context.fillStyle = gradient;
  context.fillRect(left, top, width, 12);
  // A point at an end of the bar says that values go beyond it.
  [placeOf(extremes[0]) < -1e-6, placeOf(extremes[1]) > 1 + 1e-6].forEach((clips, end) => {
    context.fillStyle = PALETTES[palette](end);
    const tip = new Path2D(
      `M${left + end * width + (end ? 1 : -1)} ${top - 2}l${end ? 11 : -11} 8l${end ? -11 : 11} 8z`,
    );
    // oxlint-disable-next-line unicorn/no-array-fill-with-reference-type -- a canvas, not an array
    if (clips) context.fill(tip);
  });
  context.fillStyle = scheme().ink;
  context.font = "600 12px system-ui, sans-serif";
  context.textAlign = "left";
  context.fillText(label, left, 17);
  context.font = "11px system-ui, sans-serif";
  context.textAlign = "center";
  for (const { place, text } of ticks) {
    context.fillRect(Math.round(left + place * (width - 1)), top + 12, 1, 4);
    context.fillText(text, left + place * width, top + 28);
  }
  context.fillStyle = scheme().quiet;
  context.textAlign = "right";
  const noise = 1e-7 * Math.max(...extremes.map(Math.abs));
  context.fillText(
    extremes.map((value) => shortNumber(Math.abs(value) < noise ? 0 : value)).join(" to "),
    left + width,
    17,
  );
}
