import { printable } from "./table.ts";

/** Markup that is already safe. Plain strings among an element's children are always escaped. */
export interface Markup {
  readonly markup: string;
}

export type Attributes = Readonly<Record<string, string | number | undefined>>;

const escapeXml = (text: string): string => printable(text).replaceAll(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);

export const pixels = (value: number): number => Math.round(value * 100) / 100;

export function element(
  tag: string,
  attributes: Attributes,
  ...children: (Markup | readonly Markup[] | string)[]
): Markup {
  const listed = Object.entries(attributes)
    .map(([name, value]) =>
      value === undefined ? "" : ` ${name}="${typeof value === "number" ? pixels(value) : escapeXml(value)}"`,
    )
    .join("");
  const inner = children
    .flat()
    .map((child) => (typeof child === "string" ? escapeXml(child) : child.markup))
    .join("");
  return {
    markup: inner === "" ? `<${tag}${listed}/>\n` : `<${tag}${listed}>${inner}</${tag}>${tag === "tspan" ? "" : "\n"}`,
  };
}

export const INK = "#1f2933";

/** A standalone picture on white. The title is its accessible name. */
export function svgDocument(width: number, height: number, title: string, content: readonly Markup[]): string {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${pixels(width)} ${pixels(height)}`,
    role: "img",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-size": 12,
    fill: INK,
  };
  return element("svg", root, element("title", {}, title), element("rect", { width, height, fill: "#fff" }), content)
    .markup;
}

/** Text cut to about the given width in pixels. */
export function fitText(text: string, width: number, fontSize: number): string {
  const most = Math.floor(width / (0.52 * fontSize));
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
