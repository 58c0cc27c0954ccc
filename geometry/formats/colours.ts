// Colours as CSS and DXF give them, all turned into "#rrggbb".
import { color, hsl, rgb, type RGBColor } from "d3-color";

export const BLACK = "#000000";
export const WHITE = "#ffffff";

export interface Colour {
  readonly hex: string;
  readonly opacity: number;
}

/** Degrees in each CSS unit of angle. */
export const ANGLE_UNITS: ReadonlyMap<string, number> = new Map([
  ["", 1],
  ["deg", 1],
  ["grad", 0.9],
  ["rad", 180 / Math.PI],
  ["turn", 360],
]);

/** A number, or a percentage of `whole`. */
export function shareOf(word: string, whole: number): number {
  return word.endsWith("%") ? (parseFloat(word) * whole) / 100 : parseFloat(word);
}

/** A CSS colour in lower case, or nothing if the text is none. */
export function cssColour(text: string): Colour | undefined {
  const call = /^(rgb|hsl)a?\(([^()]*)\)$/.exec(text);
  const found = call ? functionColour(call[1], call[2]) : color(text);
  return found ? { hex: found.formatHex(), opacity: found.opacity } : undefined;
}

/** The library reads these functions only with commas, whole numbers and no units. */
function functionColour(name: string, inside: string): RGBColor | undefined {
  const words = inside.trim().split(/[\s,/]+/);
  if (words.length < 3 || words.some((word) => Number.isNaN(parseFloat(word)))) return undefined;
  const [first, second, third, alpha = "1"] = words;
  const opacity = shareOf(alpha, 1);
  if (name === "rgb") return rgb(shareOf(first, 255), shareOf(second, 255), shareOf(third, 255), opacity);
  const unit = first.replace(/^[^a-z]*/, "");
  const hue = parseFloat(first) * (ANGLE_UNITS.get(unit) ?? 1);
  return hsl(hue, parseFloat(second) / 100, parseFloat(third) / 100, opacity)
    .clamp()
    .rgb();
}

/** The colour that a user means by a word. Six digits need no "#", which a shell may take for a comment. */
export function chosenColour(word: string): string | undefined {
  const text = word.trim().toLowerCase();
  const colour = cssColour(/^[\da-f]{6}$/.test(text) ? `#${text}` : text);
  return colour && colour.opacity > 0 ? colour.hex : undefined;
}

const FIRST_INDEXED = ["#ff0000", "#ffff00", "#00ff00", "#00ffff", "#0000ff", "#ff00ff", BLACK, "#808080", "#c0c0c0"];
const LAST_INDEXED = ["#333333", "#5b5b5b", "#848484", "#adadad", "#d6d6d6", WHITE];
const BRIGHTNESSES = [1, 0.8, 0.6, 0.5, 0.3];

/** The colour of a DXF index from 1 to 255. */
export function indexedColour(index: number): string {
  if (index < 10) return FIRST_INDEXED[index - 1];
  if (index >= 250) return LAST_INDEXED[index - 250];
  // The tens go round the hues in steps of 15°. Each hue has five brightnesses, each of them pure and then pale.
  const pure = hsl(15 * (Math.floor(index / 10) - 1), 1, 0.5).rgb();
  const brightness = BRIGHTNESSES[Math.floor((index % 10) / 2)];
  const isPale = index % 2 === 1;
  const channel = (value: number): number => Math.floor(brightness * (isPale ? (value + 255) / 2 : value) + 1e-9);
  return rgb(channel(pure.r), channel(pure.g), channel(pure.b)).formatHex();
}
