import { readFileSync } from "node:fs";
import { join } from "node:path";
import { check, readGeometry } from "../../solver/index.ts";
import { range } from "./numbers.ts";

export const fixture = (name) => readFileSync(join(import.meta.dirname, "../fixtures/readers", name));

/** A DXF text from lists of codes and values. */
export const dxf = (entities, { blocks = [], tables = [], header = [] } = {}) =>
  Object.entries({ HEADER: header, TABLES: tables, BLOCKS: blocks, ENTITIES: entities })
    .flatMap(([name, pairs]) => [0, "SECTION", 2, name, ...pairs.flat(Infinity), 0, "ENDSEC"])
    .concat(0, "EOF", "")
    .join("\n");

export const lwpolyline = (points, ...more) => [
  0,
  "LWPOLYLINE",
  ...more,
  70,
  1,
  points.map(([x, y, bulge]) => [10, x, 20, y, bulge ? [42, bulge] : []]),
];
export const circle = (x, y, r, ...more) => [0, "CIRCLE", ...more, 10, x, 20, y, 40, r];
export const line = (x0, y0, x1, y1, ...more) => [0, "LINE", ...more, 10, x0, 11, x1, 20, y0, 21, y1];
export const rectangle = (x0, y0, x1, y1) =>
  lwpolyline([
    [x0, y0],
    [x1, y0],
    [x1, y1],
    [x0, y1],
  ]);
export const polygon = (x, y, r, count) =>
  lwpolyline(
    range(count).map((k) => [x + r * Math.cos((2 * Math.PI * k) / count), y + r * Math.sin((2 * Math.PI * k) / count)]),
  );
export const PLATE = lwpolyline(
  [
    [0, 0],
    [10, 0],
    [10, 6],
    [0, 6],
  ],
  8,
  "plate",
);

export const svg = (body, head = "") =>
  `${head}<svg xmlns="http://www.w3.org/2000/svg" width="20mm" height="20mm" viewBox="0 0 20 20">${body}</svg>`;

export const checked = async (content, options) => check(await readGeometry(content, options));

export const SAMPLES = {
  dxf: dxf(
    [
      PLATE,
      circle(2, 2, 1),
      [0, "INSERT", 2, "b", 10, 6, 20, 2, 70, 2, 44, 2],
      [0, "SPLINE", 70, 1, 11, 1, 21, 4, 11, 3, 21, 4, 11, 2, 21, 5],
    ],
    {
      blocks: [
        0,
        "BLOCK",
        2,
        "b",
        [0, "ARC", 10, 0, 20, 0, 40, 0.5, 50, 0, 51, 180],
        line(-0.5, 0, 0.5, 0),
        0,
        "ENDBLK",
      ],
    },
  ),
  svg: svg(
    '<defs><circle id="c" r="1"/></defs><g transform="rotate(10 5 5)"><rect width="12" height="9" rx="1"/><use href="#c" x="3" y="3"/><path d="M6 3h3q1 2-1 3a2 1 0 0 1-2-3z"/></g>',
  ),
};
