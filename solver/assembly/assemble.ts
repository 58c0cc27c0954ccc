import { PatchGrid } from "../../geometry/grid.ts";
import { functionsOf, type QuadratureTable } from "../../src/spline/table.ts";
import type { Kernel, KernelName } from "../linalg/kernel.ts";
import type { PatchSpace, Space } from "../mesh/space.ts";
import type { Form, Physics } from "../physics/physics.ts";
import { type Block, FOR_ASSEMBLY, planQuadrature, type Quadrature } from "./blocks.ts";
import { addBoundaryLoads, type BoundaryCondition } from "./boundary.ts";
import { createLineKernel, type LineLoops } from "./line-kernel.ts";
import { LoadAdder } from "./loads.ts";
import { pullBack } from "./pull-back.ts";
import { PatchPattern, Stiffness } from "./stiffness.ts";

/** K and f of the patches, each on its own, before any constraint. */
export interface Assembled {
  readonly stiffness: Stiffness;
  readonly load: Float64Array;
  readonly quadrature: Quadrature;
  /** Whether the form has terms in the value of v, so that a constant is not in the kernel of K. */
  readonly absorbs: boolean;
}

/** Assembles with p + 1 Gauss points in each direction, and with more where the data is rough. */
export function assemble(
  space: Space,
  physics: Physics,
  conditions: readonly BoundaryCondition[],
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
): Assembled {
  const { components } = physics;
  const quadrature = planQuadrature(space, (index) => physics.patches[index].data, FOR_ASSEMBLY, physics.tolerance);
  const patterns: PatchPattern[] = [];
  for (const patch of space.patches) patterns.push(new PatchPattern(patch, components, patterns.at(-1)?.end ?? 0));
  const entries = patterns.at(-1)!.end;
  const room = patterns.reduce(
    (most, pattern, index) =>
      quadrature.blocks[index].reduce((own, [u]) => Math.max(own, scratchOf(pattern, u, entries).end), most),
    0,
  );
  const kernel = createLineKernel(room, preferred);
  const stiffness = new Stiffness(patterns, kernel.heap);
  const load = new Float64Array(stiffness.size);
  space.patches.forEach((patchSpace, index) => {
    const { stiffness: form, source } = physics.patches[index];
    const progress = stepCounter(quadrature.blocks[index], patchSpace, space, onProgress);
    for (const block of quadrature.blocks[index]) {
      const grid = new PatchGrid(patchSpace.patch, block[0].points, block[1].points);
      const at = { x: grid.x.value, y: grid.y.value };
      const addStiffness = stiffnessAdder(form, kernel, patterns[index], entries, grid, block);
      const loads = new LoadAdder(patchSpace, block, components, load);
      const integrand = new Float64Array(at.x.length);
      for (let line = 0; line < block[1].points.length; line++) {
        grid.moveTo(line);
        addStiffness(line, form.coefficients(at));
        source?.(at).forEach((values, c) => loads.add(line, c, perParameter(grid, values, integrand)));
        progress();
      }
    }
  });
  addBoundaryLoads(space, components, conditions, load);
  const absorbs = physics.patches.some(({ stiffness: { outputs } }) =>
    outputs.some((row, k) => k % 3 === 0 && row.some((output) => output !== undefined)),
  );
  return { stiffness, load, quadrature, absorbs };
}

/** Returns a function to call after each line of a patch's blocks, which reports the part of the model that is done. */
export function stepCounter(
  blocks: readonly Block[],
  { offset, weights }: PatchSpace,
  { nodes }: Space,
  onProgress?: (fraction: number) => void,
): () => void {
  const lines = blocks.reduce((sum, [, v]) => sum + v.points.length, 0);
  let done = 0;
  return () => onProgress?.((offset + (weights.length * ++done) / lines) / nodes);
}

/** f |J| / w, which is what multiplies the B-splines in ∫ f R dx. */
function perParameter({ determinant, weight }: PatchGrid, values: Float64Array, out: Float64Array): Float64Array {
  for (let q = 0; q < out.length; q++) out[q] = (values[q] * Math.abs(determinant[q])) / weight.value[q];
  return out;
}

/** The places of the kernel's arrays for one block, which lie behind the entries of K, and the length of its sums. */
function scratchOf(
  { space }: PatchPattern,
  tableU: QuadratureTable,
  sums: number,
): Record<"sums" | "length" | "terms" | "basis" | "first" | "end", number> {
  const { degree } = space.knots[0];
  const [from, to] = functionsOf(tableU);
  const points = tableU.points.length;
  // An even length lets the kernel take two entries at a time.
  const length = (to - from) * (2 * degree + 1) + ((to - from) & 1);
  const terms = sums + 4 * length + 2;
  const basis = terms + 9 * points;
  const first = basis + 2 * (degree + 2) * points;
  return { sums, length, terms, basis, first: 2 * first, end: first + points };
}

function stiffnessAdder(
  { outputs }: Form,
  { heap, integers, loops }: Kernel<LineLoops>,
  pattern: PatchPattern,
  entries: number,
  grid: PatchGrid,
  [tableU, tableV]: Block,
): (line: number, coefficients: readonly Float64Array[]) => void {
  const { width, first, basis } = tableV;
  const { components } = pattern;
  const scratch = scratchOf(pattern, tableU, entries);
  const [from] = functionsOf(tableU);
  const points = tableU.points.length;
  const terms = heap.subarray(scratch.terms, scratch.basis);
  // Hand the basis along u to the kernel, with each row padded to an even length.
  const padded = tableU.width + (tableU.width & 1);
  for (let row = 0; row < 2 * points; row++) {
    for (let j = 0; j < padded; j++)
      heap[scratch.basis + row * padded + j] = j < tableU.width ? tableU.basis[row * tableU.width + j] : 0;
  }
  for (let q = 0; q < points; q++) integers[scratch.first + q] = tableU.first[q] - from;
  const zeros = new Float64Array(points);
  const pairs = Array.from({ length: components ** 2 }, (_, k) => {
    const [a, b] = [Math.floor(k / components), k % components];
    const own = outputs.slice(3 * a, 3 * a + 3).flatMap((row) => row.slice(3 * b, 3 * b + 3));
    return { a, b, own, hasValues: [0, 1, 2, 3, 6].some((entry) => own[entry] !== undefined) };
  });
  return (line, coefficients) => {
    const row = 2 * width * line;
    for (const { a, b, own, hasValues } of pairs) {
      // Integrate along u once for each pair of components.
      const part = own.map((output) => (output === undefined ? zeros : coefficients[output]));
      pullBack(grid, part, hasValues, tableU.weights, tableV.weights[line], terms);
      loops.integrateU(points, tableU.width, scratch.first, scratch.basis, scratch.terms, scratch.sums, scratch.length);
      // Add those sums to each pair of functions in v.
      for (let j = 0; j < width; j++) {
        for (let k = 0; k <= j; k++) {
          const start = pattern.lineStart(a, b, first[line] + j, j - k) + from * (2 * tableU.width - 1);
          loops.addLine(
            scratch.sums,
            scratch.length,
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
