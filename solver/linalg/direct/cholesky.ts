import type { Kernel, KernelName } from "../kernel.ts";
import { type Operator, rowBuffers } from "../operator.ts";
import { createFrontKernel, type FrontLoops } from "./front-kernel.ts";
import { type Front, frontFlops, rowsBefore } from "./fronts.ts";
import { panelOffset, triangleOffset } from "./strips.ts";
import { substitute } from "./substitution.ts";
import { panelSize, type Structure } from "./symbolic.ts";

/** A Cholesky factor. */
export interface Factor {
  readonly kernel: KernelName;
  /** See `substitute`. */
  readonly solve: (b: Float64Array, solveRest?: Operator["apply"]) => Float64Array;
  /** What the elimination adds to the matrix of the unknowns that are left, in symmetric blocks. */
  readonly updates: Update[];
}

export interface Update {
  /** Positions in the order of elimination. */
  readonly rows: Int32Array;
  /** By the places in `rows`, for j ≤ i. */
  readonly entry: (i: number, j: number) => number;
}

/** Panels are kept in ordinary arrays of about this many numbers, outside the kernel's memory and its 4 GB bound. */
const SLAB = 1 << 25;

/**
 * Multifrontal Cholesky. Each front gathers its columns of the matrix and its children's updates, has its pivots
 * eliminated by the dense kernel, and leaves its own update for its parent. A matrix that is not positive definite
 * gives nothing.
 */
export function factorise(
  matrix: Operator,
  structure: Structure,
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
): Factor | undefined {
  const kernel = createFrontKernel(structure.workspace + matrix.size + 1, preferred);
  const { heap } = kernel;
  const assembler = new FrontAssembler(matrix, structure, kernel);
  const keep = panelStore(structure.stored);
  const { schedule, kept } = structure;
  const panels = new Map<Front, Float64Array>();
  let done = 0;
  for (const [front, update] of schedule) {
    // Gather the panel from the matrix and from the children's updates, and eliminate its pivots.
    assembler.open(front);
    for (const child of front.children) assembler.addUpdate(child, schedule.get(child)!, front, undefined);
    if (!kernel.loops.eliminate(update, front.width, front.height)) return undefined;
    // The rest of the children's updates joins this front's own.
    for (const child of front.children) assembler.addUpdate(child, schedule.get(child)!, front, update);
    panels.set(front, keep(heap.subarray(0, panelSize(front, kept.get(front)!))));
    onProgress?.(Math.min(1, (done += frontFlops(front)) / structure.flops));
  }
  const updates = structure.roots.map((root) => updateOf(root, heap.subarray(schedule.get(root))));
  return { kernel: kernel.name, solve: substitute.bind(undefined, matrix, structure, panels), updates };
}

function updateOf({ rows, height }: Front, workspace: Float64Array): Update {
  const strips = workspace.slice(0, triangleOffset(height));
  return { rows, entry: (i, j) => strips[triangleOffset(i >> 2) + 4 * j + (i & 3)] };
}

function panelStore(total: number): (panel: Float64Array) => Float64Array {
  let free = new Float64Array(0);
  let remaining = total;
  return (panel) => {
    if (free.length < panel.length) free = new Float64Array(Math.max(panel.length, Math.min(SLAB, remaining)));
    const kept = free.subarray(0, panel.length);
    kept.set(panel);
    free = free.subarray(panel.length);
    remaining -= panel.length;
    return kept;
  };
}

class FrontAssembler {
  private readonly matrix: Operator;
  private readonly structure: Structure;
  private readonly kernel: Kernel<FrontLoops>;
  private readonly buffers: [Int32Array, Float64Array];
  /** For each position in the order of elimination, its row in the open front. */
  private readonly local: Int32Array;

  constructor(matrix: Operator, structure: Structure, kernel: Kernel<FrontLoops>) {
    this.matrix = matrix;
    this.structure = structure;
    this.kernel = kernel;
    this.buffers = rowBuffers(matrix);
    this.local = new Int32Array(matrix.size);
  }

  /** Fills the panel with the front's columns of the matrix, and its padding with the identity. */
  open(front: Front): void {
    const { start, pivots, rows, width } = front;
    const { local, matrix } = this;
    const { heap } = this.kernel;
    const { order, position } = this.structure;
    const [columns, values] = this.buffers;
    for (let j = 0; j < pivots; j++) local[start + j] = j;
    for (let i = 0; i < rows.length; i++) local[rows[i]] = 4 * width + i;
    heap.fill(0, 0, panelSize(front, rows.length));
    for (let j = pivots; j < 4 * width; j++) heap[triangleOffset(j >> 2) + 4 * j + (j & 3)] = 1;
    // Copy each pivot's column, from the diagonal down.
    for (let j = 0; j < pivots; j++) {
      const count = matrix.row(order[start + j], columns, values);
      for (let k = 0; k < count; k++) {
        const row = position[columns[k]];
        if (row >= start + j) heap[panelOffset(local[row] >> 2, width) + 4 * j + (local[row] & 3)] += values[k];
      }
    }
  }

  /** Adds the columns of a child's update that belong to the panel or, given its offset, to the front's update. */
  addUpdate(child: Front, source: number, { start, pivots, width }: Front, update: number | undefined): void {
    const { local } = this;
    const { integers, loops } = this.kernel;
    const targets = 2 * this.structure.workspace;
    const { rows } = child;
    const split = rowsBefore(child, start + pivots);
    const [from, to] = update === undefined ? [0, split] : [split, rows.length];
    // Note where each of the child's rows and columns lies in the parent.
    for (let i = from; i < rows.length; i++) {
      const row = local[rows[i]] - (update === undefined ? 0 : 4 * width);
      integers[targets + i] =
        (update === undefined ? panelOffset(row >> 2, width) : update + triangleOffset(row >> 2)) + (row & 3);
      integers[targets + rows.length + i] = 4 * row;
    }
    if (from < to) loops.scatter(source, rows.length, from, to, targets);
  }
}
