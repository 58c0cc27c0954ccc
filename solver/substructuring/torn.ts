// The patches torn apart. Each keeps its own copy of the tied coefficients, and eliminates its other ones:
//
//     S_k = K_ΓΓ − K_ΓI K_II⁻¹ K_IΓ,      g_k = f_Γ − K_ΓI K_II⁻¹ f_I.
//
// A torn vector holds these copies, patch after patch. The coupled ones are those of the form T x, for the tied
// unknowns x. Each unknown is the value of one entry, its owner; the other entries are followers.
import type { Point } from "../../geometry/curve.ts";
import { SparseMatrix } from "../../src/base/sparse.ts";
import { type Dense, times, zeros } from "../linalg/dense.ts";
import type { Update } from "../linalg/direct/cholesky.ts";
import { choleskyOf } from "../linalg/direct/direct.ts";
import { interiorsFirst } from "../linalg/direct/ordering.ts";
import { type Operator, rowBuffers } from "../linalg/operator.ts";
import type { FactorCost, Monitor } from "../linalg/solver.ts";
import { gather, scatter } from "../linalg/vectors.ts";
import type { Extension } from "../mortar/extension.ts";

export interface Subdomain {
  readonly name: string;
  readonly middle: Point;
  /** Its entries of a torn vector, from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
  /** S_k. */
  readonly schur: Dense;
}

const NONE = -1;
/** On a patch that only pins hold, S is mere rounding. So D is at least this part of K's diagonal. */
const LEAST_DIAGONAL = 1e-6;
/** A patch holds about so many dense matrices of the size of S_k. */
const DENSE_COPIES = 3;

export class TornSystem {
  readonly size: number;
  readonly subdomains: readonly Subdomain[];
  /** For each entry, its subdomain. */
  readonly subdomainOf: Int32Array;
  /** T, and for each tied unknown the entry that equals it. */
  readonly extension: SparseMatrix;
  readonly owners: Int32Array;
  /** D, the diagonal of S. */
  readonly diagonal: Float64Array;
  /** The coefficients that are not prescribed: the inner ones, and then those of a torn vector. */
  readonly dofs: Int32Array;
  readonly inner: number;
  /** Takes a load on `dofs`, and a function that solves for the torn vector from g. */
  readonly solve: (load: Float64Array, solveTorn: Operator["apply"]) => Float64Array;
  readonly cost: FactorCost;
  readonly shifted: boolean;
  /** The inverse of `dofs`. */
  private readonly places: Int32Array;

  constructor(stiffness: Operator, { support, constraints, tied }: Extension, monitor: Monitor) {
    const { grids, components, plainDofs, tiedDofs, choice } = support;
    const prescribed = new Set(constraints.prescribed.flatMap(({ dofs }) => dofs));
    const torn = tiedDofs.filter((dof) => !prescribed.has(dof));
    this.size = torn.length;
    this.inner = plainDofs.length;
    this.dofs = new Int32Array(this.inner + this.size);
    this.dofs.set(plainDofs);
    this.dofs.set(torn, this.inner);
    this.places = new Int32Array(stiffness.size).fill(NONE);
    this.dofs.forEach((dof, k) => (this.places[dof] = k));
    this.owners = choice.indices.map((k) => this.entryOf(tiedDofs[k]));
    this.extension = SparseMatrix.fromRows(this.size, tied.columns, (i, sum) =>
      sum.addRow(tied, constraints.tiedIndex[torn[i]], 1),
    );

    this.subdomainOf = new Int32Array(this.size);
    let end = 0;
    const spans = grids.map(({ patch, offset, weights }, k) => {
      const start = end;
      while (torn[end] < (offset + weights.length) * components) this.subdomainOf[end++] = k;
      const [u, v] = patch.knots.map((knots) => (knots.start + knots.end) / 2);
      const { x, y } = patch.at(u, v);
      return { name: patch.name, middle: [x, y] as const, start, end };
    });
    const entries = spans.reduce((sum, span) => sum + (span.end - span.start) ** 2, 0);
    monitor.reserve(8 * DENSE_COPIES * entries, "the patches' Schur complements");
    this.subdomains = spans.map((span) => ({ ...span, schur: zeros(span.end - span.start, span.end - span.start) }));

    // K joins no two patches, so one call factorises each of them on its own.
    const matrix = restricted(stiffness, this.dofs, this.places);
    const { solve, updates, cost, shifted } = choleskyOf(matrix, interiorsFirst(support, this.size), monitor);
    [this.solve, this.cost, this.shifted] = [solve, cost, shifted];
    const ofStiffness = this.fillComplements(matrix, updates);
    this.diagonal = this.diagonalOfBlocks().map((entry, i) => Math.max(entry, LEAST_DIAGONAL * ofStiffness[i]));
  }

  /** The entry of a coefficient in a torn vector. It is negative if there is none. */
  entryOf(dof: number): number {
    return this.places[dof] - this.inner;
  }

  /** A torn vector from its parts. */
  bySubdomain(part: (subdomain: Subdomain, k: number) => Float64Array): Float64Array {
    const whole = new Float64Array(this.size);
    this.subdomains.forEach((subdomain, k) => whole.set(part(subdomain, k), subdomain.start));
    return whole;
  }

  /** S u. */
  applySchur(u: Float64Array): Float64Array {
    return this.bySubdomain(({ schur, start, end }) => times(schur, u.subarray(start, end)));
  }

  /** It returns the diagonal of K_ΓΓ. */
  private fillComplements(matrix: Operator, updates: readonly Update[]): Float64Array {
    const [columns, values] = rowBuffers(matrix);
    for (const { schur, start } of this.subdomains) {
      const first = this.inner + start;
      schur.forEach((row, i) => {
        for (let k = matrix.row(first + i, columns, values) - 1; k >= 0; k--)
          if (columns[k] >= first) row[columns[k] - first] += values[k];
      });
    }
    const diagonal = this.diagonalOfBlocks();
    for (const { rows, entry } of updates.filter((update) => update.rows.length > 0)) {
      const { schur, start } = this.subdomains[this.subdomainOf[rows[0] - this.inner]];
      const own = rows.map((row) => row - this.inner - start);
      for (let i = 0; i < own.length; i++)
        for (let j = 0; j <= i; j++) schur[own[j]][own[i]] = schur[own[i]][own[j]] += entry(i, j);
    }
    return diagonal;
  }

  private diagonalOfBlocks(): Float64Array {
    return this.bySubdomain(({ schur }) => Float64Array.from(schur, (row, i) => row[i]));
  }
}

/** The rows and columns of some coefficients. */
function restricted(matrix: Operator, dofs: Int32Array, places: Int32Array): Operator {
  return {
    size: dofs.length,
    longestRow: matrix.longestRow,
    apply: (x) => gather(matrix.apply(scatter(x, dofs, matrix.size)), dofs),
    row(i, columns, values) {
      let kept = 0;
      for (let k = 0, count = matrix.row(dofs[i], columns, values); k < count; k++) {
        if (places[columns[k]] === NONE) continue;
        if (values) values[kept] = values[k];
        columns[kept++] = places[columns[k]];
      }
      return kept;
    },
  };
}
