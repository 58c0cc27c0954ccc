// Turns a solution into vertices, triangles and lines. It runs in the worker, and knows nothing of three.js.
import { controlPoints } from "../geometry/curve.ts";
import { along, type Patch, sideParameters } from "../geometry/patch.ts";
import { between, type Segment } from "../geometry/sides.ts";
import type { Model } from "../solver/problem/model.ts";
import type { SolutionField } from "../solver/results/field.ts";
import { type PatchSamples, sampleField, samplePatch } from "../solver/results/sampling.ts";
import { grevillePoints } from "../src/spline/knots.ts";
import type { RunData } from "./saved.ts";

export type LineKind = "knots" | "outline" | "slave" | "master" | "glued" | "prescribed" | "loaded" | "net";

/** Positions are relative to the model's centre, in units of its size, so that single precision is enough. */
export interface Display {
  readonly x: Float32Array;
  readonly y: Float32Array;
  /** The solution's components, and the quantities of `Physics.quantities`. */
  readonly value: Float64Array[];
  readonly quantities: Float64Array[];
  /** The surface's vertices come first, patch by patch. The rest belong to lines only. */
  readonly grids: { first: number; us: number[]; vs: number[] }[];
  readonly surfaceVertices: number;
  readonly triangles: Uint32Array;
  /** Pairs of vertices. */
  readonly lines: Record<LineKind, Uint32Array>;
  /** For each patch, the vertex of its first control point. */
  readonly nets: number[];
  readonly marks: { vertex: number; text: string }[];
}

/** The surface has about this many vertices for each basis function, within bounds. */
const VERTICES = { each: 25, least: 8000, most: 140_000 };
/** The lines of slave and master run this part of the model's size inside their patches. */
const LINE_INSET = 0.0016;
const MOST_MARKED = 2;

export function buildDisplay(
  { layout, conditions }: Model,
  field: SolutionField,
  summary: RunData["summary"],
): Display {
  const budget = Math.min(VERTICES.most, Math.max(VERTICES.least, VERTICES.each * field.space.nodes));
  const surface = sampleField(field, budget, 24);
  const blocks: PatchSamples[] = [];
  let count = 0;
  const add = (block: PatchSamples): number => {
    blocks.push(block);
    count += block.x.length;
    return count - block.x.length;
  };
  const grids = surface.map((block) => ({ first: add(block), us: block.us, vs: block.vs }));
  const surfaceVertices = count;
  const lines: Record<LineKind, number[]> = {
    knots: [],
    outline: [],
    slave: [],
    master: [],
    glued: [],
    prescribed: [],
    loaded: [],
    net: [],
  };
  const addRun = (kind: LineKind, first: number, length: number, step: number): void => {
    for (let k = 1; k < length; k++) lines[kind].push(first + (k - 1) * step, first + k * step);
  };

  grids.forEach(({ first, us, vs }, index) => {
    const [u, v] = field.space.patches[index].knots;
    us.forEach((t, i) => u.multiplicity(t) > 0 && addRun("knots", first + i, vs.length, us.length));
    vs.forEach((t, j) => v.multiplicity(t) > 0 && addRun("knots", first + j * us.length, us.length, 1));
  });
  const addSegment = (kind: LineKind, { side, range }: Segment): void => {
    const { first, us, vs } = grids[side.patch];
    const steps = along(side.name) === 0 ? us : vs;
    const [from, to] = range.map((t) =>
      steps.reduce((best, step, i) => (Math.abs(step - t) < Math.abs(steps[best] - t) ? i : best), 0),
    );
    const corner = side.name === "u1" ? us.length - 1 : side.name === "v1" ? us.length * (vs.length - 1) : 0;
    const stride = along(side.name) === 0 ? 1 : us.length;
    addRun(kind, first + corner + from * stride, to - from + 1, stride);
  };
  const addInsetSegment = (kind: LineKind, segment: Segment): void => {
    const { side, range } = segment;
    const { us, vs } = grids[side.patch];
    const steps = [
      range[0],
      ...(along(side.name) === 0 ? us : vs).filter((t) => t > range[0] && t < range[1]),
      range[1],
    ];
    addRun(kind, add(sampleBeside(field, segment, steps, LINE_INSET * layout.size)), steps.length, 1);
  };
  for (const segment of layout.boundary) addSegment("outline", segment);
  for (const { role, parts } of conditions)
    for (const part of parts) addSegment(role === "prescribes" || role === "slides" ? "prescribed" : "loaded", part);
  const marks: Display["marks"] = [];
  layout.interfaces.forEach(({ first, second }, i) => {
    if (summary.interfaces[i].kind === "glued") return addSegment("glued", first);
    const [slave, master] = first.side.label === summary.interfaces[i].slave ? [first, second] : [second, first];
    for (const [text, segment] of [
      ["slave", slave],
      ["master", master],
    ] as const) {
      addInsetSegment(text, segment);
      if (layout.interfaces.length <= MOST_MARKED)
        marks.push({
          text,
          vertex: add(sampleBeside(field, segment, [between(segment.range, 0.14)], 0.07 * layout.size)),
        });
    }
  });
  const nets = layout.patches.map((patch, index) => {
    const first = add(netSamples(field, patch, index));
    const [width, height] = patch.knots.map((knots) => knots.count);
    for (let i = 0; i < width; i++) addRun("net", first + i, height, width);
    for (let j = 0; j < height; j++) addRun("net", first + j * width, width, 1);
    return first;
  });

  const join = (pick: (block: PatchSamples) => Float64Array): Float64Array => {
    const joined = new Float64Array(count);
    let at = 0;
    for (const block of blocks) {
      joined.set(pick(block), at);
      at += block.x.length;
    }
    return joined;
  };
  const { box, size } = layout;
  const pack = (kind: LineKind): Uint32Array => Uint32Array.from(lines[kind]);
  return {
    x: normalised(
      join(({ x }) => x),
      (box.minX + box.maxX) / 2,
      size,
    ),
    y: normalised(
      join(({ y }) => y),
      (box.minY + box.maxY) / 2,
      size,
    ),
    value: surface[0].value.map((_, c) => join(({ value }) => value[c])),
    quantities: surface[0].quantities.map((_, k) => join(({ quantities }) => quantities[k])),
    grids,
    surfaceVertices,
    triangles: triangulate(grids),
    lines: {
      knots: pack("knots"),
      outline: pack("outline"),
      slave: pack("slave"),
      master: pack("master"),
      glued: pack("glued"),
      prescribed: pack("prescribed"),
      loaded: pack("loaded"),
      net: pack("net"),
    },
    nets,
    marks,
  };
}

function normalised(coordinates: Float64Array, centre: number, size: number): Float32Array {
  const out = new Float32Array(coordinates.length);
  for (let k = 0; k < out.length; k++) out[k] = (coordinates[k] - centre) / size;
  return out;
}

/** Samples at some parameters of a side, about `distance` inside its patch but not beyond the middle. */
function sampleBeside(field: SolutionField, { side, range }: Segment, steps: number[], distance: number): PatchSamples {
  const { patch } = field.space.patches[side.patch];
  const d = along(side.name);
  const { xu, yu, xv, yv } = patch.at(...sideParameters(patch.knots, side.name, between(range, 0.5)));
  const { start, end } = patch.knots[1 - d];
  const inset = Math.min((end - start) / 2, distance / (d === 0 ? Math.hypot(xv, yv) : Math.hypot(xu, yu)));
  const parameters = [steps, [side.name[1] === "0" ? start + inset : end - inset]];
  return samplePatch(field, side.patch, parameters[d], parameters[1 - d]);
}

/** The control points, each with the solution at its Greville point, so that the net rises and moves with the surface. */
function netSamples(field: SolutionField, patch: Patch, index: number): PatchSamples {
  const [us, vs] = patch.knots.map(grevillePoints);
  const points = controlPoints(patch.net);
  return {
    ...samplePatch(field, index, us, vs),
    x: Float64Array.from(points, ([x]) => x),
    y: Float64Array.from(points, ([, y]) => y),
  };
}

function triangulate(grids: Display["grids"]): Uint32Array {
  const triangles = new Uint32Array(grids.reduce((sum, { us, vs }) => sum + 6 * (us.length - 1) * (vs.length - 1), 0));
  let at = 0;
  for (const { first, us, vs } of grids) {
    for (let j = 0; j + 1 < vs.length; j++) {
      for (let a = first + j * us.length, end = a + us.length - 1; a < end; a++) {
        const above = a + us.length;
        triangles[at] = triangles[at + 3] = a;
        triangles[at + 1] = a + 1;
        triangles[at + 2] = triangles[at + 4] = above + 1;
        triangles[at + 5] = above;
        at += 6;
      }
    }
  }
  return triangles;
}
