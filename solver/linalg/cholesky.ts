import { InputError } from "../../src/errors.ts";
import { createKernel, type KernelName } from "./kernel.ts";
import { panelOffset, triangleOffset } from "./strips.ts";
import { substitute } from "./substitution.ts";
import { type Front, frontFlops, panelSize, type Structure } from "./symbolic.ts";
import { rowBuffers, type SymmetricMatrix } from "./symmetric.ts";

/** A Cholesky factor. */
export interface Factor {
  readonly kernel: KernelName;
  readonly solve: (b: Float64Array) => Float64Array;
}

/** Panels are kept in ordinary arrays of about this many numbers, outside the kernel's memory and its 4 GB bound. */
const SLAB = 1 << 23;

/**
 * Multifrontal Cholesky. Each front gathers its columns of the matrix and its children's updates, has its pivots
 * eliminated by the dense kernel, and leaves its own update for its parent.
 */
export function factorise(
  matrix: SymmetricMatrix,
  structure: Structure,
  onProgress?: (fraction: number) => void,
  preferred?: KernelName,
): Factor {
  const kernel = createKernel(structure.workspace, preferred);
  const { heap } = kernel;
  const assembler = new FrontAssembler(matrix, structure, heap);
  const keep = panelStore(structure.stored);
  const updates = new Map<Front, number>();
  let done = 0;
  const panels = structure.schedule.map(({ front, update }) => {
    assembler.open(front);
    for (const child of front.children) assembler.addUpdate(child, updates.get(child)!, front, undefined);
    if (!kernel.eliminate(update, front.width, front.height)) {
      throw new InputError(
        "the system is not positive definite in floating point; look for nearly degenerate patches, extreme grading or weights, or materials that differ by many orders",
      );
    }
    for (const child of front.children) assembler.addUpdate(child, updates.get(child)!, front, update);
    updates.set(front, update);
    onProgress?.((done += frontFlops(front)) / structure.flops);
    return keep(heap.subarray(0, panelSize(front)));
  });
  return { kernel: kernel.name, solve: (b) => substitute(structure, panels, b) };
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
  private readonly matrix: SymmetricMatrix;
  private readonly structure: Structure;
  private readonly heap: Float64Array;
  private readonly buffers: [Int32Array, Float64Array];
  /** For each position in the order of elimination, its row in the open front. */
  private readonly local: Int32Array;
  /** For each row of a child's update, the offsets of the row and of the column that it goes to. */
  private readonly rowOffsets: Int32Array;
  private readonly columnOffsets: Int32Array;

  constructor(matrix: SymmetricMatrix, structure: Structure, heap: Float64Array) {
    this.matrix = matrix;
    this.structure = structure;
    this.heap = heap;
    this.buffers = rowBuffers(matrix);
    [this.local, this.rowOffsets, this.columnOffsets] = [0, 1, 2].map(() => new Int32Array(matrix.size));
  }

  /** Fills the panel with the front's columns of the matrix, and its padding with the identity. */
  open(front: Front): void {
    const { start, pivots, rows, width } = front;
    const { heap, local, matrix } = this;
    const { order, position } = this.structure;
    const [columns, values] = this.buffers;
    for (let j = 0; j < pivots; j++) local[start + j] = j;
    for (let i = 0; i < rows.length; i++) local[rows[i]] = 4 * width + i;
    heap.fill(0, 0, panelSize(front));
    for (let j = pivots; j < 4 * width; j++) heap[triangleOffset(j >> 2) + 4 * j + (j & 3)] = 1;
    for (let j = 0; j < pivots; j++) {
      const count = matrix.row(order[start + j], columns, values);
      for (let k = 0; k < count; k++) {
        const row = position[columns[k]];
        if (row >= start + j) heap[panelOffset(local[row] >> 2, width) + 4 * j + (local[row] & 3)] += values[k];
      }
    }
  }

  /** Adds the columns of a child's update that belong to the panel or, given its offset, to the front's update. */
  addUpdate({ rows }: Front, source: number, { start, pivots, width }: Front, update: number | undefined): void {
    const { local, rowOffsets, columnOffsets } = this;
    let split = 0;
    while (split < rows.length && rows[split] < start + pivots) split++;
    const [from, to] = update === undefined ? [0, split] : [split, rows.length];
    for (let i = from; i < rows.length; i++) {
      const row = local[rows[i]] - (update === undefined ? 0 : 4 * width);
      rowOffsets[i] =
        (update === undefined ? panelOffset(row >> 2, width) : update + triangleOffset(row >> 2)) + (row & 3);
      columnOffsets[i] = 4 * row;
    }
    scatter(this.heap, source, rows.length, from, to, rowOffsets, columnOffsets);
  }
}

/** Adds the columns `from` up to `to` of a lower triangle to the places given by two lists of offsets. */
function scatter(
  heap: Float64Array,
  source: number,
  rows: number,
  from: number,
  to: number,
  rowOffsets: Int32Array,
  columnOffsets: Int32Array,
): void {
  for (let top = from & ~3; top < rows; top += 4) {
    const strip = source + triangleOffset(top >> 2);
    let column = from;
    if (top + 4 <= rows && top >= from) {
      const r0 = rowOffsets[top],
        r1 = rowOffsets[top + 1],
        r2 = rowOffsets[top + 2],
        r3 = rowOffsets[top + 3];
      for (let at = strip + 4 * column, end = Math.min(to, top + 1); column < end; column++, at += 4) {
        const offset = columnOffsets[column];
        heap[r0 + offset] += heap[at];
        heap[r1 + offset] += heap[at + 1];
        heap[r2 + offset] += heap[at + 2];
        heap[r3 + offset] += heap[at + 3];
      }
    }
    for (let row = top; row < Math.min(top + 4, rows); row++) {
      for (let j = column; j < Math.min(to, row + 1); j++)
        heap[rowOffsets[row] + columnOffsets[j]] += heap[strip + 4 * j + row - top];
    }
  }
}
