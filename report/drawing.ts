import type { Point } from "../geometry/curve.ts";
import type { Layout } from "../geometry/layout.ts";
import { between, outwardNormal, type Segment, type Side, wholeSide } from "../geometry/sides.ts";
import type { Report } from "../solver/studies/check.ts";
import { subdivide } from "../src/spline/table.ts";
import { type Attributes, element, fitText, INK, type Markup, pixels, svgDocument } from "./svg.ts";

export const FILLS = ["#e3eef7", "#fbf0d9", "#e0f2ea", "#f6e6ef", "#eceef1", "#fde7db"];
const STROKES = {
  "outer side": { stroke: INK, "stroke-width": 1.8 },
  interface: { stroke: "#0072b2", "stroke-width": 2.2, "stroke-dasharray": "7 4" },
  crack: { stroke: "#d55e00", "stroke-width": 3.5 },
};
const MARGIN = 60;
const LABEL_PLACES = [0.47, 0.36, 0.64, 0.25, 0.75, 0.15, 0.85];

/** The patches with their names, and their sides with the names, groups and conditions that a problem would use. */
export function drawLayout(layout: Layout, report: Report): string {
  const { box, patches, sides } = layout;
  const room = Math.min(2400, Math.max(720, 380 * Math.sqrt(patches.length)));
  const zoom = room / Math.max(box.maxX - box.minX, 1.2 * (box.maxY - box.minY));
  const width = Math.max(520, zoom * (box.maxX - box.minX) + 2 * MARGIN);
  const height = zoom * (box.maxY - box.minY) + 2 * MARGIN + 50;
  const place = ([x, y]: Point): Point => [
    width / 2 + zoom * (x - (box.minX + box.maxX) / 2),
    MARGIN + 25 + zoom * (box.maxY - y),
  ];
  const trace = ({ side: { curve }, range }: Segment): Point[] => {
    const breaks = [range[0], ...curve.knots.breakpoints().filter((t) => t > range[0] && t < range[1]), range[1]];
    return subdivide(breaks, curve.knots.degree === 1 ? 1 : 24).map((t) => place(curve.point(t)));
  };
  const path = (points: Point[], style: Attributes): Markup =>
    element("path", {
      d: `M${points.map((point) => point.map(pixels).join(" ")).join("L")}`,
      fill: "none",
      "stroke-linejoin": "round",
      ...style,
    });
  const label = ([x, y]: Point, text: string, style: Attributes): Markup =>
    element("text", { x, y: y + 4, "text-anchor": "middle", ...style }, text);

  const names = patches.map((patch) => {
    const [u, v] = patch.knots.map(({ start, end }) => (start + end) / 2);
    const { x, y } = patch.at(u, v);
    return { at: place([x, y]), text: fitText(patch.name, 160, 13) };
  });
  // Each patch's labels so far. A side's name slides along the side to the first place that is clear of them.
  const taken = names.map((name) => [name]);
  const sideLabels = (side: Side, i: number): Markup[] => {
    const spots = LABEL_PLACES.map((part) => {
      const t = between(wholeSide(side).range, part);
      const [[x, y], [nx, ny]] = [place(side.curve.point(t)), outwardNormal(side, t)];
      return { x, y, nx, ny, inside: (side.collapsed ? [x + 14, y + 14] : [x - 14 * nx, y + 12 * ny]) satisfies Point };
    });
    const isClear = ([x, y]: Point): boolean =>
      taken[side.patch].every(
        ({ at, text }) => Math.abs(at[0] - x) > 10 + 3.8 * text.length || Math.abs(at[1] - y) > 14,
      );
    const { inside } = spots.find((spot) => isClear(spot.inside)) ?? spots[0];
    const { x, y, nx, ny } = spots[0];
    taken[side.patch].push({ at: inside, text: side.name });
    const { groups, conditions } = report.sides[i];
    const notes = fitText([...groups.map((name) => `group ${name}`), ...conditions].join(", "), 200, 11);
    // Notes run along their side, outside it, and never upside down.
    const angle = ((((Math.atan2(nx, ny) * 180) / Math.PI + 450) % 180) - 90).toFixed(1);
    const outside = `translate(${pixels(x + 12 * nx)} ${pixels(y - 12 * ny)}) rotate(${angle})`;
    return [
      ...(side.collapsed ? [element("circle", { cx: x, cy: y, r: 4 })] : []),
      label(inside, side.name, { "font-size": 11 }),
      ...(notes && !side.collapsed
        ? [label([0, 0], notes, { transform: outside, "font-size": 11, fill: "#8a4b00" })]
        : []),
    ];
  };
  const title = report.title ?? "Patches and sides";
  return svgDocument(width, height, title, [
    label([width / 2, 20], fitText(title, width, 15), { "font-size": 15, "font-weight": "bold" }),
    ...patches.map((_, i) => {
      const [u0, u1, v0, v1] = sides.slice(4 * i, 4 * i + 4).map((side) => trace(wholeSide(side)));
      return path([...v0, ...u1, ...v1.toReversed(), ...u0.toReversed()], { fill: FILLS[i % FILLS.length] });
    }),
    ...layout.boundary.map((segment) => path(trace(segment), STROKES["outer side"])),
    ...layout.interfaces.map(({ first }) => path(trace(first), STROKES.interface)),
    ...layout.cracks.map(({ first }) => path(trace(first), STROKES.crack)),
    ...names.map(({ at, text }) => label(at, text, { "font-size": 13, "font-weight": "bold" })),
    ...sides.flatMap(sideLabels),
    ...layout.faults.map(({ point }) => label(place(point), "✕ fault", { fill: "#b00020", "font-weight": "bold" })),
    ...Object.entries(STROKES).flatMap(([name, style], i) => {
      const [x, y] = [width / 2 - 170 + 120 * i, height - 20];
      const ends = [x, x + 28].map((at): Point => [at, y]);
      return [path(ends, style), element("text", { x: x + 34, y: y + 4 }, name)];
    }),
  ]);
}
