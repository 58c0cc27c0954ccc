// The arcs of SVG's paths and basic shapes.
import type { Point } from "../curve.ts";
import { type Arc, ellipticArcs, polynomialArc } from "../strokes/arcs.ts";
import { pathArcs } from "../strokes/path.ts";
import type { SvgNode } from "./svg-document.ts";
import { lengthOf, type Rectangle, type Size } from "./svg-lengths.ts";
import type { Style } from "./svg-style.ts";

/** The attributes of a shape, as lengths or as text. */
interface Measures {
  readonly length: (key: string) => number | undefined;
  readonly text: (key: string) => string;
}

/** The attributes that CSS may set as well. */
const STYLED = new Set(["x", "y", "width", "height", "cx", "cy", "r", "rx", "ry", "d"]);

function ovalArcs({ length }: Measures, radiusX: number, radiusY: number): Arc[] {
  if (radiusX <= 0 || radiusY <= 0) return [];
  return ellipticArcs([radiusX, 0, 0, radiusY, length("cx") ?? 0, length("cy") ?? 0], 0, 2 * Math.PI);
}

/** One radius that is missing equals the other. */
function radiiOf({ length }: Measures): [x: number, y: number] {
  return [length("rx") ?? length("ry") ?? 0, length("ry") ?? length("rx") ?? 0];
}

function rectArcs(measures: Measures): Arc[] {
  const [x, y, width, height] = ["x", "y", "width", "height"].map((key) => measures.length(key) ?? 0);
  if (width <= 0 || height <= 0) return [];
  const [givenX, givenY] = radiiOf(measures);
  const isRounded = givenX > 0 && givenY > 0;
  const rx = isRounded ? Math.min(givenX, width / 2) : 0;
  const ry = isRounded ? Math.min(givenY, height / 2) : 0;
  const centres = [
    [x + width - rx, y + height - ry],
    [x + rx, y + height - ry],
    [x + rx, y + ry],
    [x + width - rx, y + ry],
  ];
  const corners = centres.map(
    (centre, k) => ellipticArcs([rx, 0, 0, ry, ...centre], (k * Math.PI) / 2, Math.PI / 2)[0],
  );
  const arcs: Arc[] = [];
  for (const [k, corner] of corners.entries()) {
    if (isRounded) arcs.push(corner);
    arcs.push([corner[2], corners[(k + 1) % 4][0]]);
  }
  return arcs;
}

/** CSS writes path data as path("…"). */
function pathData(text: string): string {
  if (text === "none") return "";
  return /^path\(\s*(["'])([^]*)\1\s*\)$/i.exec(text)?.[2] ?? text;
}

const SHAPES: Record<string, (measures: Measures) => Arc[]> = {
  path: ({ text }) => pathArcs(pathData(text("d"))),
  line: ({ length }) => [polynomialArc([length("x1") ?? 0, length("y1") ?? 0], [length("x2") ?? 0, length("y2") ?? 0])],
  polyline: ({ text }) => (text("points") ? pathArcs(`M${text("points")}`) : []),
  polygon: ({ text }) => (text("points") ? pathArcs(`M${text("points")}Z`) : []),
  circle: (measures) => ovalArcs(measures, measures.length("r") ?? 0, measures.length("r") ?? 0),
  ellipse: (measures) => ovalArcs(measures, ...radiiOf(measures)),
  rect: rectArcs,
};

export const isShape = ({ tag }: SvgNode): boolean => Object.hasOwn(SHAPES, tag);

/** The arcs of a shape, in its own coordinates. */
export function shapeArcs({ tag, attributes }: SvgNode, style: Style, viewport: Size): Arc[] {
  const text = (key: string): string => (STYLED.has(key) ? style.fromCss(key) : undefined) ?? attributes.get(key) ?? "";
  return SHAPES[tag]({ text, length: (key) => lengthOf(text(key), key, viewport) });
}

/** The corners of a rectangle in their order around it, after a map. */
export function cornersOf({ x, y, width, height }: Rectangle, [a, b, c, d, e, f]: readonly number[]): Point[] {
  const corners: Point[] = [
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ];
  return corners.map(([u, v]) => [a * u + c * v + e, b * u + d * v + f]);
}
