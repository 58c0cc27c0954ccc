import { PatchGrid } from "../../geometry/grid.ts";
import { addMoments, quadrature, type QuadratureTable } from "../../src/spline/table.ts";
import { addBoundaryLoads, type BoundaryCondition } from "./boundary.ts";
import type { Pde, Physics } from "./pde.ts";
import type { PatchSpace, Space } from "./space.ts";
import { type PatchStiffness, Stiffness } from "./stiffness.ts";
import { addLine, integrateU, pullBack } from "./sum-factorisation.ts";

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
): Assembled {
  const { pde } = physics;
  const stiffness = new Stiffness(space, pde.components);
  const load = new Float64Array(stiffness.size);
  space.patches.forEach((patchSpace, index) => {
    const { material, source } = physics.patches[index];
    const [tableU, tableV] = patchSpace.knots.map((knots) => quadrature(knots, knots.degree + 1));
    const grid = new PatchGrid(patchSpace.patch, tableU.points, tableV.points);
    const at = { x: grid.x.value, y: grid.y.value };
    const addStiffness = stiffnessAdder(pde, stiffness.patches[index], grid, tableU, tableV);
    const addLoad = loadAdder(patchSpace, grid, tableU, tableV, load);
    for (let line = 0; line < tableV.points.length; line++) {
      grid.moveTo(line);
      addStiffness(line, material(at).slice(pde.material.length));
      if (source) addLoad(line, source(at));
      onProgress?.((patchSpace.offset + (patchSpace.weights.length * (line + 1)) / tableV.points.length) / space.nodes);
    }
  });
  addBoundaryLoads(space, pde.components, conditions, load);
  return { stiffness, load };
}

type LineAdder = (line: number, values: readonly Float64Array[]) => void;

function stiffnessAdder(
  pde: Pde,
  matrix: PatchStiffness,
  grid: PatchGrid,
  tableU: QuadratureTable,
  tableV: QuadratureTable,
): LineAdder {
  const { width, first, basis } = tableV;
  const tensor = new Float64Array(4 * tableU.points.length);
  const terms = new Float64Array(9 * tableU.points.length);
  const sums = new Float64Array(4 * matrix.lineLength);
  return (line, moduli) => {
    const row = 2 * width * line;
    for (let a = 0; a < pde.components; a++) {
      for (let b = 0; b < pde.components; b++) {
        blockTensor(pde, a, b, moduli, tensor);
        pullBack(grid, tensor, tableU.weights, tableV.weights[line], terms);
        integrateU(tableU, terms, sums);
        for (let j = 0; j < width; j++) {
          for (let k = 0; k <= j; k++) {
            const start = matrix.lineStart(a, b, first[line] + j, j - k);
            addLine(
              sums,
              basis[row + j],
              basis[row + width + j],
              basis[row + k],
              basis[row + width + k],
              matrix.values,
              start,
            );
          }
        }
      }
    }
  };
}

/** The 2 × 2 coefficient that joins the gradients of components a and b, at each point. */
function blockTensor(pde: Pde, a: number, b: number, moduli: readonly Float64Array[], out: Float64Array): void {
  out.fill(0);
  for (let m = 0; m < moduli.length; m++) {
    const modulus = moduli[m];
    for (let entry = 0; entry < 4; entry++) {
      const factor = pde.moduli[m].tensor(a, entry >> 1, b, entry & 1);
      if (factor !== 0) for (let q = 0; q < modulus.length; q++) out[4 * q + entry] += factor * modulus[q];
    }
  }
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
