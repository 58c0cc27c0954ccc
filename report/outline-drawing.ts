// Pictures of outlines: their patches with the names of the groups, or the place at which a drawing is at fault.
import { boundingBox, type Box } from "../geometry/box.ts";
import type { Point } from "../geometry/curve.ts";
import type { Layout } from "../geometry/layout.ts";
import { type Segment, wholeSide } from "../geometry/sides.ts";
import { groupBy } from "../src/base/collections.ts";
import type { Place } from "../src/base/errors.ts";
import { breaksOf, subdivide } from "../src/spline/table.ts";
import { FILLS } from "./drawing.ts";
import { type Attributes, element, fitText, INK, type Markup, pixels, svgDocument } from "./svg.ts";

const [ROOM, MARGIN, HEADING] = [1000, 40, 30];
const FAULT = "#b00020";
/** Of a drawing's own names, only so few are shown. An SVG may have an id on every line. */
const MOST_NAMES = 24;

function sheet(box: Box, title: string, draw: (place: (point: Point) => Point) => Markup[]): string {
  const zoom = ROOM / Math.max(box.maxX - box.minX, 1.2 * (box.maxY - box.minY));
  const [width, height] = [
    Math.max(640, zoom * (box.maxX - box.minX) + 2 * MARGIN),
    zoom * (box.maxY - box.minY) + 2 * MARGIN + HEADING,
  ];
  const place = ([x, y]: Point): Point => [
    width / 2 + zoom * (x - (box.minX + box.maxX) / 2),
    MARGIN + HEADING + zoom * (box.maxY - y),
  ];
  const heading = element(
    "text",
    { x: width / 2, y: 24, "text-anchor": "middle", "font-size": 15, "font-weight": "bold" },
    fitText(title, width, 15),
  );
  return svgDocument(width, height, title, [heading, ...draw(place)]);
}

const strokes = (lines: readonly (readonly Point[])[], style: Attributes): Markup =>
  element("path", {
    d: lines.map((line) => `M${line.map((point) => point.map(pixels).join(" ")).join("L")}`).join(""),
    fill: "none",
    "stroke-linejoin": "round",
    ...style,
  });

export function drawOutline({ box, patches, sides, boundary, groups }: Layout, title: string): string {
  return sheet(box, title, (place) => {
    const trace = ({ side: { curve }, range }: Segment): Point[] =>
      subdivide(breaksOf(range, curve.knots.breakpoints()), curve.knots.degree === 1 ? 1 : 10).map((t) =>
        place(curve.point(t)),
      );
    const fills = [...groupBy(patches.keys(), (k) => patches[k].region).values()].map((members, r) => {
      const outlines = members.map((k) => {
        const [u0, u1, v0, v1] = sides.slice(4 * k, 4 * k + 4).map((side) => trace(wholeSide(side)));
        return [...v0, ...u1, ...v1.toReversed(), ...u0.toReversed()];
      });
      return strokes(outlines, { fill: FILLS[r % FILLS.length], stroke: "#7fa6c4", "stroke-width": 0.6 });
    });
    const isAutomatic = (name: string): boolean => /^(part|hole)-\d+$/.test(name);
    const own = [...groups.keys()].filter((name) => !isAutomatic(name) && name !== "outer" && name !== "holes");
    const shown = [...groups].filter(([name]) => isAutomatic(name) || (own.length <= MOST_NAMES && own.includes(name)));
    // Each name stands at the top of its group, and names of one place stand above each other.
    const taken: Point[] = [];
    const labels = shown.map(([name, members]) => {
      const [x, top] = members.flatMap((side) => trace(wholeSide(side))).reduce((a, b) => (b[1] < a[1] - 0.01 ? b : a));
      const y =
        [0, 1, 2]
          .map((k) => top - 4 - 12 * k)
          .find((level) => taken.every((other) => Math.abs(other[0] - x) > 38 || Math.abs(other[1] - level) > 11)) ??
        top - 4;
      taken.push([x, y]);
      const halo = { stroke: "white", "stroke-width": 3, "paint-order": "stroke" };
      const style = { "text-anchor": "middle", "font-size": 11, fill: "#8a4b00", ...halo };
      return element("text", { x, y, ...style }, fitText(name, 120, 11));
    });
    return [...fills, strokes(boundary.map(trace), { stroke: INK, "stroke-width": 1.4 }), ...labels];
  });
}

export function drawFault({ lines, point }: NonNullable<Place["sketch"]>, reason: string): string {
  return sheet(boundingBox(lines.flat()), reason.split(";")[0], (place) => {
    const [cx, cy] = place(point);
    const placed = lines.map((line) => line.map(place));
    const ring = (r: number, fill: string): Markup =>
      element("circle", { cx, cy, r, fill, stroke: FAULT, "stroke-width": 2 });
    return [strokes(placed, { stroke: INK, "stroke-width": 1 }), ring(3, FAULT), ring(18, "none")];
  });
}
