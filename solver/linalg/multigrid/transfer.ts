import { SparseMatrix } from "../../../src/base/sparse.ts";
import { refinementMatrix } from "../../../src/spline/refine.ts";
import { PatchLines } from "../lines.ts";
import { GridLevel } from "./level.ts";

/**
 * Moves vectors between two levels. Prolongation applies the coarse T, inserts knots patch by patch, and keeps the fine
 * level's unknowns. Restriction is its transpose.
 */
export class Transfer {
  private readonly fine: GridLevel;
  private readonly coarse: GridLevel;
  /** For each patch, knot insertion along u and along v. */
  private readonly insertions: readonly (readonly SparseMatrix[])[];
  /** Between the tied unknowns and the holes: T on the coarse level, and the choice of unknowns on the fine one. */
  private readonly spreading: readonly Link[];
  private readonly choosing: readonly Link[];
  /** A patch's lines, refined along u alone. */
  private readonly halfway: Float64Array;

  constructor(fine: GridLevel, coarse: GridLevel) {
    const [from, to] = [coarse, fine].map(({ system }) => system.tensor.patches);
    this.fine = fine;
    this.coarse = coarse;
    this.insertions = from.map(({ grid }, k) =>
      grid.knots.map((knots, d) => refinementMatrix(knots, to[k].grid.knots[d])),
    );
    this.spreading = linksOf(coarse, coarse.system.support.reach, 1);
    this.choosing = linksOf(fine, fine.system.support.choice, -1);
    this.halfway = new Float64Array(from.reduce((most, { lines }, k) => Math.max(most, lines * to[k].size), 0));
  }

  /** Adds the prolongation of `from` to `to`. It spoils `from`. */
  prolong(from: Float64Array, to: Float64Array): void {
    const { halfway } = this;
    for (const { unknown, hole, factor } of this.spreading) from[hole] += factor * from[unknown];
    this.forEachPatch((coarse, fine, alongU, alongV) => {
      for (let line = 0; line < coarse.lines; line++)
        insertAlong(alongU, from, coarse.position(line), halfway, line * fine.size);
      forEachLinePair(fine, alongV, (line, source, factor) =>
        addLine(to, fine.position(line), factor, halfway, source * fine.size, fine.size),
      );
    });
    for (const { unknown, hole, factor } of this.choosing) to[unknown] += factor * to[hole];
    for (const place of this.fine.holePlaces) to[place] = 0;
  }

  /** Writes the restriction of `from` to `to`. It spoils `from`. */
  restrict(from: Float64Array, to: Float64Array): void {
    const { halfway } = this;
    for (const { unknown, hole, factor } of this.choosing) from[hole] += factor * from[unknown];
    to.fill(0);
    this.forEachPatch((coarse, fine, alongU, alongV) => {
      halfway.fill(0, 0, coarse.lines * fine.size);
      forEachLinePair(fine, alongV, (line, source, factor) =>
        addLine(halfway, source * fine.size, factor, from, fine.position(line), fine.size),
      );
      for (let line = 0; line < coarse.lines; line++)
        collectAlong(alongU, halfway, line * fine.size, to, coarse.position(line));
    });
    for (const { unknown, hole, factor } of this.spreading) to[unknown] += factor * to[hole];
    for (const place of this.coarse.holePlaces) to[place] = 0;
  }

  private forEachPatch(
    visit: (coarse: PatchLines, fine: PatchLines, alongU: SparseMatrix, alongV: SparseMatrix) => void,
  ): void {
    const [coarse, fine] = [this.coarse, this.fine].map(({ system }) => system.tensor.patches);
    this.insertions.forEach(([alongU, alongV], k) => visit(coarse[k], fine[k], alongU, alongV));
  }
}

/** One entry of a matrix between tied unknowns and tied coefficients, by their places in a level's vectors. */
interface Link {
  readonly unknown: number;
  readonly hole: number;
  readonly factor: number;
}

/** A hole holds its coefficient times its weight, so each entry takes that weight to the given power. */
function linksOf({ system: { tensor, support } }: GridLevel, matrix: SparseMatrix, power: number): Link[] {
  const holes = Array.from(support.tiedDofs, (dof) => tensor.locate(dof));
  const links: Link[] = [];
  matrix.forEach((row, column, value) => {
    const { patch, line, i, weight } = holes[column];
    links.push({ unknown: tensor.vectorSize + row, hole: patch.position(line) + i, factor: value * weight ** power });
  });
  return links;
}

/** Visits each fine line with each coarse line that it is made from. */
function forEachLinePair(
  { components }: PatchLines,
  alongV: SparseMatrix,
  visit: (fine: number, coarse: number, factor: number) => void,
): void {
  alongV.forEach((j, k, factor) => {
    for (let a = 0; a < components; a++) visit(j * components + a, k * components + a, factor);
  });
}

function addLine(
  to: Float64Array,
  at: number,
  factor: number,
  from: Float64Array,
  start: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) to[at + i] += factor * from[start + i];
}

function insertAlong(
  { rows, starts, indices, values }: SparseMatrix,
  from: Float64Array,
  start: number,
  to: Float64Array,
  at: number,
): void {
  for (let i = 0; i < rows; i++) {
    let sum = 0;
    for (let k = starts[i]; k < starts[i + 1]; k++) sum += values[k] * from[start + indices[k]];
    to[at + i] = sum;
  }
}

function collectAlong(
  { rows, starts, indices, values }: SparseMatrix,
  from: Float64Array,
  start: number,
  to: Float64Array,
  at: number,
): void {
  for (let i = 0; i < rows; i++)
    for (let k = starts[i]; k < starts[i + 1]; k++) to[at + indices[k]] += values[k] * from[start + i];
}
