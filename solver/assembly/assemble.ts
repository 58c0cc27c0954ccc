import { PatchGrid } from "../../geometry/grid.ts";
import { addMoments, quadrature, type QuadratureTable } from "../../src/spline/table.ts";
import type { Kernel, KernelName } from "../linalg/kernel.ts";
import type { PatchSpace, Space } from "../mesh/space.ts";
import type { Form, Physics } from "../physics/physics.ts";
import { addBoundaryLoads, type BoundaryCondition } from "./boundary.ts";
import { createLineKernel, type LineLoops } from "./line-kernel.ts";
import { pullBack } from "./pull-back.ts";
import { PatchPattern, Stiffness } from "./stiffness.ts";

/** K and f of the patches, each on its own, before any constraint. */
export interface Assembled {
  readonly stiffness: Stiffness;
  readonly load: Float64Array;
}

/** Assembles with p + 1 Gauss points in each direction. */
export function assemble(
  space: Space,
  physics: Physics,
  conditions: readonly BoundaryCondition[],
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
): Assembled {
  const { components } = physics;
  const patterns: PatchPattern[] = [];
  for (const patch of space.patches) patterns.push(new PatchPattern(patch, components, patterns.at(-1)?.end ?? 0));
  const entries = patterns.at(-1)!.end;
  const kernel = createLineKernel(
    patterns.reduce((most, pattern) => Math.max(most, scratchOf(pattern, entries).end), 0),
    preferred,
  );
  const stiffness = new Stiffness(patterns, kernel.heap);
  const load = new Float64Array(stiffness.size);
  space.patches.forEach((patchSpace, index) => {
    const { stiffness: form, source } = physics.patches[index];
    const [tableU, tableV] = patchSpace.knots.map((knots) => quadrature(knots, knots.degree + 1));
    const grid = new PatchGrid(patchSpace.patch, tableU.points, tableV.points);
    const at = { x: grid.x.value, y: grid.y.value };
    const addStiffness = stiffnessAdder(form, kernel, patterns[index], entries, grid, tableU, tableV);
    const addLoad = loadAdder(patchSpace, grid, tableU, tableV, load);
    for (let line = 0; line < tableV.points.length; line++) {
      grid.moveTo(line);
      addStiffness(line, form.coefficients(at));
      if (source) addLoad(line, source(at));
      onProgress?.((patchSpace.offset + (patchSpace.weights.length * (line + 1)) / tableV.points.length) / space.nodes);
    }
  });
  addBoundaryLoads(space, components, conditions, load);
  return { stiffness, load };
}

type LineAdder = (line: number, values: readonly Float64Array[]) => void;

/** The places of the kernel's arrays for one patch, which lie behind the entries of K. */
function scratchOf(
  { space, lineLength }: PatchPattern,
  sums: number,
): Record<"sums" | "terms" | "basis" | "first" | "end", number> {
  const { degree, spans } = space.knots[0];
  const points = spans.length * (degree + 1);
  const terms = sums + 4 * lineLength + 2;
  const basis = terms + 9 * points;
  const first = basis + 2 * (degree + 2) * points;
  return { sums, terms, basis, first: 2 * first, end: first + points };
}

function stiffnessAdder(
  { outputs }: Form,
  { heap, integers, loops }: Kernel<LineLoops>,
  pattern: PatchPattern,
  entries: number,
  grid: PatchGrid,
  tableU: QuadratureTable,
  tableV: QuadratureTable,
): LineAdder {
  const { width, first, basis } = tableV;
  const { lineLength } = pattern;
  const scratch = scratchOf(pattern, entries);
  const points = tableU.points.length;
  const terms = heap.subarray(scratch.terms, scratch.basis);
  // Hand the basis along u to the kernel, with each row padded to an even length.
  const padded = tableU.width + (tableU.width & 1);
  for (let row = 0; row < 2 * points; row++) {
    for (let j = 0; j < padded; j++)
      heap[scratch.basis + row * padded + j] = j < tableU.width ? tableU.basis[row * tableU.width + j] : 0;
  }
  integers.set(tableU.first, scratch.first);
  const { components } = pattern;
  const zeros = new Float64Array(points);
  const blocks = Array.from({ length: components ** 2 }, (_, k) => {
    const [a, b] = [Math.floor(k / components), k % components];
    const own = outputs.slice(3 * a, 3 * a + 3).flatMap((row) => row.slice(3 * b, 3 * b + 3));
    return { a, b, own, hasValues: [0, 1, 2, 3, 6].some((entry) => own[entry] !== undefined) };
  });
  return (line, coefficients) => {
    const row = 2 * width * line;
    for (const { a, b, own, hasValues } of blocks) {
      // Integrate along u once for each pair of components.
      const block = own.map((output) => (output === undefined ? zeros : coefficients[output]));
      pullBack(grid, block, hasValues, tableU.weights, tableV.weights[line], terms);
      loops.integrateU(points, tableU.width, scratch.first, scratch.basis, scratch.terms, scratch.sums, lineLength);
      // Add those sums to each pair of functions in v.
      for (let j = 0; j < width; j++) {
        for (let k = 0; k <= j; k++) {
          const start = pattern.lineStart(a, b, first[line] + j, j - k);
          loops.addLine(
            scratch.sums,
            lineLength,
            start,
            basis[row + j],
            basis[row + width + j],
            basis[row + k],
            basis[row + width + k],
          );
        }
      }
    }
  };
}

function loadAdder(
  { knots, weights, offset }: PatchSpace,
  grid: PatchGrid,
  tableU: QuadratureTable,
  tableV: QuadratureTable,
  load: Float64Array,
): LineAdder {
  const integrand = new Float64Array(tableU.points.length);
  const moments = new Float64Array(knots[0].count);
  const { determinant } = grid;
  const w = grid.weight.value;
  return (line, source) => {
    for (let c = 0; c < source.length; c++) {
      // Integrate along u, and then spread the moments over the functions in v.
      const values = source[c];
      for (let q = 0; q < integrand.length; q++) integrand[q] = (values[q] * Math.abs(determinant[q])) / w[q];
      addMoments(tableU, integrand, moments.fill(0));
      for (let j = 0; j < tableV.width; j++) {
        const factor = tableV.weights[line] * tableV.basis[2 * tableV.width * line + j];
        const row = (tableV.first[line] + j) * moments.length;
        for (let i = 0; i < moments.length; i++)
          load[(offset + row + i) * source.length + c] += factor * weights[row + i] * moments[i];
      }
    }
  };
}
