// Random planar graphs on a lattice, where curves often touch, overlap and meet three at a time.
import * as fc from "fast-check";
import { check, readGeometry, solve } from "../../solver/index.ts";
import { circle, dxf, line, lwpolyline } from "./drawings.ts";

const { PI, cos, sin, hypot, abs } = Math;
const [WIDTH, HEIGHT] = [8, 6];
const whole = (min, max) => fc.integer({ min, max });

const disc = whole(1, 3).chain((r) =>
  fc.record({ x: whole(r, WIDTH - r), y: whole(r, HEIGHT - r), r: fc.constant(r) }),
);
const shape = fc.oneof(
  fc.record({ disc, start: fc.constantFrom(undefined, 0, 30, 45, 77) }),
  fc.record({ box: fc.tuple(whole(0, WIDTH - 1), whole(0, HEIGHT - 1), whole(1, WIDTH), whole(1, HEIGHT)) }),
  fc.record({ cut: fc.tuple(whole(0, WIDTH), whole(0, WIDTH)) }),
);

/** A plate with discs, boxes and cuts across it, turned by an angle. */
export const graphs = fc.record({
  shapes: fc.array(shape, { minLength: 1, maxLength: 5 }),
  degrees: fc.constantFrom(0, 0, 17, 45, 90, 123.4),
});

/** The DXF text of a graph with so many decimals, and for each closed shape its area and a test of being in it. */
export function drawGraph({ shapes, degrees }, decimals = 15) {
  const angle = (degrees * PI) / 180;
  const rounded = (value) => Number(value.toFixed(decimals));
  const turned = (x, y, by = angle) => [x * cos(by) - y * sin(by), x * sin(by) + y * cos(by)];
  const placed = (x, y) => turned(x, y).map(rounded);
  const entities = [];
  const closed = [];
  const add = (area, holds) => closed.push({ area, holds: (point) => holds(...turned(...point, -angle)) });
  for (const { disc: round, start, box, cut } of [{ box: [0, 0, WIDTH, HEIGHT] }, ...shapes]) {
    if (cut) entities.push(line(...placed(cut[0], 0), ...placed(cut[1], HEIGHT)));
    if (box) {
      const [x0, y0] = box;
      const [x1, y1] = [Math.min(WIDTH, x0 + box[2]), Math.min(HEIGHT, y0 + box[3])];
      entities.push(lwpolyline([placed(x0, y0), placed(x1, y0), placed(x1, y1), placed(x0, y1)]));
      add((x1 - x0) * (y1 - y0), (x, y) => x > x0 && x < x1 && y > y0 && y < y1);
    }
    if (round) {
      const { x, y, r } = round;
      const [cx, cy] = placed(x, y);
      const arc = (from, to) => [0, "ARC", 10, cx, 20, cy, 40, r, 50, from, 51, to];
      entities.push(start === undefined ? circle(cx, cy, r) : [arc(start, start + 200), arc(start + 200, start)]);
      add(PI * r * r, (px, py) => hypot(px - x, py - y) < r);
    }
  }
  return { text: dxf(entities), closed };
}

/** A drawing with every face filled. */
export async function withEveryFace(content) {
  const { faces } = (await readGeometry(content)).drawing;
  return readGeometry(content, { regions: Object.fromEntries(faces.map(({ point }, k) => [`face${k}`, [point]])) });
}

/** The relative error in the gradient of a linear solution. */
export function patchTestError(geometry, area) {
  const { errors } = solve({
    physics: "poisson",
    geometry,
    exact: "x + 2*y",
    boundary: [{ on: "rest", value: "exact" }],
  });
  return errors.h1 / Math.sqrt(5 * area);
}

/** How a graph came out: the worst error of an area, as a part of the plate's, and what `check` says. */
export async function measureGraph(graph, decimals) {
  const { text, closed } = drawGraph(graph, decimals);
  const geometry = await withEveryFace(text);
  const report = check(geometry);
  const areaIn = ({ holds }) => report.faces.reduce((sum, { area, point }) => sum + (holds(point) ? area : 0), 0);
  const misses = [report.area - WIDTH * HEIGHT, ...closed.map((each) => areaIn(each) - each.area)];
  return { geometry, report, miss: Math.max(...misses.map(abs)) / (WIDTH * HEIGHT) };
}
